import { beforeAll, expect, test } from 'vitest';
import { readAssignment } from '../../../../electron/host/course/assignment.ts';
import { addProgram } from '../../../support/edit-tree.ts';
import { checked, smallTree } from './checked.ts';
import { assignmentOf, courseWith } from './own-assignment.ts';

const typing = (...commands: object[]) => ({ kind: 'command', commands });
const asserting = (...events: object[]) => ({ program: 'busy', events });
const growing = { from: 'grow', to: 'fork' };
const forking = { from: 'fork', to: 'end' };

const CHECKS = {
  session: typing(
    { type: 'cd /' },
    { type: 'echo a.b   c > f', forbid: { regex: '.' } },
    { type: 'cat f | wc', expect: { regex: '^1 2 6' }, status: 0 },
    { type: 'grep b', input: ['abc', 'xyz', 'b'], expect: ['abc', { line: 'b' }], forbid: 'xyz' },
    { type: 'crash', status: -1 },
  ),
  echo: typing({ type: 'wc', input: 'hello', expect: 'hello' }),
  misplaced: typing({ type: 'echo one two', expect: ['two', 'one'] }),
  forbidden: typing({ type: 'echo 12', forbid: [{ line: '1' }, { regex: '\\d+' }] }),
  absent: typing({ type: 'echo | nice', forbid: 'wrong' }),
  crashed: typing({ type: 'crash' }),
  greedy: typing({ type: 'greedy' }),
  halves: {
    ...typing({ type: 'cd /' }, { type: 'cat no', status: 7 }, { type: 'echo 1', expect: '1' }),
    partialCredit: true,
  },
  calling: { ...typing({ type: 'sysinfo' }), events: [{ count: 'call:sysinfo', max: 0 }] },
  counted: asserting(
    { ...growing, count: 'allocation', min: 3, max: 3 },
    { ...growing, count: 'free', min: 1, max: 1 },
    { ...growing, count: 'system-call', min: 2, max: 2 },
    { ...growing, count: 'page-fault', max: 0 },
    { ...forking, count: 'store-fault', min: 1, max: 1 },
    { ...forking, count: 'store-fault', max: 0, sameProcess: true },
    { ...forking, count: 'copy', min: 3 },
    { ...forking, count: 'context-switch', min: 1, sameProcess: true },
    { ...growing, order: ['mark:grow', 'call:sbrk', 'mark:fork'] },
    { order: ['call:sbrk', 'mark:fork', 'call:fork', 'page-fault', 'call:sleep'] },
  ),
  many: asserting({ ...growing, count: 'allocation', max: 2, message: 'Be lazy.' }),
  few: asserting({ ...growing, count: 'preemption', min: 9, lookIn: 'yield' }),
  early: asserting({ order: ['call:fork', 'call:sbrk'] }),
  unmarked: asserting({ from: 'grow', to: 'ned', count: 'free', min: 1 }),
  silent: { program: 'busy', rules: ['use-after-free'] },
};
const BUSY = `mark("grow"); grow(3); resize(-1); mark("fork");
  if (must_fork() == 0) *(volatile char *)-1 = 0;
  wait_for_child(); call1(SLEEP, 1); mark("end"); call0(UPTIME);`;

let results: Awaited<ReturnType<typeof checked>>['results'];
beforeAll(async () => {
  const stale = 'int *p = kalloc(); kfree(p); ((volatile int *)p)[9] = 1;';
  const root = smallTree(
    [['kernel/sysproc.c', /sys_uptime\(void\)\s*\{/, `$& ${stale}`]],
    'starter',
  );
  addProgram(root, 'crash', '*(volatile char *)-1 = 0;');
  addProgram(root, 'greedy', 'for (char c;;) read(0, &c, 1);');
  const course = await courseWith(assignmentOf(CHECKS, { busy: BUSY }, { calls: { sysinfo: [] } }));
  ({ results } = await checked(root, undefined, { course }));
}, 600_000);

test.each(['session', 'counted'])('the check %s passes', (id) => {
  expect(results[id]).toMatchObject({ status: 'pass', reason: `${id} works.` });
});

test.each([
  ['echo', /^"wc" did not print "hello"\. It printed "1 1 6/, null],
  ['misplaced', /did not print "one" in the right place/, null],
  ['forbidden', /printed "12", which it should not/, null],
  ['absent', /could not start "nice"/, 'Makefile'],
  ['crashed', /"crash" was killed for a fault/, 'user/crash.c'],
  ['greedy', /kept reading the console/, 'user/greedy.c'],
  ['halves', /exited with status 1, not 7/, null],
  ['calling', /counted 1 call of sysinfo, and expected none/, null],
  [
    'many',
    /3 frame allocations, and expected at most 2\. Be lazy\. Look at growproc/,
    'kernel/proc.c',
  ],
  ['few', /preemptions?, and expected at least 9\. Look at yield/, 'kernel/proc.c'],
  ['early', /first call of sbrk came before the first call of fork/, null],
  ['silent', /sys_uptime/, 'kernel/sysproc.c'],
])('the check %s fails, and says why', (id, reason, file) => {
  expect(results[id]).toMatchObject({
    status: 'fail',
    reason: expect.stringMatching(reason),
    file,
  });
  expect(results[id].earned).toBe(id === 'halves' ? 3 : 0);
});

test('a mark that is never made costs the student nothing', () => {
  expect(results.unmarked).toMatchObject({
    inconclusive: true,
    reason: expect.stringContaining('"ned"'),
  });
});

test.each([
  [asserting({ count: 'faults', max: 1 }), /one of these: page-fault/],
  [asserting({ count: 'free', min: 0 }), /"min" above 0/],
  [asserting({ count: 'call:nice', max: 1 }), /no system call "nice"/],
  [{ program: 'busy', rules: ['leaks'] }, /Did you mean "leak"/],
  [{ program: 'busy', rules: ['user-crash'] }, /never fails a check/],
  [typing({ type: 'ls', expect: { regex: '(' } }), /not a regular expression/],
  [typing({ type: 'ls\nls' }), /one line/],
  [{ ...typing({ type: 'ls' }), events: [{ count: 'free', max: 1, to: 'a' }] }, /has marks/],
])('the check %j is refused', async (check, cause) => {
  await expect(readAssignment(assignmentOf({ check }, { busy: '' }))).rejects.toThrow(cause);
});
