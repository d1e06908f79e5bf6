import { diffArrays } from 'diff';
import type { editor } from 'monaco-editor/editor.js';

export interface LineChange {
  kind: 'added' | 'changed' | 'removed';
  /** Lines of the new text, from 1. A removal is shown on the line above it, which may be 0. */
  first: number;
  last: number;
}

/** Beyond this many differing lines, comparing would hold up typing, and nothing is marked. */
const MAX_CHANGES = 1500;

export function changedLines(before: string, after: string): LineChange[] {
  const [old, fresh] = [before.split('\n'), after.split('\n')];
  if (before === '') return after === '' ? [] : [{ kind: 'added', first: 1, last: fresh.length }];
  const parts = diffArrays(old, fresh, { maxEditLength: MAX_CHANGES }) ?? [];
  const changes: LineChange[] = [];
  let line = 1;
  parts.forEach(({ added, removed, count }, at) => {
    if (added)
      changes.push({
        kind: parts[at - 1]?.removed ? 'changed' : 'added',
        first: line,
        last: line + count - 1,
      });
    if (removed && !parts[at + 1]?.added)
      changes.push({ kind: 'removed', first: line - 1, last: line - 1 });
    if (!removed) line += count;
  });
  return changes;
}

/** The edit that undoes one change of a diff. A side with no lines has 0 as its end. */
export function revertOf(
  change: Omit<editor.ILineChange, 'charChanges'>,
  before: readonly string[],
  after: readonly string[],
): editor.ISingleEditOperation {
  const { modifiedStartLineNumber: start, modifiedEndLineNumber: end } = change;
  const [kept, last] = end === 0 ? [start, start] : [start - 1, end];
  const old = before.slice(change.originalStartLineNumber - 1, change.originalEndLineNumber);
  const endOf = (line: number): number => (after[line - 1]?.length ?? 0) + 1;
  // The last line has no line break after it, so there the one before the change is replaced.
  const isAtEnd = last === after.length;
  const [startLineNumber, startColumn] = isAtEnd && kept > 0 ? [kept, endOf(kept)] : [kept + 1, 1];
  const [endLineNumber, endColumn] = isAtEnd ? [last, endOf(last)] : [last + 1, 1];
  const lines = isAtEnd ? (kept > 0 ? ['', ...old] : old) : [...old, ''];
  return {
    range: { startLineNumber, startColumn, endLineNumber, endColumn },
    text: lines.join('\n'),
  };
}
