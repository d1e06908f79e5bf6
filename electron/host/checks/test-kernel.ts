/** The kernel under test: its boot, and the runs that more than one check looks at. */
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import type { TreeFacts } from '../../../emulator/rules/rule.ts';
import type { FindingKind } from '../../protocol/checks.ts';
import type { Assignment, Check } from '../course/assignment.ts';
import type { BoardSettings } from '../toolchain/core/types.ts';
import { nameOnDisk } from './guest-programs.ts';
import type { Caller } from './callers.ts';
import type { ResizedKernel } from './resized-kernel.ts';
import { causeAt, corrupts, type FindingFilter, poisons } from './causes.ts';
import { definitionOf } from './definition.ts';
import {
  abnormalEnd,
  failureAt,
  failureOf,
  findingIn,
  pointedAt,
  type Testimony,
  together,
  withCredit,
} from './failures.ts';
import { type NamedCall, NO_CALL } from './named-calls.ts';
import type { OwnPrograms } from './own-programs.ts';
import { type Cause, inconclusive, type Reason, type SourceLine, type Verdict } from './verdict.ts';
import { Locator } from './locator.ts';
import { Memo } from './memo.ts';
import { ProgramWatch } from './harness/program-watch.ts';
import { HeapWatch } from './harness/heap-watch.ts';
import { watchLastCalls } from './harness/last-calls.ts';
import { heapFailure, wasKilled } from './heap-failures.ts';
import { Harness } from './harness/harness.ts';
import type { Controls, Run, Script, Task } from './harness/run.ts';

/** A `#define` of a single bit, which gives the flag its name and its line. */
export interface BitDefinition extends SourceLine {
  readonly name: string;
  readonly bit: number;
}

