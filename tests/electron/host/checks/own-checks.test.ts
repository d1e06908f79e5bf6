import path from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { buildGuestPrograms } from '../../../../electron/host/checks/guest-programs.ts';
import { checkJsonOf } from '../../../../electron/host/checks/result-json.ts';
import { formatResult } from '../../../../electron/cli/check-results.ts';
import { readAssignment } from '../../../../electron/host/course/assignment.ts';
import { examPolicy } from '../../../support/courses.ts';
import { checked, smallTree } from './checked.ts';
import { assignmentOf, courseWith } from './own-assignment.ts';

const assignment = assignmentOf(
  {
    named: { program: 'named' },
    absent: { program: 'absent', hints: ['Look up.', 'Look down.'] },
    unlisted: { program: 'unlisted' },
    after: { program: 'named', requires: ['named', 'absent'], hints: ['Not yet.'] },
    secret: { program: 'thirds', partialCredit: true, hidden: true },
    thirds: { program: 'thirds', partialCredit: true },
    guarded: { program: 'guarded' },
    vague: { program: 'vague', lookIn: ['nowhere', 'sys_uptime'] },
  },
  {
    named: `require(has_call(getProcTick) && !has_call(nice), "wrong");
      require_equal(call0(SYS_getProcTick), 42, "wrong");`,
    absent: 'call1(SYS_nice, 1);',
    unlisted: 'call0(SYS_halt);',
    thirds: `if (stage()) require_equal(call0(SYS_getProcTick), -7, "wrong");
      if (stage()) call0(GETPID);
      if (stage()) call0(UPTIME);`,
    guarded: `char *page = grow(1);
      call1(SYS_protect, page);
      if (must_fork() == 0) { *(volatile char *)page = 1; quit(0); }
      require_equal(wait_for_child(), -1, "wrong");
      fail("later", (word)page);`,
    vague: 'fail("vague", 0);',
  },
  {
    calls: { getProcTick: ['proctick'], nice: [], halt: [], protect: [] },
    failures: {
      wrong: { en: 'Got {actual}, not {expected}.', fa: 'نادرست', lookIn: 'getProcTick' },
      later: { text: 'Later{at}.', lookIn: 'copyout' },
      vague: 'Something is wrong.',
    },
  },
);
const root = smallTree(
  [
    [
      'kernel/syscall.h',
      /$/,
      '#define SYS_proc_tick 31 // mine\n#define SYS_protect 27\n#define SYS_halt 25\n// #define SYS_nice 26\n',
    ],
    [
      'kernel/syscall.c',
      /static uint64 \(\*sys.*/,
      `uint64 answer(void) { return 42; }
      uint64 sys_protect(void) { *walk(myproc()->pagetable, myproc()->trapframe->a0, 0) &= ~PTE_W; return 0; }
      $& [SYS_proc_tick] = answer, [SYS_protect] = sys_protect,`,
    ],
  ],
  'starter',
);

let results: Awaited<ReturnType<typeof checked>>['results'];
beforeAll(async () => {
  ({ results } = await checked(root, undefined, { course: await courseWith(assignment) }));
}, 600_000);

test('a program makes a call by name, whatever its number and spelling', () => {
  expect(results.named).toMatchObject({ status: 'pass', earned: 6 });
});

test('a call that is missing, or missing from the table, is named', () => {
  const failure = { status: 'fail', file: 'kernel/syscall.c' };
  expect(results.absent).toMatchObject(failure);
  expect(results.absent.reason).toMatch(/^The kernel has no system call nice\. Define SYS_nice/);
  expect(results.unlisted).toMatchObject(failure);
  expect(results.unlisted.reason).toMatch(/halt has the number 25, but the table syscalls/);
});

test('a check waits for its prerequisites', () => {
  expect(results.after).toMatchObject({ status: 'skip', blocked: true, earned: 0, points: 6 });
  expect(results.after.reason).toBe('This is tried only once absent passes.');
  expect(results.after.hints).toBeUndefined();
});

test('the stages that pass earn their share, and a hidden check blocks no other', () => {
  expect(results.thirds).toMatchObject({ status: 'fail', earned: 4 });
  expect(results.thirds.advice).toEqual([expect.stringContaining('2 of this check’s 3 parts')]);
  expect(checkJsonOf(results.secret)).toMatchObject({ hidden: true, earned: 4 });
});

test('a failure shows the numbers compared, and points where the manifest says', () => {
  expect(results.thirds.reason).toMatch(/^Got 42, not -7\. Look at answer \(kernel\/syscall\.c:/);
  expect(results.vague.reason).toMatch(/Look at sys_uptime \(kernel\/sysproc\.c:\d+\)\.$/);
});

test('a kill that a program expects, and a change of permissions, explain no later failure', () => {
  expect(results.guarded.reason).toMatch(/^Later, at 0x4000\. Look at copyout/);
});

test('a failed check has its hints, as far as an exam allows', async () => {
  expect(formatResult(results.absent)).toMatch(/Hint 1: Look up\.\n +Hint 2: Look down\.$/);
  const course = await courseWith(assignment);
  vi.stubEnv('XV6LAB_POLICY', (await examPolicy({ hints: 1 })).file);
  const inExam = await checked(root, ['absent'], { course }).finally(vi.unstubAllEnvs);
  expect(inExam.results.absent.hints).toEqual(['Look up.']);
});

test("a program that does not compile is named by its author's path", async () => {
  const folder = assignmentOf({ a: { program: 'a' } }, { a: 'call0(SYS_nothing);' });
  const building = buildGuestPrograms(await readAssignment(folder));
  await expect(building).rejects.toThrow(`${path.join(folder, 'checks', 'a.c')}:3:`);
});

test.each([
  [{ a: { program: 'a', requires: ['b'] }, b: { program: 'a' } }, {}, /No check "b" comes before/],
  [
    { a: { program: 'a', hidden: true }, b: { program: 'a', requires: ['a'] } },
    {},
    /"a" is hidden/,
  ],
  [{ boot: { kind: 'boot', hidden: true } }, {}, /cannot be hidden/],
  [{ a: { program: 'a', hints: ['A'] } }, { version: 1 }, /needs "version": 2[^]*hints/],
  [{}, { version: 1, calls: {} }, /needs "version": 2[^]*calls/],
  [{}, { calls: { 'get pid': [] } }, /as C spells it/],
])('the manifest with %j %j is refused', async (checks, more, cause) => {
  await expect(readAssignment(assignmentOf(checks, { a: '' }, more))).rejects.toThrow(cause);
});
