import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { addProgram, editFile } from '../../../support/edit-tree.ts';
import { MUTATIONS, TRAP, VM } from '../../../support/mutations.ts';
import { checked, smallTree } from './checked.ts';

test('the starter fails only for its lack of copy-on-write, and earns nothing for being safe', async () => {
  const { report, results, failures } = await checked(smallTree([], 'starter'));
  expect(failures).toEqual({
    kref: expect.stringContaining('No reference counters'),
    'cow-flag': expect.stringContaining('fork still copies'),
    'no-copy': expect.stringMatching(/no copy-on-write.* in uvmcopy/),
    'big-fork': expect.stringMatching(/fork failed.*no copy-on-write/),
    'own-test': expect.stringContaining('no test of copy-on-write'),
    races: expect.stringContaining('no copy-on-write to test'),
  });
  expect(report.checks.flatMap(({ findings }) => findings)).toEqual([]);
  expect(report.score).toBe(results.build.points + results.boot.points);
});

test('one hart, a scheduler that neither preempts nor rests, and a crowded disk change nothing', async () => {
  const root = smallTree([
    ['Makefile', 'CPUS ?= 3', 'CPUS ?= 1'],
    [TRAP, /\byield\(\);/g, '{}'],
    ['kernel/proc.c', '      wfi();', '      ++rounds;'],
    ['kernel/proc.c', 'int nextpid = 1;', '$&\nvolatile uint rounds;'],
    ['kernel/param.h', 'FSSIZE 2000', 'FSSIZE 200'],
  ]);
  const { failures, results } = await checked(root, undefined, { seed: 1 });
  expect(failures).toEqual({});
  expect(results.races.reason).toMatch(/forced switches between harts/);
});

test('where exec maps code writable, read-only-text does not apply and does not count', async () => {
  const root = smallTree([['kernel/exec.c', 'flags2perm(segment->flags))', 'flags2perm(7))']]);
  const { report, results } = await checked(root, ['isolation', 'read-only-text']);
  expect(results['read-only-text']).toMatchObject({ status: 'skip', points: 0 });
  expect([report.score, report.maxScore]).toEqual([
    results.isolation.points,
    results.isolation.points,
  ]);
});

test('own-test finds a program of any name, even one that forks in the background', async () => {
  const root = smallTree([], 'solution');
  editFile(root, 'Makefile', /.*_cowtest.*\n/, '');
  addProgram(root, 'boast', 'sbrk(4096); fork(); printf("cowtest: ok\\n");');
  addProgram(
    root,
    'azmoon',
    'if (fork() == 0) { sbrk(16 * 1024 * 1024 / 3 * 2); fork(); sleep(900); }',
  );
  const { results } = await checked(root, ['own-test']);
  expect(results['own-test']).toMatchObject({ status: 'pass', file: 'user/azmoon.c' });
});

test('own-test gives nothing for printing ok, nor for a program that the base already has', async () => {
  const [root, base] = [smallTree(), smallTree()];
  addProgram(root, 'boast', 'sbrk(4096); fork(); printf("cowtest: ok\\n");');
  const { failures } = await checked(root, ['own-test'], { base });
  expect(failures['own-test']).toMatch(/^boast held only \d pages/);
});

test('own-test points out a test that is not in UPROGS', async () => {
  const root = smallTree([['Makefile', /.*_cowtest.*\n/, '']]);
  renameSync(path.join(root, 'user/cowtest.c'), path.join(root, 'user/proof.c'));
  const { failures } = await checked(root, ['own-test']);
  expect(failures['own-test']).toBe('user/proof.c is not on the disk: add it to UPROGS.');
});

test('a kernel that spins in a fault ends the check, and is shown where', async () => {
  const root = smallTree([[TRAP, /< 0\)\n\s*kill_for_fault\(p\);/, '< 0)\n      for (;;) {}']]);
  const { results } = await checked(root, ['bad-address']);
  expect(results['bad-address']).toMatchObject({ status: 'fail', file: TRAP });
  expect(results['bad-address'].reason).toMatch(/never ends.* in usertrap/);
});

test('a deadlock between harts fails regression, and is not held against copy-on-write', async () => {
  const root = smallTree([
    ['kernel/proc.c', 'int nextpid = 1;', '$&\nstruct spinlock a, b;'],
    [
      'kernel/proc.c',
      /void scheduler\(void\)\s*\{/,
      '$& if (cpuid() == 1) { acquire(&a); while (!*(volatile uint *)&b.locked) {} acquire(&b); }',
    ],
    [
      'kernel/proc.c',
      /int fork\(void\)\s*\{/,
      '$& if (myproc()->pid > 2) { acquire(&b); acquire(&a); release(&a); release(&b); }',
    ],
  ]);
  const { failures, results } = await checked(root, ['isolation', 'regression']);
  expect(failures).toEqual({ regression: expect.any(String) });
  expect(results.regression.findings).toMatchObject([{ kind: 'deadlock' }]);
});

test('a bit that only the fault handler sets is no copy-on-write flag', async () => {
  const root = smallTree([
    ...MUTATIONS['no-flag'].edits,
    [VM, '(PTE_FLAGS(*pte) & ~PTE_COW) | PTE_W', 'PTE_FLAGS(*pte) | PTE_COW | PTE_W'],
  ]);
  const { failures } = await checked(root, ['cow-flag']);
  expect(failures['cow-flag']).toMatch(/sets no bit/);
});

test('a wait that never returns is named', async () => {
  const root = smallTree([['kernel/proc.c', ' && living > 0', '']]);
  const { failures } = await checked(root, ['regression']);
  expect(failures.regression).toMatch(
    /wake lab.basics \(pid 3\), which waits for a child.* sleeps in wait/,
  );
});

test('a broken program fails the build but hides nothing else, while a broken kernel skips the rest', async () => {
  const root = smallTree();
  addProgram(root, 'broken', 'no_such_function();');
  const partly = await checked(root, ['build', 'boot']);
  expect(partly.failures).toEqual({ build: expect.stringContaining('ran without broken') });

  const file = path.join(root, 'kernel/vm.c');
  writeFileSync(file, `nonsense here\n${readFileSync(file, 'utf8')}`);
  const { results, report } = await checked(root);
  expect(results.build).toMatchObject({ status: 'fail', file: 'kernel/vm.c', line: 1 });
  expect(report.checks.slice(1).map(({ status }) => status)).toEqual(new Array(14).fill('skip'));
  expect([report.score, report.maxScore]).toEqual([0, 100]);
});
