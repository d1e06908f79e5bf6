import type { Recipe } from '../../../../emulator/debug/recipe.ts';
import type { Recorder } from '../../../../emulator/debug/recorder.ts';
import type { Blame } from '../../../../emulator/kernel/blame.ts';
import type { Crash } from '../../../../emulator/kernel/crashes.ts';
import type { Fork } from '../../../../emulator/kernel/forks.ts';
import type { KernelModel } from '../../../../emulator/kernel/model.ts';
import { finish, type Recording } from '../../../../emulator/kernel/past.ts';
import type { SystemCall } from '../../../../emulator/kernel/system-calls.ts';
import { type Machine, type RunResult, TICKS_PER_SECOND } from '../../../../emulator/machine.ts';
import { Auditor } from '../../../../emulator/rules/auditor.ts';
import { type Finding, isFatal, isInformation } from '../../../../emulator/rules/findings.ts';
import type { TreeFacts } from '../../../../emulator/rules/rule.ts';
import type { HartView, Unhook } from '../../../../emulator/view.ts';
import { PromptWatcher } from '../../machine/prompt-watcher.ts';
import {
  type Controls,
  type Ending,
  type ForkReport,
  type Run,
  type RunLimit,
  type Script,
  type Task,
} from './run.ts';
import { readGuestReport } from './guest-reports.ts';
import { LabLimit } from './lab-limit.ts';
import { endingAt, isAsleep } from './stalls.ts';

/** Waits and input come between slices, so this is part of what decides a run. */
const SLICE = 400_000;
const MAX_SECONDS = 120;
/** Enough for a line about each page of the largest fork. */
const MAX_OUTPUT = 2_000_000;
const REPORTED_OUTPUT = 2000;
/** How long to wait for a settled state once the shell is back. */
const MAX_SETTLING_SLICES = 200;

/** Runs one task, slice by slice, until something ends it. An empty command is the boot. */
export class Execution implements Controls {
  private readonly prompt: PromptWatcher;
  private readonly auditor: Auditor;
  private readonly script: Script = {};
  private readonly max: { instructions: number; time: number };
  private readonly unhooks: Unhook[] = [];
  private readonly actions: (() => void)[] = [];
  private readonly forks: ForkReport[] = [];
  private readonly output: number[] = [];
  private outcome: Pick<Run, 'ending' | 'at' | 'hart'> | undefined;
  /** Whether the shell has called `exec`, and whether the program has reported success. */
  private started: boolean;
  private succeeded = false;
  private settlingSlices = 0;
  private isOver = false;
  private labLimit: LabLimit | undefined;

  constructor(
    readonly machine: Machine,
    readonly recorder: Recorder,
    readonly model: KernelModel,
    private readonly task: Task,
    { changed }: TreeFacts,
  ) {
    this.started = task.command === '';
    this.max = {
      instructions: machine.instructions + task.instructions,
      time: machine.time + MAX_SECONDS * TICKS_PER_SECOND,
    };
    if (task.thorough) model.beThorough();
    const onFinding = (finding: Finding): void => {
      if (isFatal(finding)) this.end({ kind: 'stopped' });
      if (!this.isOver) this.script.onFinding?.(finding);
    };
    this.auditor = new Auditor(model, onFinding, { sanitize: task.sanitize, changed });
    this.prompt = new PromptWatcher(model);
    this.unhooks.push(model.counters.hold(), model.pages.hold());
    if (task.thorough) this.untilEnd(model.forks.finished.listen((fork) => this.onFork(fork)));
    this.untilEnd(model.crashes.crashed.listen((crash) => this.onCrash(crash)));
    model.scanner.poll();
    this.script = task.script?.(this) ?? {};
    this.untilEnd(model.traps.systemCall.listen((hart, call) => this.onSystemCall(hart, call)));
  }

  readonly pause = (action: () => void): void => {
    this.actions.push(action);
    this.machine.requestStop();
  };

  readonly end = (ending: Ending): void => {
    const { machine } = this;
    this.outcome ??= { ending, at: machine.instructions, hart: machine.currentHart?.id ?? 0 };
    machine.requestStop();
  };

  readonly untilEnd = (unhook: Unhook): void => void this.unhooks.push(unhook);

