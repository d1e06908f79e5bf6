/** Builds and checks one submission, over the base that fits it. It blocks its thread while the checks run. */
import { mkdtemp, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Diagnostic, MakeVariables } from '../../protocol/build.ts';
import type { CheckId, CheckReport, CheckResult } from '../../protocol/checks.ts';
import { checkTree } from '../checks/check-tree.ts';
import { runChecks } from '../checks/run-checks.ts';
import type { Course } from '../course/course.ts';
import { LIMITS } from '../toolchain/core/limits.ts';
import { messages as toolchainMessages } from '../toolchain/core/messages.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { openZip, packZip } from '../workspace/zip.ts';
import { messages } from './messages.ts';
import { errorFromMissingPhase } from './missing-phase.ts';
import { type EarlierHandIn, ownBasesOf } from './own-bases.ts';
import { type ReadSubmission, readSubmission, truncate } from './read-submission.ts';
import type { RawSubmission } from './reading/raw-submission.ts';
import type { Graded, Result } from './results.ts';

/** Plain data, so that it can be sent to another thread. */
export interface Job {
  readonly raw: RawSubmission;
  readonly baseZip: Buffer;
  /** What its students handed in for the earlier phases. */
  readonly earlier?: readonly EarlierHandIn[];
  /** The course's bases for those phases, where they differ from this one's. */
  readonly earlierBaseZips?: readonly Uint8Array[];
  /**
   * Another assignment, whose zip name this submission has. With `isDoubted`, it then gets a score
   * only if that is full marks.
   */
  readonly namedFor?: { readonly id: string; readonly isDoubted: boolean };
  readonly course: Course;
  readonly only: readonly CheckId[] | undefined;
  readonly make?: MakeVariables;
}

export interface GradingListener {
  /** Gives what is known before the build, which is reported even if grading then crashes. */
  onRead(graded: Graded): void;
  onStep(id: CheckId): void;
}

const MAX = { findings: 10, diagnostics: 50 };

/** Whether a build hit one of its time limits, as it may on a busy computer. */
function ranOutOfTime({ message }: Diagnostic): boolean {
  const work = '\0';
  const [, afterWork] = toolchainMessages.workTooLong(work, LIMITS.toolSeconds).split(work);
  return (
    message.endsWith(afterWork) ||
    message === toolchainMessages.buildTooLong(LIMITS.embeddedSeconds)
  );
}

/** Whether a compiler was killed, perhaps for lack of memory, or could not write its output. */
function isToolFailure({ message }: Diagnostic): boolean {
  const [stoppedSaying] = toolchainMessages.toolStoppedSaying('\0').split('\0');
  return (
    message === toolchainMessages.toolStopped ||
    message.startsWith(stoppedSaying) ||
    /no space (left )?on device|not enough space on the disk|quota exceeded/i.test(message)
  );
}

function fatalCheck(checks: CheckResult[], course: Course): CheckResult | undefined {
  const buildAndBoot = course.assignment.checks.slice(0, 2).map(({ id }) => id);
  return checks.find(({ id, status }) => status === 'fail' && buildAndBoot.includes(id));
}

/** With a `baseMismatch`, which becomes the first note, a tree that does not build or boot gets no score. */
export function scored(
  read: Result,
  report: CheckReport,
  course: Course,
  baseMismatch?: string,
): Result {
  const { score, maxScore, checks, build } = report;
  const errors = build.diagnostics.filter(({ severity }) => severity === 'error');
  const others = build.diagnostics.filter(({ severity }) => severity !== 'error');
  const diagnostics = [...errors, ...others]
    .slice(0, MAX.diagnostics)
    .map((each): Diagnostic => ({ ...each, message: truncate(each.message) }));
  const failed = (note: string): Result => ({
    ...read,
    status: 'failed',
    diagnostics,
    notes: [note, ...read.notes],
  });
  // A score must not depend on how fast this computer is.
  if (build.seconds >= LIMITS.toolSeconds && errors.some(ranOutOfTime))
    return failed(messages.buildTooSlow);
  const toolFailure = errors.find(isToolFailure);
  if (toolFailure) return failed(messages.crashed(truncate(toolFailure.message)));
  const truncated = checks.map((check) => ({
    ...check,
    reason: truncate(check.reason),
    findings: check.findings.slice(0, MAX.findings),
    replayable: false,
  }));
  const fatal = fatalCheck(truncated, course);
  if (baseMismatch && (fatal || !build.ok)) {
    const notes = [baseMismatch, ...read.notes.filter((note) => note !== baseMismatch)];
    const stopper = fatal ?? truncated.find(({ inconclusive }) => inconclusive);
    return {
      ...read,
      status: 'ambiguous',
      diagnostics,
      notes: stopper ? [...notes, stopper.reason] : notes,
    };
  }
  const causes = report.causes?.map((cause) => ({ ...cause, message: truncate(cause.message) }));
  const checked = { ...read, checks: truncated, diagnostics, causes };
  const undecided = checks.filter(({ inconclusive }) => inconclusive).map(({ id }) => id);
  if (undecided.length > 0)
    return {
      ...checked,
      status: 'ambiguous',
      notes: [messages.inconclusive(undecided), ...read.notes],
    };
  const notes = fatal ? [fatal.reason, ...read.notes] : read.notes;
  const branches = read.commits?.laterBranches;
  const hasKernelWork = read.diffs.some((diff) => diff.path.startsWith('kernel/'));
  // Another branch cannot improve on full marks. The checks are left out, or they would be summed.
  if (branches && (score < maxScore || !hasKernelWork))
    return {
      ...read,
      diagnostics,
      status: 'ambiguous',
      notes: [truncate(messages.laterBranches(branches)), ...notes],
    };
  return { ...checked, status: 'graded', score, maxScore, notes };
}

