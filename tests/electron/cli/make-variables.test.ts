import { readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findTrees } from '../../../electron/host/workspace/locate-tree.ts';
import { parseMakeVariables } from '../../../electron/protocol/build.ts';
import { xv6lab } from '../../support/cli.ts';
import { editFile } from '../../support/edit-tree.ts';
import { scratchFolder, scratchTree } from '../../support/scratch.ts';
import { read, slimStarter, write } from '../host/toolchain/trees.ts';

test.each([
  ['', []],
  [' A=1\u200f  CPUS=۲ B="x y"z C= ', ['A=1', 'CPUS=2', 'B=x yz', 'C=']],
  ['FCFS', undefined],
  ['A+=1', undefined],
  ['-f=x', undefined],
  ['A="open', undefined],
])('the line of variables “%s” is read as %j', (typed, variables) => {
  expect(parseMakeVariables(typed)).toEqual(variables);
});

test('a tree is found wherever its kernel is, but an x86 one is not', () => {
  const common = ['entry.S', 'swtch.S', 'kernel.ld', 'sleeplock.c'];
  const kernel = [...common, 'plic.c', 'Makefile'].map((name) => `os/sys/riscv/${name}`);
  expect(findTrees(['Makefile', 'os/Makefile', 'os/bin/sh.c', ...kernel])).toEqual(['os/']);
  expect(findTrees(['Makefile', 'sh.c', ...common])).toEqual([]);
});

test('run and build take variables, and write listings, with the kernel in another folder', async () => {
  const root = slimStarter();
  write(root, {
    'user/echo.c':
      '#include "kernel/types.h"\n#include "user/user.h"\nint main(void) { printf("policy " POLICY "\\n"); return 0; }\n',
  });
  editFile(
    root,
    'Makefile',
    'all: ',
    'POLICY ?= RR\n$U/echo.o: CFLAGS += -DPOLICY=\\"$(POLICY)\\"\nall: ',
  );
  renameSync(path.join(root, 'kernel'), path.join(root, 'user', 'kernel'));
  editFile(root, 'Makefile', 'K=kernel', 'K=user/kernel');
  editFile(root, 'Makefile', '-MD -I.', '-MD -I. -Iuser');

  const ran = await xv6lab(['run', root, '--make', 'POLICY=FCFS', '--exec', 'echo']);
  expect(ran.stdout, ran.stderr).toContain('policy FCFS');
  const out = path.join(scratchFolder(), 'listings');
  expect(await xv6lab(['build', root, '--listings', out])).toMatchObject({ status: 0 });
  expect(read(out, 'kernel/kernel.sym')).toContain('0000000080000000 _entry\n');
  expect(read(out, 'user/echo.asm')).toMatch(/<main>:\n[^]*printf\("policy[^]*<printf>/);

  const refused = await xv6lab(['build', root, '--make', 'FCFS']);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('POLICY=FCFS') });
});

test('check and grade take variables, and a stored grade is used only for the same ones', async () => {
  const root = scratchTree('solution', '40012345');
  editFile(root, 'Makefile', 'all: ', 'ifndef LAB\n$(error Set LAB)\nendif\nall: ');
  const make = ['--make', 'LAB=cow'];
  expect(await xv6lab(['check', root, '--only', 'build', ...make])).toMatchObject({ status: 0 });

  const out = scratchFolder();
  const stored = (name: string) => JSON.parse(readFileSync(path.join(out, name), 'utf8'));
  const grade = (...more: string[]) =>
    xv6lab(['grade', path.dirname(root), '--out', out, '--only', 'build', ...more]);
  const verdict = () => stored('grades.json').submissions[0].checks[0].status;
  await grade();
  expect([verdict(), stored('xv6lab-job.json').version]).toEqual(['fail', 1]);
  await grade(...make);
  expect(stored('xv6lab-job.json')).toMatchObject({ version: 2, make: ['LAB=cow'] });
  expect(await xv6lab(['mark', out, '40012345', '--comment', 'Good'])).toMatchObject({ status: 0 });
  expect([verdict(), stored('grades.json').make]).toEqual(['pass', ['LAB=cow']]);
});
