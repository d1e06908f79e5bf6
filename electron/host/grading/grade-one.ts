/** Reads, builds and checks one submission. It holds its thread while the checks run. */
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Diagnostic } from '../../protocol/build.ts';
import type { CheckId, CheckReport } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { checkTree } from '../checks/check-tree.ts';
import { runChecks } from '../checks/run-checks.ts';
import type { Course } from '../course/course.ts';
import { baseFingerprint } from '../workspace/hand-in-format.ts';
import { LIMITS } from '../toolchain/limits.ts';
import { messages as toolchainMessages } from '../toolchain/messages.ts';
import type { FileSet } from '../workspace/sources.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { parseZip } from '../workspace/zip.ts';
import { diffsBetween } from './diffs.ts';
import { Ambiguity } from './doubts.ts';
import { findDocuments } from './reading/documents.ts';
import type { RawSubmission } from './reading/parcel.ts';
import { type Graded, type Result, unscored } from './results.ts';
import { treeOfUnpacked, unpack } from './unpack.ts';
import { messages } from './messages.ts';

/** Plain data, so that it can be sent to another thread. */
export interface Order {
  readonly parcel: RawSubmission;
  readonly baseZip: Buffer;
  readonly course: Course;
  readonly only: readonly CheckId[] | undefined;
}

export interface Observer {
  /** All that is known before anything is built, which outlives a breakdown after that. */
  onRead(graded: Graded): void;
  onStep(id: CheckId): void;
}

const MOST = {
  findings: 10,
  diagnostics: 50,
  messageLength: 2000,
  innerNames: 50,
  nameLength: 255,
  notes: 30,
};

function cut(text: string): string {
  return text.length > MOST.messageLength ? `${text.slice(0, MOST.messageLength)}…` : text;
}

/** Whether a build met one of its time limits, as it may on a busy computer. */
function ranOutOfTime({ message }: Diagnostic): boolean {
  const work = '\0';
  const [, afterWork] = toolchainMessages.workTooLong(work, LIMITS.toolSeconds).split(work);
  return (
    message.endsWith(afterWork) ||
    message === toolchainMessages.buildTooLong(LIMITS.embeddedSeconds)
  );
}

/** Whether a compiler was killed, as for want of memory, or could not write what it had made. */
function brokeDown({ message }: Diagnostic): boolean {
  const [stoppedSaying] = toolchainMessages.toolStoppedSaying('\0').split('\0');
  return (
    message === toolchainMessages.toolStopped ||
    message.startsWith(stoppedSaying) ||
    /no space (left )?on device|not enough space on the disk|quota exceeded/i.test(message)
  );
}

/** Outermost first. */
function innerNamesOf(files: FileSet): string[] {
  const paths = [...files.keys()].map((name) => name.split('/'));
  const folders = [0, 1, 2].flatMap((depth) =>
    paths.flatMap((each) => each.slice(0, -1)[depth] ?? []),
  );
  const top = paths.flatMap((each) => (each.length === 1 ? each : []));
  return [...new Set([...folders, ...top])]
    .filter((name) => name.length <= MOST.nameLength && /\p{Nd}/u.test(name))
    .slice(0, MOST.innerNames);
}

export async function readSubmission(
  parcel: RawSubmission,
  base: FileSet,
): Promise<Graded & { tree?: FileSet; doubt?: string }> {
  let result = unscored('unreadable', []);
  let attachments: Uint8Array[] = [];
  let unpackingNotes: string[] = [];
  try {
    const unpacked = await unpack(parcel);
    unpackingNotes = unpacked.notes;
    const found = findDocuments(unpacked.files, base);
    attachments = found.map(({ bytes }) => bytes);
    const documents = found.map(({ name, type, text }) => ({ name, type, text }));
    result = { ...result, documents, innerNames: innerNamesOf(unpacked.files) };

    const { files: tree, notes, ...rest } = treeOfUnpacked(unpacked, base);
    const { diffs, more } = diffsBetween(base, tree);
    const isOfOtherBase = unpacked.handIn && unpacked.handIn.base !== baseFingerprint(base);
    const doubt = isOfOtherBase ? messages.otherBase : rest.doubt;
    if (doubt) notes.unshift(doubt);
    const said = notes.slice(0, MOST.notes).map(cut);
    if (diffs.length === 0) said.push(messages.unchanged);
    if (documents.length === 0) said.push(messages.noReport);
    return {
      result: { ...result, notes: said, diffs, moreChanges: more },
      attachments,
      tree,
      doubt,
    };
  } catch (error) {
    if (!(error instanceof LabError)) throw error;
    const status = error instanceof Ambiguity ? 'ambiguous' : 'unreadable';
    const notes = [error.message, ...unpackingNotes].slice(0, MOST.notes).map(cut);
    return { result: { ...result, status, notes }, attachments };
  }
}

/** With a `doubt`, which is the first of the notes, a tree that does not run gets no score. */
export function scored(read: Result, report: CheckReport, course: Course, doubt?: string): Result {
  const { score, maxScore, checks, build } = report;
  const errors = build.diagnostics.filter(({ severity }) => severity === 'error');
  const others = build.diagnostics.filter(({ severity }) => severity !== 'error');
  const diagnostics = [...errors, ...others]
    .slice(0, MOST.diagnostics)
    .map((each): Diagnostic => ({ ...each, message: cut(each.message) }));
  // No score may rest on a clock.
  if (build.seconds >= LIMITS.toolSeconds && errors.some(ranOutOfTime))
    return {
      ...read,
      status: 'failed',
      diagnostics,
      notes: [messages.buildTooSlow, ...read.notes],
    };
  const breakdown = errors.find(brokeDown);
  if (breakdown) {
    const notes = [messages.brokeDown(cut(breakdown.message)), ...read.notes];
    return { ...read, status: 'failed', diagnostics, notes };
  }
  const kept = checks.map((check) => ({
    ...check,
    reason: cut(check.reason),
    findings: check.findings.slice(0, MOST.findings),
    replayable: false,
  }));
  const buildAndBoot = course.assignment.checks.slice(0, 2).map(({ id }) => id);
  const fatal = kept.find(({ id, status }) => status === 'fail' && buildAndBoot.includes(id));
  if (fatal && doubt)
    return { ...read, status: 'ambiguous', diagnostics, notes: [...read.notes, fatal.reason] };
  const notes = fatal ? [fatal.reason, ...read.notes] : read.notes;
  return { ...read, status: 'graded', score, maxScore, checks: kept, diagnostics, notes };
}

/** `scratch` is an empty folder. The base and the course are the assistant's, never the tree's. */
export async function gradeOne(
  { parcel, baseZip, course, only }: Order,
  scratch: string,
  observer: Observer,
  signal: AbortSignal,
): Promise<Result> {
  const { tree, doubt, ...read } = await readSubmission(parcel, await parseZip(baseZip, 'base'));
  observer.onRead(read);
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
    onBegin: ({ id }) => observer.onStep(id),
  });
  return scored(read.result, report, course, doubt);
}