/** The submission as it is over one base. `names` are that base's hand-ins, if it is the pair's own. */
type Reading = ReadSubmission & { readonly names: readonly string[] };

/** Over each of the pair's own bases and then the course's, or over the one that is certain. */
async function readingsOf(job: Job): Promise<Reading[]> {
  const { raw, baseZip, earlier = [], earlierBaseZips = [], course } = job;
  const { files: courseBase } = await openZip(baseZip, 'base');
  const earlierBases = await Promise.all(
    earlierBaseZips.map(async (zip) => (await openZip(Buffer.from(zip), 'base')).files),
  );
  const own = await ownBasesOf(earlier, courseBase, earlierBases);
  const readings: Reading[] = [];
  for (const { files, names } of [...own.bases, { files: courseBase, names: [] }]) {
    const read = await readSubmission(raw, files, course);
    const isApplied = names.length > 0 && read.tree && read.fit !== 'included';
    const used = read.fit === 'whole' ? messages.comparedWith : messages.builtOver;
    const notes = [...read.result.notes, ...(isApplied ? [used([...names])] : []), ...own.notes];
    readings.push({ ...read, names, result: { ...read.result, notes } });
  }
  const certain = readings.find(({ fit }) => fit === 'named') ?? readings.find(({ fit }) => fit);
  const assembled = readings.filter(({ tree }) => tree);
  return certain ? [certain] : assembled.length > 0 ? assembled : readings.slice(0, 1);
}

async function gradeOverBases(
  job: Job,
  scratch: string,
  listener: GradingListener,
  signal: AbortSignal,
): Promise<Result> {
  const { course, only, make } = job;
  const check = async (reading: Reading): Promise<{ result: Result; runs: boolean }> => {
    const { tree, base, result, fit, links } = reading;
    if (!tree || !base) return { result, runs: false };
    const folder = await mkdtemp(path.join(scratch, 't'));
    const [root, baseZip] = [path.join(folder, 'tree'), path.join(folder, 'base.zip')];
    await writeFile(baseZip, await packZip(base));
    await writeTree(root, tree);
    const { report } = await checkTree({
      ...{ root, base: baseZip, course, only, make, signal },
      toolchain: 'embedded',
      runner: runChecks,
      onBegin: ({ id }) => listener.onStep(id),
    });
    const error = !fit && errorFromMissingPhase(report.build.diagnostics, { tree, base, links });
    const explain = reading.names.length > 0 ? messages.notInOwnBase : messages.needsEarlierPhase;
    const doubt = reading.baseMismatch ?? (error ? explain(truncate(error.message)) : undefined);
    const runs = report.build.ok && !fatalCheck(report.checks, course);
    return { result: scored(result, report, course, doubt), runs };
  };

  const readings = await readingsOf(job);
  listener.onRead({ result: readings[0].result, attachments: readings[0].attachments });
  const results: Result[] = [];
  /** The results of the trees that boot, by the latest hand-in of their base. */
  const running = new Map<string, Result>();
  for (const reading of readings) {
    const latest = reading.names.at(-1) ?? '';
    if (running.has(latest) || (latest === '' && running.size > 0)) continue;
    const { result, runs } = await check(reading);
    if (result.status === 'failed') return result;
    results.push(result);
    if (runs) running.set(latest, result);
  }
  const [first, ...others] = running.size > 0 ? running.values() : results.slice(0, 1);
  if (others.every(({ score }) => score === first.score)) return first;
  const notes = [messages.basesDiffer([...running.keys()]), ...first.notes];
  return { ...first, status: 'ambiguous', score: null, maxScore: null, checks: [], notes };
}

/** `scratch` is an empty folder. The course is the grader's, never the tree's. */
export async function gradeOne(
  job: Job,
  scratch: string,
  listener: GradingListener,
  signal: AbortSignal,
): Promise<Result> {
  const result = await gradeOverBases(job, scratch, listener, signal);
  const { namedFor, course } = job;
  if (!namedFor || result.isForOther) return result;
  const note = messages.namedForOther(namedFor.id, course.id);
  if (!namedFor.isDoubted || result.status !== 'graded' || result.score === result.maxScore)
    return { ...result, notes: [...result.notes, note] };
  const notes = [`${note} ${messages.checkItYourself(course.id)}`, ...result.notes];
  const unscored = { status: 'ambiguous', score: null, maxScore: null, isForOther: true } as const;
  return { ...result, ...unscored, checks: [], notes };
}
