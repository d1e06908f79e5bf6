import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasLostPoints } from '../../../../electron/protocol/checks.ts';
import { type Edit, KALLOC, MUTATIONS, TRAP, VM } from '../../../support/mutations.ts';
import { checked, smallTree } from './checked.ts';
import { chained, TABLE_OF_TABLES } from './designs.ts';
import { MISTAKES, SKIPS_THE_STORE } from './mistakes.ts';

const editsOf = (...names: (keyof typeof MUTATIONS)[]) =>
  names.flatMap((name): readonly Edit[] => MUTATIONS[name].edits);

function lineAt(root: string, { file, line }: { file: string | null; line: number | null }) {
  return readFileSync(path.join(root, file!), 'utf8').split('\n')[line! - 1];
}

test('a handler that keeps every program from starting is one cause, and blocks the other checks', async () => {
  const root = smallTree([SKIPS_THE_STORE]);
  const { report, results } = await checked(root);
  expect(report.causes).toMatchObject([{ function: 'usertrap', earlierPhase: false }]);
  expect(lineAt(root, report.causes![0])).toContain('epc += 4');
  const lost = report.checks.filter(hasLostPoints);
  expect(report.causes![0].checks.toSorted()).toEqual(lost.map(({ id }) => id).toSorted());
  expect(lost.filter(({ blocked }) => !blocked).map(({ id }) => id)).toEqual(['isolation']);
  expect(results['own-test']).toMatchObject({
    status: 'skip',
    reason: expect.stringContaining('the mistake that isolation reports'),
    blockedBy: { message: results.isolation.reason, file: 'kernel/trap.c' },
    file: null,
    findings: [],
  });
});

test('a leak in a fork that fails costs one check', async () => {
  const root = smallTree(editsOf('counts-before-mapping'));
  const { failures, report } = await checked(root, ['kref', 'out-of-memory', 'no-leak']);
  expect(Object.keys(failures)).toEqual(['out-of-memory']);
  expect(lineAt(root, report.causes![0])).toContain('kref_increment');
});

test('an everyday leak costs neither out-of-memory nor races, and hides no race', async () => {
  const only = ['out-of-memory', 'races'];
  const leaking = await checked(smallTree(editsOf('fault-keeps-reference')), only, { seed: 1 });
  expect(leaking.failures).toEqual({});
  const both = smallTree(editsOf('fault-keeps-reference', 'decrement-then-test'));
  const { report } = await checked(both, ['races']);
  expect(report.causes).toMatchObject([{ function: 'kfree', checks: ['races'] }]);
});

test('a page without its flag is one cause, even where its entry was not traced', async () => {
  const root = smallTree([
    [VM, 'if (*pte & PTE_W)\n', 'int mask = *pte & PTE_W ? ~0 : ~PTE_COW;\n    $&'],
    [VM, 'pa, PTE_FLAGS(*pte)) < 0', 'pa, PTE_FLAGS(*pte) & mask) < 0'],
  ]);
  const { report } = await checked(root, ['big-fork', 'isolation']);
  expect(report.causes).toMatchObject([{ function: 'uvmcopy', checks: ['isolation', 'big-fork'] }]);
});

test('with two mistakes, each check leads with its own', async () => {
  const root = smallTree([...editsOf('index-from-zero'), ...MISTAKES['accepts-any-store'].edits]);
  const { results, report } = await checked(root, ['kref', 'read-only-text']);
  expect(results.kref.findings[0].kind).toBe('counters-overflow');
  expect(results['read-only-text'].findings[0].kind).toBe('endless-fault');
  expect(report.causes).toMatchObject([
    { file: KALLOC, checks: ['kref'] },
    { function: 'uvmunshare', checks: ['read-only-text'] },
  ]);
});

test('a crash early in a check does not hide a mistake on another path', async () => {
  const root = smallTree([
    ...editsOf('kalloc-panics'),
    [VM, 'goto out_of_memory;', 'panic("no table");\n    if (pa == 0)\n      $&'],
  ]);
  const { report } = await checked(root, ['out-of-memory']);
  expect(report.causes!.map((cause) => cause.function)).toEqual(['uvmcopy', 'uvmunshare']);
});

test("a crash in an added system call is called an earlier phase's", async () => {
  const root = smallTree([
    ['kernel/sysproc.c', 'uint64 sys_sysinfo(void)\n{', '$&\n  *(volatile int *)8 = 0;'],
  ]);
  const { report, results } = await checked(root, ['own-test']);
  expect(report.causes).toMatchObject([{ function: 'sys_sysinfo', earlierPhase: true }]);
  expect(results['own-test'].reason).toContain('earlier phase');
});

test('own-test speaks of the test that is too small, not of a stray file', async () => {
  const root = smallTree(editsOf('two-thirds-is-zero'));
  writeFileSync(path.join(root, 'user/old_test.c'), 'int main(void) { sbrk(1); fork(); }\n');
  const { results } = await checked(root, ['own-test']);
  expect(results['own-test']).toMatchObject({
    file: 'user/cowtest.c',
    reason: expect.stringMatching(/^cowtest held only/),
  });
});

