import { expect, test } from 'vitest';
import { changedLines } from '../../renderer/change-bars/changed-lines.ts';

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
