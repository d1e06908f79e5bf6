import { setImmediate } from 'node:timers/promises';
import { LockingDebugger } from '../../../emulator/debug/gdb/locking-debugger.ts';
import type { Halt } from '../../../emulator/debug/halt.ts';
import type { History } from '../../../emulator/debug/history/history.ts';
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import type { Machine, MachineOptions, RunResult } from '../../../emulator/machine.ts';
import type { Finding } from '../../../emulator/rules/findings.ts';
import type { AuditOptions } from '../../../emulator/rules/rule.ts';
import type { MachineView } from '../../../emulator/view.ts';
import type { Crash } from '../../protocol/machine.ts';
import { explainCrash } from '../explain/crashes.ts';
import { HistoryMachine, type RecordingOptions } from './history-machine.ts';
import { type Drivable, Pacer } from './pacer.ts';
import { PromptWatcher } from './prompt-watcher.ts';
import { TerminalAudit } from './terminal-audit.ts';
import { ScriptPace } from './terminal-script.ts';

/** Commands are typed between slices, so this is part of what decides a run. */
const SLICE_INSTRUCTIONS = 500_000;
const TURN_MS = 20;
const SNAPSHOT_THINNING = 4;
const END_OF_FILE = Uint8Array.of(0x04);

export type Ending =
  | { kind: 'done' | 'timeout' | 'stuck' | 'hang' }
  | { kind: 'crash'; crash: Crash }
  /** The guest ended the run itself, through `tohost` or the board's power switch. */
  | { kind: 'verdict'; code: number };

export interface TerminalOptions extends Pick<RecordingOptions, 'programs'> {
  /** The run is for a debugger. */
  readonly debugged?: boolean;
  /** A crash ends nothing, and the debugger is seldom used. It needs `debugged`. */
  readonly likeQemu?: boolean;
  readonly audit?: AuditOptions;
  /** Called after the output that came before the finding. */
  readonly onFinding?: (finding: Finding) => void;
}

/** One boot whose console is a stream, for the command line. */
export class TerminalRun {
  readonly machine: Machine;
  readonly whole: HistoryMachine;
  /** A test program that is no kernel has none. */
  readonly audit: TerminalAudit | undefined;
  /** Present when the run is for a debugger, which must start it. */
  readonly debug: LockingDebugger | undefined;
  /** Called when the debugger has stopped, unless the guest has powered off. */
  onHalt: (halt: Halt) => void = () => undefined;
  /** In a live run, who is waiting for a line. */
  reader: 'shell' | 'program' | undefined;
  private readonly driven: Drivable;
  /** The UART's bytes, which are written in batches. */
  private readonly output: number[] = [];
  private readonly prompt: PromptWatcher;
  private script: ScriptPace | undefined;
  private ending: Ending | undefined;
  private onReader: ((reader: 'shell' | 'program') => void) | undefined;
  private onWake: (() => void) | undefined;
  private sliceEnd: number | undefined;
  /** Whether the input is all known. A person at the keyboard decides when a run ends. */
  private isScripted = false;

  constructor(
    kernel: ElfFile,
    options: MachineOptions,
    private readonly write: (data: Uint8Array) => void,
    private readonly settings: TerminalOptions = {},
  ) {
    const onConsole = (byte: number): void => {
      this.output.push(byte);
      this.prompt.noteOutput(byte);
      this.script?.noteOutput(byte);
    };
    const { debugged, likeQemu, programs, audit = {} } = settings;
    // A run that nobody steps back through needs fewer snapshots.
    const thinning = debugged && !likeQemu ? 1 : SNAPSHOT_THINNING;
    const stopwatch = (): number => performance.now() / thinning;
    this.whole = new HistoryMachine(kernel, { ...options, onConsole }, { programs, stopwatch });
    const { machine, model, history, target } = this.whole;
    this.machine = machine;
    this.debug = debugged ? new LockingDebugger(target, history) : undefined;
    if (this.debug) this.debug.onHalt = (halt) => this.halted(halt);
    if (debugged && !likeQemu) this.whole.endAtCrash();
    this.driven = this.debug ?? new Forwards(history);
    this.prompt = new PromptWatcher(model);
    const tohost = kernel.symbol('tohost');
    if (tohost) this.watchToHost(model.machine, tohost.address);
    else this.audit = new TerminalAudit(this.whole, audit);
    if (!tohost && !debugged)
      model.crashes.crashed.listen((crash) =>
        this.end({ kind: 'crash', crash: explainCrash(crash) }),
      );
  }

  /** Only the first call counts. */
  end(ending: Ending): void {
    this.ending ??= ending;
    this.machine.requestStop();
    this.script?.resume();
    this.wake();
  }

  /** Call once the run has ended, for its last findings. */
  close(): void {
    this.audit?.close();
    this.passFindingsOn();
  }

  /** Passes on what the guest has printed. It may be called from a hook. */
  writeOutput(): void {
    if (this.output.length > 0) this.write(Uint8Array.from(this.output.splice(0)));
  }

  /** Call when the debugger has been given a move. */
  wake(): void {
    this.onWake?.();
  }

  /** Types each command at a prompt, and skips idle time. The same seed gives the same run. */
  async runScript(commands: readonly string[]): Promise<Ending> {
    const waiting = [...commands];
    this.isScripted = true;
    while (!this.ending) {
      const deadline = performance.now() + TURN_MS;
      while (!this.ending && !this.isHalted && performance.now() < deadline) this.runSlice(waiting);
      this.flush();
      if (this.isHalted && !this.ending) await new Promise<void>((wake) => (this.onWake = wake));
      else await setImmediate();
    }
    return this.ending;
  }