test('a child that ends with -1 and says nothing is noted, and costs nothing', async () => {
  const root = smallTree([
    ['user/cowtest.c', '  exit(0);', '  exit(-1);'],
    ['user/cowtest.c', /require\(wait\(&status\).*/, 'wait(&status);'],
  ]);
  const { results } = await checked(root, ['own-test']);
  expect(results['own-test']).toMatchObject({
    status: 'pass',
    advice: [expect.stringContaining('exited with status -1')],
  });
});

test('a kernel that is only slow is not called wrong', async () => {
  const root = smallTree([
    [VM, '    kref_increment(', '    for (volatile int wait = 0; wait < va / 16; wait++) {}\n$&'],
  ]);
  const { results } = await checked(root, ['big-fork']);
  expect(results['big-fork']).toMatchObject({
    inconclusive: true,
    reason: expect.stringMatching(/only be slow.* uvmcopy/),
  });
});

test('where the lab cannot read the processes, it says so and blames nobody', async () => {
  const root = smallTree([['Makefile', '-O -g ', '$&-Dpid=ticket ']]);
  const { report, results } = await checked(root, ['kref', 'isolation']);
  expect(results.kref).toMatchObject({ status: 'skip', inconclusive: true, points: 15, earned: 0 });
  expect(results.kref.reason).toMatch(/cannot tell.*did not recognise the kernel's processes/);
  expect(results.isolation).toMatchObject({ status: 'pass', earned: 20 });
  expect(report.causes).toEqual([]);
});

describe('on the way through the handout', () => {
  const STILL_COPIES: Edit = [
    VM,
    /if \(\*pte & PTE_W\)\n[^]*?(kref_increment|share)\(\(void \*\)pa\);/,
    `void *copy = kalloc();
    if (copy == 0)
      goto out_of_memory;
    if (mappages(child, va, PGSIZE, (uint64)memmove(copy, (void *)pa, PGSIZE), PTE_FLAGS(*pte)) < 0) {
      kfree(copy);
      goto out_of_memory;
    }`,
  ];
  const LET_GO = /if \(kref_decrement\(pa\) > 0\)\n\s*return;/;

  test.each([
    ['an array', []],
    ['a table of tables', TABLE_OF_TABLES],
  ])('step 1 alone passes kref with %s, and the next step is named', async (_, edits) => {
    const root = smallTree([...edits, STILL_COPIES]);
    const { report, results } = await checked(root, ['kref', 'cow-flag', 'no-copy', 'big-fork']);
    expect(results.kref).toMatchObject({
      status: 'pass',
      reason: expect.stringContaining('kfree kept it'),
    });
    expect(results['cow-flag'].reason).toContain('PTE_COW is defined');
    expect(report.causes).toMatchObject([
      { function: 'uvmcopy', checks: ['cow-flag', 'no-copy', 'big-fork'] },
    ]);
  });

  test.each([
    [
      'frees whatever the counter says',
      'kref_set(pa, 0 * kref_decrement(pa));',
      /whatever its counter says/,
    ],
    ['fills with junk first', 'memset(pa, 1, PGSIZE);\n  $&', /junk while it still has an owner/],
    [
      'never counts down from 2',
      'if (kref_get(pa) > 1)\n    return;\n  kref_decrement(pa);',
      /does not lower/,
    ],
  ])('step 1 fails kref if kfree %s', async (_, code, reason) => {
    const { report, results } = await checked(smallTree([STILL_COPIES, [KALLOC, LET_GO, code]]), [
      'kref',
    ]);
    expect(results.kref).toMatchObject({ status: 'fail', reason: expect.stringMatching(reason) });
    expect(report.causes).toMatchObject([{ function: 'kfree', file: KALLOC }]);
  });

  test('step 3 alone is told that usertrap must handle the fault', async () => {
    const root = smallTree([[TRAP, /\} else if \(cause == SCAUSE_STORE[^]*?(?=\} else if)/, '']]);
    const { report } = await checked(root, ['kref', 'no-copy', 'isolation']);
    expect(report.causes).toMatchObject([
      {
        function: 'usertrap',
        message: expect.stringContaining('did not handle the store page fault'),
      },
    ]);
  });
});

test('a leak is found by counting where a hash table still points to the frame', async () => {
  const root = smallTree([...chained(61), ...editsOf('fault-keeps-reference')]);
  const { results } = await checked(root, ['no-leak']);
  expect(results['no-leak']).toMatchObject({
    status: 'fail',
    reason: expect.stringMatching(/leak/),
  });
});

test('a tree that only GCC can build gets no verdict from the embedded toolchain', async () => {
  const nested = 'int outer(int n) { int inner(void) { return n; } return inner(); }';
  const root = smallTree([['kernel/vm.c', '// Kernel to user.', nested]]);
  const { report } = await checked(root, ['build', 'boot']);
  const undecided = { inconclusive: true, reason: expect.stringContaining('but GCC may') };
  expect(report).toMatchObject({ causes: [], checks: [undecided, undecided] });
});

test("taking a new frame's lock while holding the old frame's is no deadlock", async () => {
  const lock = (frame: string) => `&locks[((uint64)${frame} - KERNBASE) / PGSIZE]`;
  const both = (call: string) => `${call}(${lock('frame')}); ${call}(${lock('copy')});`;
  const root = smallTree([
    ['kernel/vm.c', '#include "defs.h"', '#include "spinlock.h"\n$&\nstruct spinlock locks[4096];'],
    ['kernel/vm.c', 'memmove(copy, frame, PGSIZE);', `${both('acquire')} $& ${both('release')}`],
  ]);
  const { results } = await checked(root, ['races'], { seed: 1 });
  expect(results.races).toMatchObject({ status: 'pass', advice: [] });
});