  /** For each byte that the console shows. */
  print(byte: number): void {
    this.prompt.noteOutput(byte);
    this.output.push(byte);
    this.script.onOutput?.(byte);
  }

  /** The recipe that it gives starts where this task does. `rewind` takes the machine back there. */
  run(rewind: (recipe: Recipe) => Recording): Run {
    const { model, recorder, auditor, task, forks } = this;
    if (task.command) recorder.input(Buffer.from(`${task.command}\n`));
    while (!this.outcome) this.runSlice();
    model.scanner.scan();
    const run = {
      ...this.outcome,
      forks,
      discovery: model.design.discovery,
      unhandled: model.pages.firstUnhandled,
      console: Buffer.from(this.output.slice(-REPORTED_OUTPUT)).toString(),
      recipe: recorder.recipe(),
    };
    auditor.dispose();
    this.prompt.dispose();
    for (const unhook of this.unhooks) unhook();
    this.isOver = true;
    if (this.labLimit) throw this.labLimit;
    if (auditor.needsPast) finish(auditor.investigate(rewind(run.recipe)));
    return { ...run, findings: auditor.findings.filter((finding) => !isInformation(finding)) };
  }

  private runSlice(): void {
    const result = this.recorder.run(SLICE);
    for (const action of this.actions.splice(0)) action();
    if (result === 'poweroff') this.end({ kind: 'poweroff' });
    if (result !== 'stopped') {
      this.model.poll(result === 'idle' && this.machine.nextEventTime() === undefined);
      const reading = this.isReading(result);
      if (reading && this.mustSettle(result)) return;
      if (this.script.onSlice) this.script.onSlice(reading);
      else if (reading) this.end({ kind: this.succeeded ? 'done' : 'died' });
    }
    const limit = this.exceededLimit();
    if (limit) this.giveUp(limit);
    else if (!this.outcome) this.skipIdleTime(result);
  }

  /** Whether the command has started, and a process now waits for the console. */
  private isReading(result: RunResult): boolean {
    const waits = this.prompt.poll(result === 'idle') !== undefined;
    return waits && this.started && this.machine.pendingInput === 0;
  }

  /** Memory is scanned before a run ends, and that may have to wait for other processes. */
  private mustSettle(result: RunResult): boolean {
    if (this.model.scanner.scan()) return false;
    return ++this.settlingSlices < MAX_SETTLING_SLICES && result !== 'idle';
  }

  private exceededLimit(): RunLimit | undefined {
    const { machine, max } = this;
    if (machine.instructions > max.instructions) return 'instructions';
    if (machine.time > max.time) return 'time';
    return this.output.length > MAX_OUTPUT ? 'console' : undefined;
  }

  private skipIdleTime(result: RunResult): void {
    const next = this.machine.nextEventTime();
    if (result === 'idle' && next === undefined) this.giveUp('stuck');
    else if (result === 'idle' || (result === 'budget' && isAsleep(this.model)))
      this.recorder.skipTo(next ?? 0);
  }

  private giveUp(limit: RunLimit): void {
    this.end(this.started ? endingAt(limit, this.model) : { kind: 'not-started' });
  }

  private onCrash({ facts: { end } }: Crash): void {
    if (!('unsupported' in end)) return;
    this.labLimit = new LabLimit(end.unsupported);
    this.end({ kind: 'stopped' });
  }

  private onSystemCall(hart: HartView, call: SystemCall): void {
    this.started ||= call === 'exec';
    const signal = call === 'getpid' ? readGuestReport(hart, this.model) : undefined;
    if (signal?.kind === 'success') this.succeeded = true;
    else if (signal?.kind === 'failure')
      this.end({ kind: 'failed', problem: signal.text, address: signal.first });
    else if (signal?.text === 'settle') this.pause(() => this.model.scanner.scan());
    else if (signal) this.script.onNote?.(signal, hart);
  }

  private onFork({ child, ...fork }: Fork): void {
    const { blame, stores } = this.model;
    const mapperOf = (page: number | undefined): Blame | null =>
      page === undefined ? null : blame.store(stores.lastTo(child.root, page));
    this.forks.push({
      childPid: child.pid,
      shared: fork.sharedFrames.length,
      copied: fork.copiedFrames.length,
      copier: mapperOf(fork.firstCopiedPage),
      sharer: mapperOf(fork.firstSharedData),
    });
  }
}
