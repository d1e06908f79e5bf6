import { expect, it } from 'vitest';
import { totalOf } from '../../renderer/checks/total.ts';

const checks = [
  { id: 'build', points: 2 },
  { id: 'kref', points: 98 },
];
const build = { ...checks[0], status: 'pass', earned: 2 };
const kref = (more: object) => ({ ...checks[1], status: 'pass', earned: 98, ...more });

it.each([
  ['one check alone', { build }, [], [2, 100, false]],
  [
    'a failure from an earlier run',
    { build, kref: kref({ status: 'fail', earned: 0 }) },
    [],
    [2, 100, false],
  ],
  [
    'a check that cannot tell',
    { build, kref: kref({ status: 'skip', earned: 0 }) },
    [],
    [2, 100, false],
  ],
  [
    'a check that does not apply',
    { build, kref: kref({ status: 'skip', earned: 0, points: 0 }) },
    [],
    [2, 2, true],
  ],
  ['an outdated pass', { build, kref: kref({}) }, ['kref'], [100, 100, false]],
  ['every check passed', { build, kref: kref({}) }, [], [100, 100, true]],
])('the total with %s', (_, results, outdated, expected) => {
  const { score, maxScore, success } = totalOf(checks, results, outdated);
  expect([score, maxScore, success]).toEqual(expected);
});