/** What is known of a tree before it runs. Plain data. */
export interface TreeInfo
  extends Pick<TreeFacts, 'changed'>, Pick<Assignment, 'version' | 'failures' | 'explanations'> {
  readonly board: BoardSettings;
  readonly own: OwnPrograms;
  readonly callers: readonly Caller[];
  /** The same kernel with less memory, if a check wants it and it could be built. */
  readonly resized?: ResizedKernel;
  readonly bits: readonly BitDefinition[];
  /** In the order of the manifest's `calls`. */
  readonly calls: readonly NamedCall[];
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
export interface ProgramRun extends Run, Testimony {
  readonly notes: ReadonlySet<string>;
  readonly isLazy: boolean;
  /** The stage that was run alone, if one was. */
  readonly stage?: number;
}

export type ProgramTask = Partial<Task> & {
  readonly argument?: string;
  readonly harness?: Harness;
};

const MAX_STAGES = 8;
const SANITIZED: readonly FindingKind[] = [
  'lock-order',
  'data-race',
  'use-after-free',
  'out-of-bounds',
  'stale-translation',
];
const LIBRARY_NOTES = ['stage', 'grown', 'lab:values'];

/** Fifty times what the longest of the small programs takes on a correct kernel. */
export const DEFAULT_INSTRUCTIONS = 1_000_000_000;
/** Filling all of memory once takes about 9. */
const INSTRUCTIONS_PER_BYTE = 80;

/** Gives a function to call as soon as the run is over, while the machine is where the program failed. */
function witness(controls: Controls): (run: Run) => Testimony {
  const [heap, calls] = [new HeapWatch(controls).facts, watchLastCalls(controls)];
  return ({ hart }) => ({ heap, lastCall: calls.get(controls.model.processes.pidOn(hart)) });
}

export class TestKernel extends Memo {
  readonly harness: Harness;
  readonly locator: Locator;
  readonly boot: Run;

  constructor(
    readonly elf: ElfFile,
    readonly disk: Uint8Array,
    readonly tree: TreeInfo,
  ) {
    super();
    this.locator = new Locator(elf, disk, tree.version > 1);
    this.harness = this.harnessWith(tree.board.harts);
    this.boot = this.locator.refine(this.harness.boot);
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
    const boot = (): Harness =>
      new Harness(this.elf, Uint8Array.from(this.disk), options, this.tree);
    return this.once(`harts ${harts}`, boot);
  }

  /** A program that turns out to need to know that `sbrk` is lazy is run again, and told. */
  run(program: string, task: ProgramTask = {}, knowsLazy = false): ProgramRun {
    const words = [nameOnDisk(program), task.argument ?? [], knowsLazy ? '@lazy' : []];
    const watches: ProgramWatch[] = [];
    let testify: ((run: Run) => Testimony) | undefined;
    const script = (controls: Controls): Script => {
      if (this.tree.version > 1) testify = witness(controls);
      const watch = new ProgramWatch(controls, knowsLazy);
      watches.push(watch);
      const own = task.script?.(controls);
      const onNote: Script['onNote'] = (note, hart) => {
        watch.onNote(note, hart);
        if (!LIBRARY_NOTES.includes(note.text)) own?.onNote?.(note, hart);
      };
      return { ...own, onNote };
    };
    const command = words.flat().join(' ');
    const whole = { command, instructions: DEFAULT_INSTRUCTIONS, thorough: true, ...task, script };
    const run = task.harness ? this.locator.refine(task.harness.run(whole)) : this.type(whole);
    const watch = watches[watches.length - 1];
    const { notes, isLazy, values } = watch;
    if (isLazy && !knowsLazy) return this.run(program, task, true);
    const testimony = { values, complaint: watch.complaintIn(run), ...testify?.(run) };
    return { ...run, notes, isLazy, ...testimony };
  }

  runStage(program: string, task: ProgramTask, stage: number, knowsLazy = false): ProgramRun {
    const argument = [task.argument ?? [], `@${stage}`].flat().join(' ');
    return { ...this.run(program, { ...task, argument }, knowsLazy), stage };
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

  /** Like `attempt`, but each stage that passes alone earns its share of the points. */
  attemptForCredit(
    program: string,
    task: ProgramTask,
    judge: (run: ProgramRun) => Verdict | undefined,
  ): Verdict | undefined {
    const run = this.run(program, task);
    const first = judge(run);
    if (first?.status !== 'fail' || !run.notes.has('stage')) return first;
    const stages: (Verdict | undefined)[] = [];
    for (let stage = 1; stage <= MAX_STAGES; stage++) {
      const alone = this.runStage(program, task, stage, run.isLazy);
      if (!alone.notes.has('stage')) break;
      stages.push(judge(alone));
    }
    const failures = stages.filter((each) => each !== undefined);
    const unsure = failures.find(({ status }) => status !== 'fail');
    // Stages that fail only together cost one share.
    const passed = stages.length - Math.max(1, failures.length);
    return unsure ?? withCredit(together(first, failures), passed, stages.length);
  }

  /** The first line of the first of these functions that the kernel has. A named call stands for its own. */
  lookIn(names: readonly string[] = []): SourceLine | undefined {
    return definitionOf(this.elf, ...names.map(this.functionFor));
  }

  /** For a manifest's `lookIn`: a function that the student has changed comes first. */
  lookInChanged(names: readonly string[] = []): SourceLine | undefined {
    const found = names.flatMap((name) => this.lookIn([name]) ?? []);
    const isChanged = ({ file, line }: SourceLine): boolean =>
      (this.tree.changed?.[file ?? '']?.functions ?? []).some(
        ([first, last]) => line !== null && first <= line && line <= last,
      );
    return found.find(isChanged) ?? found.at(0);
  }

  /** Whether a check with these rules needs the sanitizers. In version 1 they stayed off. */
  sanitizes(rules: readonly { kind: FindingKind }[]): boolean {
    return this.tree.version > 1 && rules.some(({ kind }) => SANITIZED.includes(kind));
  }

  private readonly functionFor = (name: string): string =>
    this.tree.calls.find((call) => call.name === name)?.handler ?? name;

  /** The test at which one of these functions failed in the program's last call, or else its first line. */
  private lineIn(names: readonly string[], run: Run & Testimony): SourceLine | undefined {
    const { lastCall } = run;
    const refusal = lastCall && this.locator.refusalIn(run, lastCall, names.map(this.functionFor));
    return refusal ?? this.lookInChanged(names);
  }

  /** The failure for a call that the tree lacks, if it does. */
  missingCall(run: Run, { name, number, isUnlisted, table }: NamedCall): Verdict | undefined {
    if (number !== undefined && !isUnlisted) return undefined;
    const reason: Reason =
      number === undefined
        ? { key: 'no-call', name }
        : { key: 'call-unlisted', name, number, table };
    const causes = [{ key: `call ${name}`, reason: [reason], location: table }];
    return { ...failureOf(run, table, reason), causes, isIndirect: true };
  }

  /**
   * A deadlock between harts hits whichever program happens to be running. It fails only the
   * checks that name a harness; any other is tried again on one hart.
   */
  type(task: Task): Run {
    const run = this.harness.run(task);
    const isDeadlocked = run.findings.some(({ kind }) => kind === 'deadlock');
    const alone = isDeadlocked ? this.harnessWith(1) : undefined;
    return this.locator.refine(alone?.boot.ending.kind === 'done' ? alone.run(task) : run);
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
    const { ending } = run;
    const problem = ending.kind === 'failed' ? ending.problem : '';
    const call = ending.kind === 'failed' && this.tree.calls.at(Number(ending.address));
    const missing = problem === NO_CALL && call && this.missingCall(run, call);
    if (missing) return missing;
    const found =
      heapFailure(run, this.locator, this.elf) ??
      abnormalEnd(this.withoutExpectedKill(run), this.boot, this.locator);
    const { failures } = this.tree;
    const lookIn = Object.hasOwn(failures, problem) ? failures[problem].lookIn : undefined;
    const failure =
      found && lookIn && !found.location?.line ? pointedAt(found, this.lineIn(lookIn, run)) : found;
    const isExplained = failure?.causes?.[0].finding !== undefined || run === this.boot;
    const limit = failure && !isExplained ? this.limitOfLab(run) : undefined;
    return limit ? inconclusive(limit) : failure;
  }

  /** An instructor's program may have a child killed on purpose, at a page that was made read-only. */
  private withoutExpectedKill<Some extends Run>(run: Some): Some {
    const { unhandled, ending } = run;
    const isOwnFailure = ending.kind === 'failed' && !wasKilled(run);
    const isOfCow = this.shares && !(unhandled?.isUnmarked && isOwnFailure);
    return this.tree.version === 1 || isOfCow ? run : { ...run, unhandled: undefined };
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
}
