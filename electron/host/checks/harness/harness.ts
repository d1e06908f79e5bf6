/** Boots a kernel once, and runs each command from the state in which it first waited for one. */
import { SUPERVISOR } from '../../../../emulator/cpu/architecture.ts';
import type { Recipe, RunOptions } from '../../../../emulator/debug/recipe.ts';
import { Recorder } from '../../../../emulator/debug/recorder.ts';
import type { AuditedKernel } from '../../../../emulator/inspect/audit/audited-kernel.ts';
import { Auditor } from '../../../../emulator/inspect/audit/auditor.ts';
import type {
  Blame,
  Discovery,
  Finding,
  FindingKind,
  ForkReport,
  Operation,
  ProcessRef,
} from '../../../../emulator/inspect/audit/findings.ts';
import type { UnansweredFault } from '../../../../emulator/inspect/audit/page-watch.ts';
import type { ElfFile } from '../../../../emulator/inspect/elf.ts';
import { type Machine, TICKS_PER_SECOND } from '../../../../emulator/machine.ts';
import type { HartView, Unhook } from '../../../../emulator/view.ts';
import { bootMachine } from '../../machine/boot.ts';
import { PromptWatcher } from '../../machine/prompt-watcher.ts';
import { Call, callOf, readSignal, type Signal } from './signals.ts';
import { Snapshot } from './snapshot.ts';

export type Limit = 'instructions' | 'time' | 'console' | 'stuck';

export type Ending =
  /** `stopped` is by the script, or at a finding after which the kernel cannot go on. */
  | { readonly kind: 'done' | 'stopped' | 'died' | 'poweroff' | 'not-started' }
  | { readonly kind: 'failed'; readonly problem: string; readonly address: bigint }
  | {
      readonly kind: 'asleep';
      readonly process: ProcessRef;
      readonly operation: Operation | undefined;
    }
  | { readonly kind: 'limit'; readonly limit: Limit; readonly where: Blame | null };

export interface Run {
  readonly ending: Ending;
  /** The instruction count and the hart at the ending. */
  readonly at: number;
  readonly hart: number;
  readonly findings: readonly Finding[];
  readonly forks: readonly ForkReport[];
  readonly discovery: Discovery;
  readonly unanswered: UnansweredFault | undefined;
  readonly console: string;
  /** From the machine's start. */
  readonly recipe: Recipe;
}

/** What a script is given. Whatever changes the run must go through `recorder`. */
export interface Controls {
  readonly machine: Machine;
  readonly recorder: Recorder;
  readonly auditor: Auditor;
  /** From a hook: does something that needs the machine paused, before the next instruction. */
  pause(action: () => void): void;
  end(ending: Ending): void;
  /** Removes a hook when the run is over. */
  keep(unhook: Unhook): void;
}

export interface Script {
  onNote?(note: Signal, hart: HartView): void;
  onFinding?(finding: Finding): void;
  /** Called between slices, in place of waiting for the shell. `reading` is of the console. */
  onSlice?(reading: boolean): void;
}

export interface Task {
  readonly command: string;
  /** The most instructions that it may take. */
  readonly instructions: number;
  /** Whether every store is followed, however long that takes. */
  readonly thorough: boolean;
  readonly script?: (controls: Controls) => Script;
}

/** Waits and input come between slices, so this is part of what decides a run. */
const SLICE = 400_000;
/** Booting 128 MB takes 430 million. */
const BOOT_INSTRUCTIONS_PER_BYTE = 24;
const MAX_SECONDS = 120;
/** Enough for a line about each page of the largest fork. */
const MAX_OUTPUT = 2_000_000;
const KEPT_OUTPUT = 2000;
/** How long to wait for a settled state once the shell is back. */
const MAX_SETTLING_SLICES = 200;
const FATAL: readonly FindingKind[] = ['panic', 'deadlock', 'endless-fault'];

/** A scheduler that draws lots or counts its rounds never looks idle to the machine, even so. */
function isAsleep({ processes, machine }: AuditedKernel): boolean {
  if (!processes || machine.harts.some(({ id }) => processes.current(id) !== 0)) return false;
  const all = processes.read();
  return all.length > 0 && all.every(({ state }) => state === 'SLEEPING' || state === 'ZOMBIE');
}

export class Harness {
  readonly boot: Run;
  /** How many frames lie below the top of the memory that the kernel uses, and how many it hands out. */
  readonly frames: { readonly total: number; readonly managed: number };
  private readonly machine: Machine;
  private readonly prompt: PromptWatcher;
  private readonly snapshot: Snapshot | undefined;
  private output: number[] = [];
  private printed = 0;

  /** The machine writes into `disk`. */
  constructor(
    private readonly kernel: ElfFile,
    disk: Uint8Array,
    private readonly options: RunOptions,
  ) {
    this.machine = bootMachine(kernel, { ...options, disk, onConsole: (byte) => this.print(byte) });
    this.prompt = new PromptWatcher(this.machine);
    let managed: readonly [number, number] = [0, 0];
    this.boot = this.drive(undefined, {
      command: '',
      instructions: options.ramBytes * BOOT_INSTRUCTIONS_PER_BYTE,
      thorough: true,
      script: ({ auditor, end }) => ({
        onSlice: (reading) => {
          managed = auditor.managedFrames;
          if (reading) end({ kind: 'done' });
        },
      }),
    });
    this.frames = { total: managed[1], managed: managed[1] - managed[0] };
    if (this.boot.ending.kind === 'done') this.snapshot = new Snapshot(this.machine, disk);
  }

