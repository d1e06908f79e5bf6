import { diffArrays } from 'diff';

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
