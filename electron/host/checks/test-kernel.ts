/** The kernel under test: its boot, and the runs that more than one check looks at. */
import type { StackFrame } from '../../../emulator/inspect/backtrace.ts';
import { callsIn } from '../../../emulator/inspect/code-scan.ts';
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import type { Machine } from '../../../emulator/machine.ts';
import type { Finding } from '../../../emulator/rules/findings.ts';
import type { Check } from '../course/assignment.ts';
import { bootMachine } from '../machine/boot.ts';
import type { BoardSettings } from '../toolchain/core/types.ts';
import { nameOnDisk } from './guest-programs.ts';
import { ALLOCATOR_FILE, causeAt, corrupts, type FindingFilter, poisons } from './causes.ts';
import { abnormalEnd, failureAt, findingIn, type Locator, together } from './failures.ts';
import type { OwnPrograms } from './own-programs.ts';
import { type Cause, inconclusive, type Reason, type SourceLine, type Verdict } from './verdict.ts';
import { Decisions, MAX_STEPS, type Span } from './harness/decisions.ts';
import { type Complaint, ProgramWatch } from './harness/program-watch.ts';
import { Harness } from './harness/harness.ts';
import type { Controls, Run, Script, Task } from './harness/run.ts';

/** A `#define` of a single bit, which gives the flag its name and its line. */
export interface BitDefinition extends SourceLine {
  readonly name: string;
  readonly bit: number;
}

/** What is known of a tree before it runs. Plain data. */
export interface TreeInfo {
  readonly board: BoardSettings;
  readonly own: OwnPrograms;
  readonly bits: readonly BitDefinition[];
  /** For the kind `interleaving`: the only seed to try. */
  readonly seed: number | undefined;
}

/**
 * The code behind one kind of check. It gets that check's entry in the manifest, and a test
 * for the findings that other checks fail for when nothing is forced or exhausted.
 */
export type CheckKind<Kind extends Check['kind']> = (
  kernel: TestKernel,
  check: Check & { kind: Kind },
  isReportedElsewhere: FindingFilter,
) => Verdict;

/** A run of one of the checks' programs. */
export interface ProgramRun extends Run {
  readonly notes: ReadonlySet<string>;
  readonly isLazy: boolean;
  readonly complaint: Complaint | undefined;
}

export type ProgramTask = Partial<Task> & {
  readonly argument?: string;
  readonly harness?: Harness;
};

const MAX_STAGES = 8;
/** Enough to reach back over the copy of a page, with other harts running too. */
const COPYOUT_STEPS = 100_000;

/** Fifty times what the longest of the small programs takes on a correct kernel. */
const DEFAULT_INSTRUCTIONS = 1_000_000_000;
/** Filling all of memory once takes about 9. */
const INSTRUCTIONS_PER_BYTE = 80;

export class TestKernel {
  readonly harness: Harness;
  private readonly results = new Map<string, unknown>();

  constructor(
    readonly elf: ElfFile,
    private readonly disk: Uint8Array,
    readonly tree: TreeInfo,
  ) {
    this.harness = this.harnessWith(tree.board.harts);
  }

  get boot(): Run {
    return this.harness.boot;
  }

  /** Whether the fork that started the shell shared anything. */
  get shares(): boolean {
    return this.boot.forks.some(({ shared }) => shared > 0);
  }

  /** Why the checks of copy-on-write cannot pass, for a kernel that does not share. */
  get noSharing(): Cause {
    const location = this.boot.forks.at(0)?.copier?.source;
    return { ...causeAt(location, { key: 'no-sharing-yet', location }), key: 'no-sharing' };
  }

  get seesProcesses(): boolean {
    return !this.boot.discovery.limits.includes('no-processes');
  }

  /** For a program that goes through all of memory. */
  get longRun(): number {
    return this.tree.board.ramBytes * INSTRUCTIONS_PER_BYTE;
  }

  harnessWith(harts: number): Harness {
    const options = { ...this.tree.board, harts, seed: 0 };
    const boot = (): Harness => new Harness(this.elf, Uint8Array.from(this.disk), options);
    return this.once(`harts ${harts}`, boot);
  }

  /** A machine at the start of the boot, with no rule watching it. */
  newMachine(): Machine {
    return bootMachine(this.elf, { ...this.boot.recipe.options, disk: Uint8Array.from(this.disk) });
  }