  /** For a live run whose input comes from a program that may answer its prompts. */
  waitAtPrompts(): void {
    this.script = new ScriptPace(this.machine, this.driven, () => this.wake());
  }

  /** Keeps the guest's clock in step with real time, for a person at the keyboard. */
  runLive(): Promise<Ending> {
    return new Promise((resolve) => {
      const pacer = new Pacer(this.driven, {
        runSlice: (instructions) => {
          if (this.isLive) this.whole.correctDate();
          const outcome = (this.script ?? this.driven).run(instructions);
          if (this.ending || this.script?.isWaiting) pacer.setRunning(false);
          return outcome;
        },
        onTurn: () => {
          this.watch();
          this.flush();
          const reader = (this.reader = this.isLive ? this.prompt.poll(false) : undefined);
          if (reader && this.machine.pendingInput === 0) this.onReader?.(reader);
          pacer.setRunning(!this.ending && !this.isHalted && !this.script?.isWaiting);
          if (this.ending) resolve(this.ending);
        },
        onPowerOff: () => this.powerOff(),
      });
      this.onWake = () => {
        pacer.setRunning(!this.script?.isWaiting);
        pacer.wake();
      };
      this.wake();
    });
  }

  type(data: Uint8Array): void {
    this.driven.input(data);
    this.script?.noteInput(data);
    this.wake();
  }

  /**
   * For a live run: types each line when something is reading, since xv6 drops what is typed far
   * ahead. If there were any, the run ends at the prompt after the last.
   */
  async typeLines(lines: AsyncIterable<string>): Promise<void> {
    let typed = false;
    for await (const line of lines) {
      await this.nextReader();
      this.typeLine(line);
      typed = this.isScripted = true;
    }
    if (!typed) return;
    while ((await this.nextReader()) === 'program') {
      this.prompt.expectNext();
      this.type(END_OF_FILE);
    }
    this.end({ kind: 'done' });
  }

  private get isHalted(): boolean {
    return this.debug?.isMoving === false;
  }

  private get isLive(): boolean {
    return this.driven.isLive ?? true;
  }

  private nextReader(): Promise<'shell' | 'program'> {
    return new Promise((resolve) => (this.onReader = resolve));
  }

  private typeLine(line: string): void {
    this.prompt.expectNext();
    this.type(Buffer.from(`${line}\n`));
  }

  private runSlice(waiting: string[]): void {
    const { machine, driven } = this;
    const present = this.whole.history.present;
    this.sliceEnd ??= present + SLICE_INSTRUCTIONS;
    const outcome = driven.run(this.sliceEnd - present);
    if (outcome === 'poweroff') return this.powerOff();
    // A debugger's stops must not move the ends of slices, or they would change the run.
    if (this.ending || outcome === 'stopped') return;
    this.sliceEnd = undefined;
    if (!this.watch()) return;

    if (this.prompt.poll(outcome === 'idle') === 'shell' && machine.pendingInput === 0) {
      const command = waiting.shift();
      if (command === undefined) this.end({ kind: 'done' });
      else this.typeLine(command);
    } else if (outcome === 'idle') {
      const next = machine.nextEventTime();
      if (next === undefined) this.end({ kind: 'stuck' });
      else driven.skipTo(next);
    }
  }

  /** Call between slices. False if the run is over. */
  private watch(): boolean {
    const { audit, settings, whole } = this;
    if (audit && this.isLive && whole.history.isLive && !this.ending) {
      audit.poll();
      if (audit.isHung && this.isScripted && !settings.debugged) this.end({ kind: 'hang' });
    }
    return !this.ending;
  }

  private halted(halt: Halt): void {
    if (halt.reason === 'end' && this.machine.exitCode !== undefined) this.powerOff();
    else this.onHalt(halt);
  }

  private powerOff(): void {
    this.end({ kind: 'verdict', code: this.machine.exitCode ?? 0 });
  }

  /** The convention of RISC-V test programs: an odd word is `code << 1 | 1`. */
  private watchToHost(view: MachineView, address: number): void {
    view.onStore(address, 1, (_hart, { value }) => {
      const device = value >> 56n;
      if (device === 0n && (value & 1n) === 1n)
        this.end({ kind: 'verdict', code: Number(value >> 1n) });
    });
  }

  private flush(): void {
    this.writeOutput();
    const { audit, debug } = this;
    // The last findings belong to `close`.
    if (this.ending) return;
    if (!debug || !audit?.needsPast) this.passFindingsOn();
    else if (debug.isRunningFreely && debug.isLive)
      debug.explore(
        () => audit.investigate(),
        () => undefined,
      );
  }

  private passFindingsOn(): void {
    for (const finding of this.audit?.takeNew() ?? []) this.settings.onFinding?.(finding);
  }
}

/** Drives a machine through its history, with no debugger. */
class Forwards implements Drivable {
  constructor(private readonly history: History) {}

  get time(): number {
    return this.history.machine.time;
  }

  run(instructions: number): RunResult {
    this.history.liveLimit = this.history.present + instructions;
    return this.history.advance(Infinity);
  }

  nextEventTime(): number | undefined {
    return this.history.machine.nextEventTime();
  }

  skipTo(time: number): void {
    this.history.give({ kind: 'skipTo', time });
  }

  input(bytes: Uint8Array): void {
    this.history.give({ kind: 'input', bytes });
  }
}
