import { expect, test } from 'vitest';
import { changedLines, revertOf } from '../../renderer/change-bars/changed-lines.ts';

test.each([
  ['abc', 'abc', []],
  ['abc', 'axybc', ['added 2-3']],
  ['abcd', 'axcdy', ['changed 2-2', 'added 5-5']],
  ['abcd', 'bd', ['removed 0-0', 'removed 1-1']],
  ['', 'ab', ['added 1-2']],
])('from the lines %j to %j, the bars are %j', (before, after, bars) => {
  const changes = changedLines([...before].join('\n'), [...after].join('\n'));
  expect(changes.map(({ kind, first, last }) => `${kind} ${first}-${last}`)).toEqual(bars);
});

test.each([
  ['abcd', 'axcy', [2, 2, 2, 2], 'abcy'],
  ['abcd', 'axcy', [4, 4, 4, 4], 'axcd'],
  ['ab', 'xab', [0, 0, 1, 1], 'ab'],
  ['ab', 'abxy', [2, 0, 3, 4], 'ab'],
  ['abc', 'c', [1, 2, 0, 0], 'abc'],
  ['abc', 'a', [2, 3, 1, 0], 'abc'],
  ['ab', 'x', [1, 2, 1, 1], 'ab'],
])('from %j to %j, reverting the change %j gives %j', (before, after, [a, b, c, d], reverted) => {
  const change = {
    originalStartLineNumber: a,
    originalEndLineNumber: b,
    modifiedStartLineNumber: c,
    modifiedEndLineNumber: d,
  };
  const { range, text } = revertOf(change, [...before], [...after]);
  const whole = [...after].join('\n');
  const start = whole.slice(0, 2 * range.startLineNumber + range.startColumn - 3);
  const end = whole.slice(2 * range.endLineNumber + range.endColumn - 3);
  expect(start + text + end).toBe([...reverted].join('\n'));
});