  /** For what several checks use: calls `make` only the first time that `key` is given. */
  once<T>(key: string, make: () => T): T {
    if (!this.results.has(key)) this.results.set(key, make());
    return this.results.get(key) as T;
  }

  /** A program that turns out to need to know that `sbrk` is lazy is run again, and told. */
  run(program: string, task: ProgramTask = {}, knowsLazy = false): ProgramRun {
    const words = [nameOnDisk(program), task.argument ?? [], knowsLazy ? '@lazy' : []];
    const watches: ProgramWatch[] = [];
    const script = (controls: Controls): Script => {
      const watch = new ProgramWatch(controls, knowsLazy);
      watches.push(watch);
      const own = task.script?.(controls);
      const onNote: Script['onNote'] = (note, hart) => {
        watch.onNote(note, hart);
        if (note.text !== 'stage' && note.text !== 'grown') own?.onNote?.(note, hart);
      };
      return { ...own, onNote };
    };
    const command = words.flat().join(' ');
    const whole = { command, instructions: DEFAULT_INSTRUCTIONS, thorough: true, ...task, script };
    const run = task.harness ? task.harness.run(whole) : this.type(whole);
    const watch = watches[watches.length - 1];
    const { notes, isLazy } = watch;
    if (isLazy && !knowsLazy) return this.run(program, task, true);
    const findings = run.findings.map((finding) => this.refined(finding, run));
    return { ...run, findings, notes, isLazy, complaint: watch.complaintIn(run) };
  }

  runStage(program: string, task: ProgramTask, stage: number, knowsLazy = false): ProgramRun {
    const argument = [task.argument ?? [], `@${stage}`].flat().join(' ');
    return this.run(program, { ...task, argument }, knowsLazy);
  }

  /**
   * Runs a program and judges it. If it is cut short, each of its stages is run alone too, so that
   * one mistake does not hide the next.
   */
  attempt(
    program: string,
    task: ProgramTask,
    judge: (run: ProgramRun) => Verdict | undefined,
  ): Verdict | undefined {
    const run = this.run(program, task);
    const first = judge(run);
    if (first?.status !== 'fail' || run.ending.kind === 'done' || !run.notes.has('stage'))
      return first;
    const [cause] = first.causes ?? [];
    if (cause.finding && corrupts(cause.finding)) return first;
    const later: Verdict[] = [];
    for (let stage = 2; stage <= MAX_STAGES; stage++) {
      const alone = this.runStage(program, task, stage, run.isLazy);
      if (!alone.notes.has('stage')) break;
      const verdict = judge(alone);
      // Without a line, it cannot be told from the first.
      if (verdict?.status === 'fail' && verdict.location?.line) later.push(verdict);
    }
    return together(first, later);
  }

  /**
   * A deadlock between harts hits whichever program happens to be running. It fails only the
   * checks that name a harness; any other is tried again on one hart.
   */
  type(task: Task): Run {
    const run = this.harness.run(task);
    if (!run.findings.some(({ kind }) => kind === 'deadlock')) return run;
    const alone = this.harnessWith(1);
    return alone.boot.ending.kind === 'done' ? alone.run(task) : run;
  }

  /** Undefined if the run finished, and neither it nor the boot has a matching finding. */
  failureIn(run: Run, filter: FindingFilter): Verdict | undefined {
    const failure = findingIn([this.boot, run], filter);
    const [first] = failure?.findings ?? [];
    const damage = run.findings.find(poisons);
    // What a rule finds after another has found memory corrupt is only an effect of that.
    if (failure?.moment?.run === run && damage && damage.id < first.id && !filter(damage))
      return { ...failureAt(run, damage), isIndirect: true };
    return failure ?? this.endOf(run);
  }

  /** Undefined if the run finished. */
  endOf(run: Run | ProgramRun): Verdict | undefined {
    const failure = abnormalEnd(run, this.boot, this.locate);
    const isExplained = failure?.causes?.[0].finding !== undefined || run === this.boot;
    const limit = failure && !isExplained ? this.limitOfLab(run) : undefined;
    return limit ? inconclusive(limit) : failure;
  }

