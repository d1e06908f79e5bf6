import { once } from 'node:events';
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { readSources } from '../../../electron/host/workspace/sources.ts';
import { packZip } from '../../../electron/host/workspace/zip.ts';
import { startCli, xv6lab } from '../../support/cli.ts';
import { addProgram } from '../../support/edit-tree.ts';
import { CHECKOUT, scratchFolder, scratchTree } from '../../support/scratch.ts';

test('new writes the starter, or the solution, relative to where it is run', async () => {
  const cwd = scratchFolder();
  const flagIn = (name: string) =>
    readFileSync(path.join(cwd, name, 'kernel', 'riscv.h'), 'utf8').includes('PTE_COW');
  expect(await xv6lab(['new', 'a'], { cwd })).toMatchObject({
    status: 0,
    stdout: `${path.join(cwd, 'a')}\n`,
  });
  await xv6lab(['new', 'b', '--solution'], { cwd });
  expect([flagIn('a'), flagIn('b')]).toEqual([false, true]);
  expect(await xv6lab(['new', 'a'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not empty'),
  });
});

test('build --json names products that lie outside the tree', async () => {
  const root = scratchTree('starter', 'درخت من');
  const { status, stdout } = await xv6lab(['build', root, '--json']);
  const result = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(result).toMatchObject({ ok: true, toolchain: 'embedded', diagnostics: [] });
  for (const file of [result.kernel, result.disk]) {
    expect(path.isAbsolute(file) && existsSync(file) && !file.startsWith(root)).toBe(true);
  }
});

test('a compile error exits with 1 and names its line', async () => {
  const root = scratchTree();
  const file = path.join(root, 'kernel', 'vm.c');
  const line = readFileSync(file, 'utf8').split('\n').length;
  appendFileSync(file, 'int oops = ;\n');
  const { status, stdout, stderr } = await xv6lab(['build', root, '--json']);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    kernel: null,
    diagnostics: [{ file: 'kernel/vm.c', line, severity: 'error' }],
  });
  expect(stderr).toContain(`kernel/vm.c:${line}:`);
});

test('a program that does not link can be left out', async () => {
  const root = scratchTree();
  addProgram(root, 'broken', 'extern void missing(void); missing();');
  expect(await xv6lab(['build', root])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--without broken'),
  });
  expect((await xv6lab(['build', root, '--without', 'broken'])).status).toBe(0);
});

test('a zip of changed files runs on top of the starter', async () => {
  const zip = path.join(scratchFolder(), '1_2_hw3.zip');
  writeFileSync(
    zip,
    await packZip(await readSources(path.join(CHECKOUT, 'xv6', 'assignments', 'cow', 'solution'))),
  );
  const { stdout, stderr } = await xv6lab(['run', zip, '--exec', 'cowtest']);
  expect(stdout).toContain('cowtest: ok');
  expect(stderr).toContain('The rest come from the starter');
});

test.each([
  [[], 'Usage'],
  [['fly'], 'unknown command'],
  [['build'], 'missing required argument'],
  [['build', 'nowhere'], 'no such file or folder'],
  [['build', '.', '--toolchain', 'magic'], 'embedded'],
  [['run'], 'either a tree or --kernel'],
  [['run', '.', '--harts', '9'], 'from 1 to 8'],
  [['run', '.', '--timeout', 'soon'], 'seconds'],
  [['run', '--kernel', path.join(CHECKOUT, 'package.json')], 'ELF'],
  [['serve', '--port', '70000'], '65535'],
])('%j exits with 2 and says why', async (args, cause) => {
  const { status, stdout, stderr } = await xv6lab(args, { cwd: scratchFolder() });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(cause);
});

test('serve prints an address that answers', async () => {
  const child = startCli(['serve', scratchTree()]);
  onTestFinished(() => void child.kill());
  const [url] = await once(createInterface(child.stdout), 'line');
  expect(await (await fetch(url)).text()).toContain('xv6 Lab');
});

test('doctor finds the embedded compiler', async () => {
  const { status, stdout } = await xv6lab(['doctor']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^ok .*clang version/m);
});
