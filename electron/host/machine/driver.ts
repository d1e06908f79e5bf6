import { EventEmitter, once } from 'node:events';
import type { Halt } from '../../../emulator/debug/halt.ts';
import type { Coroutine } from '../../../emulator/debug/history/history.ts';
import type { RunResult } from '../../../emulator/machine.ts';
import { Pacer } from './pacer.ts';
import type { RecordedMachine } from './recorded-machine.ts';

/** A move that ends sooner than this is shown only by where it ends. */
const BRIEF_MS = 150;

interface DriverListener {
  /** The machine has just done `workMs` of a run that nobody has seen before. */
  onNewHistory(workMs: number): void;
  /** After each turn of a move whose progress is shown to the user. */
  onProgress(): void;
  onHalt(halt: Halt, jumped: boolean): void;
}

interface Move {
  /** A `jump` passes through moments that are not to be shown. */
  readonly kind: 'run' | 'step' | 'jump';
  readonly startedAt: number;
  readonly end: () => void;
}

/** Carries out the debugger's moves on the event loop, and resolves each one when it ends. */
export class Driver {
  private readonly pacer: Pacer;
  private move: Move | undefined;
  private query: string | undefined;
  private held = false;
  private ended = false;
  private readonly changes = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly run: RecordedMachine,
    private readonly listener: DriverListener,
  ) {
    run.debug.onHalt = (halt) => this.halted(halt);
    this.pacer = new Pacer(run.debug, {
      runSlice: (instructions) => this.runSlice(instructions),
      onTurn: () => this.afterTurn(),
    });
  }

  /** Whether the user has asked for a move that has not ended. A query does not count. */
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

  /** Calls `read` once the machine is at the moment that the user is at. */
  async whenStable<Result>(read: () => Result): Promise<Result> {
    while (this.isAway) await once(this.changes, 'change');
    return read();
  }

  /** Null when a move, a pause or a later query of the same name interrupts it. */
  async explore<Result>(name: string, query: () => Coroutine<Result>): Promise<Result | null> {
    while (this.isAway && this.query !== name) await once(this.changes, 'change');
    // A step's hooks would mistake the query's replay for the run.
    if (this.move?.kind === 'step') this.run.debug.pause();
    return new Promise((resolve) => {
      this.run.debug.explore(query, (result) => {
        this.query = undefined;
        resolve(result);
      });
      this.query = name;
      this.wake();
    });
  }

  private get isAway(): boolean {
    return this.run.debug.isSearching || this.isJumping;
  }

  private wake(): void {
    this.updatePacer();
    this.pacer.wake();
  }

  private updatePacer(): void {
    const mayRun = !this.ended && (!this.held || this.isAway);
    this.pacer.setRunning(this.run.debug.isMoving && mayRun);
  }

  private runSlice(instructions: number): RunResult {
    const { debug, history } = this.run;
    const [seen, started] = [history.frontier, performance.now()];
    if (this.move?.kind === 'run' && !debug.isSearching) this.run.correctDate();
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
    this.changes.emit('change');
  }

  private halted(halt: Halt): void {
    const { move } = this;
    this.move = undefined;
    this.updatePacer();
    this.listener.onHalt(halt, move?.kind === 'jump');
    move?.end();
    this.changes.emit('change');
  }
}
