/** A three-way merge of two trees that began as the same one. */
import { diffArrays } from 'diff';
import { decodeText, encodeText } from '../platform/text-encoding.ts';
import { changesBetween, sameContents } from '../workspace/changes.ts';
import type { FileSet } from '../workspace/sources.ts';

/** Replaces the base's lines from `start` up to `end`. */
interface Edit {
  readonly start: number;
  end: number;
  readonly lines: string[];
}

/** A file that differs by more lines than this counts as a conflict, since comparing it takes long. */
const MAX_EDITS = 5000;

function editsOf(base: string[], changed: string[]): Edit[] | undefined {
  const changes = diffArrays(base, changed, { maxEditLength: MAX_EDITS });
  const edits: Edit[] = [];
  let line = 0;
  for (const { added, removed, value } of changes ?? []) {
    if ((added || removed) && edits.at(-1)?.end !== line)
      edits.push({ start: line, end: line, lines: [] });
    if (added) edits[edits.length - 1].lines.push(...value);
    else line += value.length;
    if (removed) edits[edits.length - 1].end = line;
  }
  return changes && edits;
}

/** The result has the encoding and line ends of `ours`. As in git, edits that touch are a conflict. */
function mergeFile(base: Buffer, ours: Buffer, theirs: Buffer): Buffer | undefined {
  const [original, own, other] = [base, ours, theirs].map((data) => decodeText(data));
  if (!original || !own || !other) return undefined;
  const lines = original.text.split('\n');
  const [ourEdits, theirEdits] = [own, other].map(({ text }) => editsOf(lines, text.split('\n')));
  if (!ourEdits || !theirEdits) return undefined;
  const distinct = new Map(
    [...ourEdits, ...theirEdits].map((edit) => [JSON.stringify(edit), edit]),
  );
  const edits = [...distinct.values()].sort((a, b) => b.start - a.start);
  if (edits.some(({ end }, at) => at > 0 && end >= edits[at - 1].start)) return undefined;
  for (const edit of edits) lines.splice(edit.start, edit.end - edit.start, ...edit.lines);
  return Buffer.from(encodeText(lines.join('\n'), own.format).bytes);
}

/** Adds to `ours` what `theirs` changed. The files in `conflicts` stay as they are in `ours`. */
export function mergeTrees(
  base: FileSet,
  ours: FileSet,
  theirs: FileSet,
): { files: FileSet; conflicts: string[] } {
  const same = (a?: Buffer, b?: Buffer): boolean => (a && b ? sameContents(a, b) : a === b);
  const files = new Map(ours);
  const conflicts: string[] = [];
  for (const { path } of changesBetween(base, theirs)) {
    const [original, own, other] = [base, ours, theirs].map((tree) => tree.get(path));
    if (same(own, other)) continue;
    const merged = original && own && other && mergeFile(original, own, other);
    if (merged) files.set(path, merged);
    else if (!same(own, original)) conflicts.push(path);
    else if (other) files.set(path, other);
    else files.delete(path);
  }
  return { files, conflicts };
}
