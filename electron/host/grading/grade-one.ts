/** Reads, builds and checks one submission. It blocks its thread while the checks run. */
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Diagnostic } from '../../protocol/build.ts';
import type { CheckId, CheckReport } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { checkTree } from '../checks/check-tree.ts';
import { runChecks } from '../checks/run-checks.ts';
import type { Course } from '../course/course.ts';
import { baseFingerprint } from '../workspace/hand-in-format.ts';
import { LIMITS } from '../toolchain/core/limits.ts';
import { messages as toolchainMessages } from '../toolchain/core/messages.ts';
import type { FileSet } from '../workspace/sources.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { openZip } from '../workspace/zip.ts';
import { diffsBetween } from './diffs.ts';
import { AmbiguityError } from './ambiguity.ts';
import { findDocuments } from './reading/documents.ts';
import type { RawSubmission } from './reading/raw-submission.ts';
import { type Graded, type Result, unscored } from './results.ts';
import { treeOfUnpacked, unpack } from './unpack.ts';
import { messages } from './messages.ts';

/** Plain data, so that it can be sent to another thread. */
export interface Job {
  readonly raw: RawSubmission;
  readonly baseZip: Buffer;
  readonly course: Course;
  readonly only: readonly CheckId[] | undefined;
}

export interface GradingListener {
  /** Gives what is known before the build, which is reported even if grading then crashes. */
  onRead(graded: Graded): void;
  onStep(id: CheckId): void;
}

const MAX = {
  findings: 10,
  diagnostics: 50,
  messageLength: 2000,
  innerNames: 50,
  nameLength: 255,
  notes: 30,
};

function truncate(text: string): string {
  return text.length > MAX.messageLength ? `${text.slice(0, MAX.messageLength)}…` : text;
}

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

/** The names inside a submission that may contain student numbers, outermost first. */
function innerNamesOf(files: FileSet): string[] {
  const paths = [...files.keys()].map((name) => name.split('/'));
  const folders = [0, 1, 2].flatMap((depth) =>
    paths.flatMap((each) => each.slice(0, -1)[depth] ?? []),
  );
  const top = paths.flatMap((each) => (each.length === 1 ? each : []));
  return [...new Set([...folders, ...top])]
    .filter((name) => name.length <= MAX.nameLength && /\p{Nd}/u.test(name))
    .slice(0, MAX.innerNames);
}

export async function readSubmission(
  raw: RawSubmission,
  base: FileSet,
): Promise<Graded & { tree?: FileSet; baseMismatch?: string }> {
  let result = unscored('unreadable', []);
  let attachments: Uint8Array[] = [];
  let unpackingNotes: string[] = [];
  try {
    const unpacked = await unpack(raw);
    unpackingNotes = unpacked.notes;
    const found = findDocuments(unpacked.files, base);
    attachments = found.map(({ bytes }) => bytes);
    const documents = found.map(({ name, type, text }) => ({ name, type, text }));
    result = { ...result, documents, innerNames: innerNamesOf(unpacked.files) };

    const { files: tree, notes, ...rest } = treeOfUnpacked(unpacked, base);
    const { diffs, more } = diffsBetween(base, tree);
    const isOfOtherBase = unpacked.handIn && unpacked.handIn.base !== baseFingerprint(base);
    const baseMismatch = isOfOtherBase ? messages.otherBase : rest.baseMismatch;
    if (baseMismatch) notes.unshift(baseMismatch);
    const shownNotes = notes.slice(0, MAX.notes).map(truncate);
    if (diffs.length === 0) shownNotes.push(messages.unchanged);
    if (documents.length === 0) shownNotes.push(messages.noReport);
    return {
      result: { ...result, notes: shownNotes, diffs, moreChanges: more },
      attachments,
      tree,
      baseMismatch,
    };
  } catch (error) {
    if (!(error instanceof LabError)) throw error;
    const status = error instanceof AmbiguityError ? 'ambiguous' : 'unreadable';
    const notes = [error.message, ...unpackingNotes].slice(0, MAX.notes).map(truncate);
    return { result: { ...result, status, notes }, attachments };
  }
}

/** With a `baseMismatch`, which is the first note, a tree that does not build or boot gets no score. */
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
  const buildAndBoot = course.assignment.checks.slice(0, 2).map(({ id }) => id);
  const fatal = truncated.find(({ id, status }) => status === 'fail' && buildAndBoot.includes(id));
  if (fatal && baseMismatch)
    return { ...read, status: 'ambiguous', diagnostics, notes: [...read.notes, fatal.reason] };
  const notes = fatal ? [fatal.reason, ...read.notes] : read.notes;
  return { ...read, status: 'graded', score, maxScore, checks: truncated, diagnostics, notes };
}

/** `scratch` is an empty folder. The base and the course are the grader's, never the tree's. */
export async function gradeOne(
  { raw, baseZip, course, only }: Job,
  scratch: string,
  listener: GradingListener,
  signal: AbortSignal,
): Promise<Result> {
  const { files: baseFiles } = await openZip(baseZip, 'base');
  const { tree, baseMismatch, ...read } = await readSubmission(raw, baseFiles);
  listener.onRead(read);
  if (!tree) return read.result;

  const [root, base] = [path.join(scratch, 'tree'), path.join(scratch, 'base.zip')];
  await writeFile(base, baseZip);
  await writeTree(root, tree);
  const { report } = await checkTree({
    root,
    base,
    course,
    only,
    signal,
    toolchain: 'embedded',
    runner: runChecks,
    onBegin: ({ id }) => listener.onStep(id),
  });
  return scored(read.result, report, course, baseMismatch);
}
