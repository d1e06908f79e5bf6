/** A submission's changes against the base, truncated to what a page can show. */
import { structuredPatch } from 'diff';
import { changesBetween } from '../workspace/changes.ts';
import { isCode } from '../workspace/overlay.ts';
import type { FileSet } from '../workspace/sources.ts';
import { decodeText } from '../platform/text-encoding.ts';
import type { FileDiff } from './results.ts';

const LIMITS = { files: 300, fileBytes: 512 * 1024, edits: 3000, lines: 10_000, lineLength: 400 };
/** The files that the assignment usually changes. These come first, so that no limit hides them. */
const CENTRAL = /^kernel\/(kalloc\.c|riscv\.h|vm\.c|trap\.c)$|cow/i;

function textOf(data: Buffer | undefined): string | undefined {
  return data ? decodeText(data)?.text : '';
}

export function diffsBetween(base: FileSet, tree: FileSet): { diffs: FileDiff[]; more: number } {
  const rankOf = (name: string): number => (!isCode(name) ? 2 : CENTRAL.test(name) ? 0 : 1);
  const changes = changesBetween(base, tree).sort((a, b) => rankOf(a.path) - rankOf(b.path));
  let linesLeft = LIMITS.lines;
  const diffs = changes.slice(0, LIMITS.files).map((change): FileDiff => {
    const empty = { ...change, added: 0, removed: 0, hunks: [] };
    const sides = [base.get(change.path), tree.get(change.path)];
    if (sides.some((data) => data && data.length > LIMITS.fileBytes))
      return { ...empty, omitted: 'large' };
    const [before, after] = sides.map(textOf);
    if (before === undefined || after === undefined) return { ...empty, omitted: 'binary' };
    const patch = structuredPatch('', '', before, after, '', '', {
      context: 3,
      maxEditLength: LIMITS.edits,
    });
    if (!patch) return { ...empty, omitted: 'large' };

    const lines = patch.hunks.flatMap((hunk) => hunk.lines);
    const [added, removed] = ['+', '-'].map(
      (sign) => lines.filter((line) => line[0] === sign).length,
    );
    const counted = { ...empty, added, removed };
    if (change.kind === 'deleted') return { ...counted, omitted: null };
    if (lines.length > linesLeft) return { ...counted, omitted: 'large' };
    linesLeft -= lines.length;
    const cut = (line: string): string =>
      line.length > LIMITS.lineLength ? `${line.slice(0, LIMITS.lineLength)}…` : line;
    const hunks = patch.hunks.map(({ oldStart, newStart, lines }) => ({
      oldStart,
      newStart,
      lines: lines.filter((line) => line[0] !== '\\').map(cut),
    }));
    return { ...counted, hunks, omitted: null };
  });
  return { diffs, more: changes.length - diffs.length };
}