  /** Why a run may have ended through no mistake in the kernel. */
  private limitOfLab(run: Run | ProgramRun): Reason | undefined {
    const { ending } = run;
    if (ending.kind === 'limit') {
      const { limit, where } = ending;
      if (limit === 'console') return { key: 'limit', limit, where: null };
      // A list that is searched for each frame makes all of memory take very long.
      const isLong = limit === 'instructions' && run.at - this.boot.at >= this.longRun;
      return isLong && where?.source ? { key: 'too-slow', where } : undefined;
    }
    const wasKilled =
      ending.kind === 'died' ||
      (ending.kind === 'failed' && ending.problem === 'memory-never-ends');
    return wasKilled && 'isLazy' in run && run.isLazy ? { key: 'cannot-fill-memory' } : undefined;
  }

  private readonly locate: Locator = (run: Run | ProgramRun, what) => {
    const { unhandled } = run;
    if (what === 'refusal')
      return (
        unhandled &&
        this.once(`refusal ${unhandled.at}`, () =>
          this.decisionsFrom(run, unhandled.process.pid, unhandled.at).last(),
        )
      );
    const complaint = 'complaint' in run ? run.complaint : undefined;
    if (!complaint || 'line' in complaint) return complaint?.line;
    const decisions = this.decisionsIn(run, complaint.span, false);
    const { failed, inside } = complaint;
    return failed ? decisions.last(inside) : decisions.lastCopy(inside);
  };

  /** `usertrap` and `copyout` are not to blame if a function of theirs told them that all was well. */
  private refined(finding: Finding, run: Run): Finding {
    const { kind, source, at, processes, virtualAddress, frame } = finding;
    if (finding.kind === 'panic' && finding.outOfMemory)
      return { ...finding, source: this.allocatingCaller(finding) ?? source };
    let line: StackFrame | undefined;
    if (kind === 'endless-fault' && source?.function === 'usertrap')
      line = this.decisionsFrom(run, processes[0].pid, at).lastOfHandler();
    if (kind === 'kernel-write' && source?.function === 'copyout') {
      const span = { pid: processes[0].pid, from: at - COPYOUT_STEPS, to: at };
      const find = (): StackFrame | undefined => {
        const decisions = this.decisionsIn(run, span, false);
        // If the page has been copied, copyout is using an address from before that.
        const isCopied = decisions.frameAt(span.pid, virtualAddress ?? 0) !== frame;
        return isCopied ? undefined : decisions.lastOfHelper('copyout');
      };
      line = this.once(`write at ${at}`, find);
    }
    if (!line) return finding;
    const backtrace = finding.backtrace.slice(
      finding.backtrace.findIndex((each) => each === source),
    );
    return { ...finding, source: line, backtrace: [line, ...backtrace] };
  }

  /** A counter helper that crashes only when memory is full was given what `kalloc` could not find. */
  private allocatingCaller({ source, backtrace }: Finding): StackFrame | undefined {
    const { elf } = this;
    const allocates = ({ function: name }: StackFrame): boolean => {
      const symbol = elf.symbol(name ?? '');
      const calls = symbol ? callsIn(elf, symbol) : [];
      return name === 'kalloc' || calls.some(({ callee }) => callee.name === 'kalloc');
    };
    const from = backtrace.findIndex((frame) => frame.function === source?.function);
    const to = backtrace.findIndex(allocates);
    if (from < 0 || to <= from) return undefined;
    const isHelper = ({ file }: StackFrame): boolean => ALLOCATOR_FILE.test(file ?? '');
    return backtrace.slice(from, to).every(isHelper) ? backtrace[to] : undefined;
  }

  /** The test for which `copyout` failed, if it did so just before a moment. */
  copyoutRefusal(run: Run, pid: number, at: number): StackFrame | undefined {
    const span = { pid, from: at - MAX_STEPS, to: at };
    return this.decisionsIn(run, span, false).refusalOf('copyout');
  }

  private decisionsFrom(run: Run, pid: number, from: number): Decisions {
    return this.decisionsIn(run, { pid, from, to: from + MAX_STEPS }, true);
  }

  private decisionsIn({ recipe }: Run, span: Span, untilConclusion: boolean): Decisions {
    return new Decisions(this.elf, this.disk, recipe, span, untilConclusion);
  }
}
