/** Finds all that can be known about a submission without building it. */
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import type { Course } from '../course/course.ts';
import { LIMITS, mebibytes } from '../toolchain/core/limits.ts';
import { changesBetween } from '../workspace/changes.ts';
import { baseFingerprint } from '../workspace/hand-in-format.ts';
import { findTrees } from '../workspace/locate-tree.ts';
import { isCode } from '../workspace/overlay.ts';
import type { FileSet } from '../workspace/sources.ts';
import { AmbiguityError, foreignFiles, NoCodeError } from './ambiguity.ts';
import type { CommitSummary } from './archives/commit-summary.ts';
import { commitsInFiles, commitsInFolder, commitsInPatches } from './archives/commits.ts';
import { diffsBetween } from './diffs.ts';
import { messages } from './messages.ts';
import { findDocuments } from './reading/documents.ts';
import type { RawSubmission } from './reading/raw-submission.ts';
import { type Graded, unscored } from './results.ts';
import { changedCodeOf } from './similarity/changed-code.ts';
import { innerNamesOf, patchesIn, treeOfUnpacked, unpack, type Unpacked } from './unpack.ts';
import { otherAssignmentOf } from './which-assignment.ts';

export interface ReadSubmission extends Graded {
  readonly tree?: FileSet;
  /** The base that it was applied to: the given one, unless it includes its own. */
  readonly base?: FileSet;
  /** `whole` needs no base, `named` names the given one, and `included` has its own. */
  readonly fit?: 'whole' | 'named' | 'included';
  /** The first note, if that would explain a failure to build or boot. */
  readonly baseMismatch?: string;
  /** Links and special files, which were not read. */
  readonly links?: readonly string[];
}

const MAX_NOTES = 30;
const MAX_MESSAGE_LENGTH = 2000;

export function truncate(text: string): string {
  return text.length > MAX_MESSAGE_LENGTH ? `${text.slice(0, MAX_MESSAGE_LENGTH)}…` : text;
}

async function commitsOf(unpacked: Unpacked, folder?: string): Promise<CommitSummary | undefined> {
  if (folder !== undefined) {
    for (const inner of new Set(['', ...findTrees(unpacked.files.keys()).slice(0, 1)])) {
      const commits = await commitsInFolder(path.join(folder, inner));
      if (commits) return commits;
    }
  }
  return (await commitsInFiles(unpacked.repository)) ?? commitsInPatches(patchesIn(unpacked));
}

/** The build leaves these out. */
function oversizedNote(tree: FileSet): string | undefined {
  const names = [...tree].flatMap(([name, { length }]) =>
    isCode(name) && length > LIMITS.sourceBytes ? name : [],
  );
  return names.length > 0 ? messages.oversized(names, mebibytes(LIMITS.sourceBytes)) : undefined;
}

function readTree(
  unpacked: Unpacked,
  given: FileSet,
): Omit<ReadSubmission, keyof Graded> & {
  tree: FileSet;
  base: FileSet;
  notes: string[];
} {
  const { handIn, links } = unpacked;
  const isNamed = handIn?.base === baseFingerprint(given);
  const included = isNamed ? undefined : handIn?.includedBase;
  const base = included ?? given;
  const { files: tree, notes, isWhole, ...rest } = treeOfUnpacked(unpacked, base);
  const isOfOtherBase = handIn && !isNamed && !included;
  const baseMismatch =
    oversizedNote(tree) ?? (isOfOtherBase ? messages.otherBase : rest.baseMismatch);
  if (included) {
    const differing = changesBetween(given, included).map((change) => change.path);
    notes.unshift(messages.includedBase(differing.filter(isCode)));
  }
  if (baseMismatch) notes.unshift(baseMismatch);
  const fit = isNamed ? 'named' : included ? 'included' : isWhole ? 'whole' : undefined;
  return { tree, base, fit, baseMismatch, links, notes };
}

/** A hand-in that the lab wrote for another assignment than that of `course` is not read further. */
export async function readSubmission(
  raw: RawSubmission,
  given: FileSet,
  course?: Course,
): Promise<ReadSubmission> {
  let result = unscored('unreadable', []);
  let attachments: Uint8Array[] = [];
  let unpackingNotes: string[] = [];
  try {
    const unpacked = await unpack(raw);
    unpackingNotes = unpacked.notes;
    const found = findDocuments(unpacked.files, given);
    attachments = found.map(({ bytes }) => bytes);
    const documents = found.map(({ name, type, text }) => ({ name, type, text }));
    const commits = await commitsOf(unpacked, raw.folder).catch((error: unknown) => {
      if (!(error instanceof LabError)) throw error;
      return void unpacked.notes.push(error.message);
    });
    const { lastChanged } = unpacked;
    result = { ...result, documents, innerNames: innerNamesOf(unpacked), commits, lastChanged };
    const other = course && otherAssignmentOf(unpacked, course);
    if (course && other !== undefined) {
      const notes = [messages.otherAssignment(other, course.id)];
      return { result: { ...result, status: 'ambiguous', notes, isForOther: true }, attachments };
    }

    const { notes, ...read } = readTree(unpacked, given);
    const { tree, base } = read;
    const { diffs, more } = diffsBetween(base, tree);
    const shownNotes = notes.slice(0, MAX_NOTES).map(truncate);
    if (diffs.length === 0) shownNotes.push(messages.unchanged);
    if (documents.length === 0) shownNotes.push(messages.noReport);
    // Copied code could hide in an included base, so that counts only if it is another xv6.
    const code = changedCodeOf(foreignFiles(base, given).length > 0 ? base : given, tree);
    const codeDigest = baseFingerprint(new Map([...tree].filter(([name]) => isCode(name))));
    result = { ...result, notes: shownNotes, diffs, moreChanges: more, code, codeDigest };
    return { ...read, result, attachments };
  } catch (error) {
    if (!(error instanceof LabError)) throw error;
    const status = error instanceof AmbiguityError ? 'ambiguous' : 'unreadable';
    const notes = [error.message, ...unpackingNotes].slice(0, MAX_NOTES).map(truncate);
    const hasNoCode = error instanceof NoCodeError;
    return { result: { ...result, status, notes, hasNoCode }, attachments };
  }
}
