import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { xv6lab } from '../../support/cli.ts';
import { addProgram, editFile } from '../../support/edit-tree.ts';
import { scratchFolder, scratchTree } from '../../support/scratch.ts';

const root = scratchTree();
addProgram(root, 'spin', 'for (;;);');
addProgram(root, 'price', 'printf("$ "); sleep(2); printf("5\\n");');
const { kernel, disk } = JSON.parse((await xv6lab(['build', root, '--json'])).stdout);
const run = (...args: string[]) => xv6lab(['run', '--kernel', kernel, '--disk', disk, ...args]);
const statsOf = ({ stderr }: { stderr: string }) =>
  JSON.parse(stderr.trimEnd().split('\n').at(-1)!);

test('commands are typed one prompt at a time, and the disk image is left alone', async () => {
  const before = readFileSync(disk);
  const { status, stdout } = await run('--exec', 'echo سلام > f', '--exec', 'cat f');
  expect(status).toBe(0);
  expect(stdout).toMatch(/\$ echo سلام > f\n\$ cat f\nسلام\n\$ $/);
  expect(readFileSync(disk).equals(before)).toBe(true);
});

test("a program's own dollar sign is no prompt, and a background job hides none", async () => {
  expect((await run('--exec', 'price')).stdout).toMatch(/\$ price\n\$ 5\n\$ $/);
  expect((await run('--exec', 'ls &', '--exec', 'echo next', '--timeout', '60')).status).toBe(0);
});

test('a seed decides the run', async () => {
  const withSeed = async (seed: string) =>
    statsOf(await run('--harts', '3', '--seed', seed, '--exec', 'ls | wc', '--stats'));
  const [first, again, other] = [await withSeed('7'), await withSeed('۷'), await withSeed('8')];
  expect(first.instructions).toBeGreaterThan(1e6);
  expect(again).toEqual({ ...first, seconds: expect.any(Number) });
  expect(other.stateHash).not.toBe(first.stateHash);
});

test('a time-out exits with 1, and the statistics still come last', async () => {
  const result = await run('--exec', 'spin', '--timeout', '1', '--stats');
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Timed out after 1 s'),
  });
  expect(statsOf(result).stateHash).toMatch(/^[0-9a-f]{16,}$/);
});

test('piped lines are typed as commands', async () => {
  const { status, stdout } = await xv6lab(['run', root, '--harts', '1'], {
    input: 'echo one\r\necho two\r\n',
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(/\$ echo one\none\n\$ echo two\ntwo\n\$ $/);
});

test('a kernel that names no entry point starts at the bottom of RAM', async () => {
  const file = path.join(scratchFolder(), 'kernel');
  const entryField = [24, 32] as const;
  writeFileSync(file, readFileSync(kernel).fill(0, ...entryField));
  const { stdout } = await xv6lab(['run', '--kernel', file, '--disk', disk, '--exec', 'echo up']);
  expect(stdout).toContain('\nup\n');
});

test('a panic exits with 1 and a backtrace', async () => {
  const broken = scratchTree();
  editFile(broken, 'kernel/sysproc.c', /sys_kill\(void\)\s*\{/, '$& panic("on purpose");');
  const { status, stdout, stderr } = await xv6lab(['run', broken, '--exec', 'kill 9']);
  expect(status).toBe(1);
  expect(stdout).toContain('panic: on purpose');
  expect(stderr).toMatch(/at sys_kill \(kernel\/sysproc\.c:\d+\)/);
});

test.each([
  [1, 0, ''],
  [7, 1, 'failure 3'],
])('writing %i to tohost exits with %i', async (verdict, status, message) => {
  const tree = scratchTree();
  writeFileSync(
    path.join(tree, 'kernel', 'entry.S'),
    `.globl _entry, tohost\n_entry: li t0, ${verdict}\nsw t0, tohost, t1\n1: j 1b\n.data\n.align 3\ntohost: .dword 0\n`,
  );
  expect(await xv6lab(['run', tree])).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});