  run(task: Task): Run {
    if (!this.snapshot) throw new Error('A kernel that does not boot can run no command.');
    this.snapshot.restore();
    return this.drive(this.boot, task);
  }

  private print(byte: number): void {
    this.prompt.noteOutput(byte);
    this.printed++;
    if (this.output.push(byte) > 2 * KEPT_OUTPUT) this.output = this.output.slice(-KEPT_OUTPUT);
  }

  private drive(boot: Run | undefined, task: Task): Run {
    const { machine } = this;
    const recorder = new Recorder(machine, this.options);
    const unhooks: Unhook[] = [];
    const actions: (() => void)[] = [];
    const forks: ForkReport[] = [];
    let outcome: Pick<Run, 'ending' | 'at' | 'hart'> | undefined;
    let [started, succeeded] = [!boot, false];
    const end = (ending: Ending): void => {
      outcome ??= { ending, at: machine.instructions, hart: machine.currentHart?.id ?? 0 };
      machine.requestStop();
    };
    let script: Script = {};
    const auditor = new Auditor(machine, this.kernel, {
      thorough: task.thorough,
      discovery: boot?.discovery,
      onFork: task.thorough ? (fork) => forks.push(fork) : undefined,
      onFinding: (finding) => {
        if (FATAL.includes(finding.kind)) end({ kind: 'stopped' });
        script.onFinding?.(finding);
      },
    });
    const pause = (action: () => void): void => {
      actions.push(action);
      machine.requestStop();
    };
    const keep = (unhook: Unhook): void => void unhooks.push(unhook);
    script = task.script?.({ machine, recorder, auditor, pause, end, keep }) ?? {};
    keep(
      machine.onTrap((hart, trap) => {
        const call = callOf(hart, trap);
        started ||= call === Call.exec;
        const signal = call === Call.getpid ? readSignal(hart, auditor.kernel.memory) : undefined;
        if (signal?.kind === 'success') succeeded = true;
        else if (signal?.kind === 'failure')
          end({ kind: 'failed', problem: signal.text, address: signal.first });
        else if (signal?.text === 'settle') pause(() => auditor.sweep());
        else if (signal) script.onNote?.(signal, hart);
      }),
    );

    [this.output, this.printed] = [[], 0];
    this.prompt.expectNext();
    if (boot) recorder.input(Buffer.from(`${task.command}\n`));
    const most = {
      instructions: machine.instructions + task.instructions,
      time: machine.time + MAX_SECONDS * TICKS_PER_SECOND,
    };
    const giveUp = (limit: Limit): void =>
      end(started ? this.endingAt(limit, auditor) : { kind: 'not-started' });
    for (let settling = 0; !outcome;) {
      const result = recorder.run(SLICE);
      for (const action of actions.splice(0)) action();
      if (result === 'poweroff') end({ kind: 'poweroff' });
      if (result !== 'stopped') {
        auditor.poll();
        const waits = this.prompt.poll(result === 'idle') !== undefined;
        const reading = waits && started && machine.pendingInput === 0;
        if (reading && !auditor.sweep() && ++settling < MAX_SETTLING_SLICES && result !== 'idle')
          continue;
        if (script.onSlice) script.onSlice(reading);
        else if (reading) end({ kind: succeeded ? 'done' : 'died' });
      }
      if (machine.instructions > most.instructions) giveUp('instructions');
      else if (machine.time > most.time) giveUp('time');
      else if (this.printed > MAX_OUTPUT) giveUp('console');
      else if (result === 'idle' && !outcome) {
        const next = machine.nextEventTime();
        if (next === undefined) giveUp('stuck');
        else recorder.skipTo(next);
      } else if (result === 'budget' && !outcome && isAsleep(auditor.kernel)) {
        recorder.skipTo(machine.nextEventTime() ?? 0);
      }
    }
    auditor.sweep();
    const { findings, discovery, unansweredFault: unanswered } = auditor;
    auditor.dispose();
    for (const unhook of unhooks) unhook();

    const own = recorder.recipe();
    const recipe = { ...own, stimuli: [...(boot?.recipe.stimuli ?? []), ...own.stimuli] };
    const printed = Buffer.from(this.output.slice(-KEPT_OUTPUT)).toString();
    return { ...outcome, findings, forks, discovery, unanswered, console: printed, recipe };
  }

  private endingAt(limit: Limit, auditor: Auditor): Ending {
    const processes = isAsleep(auditor.kernel) ? auditor.kernel.processes?.read() : undefined;
    const newest = processes?.findLast(({ state }) => state === 'SLEEPING');
    if (!newest || limit === 'console' || limit === 'stuck')
      return { kind: 'limit', limit, where: this.busyHart(auditor) };
    const { pid, name, address } = newest;
    return { kind: 'asleep', process: { pid, name }, operation: auditor.operationOf(address) };
  }

  /** Where a hart is that has been left in the kernel with work in hand. */
  private busyHart(auditor: Auditor): Blame | null {
    const places = this.machine.harts
      .filter(({ privilege }) => privilege === SUPERVISOR)
      .map((hart) => auditor.whereIs(hart));
    const isIdle = ({ backtrace }: Blame): boolean =>
      backtrace.some((frame) => frame.function === 'scheduler');
    return (
      places.find((place) => place.operation) ?? places.find((place) => !isIdle(place)) ?? null
    );
  }
}
