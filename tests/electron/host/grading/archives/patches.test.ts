import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { applyPatches, isPatch } from '../../../../../electron/host/grading/archives/patches.ts';

const fileSet = (files: Record<string, string | Buffer>) =>
  new Map(Object.entries(files).map(([name, data]) => [name, Buffer.from(data)]));

const BASE = { Makefile: 'all:\n', README: 'xv6\n', 'kernel/vm.c': 'one\n\ntwo\nthree\n' };
const CHANGED = { ...BASE, 'kernel/vm.c': 'one\n\nدو\nthree\n' };
const HUNK = '@@ -1,4 +1,4 @@\n one\n \n-two\n+دو\n three\n';
const diff = (file: string, hunk = HUNK) =>
  `diff --git a/${file} b/${file}\nindex 1111111..2222222 100644\n--- a/${file}\n+++ b/${file}\n${hunk}`;
const DIFF = diff('kernel/vm.c');

function applied(patches: Record<string, string | Buffer>, base: Record<string, string> = BASE) {
  const { files, notes } = applyPatches(fileSet(base), fileSet(patches));
  return {
    files: Object.fromEntries([...files].map(([name, data]) => [name, String(data)])),
    notes,
  };
}

test.each([
  ['as git prints it', DIFF],
  ['with CRLF', DIFF.replaceAll('\n', '\r\n')],
  [
    'of CRLF files, saved with CRLF',
    diff('kernel/vm.c', HUNK.replaceAll('\n', '\r\n')).replaceAll('\n', '\r\n'),
  ],
  ['saved by PowerShell', iconv.encode(DIFF.replaceAll('\n', '\r\n'), 'utf16le', { addBOM: true })],
  ['with its lines trimmed', DIFF.replaceAll(' \n', '\n').trimEnd()],
  ['in colour', DIFF.replace(/.+/g, '\x1b[1m$&\x1b[m')],
  ['of a tree in a folder of its repository', diff('os/xv6-riscv/kernel/vm.c')],
  [
    'from diff -ru',
    `diff -ru old/kernel/vm.c new/kernel/vm.c\n--- old/kernel/vm.c\t2027-01-01\n+++ new/kernel/vm.c\t2027-01-02\n${HUNK}`,
  ],
  ['against a backup', `--- kernel/vm.c.orig\n+++ kernel/vm.c\n${HUNK}`],
  ['whose lines have moved', DIFF.replace('-1,4 +1,4', '-31,4 +31,4')],
])('a patch is applied %s', (_, patch) => {
  expect(isPatch(Buffer.from(patch))).toBe(true);
  expect(applied({ 'hw3.patch': patch }).files).toEqual(CHANGED);
});

test('a report with rules in it is no patch', () => {
  expect(isPatch(Buffer.from('Report\n--- \n+++ \nWe ran diff --git twice.\n'))).toBe(false);
});

test('a base with CRLF keeps it', () => {
  const base = { 'kernel/vm.c': BASE['kernel/vm.c'].replaceAll('\n', '\r\n') };
  expect(applied({ p: DIFF }, base).files['kernel/vm.c']).toBe('one\r\n\r\nدو\r\nthree\r\n');
});

test('a series is applied in the order of its numbers', () => {
  const next = diff('kernel/vm.c', '@@ -3,2 +3,3 @@\n دو\n+more\n three\n');
  const { files, notes } = applied({ '10.patch': next, '9.patch': DIFF });
  expect(files['kernel/vm.c']).toBe('one\n\nدو\nmore\nthree\n');
  expect(notes).toEqual(['Applied to the base: 9.patch, 10.patch']);
});

test.each([
  [DIFF.replace('-two', '-deux'), 'The patch p does not fit kernel/vm.c at line 1.'],
  [diff('kernel/vm.c', '@@ -2,0 +3 @@\n+anywhere\n'), 'does not fit kernel/vm.c'],
  [diff('kernel/sched.c'), 'changes kernel/sched.c, which the base does not have'],
  [DIFF.slice(0, DIFF.indexOf('-two')), 'The patch p is damaged'],
  [DIFF.slice(0, DIFF.indexOf('@@')), 'The patch p is damaged'],
  ['See the report.', 'it lists no changes'],
  [diff('hw2/kernel/vm.c') + diff('hw3/kernel/vm.c'), 'more than one tree: hw2/, hw3/'],
  [DIFF + diff('../notes.txt'), 'outside its folder'],
  [
    'diff --git a/kernel/vm.c b/kernel/vm.c\nBinary files a/kernel/vm.c and b/kernel/vm.c differ\n',
    'as text',
  ],
  [diff('kernel/vm.c').replace('100644', '120000'), 'as text'],
])('code is never patched on a guess: %#', (patch, cause) => {
  expect(() => applied({ p: patch })).toThrow(cause);
});

test('what is not code costs only a note', () => {
  const others = ['xv6/README', 'xv6/kernel/vm.asm', 'report.md']
    .map((name) => diff(name))
    .join('');
  const { files, notes } = applied({ p: diff('xv6/kernel/vm.c') + others });
  expect(files).toEqual(CHANGED);
  expect(notes.slice(1)).toEqual([
    expect.stringContaining('does not fit README'),
    expect.stringMatching(/left out: report\.md$/),
  ]);
});
