import type { Halt } from '../../../emulator/debug/halt.ts';
import type { Motion } from '../../../emulator/debug/history/history.ts';
import type { RunResult } from '../../../emulator/machine.ts';
import { Pacer } from './pacer.ts';
import type { RecordedMachine } from './recorded-machine.ts';

/** A move that ends sooner than this is shown only by where it ends. */
const BRIEF_MS = 150;

export interface DriverListener {
  /** The machine has just done `workMs` of a run that nobody has seen before. */
  onNewHistory(workMs: number): void;
  /** After each turn of a move that the user is to see under way. */
  onProgress(): void;
  onHalt(halt: Halt, jumped: boolean): void;
}

interface Move {
  /** A `jump` passes through moments that are not to be shown. */
  readonly kind: 'run' | 'step' | 'jump';
  readonly startedAt: number;
  readonly end: () => void;
}

/** Carries out the debugger's moves on the event loop, and tells each caller when its own is over. */
export class Driver {
  private readonly run: RecordedMachine;
  private readonly listener: DriverListener;
  private readonly pacer: Pacer;
  private move: Move | undefined;
  private errand: string | undefined;
  private held = false;
  private ended = false;
  private waiting: (() => void)[] = [];

  constructor(run: RecordedMachine, listener: DriverListener) {
    const { debug } = run;
    this.run = run;
    this.listener = listener;
    debug.onHalt = (halt) => this.halted(halt);
    const drivable = {
      get time(): number {
        return debug.time;
      },
      get isLive(): boolean {
        return debug.isLive;
      },
      run: (instructions: number) => this.runPiece(instructions),
      skipTo: (time: number) => debug.skipTo(time),
      nextEventTime: () => debug.nextEventTime(),
      input: (data: Uint8Array) => debug.input(data),
    };
    this.pacer = new Pacer(drivable, { onTurn: () => this.afterTurn() });
  }

  /** Whether the user has asked for a move that has not ended. An errand is none. */
  get isMoving(): boolean {
    return this.move !== undefined;
  }

  get isJumping(): boolean {
    return this.move?.kind === 'jump';
  }

  /** Resolves when the move ends, or another takes its place. */
  start(kind: Move['kind'], begin: () => void): Promise<void> {
    begin();
    this.move?.end();
    return new Promise((end) => {
      this.move = { kind, startedAt: performance.now(), end };
      this.wake();
    });
  }

  pause(): void {
    this.run.debug.pause();
    this.wake();
  }

  end(): void {
    this.ended = true;
    this.updatePacer();
  }

  input(data: Uint8Array): void {
    this.run.debug.input(data);
    this.pacer.wake();
  }

  /** Holds a run back, while its output waits for the screen. */
  hold(held: boolean): void {
    this.held = held;
    this.updatePacer();
  }

  /** Calls `look` once the machine is at the moment that the user is at. */
  async whenSteady<Result>(look: () => Result): Promise<Result> {
    while (this.isAway) await this.nextChange();
    return look();
  }

  /** Null when a move, a pause or a later errand of the same name cuts it short. */
  async explore<Result>(name: string, errand: () => Motion<Result>): Promise<Result | null> {
    while (this.isAway && this.errand !== name) await this.nextChange();
    // A step's hooks would take the errand's replay for the run.
    if (this.move?.kind === 'step') this.run.debug.pause();
    return new Promise((resolve) => {
      this.run.debug.explore(errand, (result) => {
        this.errand = undefined;
        resolve(result);
      });
      this.errand = name;
      this.wake();
    });
  }

  private get isAway(): boolean {
    return this.run.debug.isSearching || this.isJumping;
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private wake(): void {
    this.updatePacer();
    this.pacer.wake();
  }

  private updatePacer(): void {
    const mayRun = !this.ended && (!this.held || this.isAway);
    this.pacer.setRunning(this.run.debug.isMoving && mayRun);
  }

  private runPiece(instructions: number): RunResult {
    const { debug, history } = this.run;
    const [seen, started] = [history.frontier, performance.now()];
    const outcome = debug.run(instructions);
    if (history.frontier > seen && history.now === history.frontier)
      this.listener.onNewHistory(performance.now() - started);
    return outcome;
  }

  private afterTurn(): void {
    const { move } = this;
    if (move && (move.kind === 'run' || performance.now() - move.startedAt > BRIEF_MS))
      this.listener.onProgress();
    this.updatePacer();
    this.release();
  }

  private halted(halt: Halt): void {
    const { move } = this;
    this.move = undefined;
    this.updatePacer();
    this.listener.onHalt(halt, move?.kind === 'jump');
    move?.end();
    this.release();
  }

  private release(): void {
    if (this.waiting.length === 0) return;
    const { waiting } = this;
    this.waiting = [];
    for (const resolve of waiting) resolve();
  }
}
