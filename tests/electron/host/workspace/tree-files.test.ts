import iconv from 'iconv-lite';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { searchFiles } from '../../../../electron/host/workspace/search.ts';
import { listSourceFiles } from '../../../../electron/host/workspace/sources.ts';
import { TreeFiles } from '../../../../electron/host/workspace/tree-files.ts';
import { scratchFolder } from '../../../support/scratch.ts';

function tree(contents: Record<string, string | Buffer> = {}) {
  const root = scratchFolder();
  for (const [name, data] of Object.entries(contents)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), data);
  }
  return {
    root,
    files: new TreeFiles(root),
    onDisk: (name: string) => readFileSync(path.join(root, name)),
  };
}

describe.each([
  ['UTF-8', false],
  ['UTF-8', true],
  ['UTF-16LE', true],
  ['UTF-16LE', false],
  ['UTF-16BE', true],
  ['Windows-1256', false],
])('%s, byte-order mark %s', (encoding, addBOM) => {
  test.each([
    ['LF', '\n'],
    ['CRLF', '\r\n'],
  ])('reads as plain text and is saved as it was, with %s', async (lineEnds, end) => {
    const stored = (text: string) => iconv.encode(text.replaceAll('\n', end), encoding, { addBOM });
    const text = '// صفحه آزاد\nint pages;\n';
    const { files, onDisk } = tree({ 'a.c': stored(text) });
    const file = await files.read('a.c');
    expect(file).toMatchObject({ text, encoding, lineEnds });
    await files.write('a.c', `${text}int more;\n`, file.revision);
    expect(onDisk('a.c')).toEqual(stored(`${text}int more;\n`));
  });
});

test('text that Windows-1256 cannot hold is saved as UTF-8', async () => {
  const { files, onDisk } = tree({ 'a.c': iconv.encode('// صفحه\n', 'windows-1256') });
  expect(await files.write('a.c', '// صفحه ۱۲\n', null)).toMatchObject({ encoding: 'UTF-8' });
  expect(onDisk('a.c').toString()).toBe('// صفحه ۱۲\n');
});

test('every byte of another code page survives a save', async () => {
  const high = Buffer.from(Array.from({ length: 128 }, (_, index) => 128 + index));
  const { files, onDisk } = tree({ 'a.c': high });
  const { text, revision } = await files.read('a.c');
  await files.write('a.c', text, revision);
  expect(onDisk('a.c')).toEqual(high);
});

test('a save does not overwrite a change made outside, until told to', async () => {
  const { root, files, onDisk } = tree({ 'a.c': 'one' });
  const { revision } = await files.read('a.c');
  writeFileSync(path.join(root, 'a.c'), 'two');
  await expect(files.write('a.c', 'mine', revision)).rejects.toMatchObject({ code: 'conflict' });
  expect(onDisk('a.c').toString()).toBe('two');
  await files.write('a.c', 'mine', null);
  expect(onDisk('a.c').toString()).toBe('mine');
  expect(readdirSync(root)).toEqual(['a.c']);
});

test('saves happen in the order asked', async () => {
  const { files, onDisk } = tree();
  await Promise.all(['x'.repeat(1_000_000), 'last'].map((text) => files.write('a.c', text, null)));
  expect(onDisk('a.c').toString()).toBe('last');
});

test.each(['../a.c', '/etc/a.c', 'kernel/../../a.c', '..\\a.c', 'a\0.c', '.'])(
  'the path %j is refused',
  async (name) => {
    await expect(tree().files.write(name, 'x', null)).rejects.toThrow('not a path inside the tree');
  },
);

test('a link does not lead out of the tree', async () => {
  const outside = tree({ 'secret.c': 'secret' });
  const { root, files } = tree();
  symlinkSync(outside.root, path.join(root, 'link'), 'junction');
  await expect(files.read('link/secret.c')).rejects.toThrow('inside the tree');
  await expect(files.create('link/new/a.c', 'file')).rejects.toThrow('inside the tree');
  expect(await listSourceFiles(root)).toEqual([]);
});

test('binary and oversized files are refused with the cause', async () => {
  const { files } = tree({ blob: Buffer.from([0x7f, 0, 0, 0, 1]), 'big.c': 'x'.repeat(3_000_000) });
  await expect(files.read('blob')).rejects.toThrow('not a text file');
  await expect(files.read('big.c')).rejects.toThrow('limit of 2 MB');
  await expect(files.write('a.c', 'x'.repeat(3_000_000), null)).rejects.toThrow('limit of 2 MB');
});

test('creating and renaming never replace a file', async () => {
  const { files, onDisk } = tree({ 'a.c': 'a', 'b.c': 'b' });
  await expect(files.create('a.c', 'file')).rejects.toMatchObject({ code: 'exists' });
  await expect(files.rename('a.c', 'b.c')).rejects.toMatchObject({ code: 'exists' });
  await files.rename('a.c', 'پوشه/آزمون.c');
  expect([onDisk('پوشه/آزمون.c').toString(), onDisk('b.c').toString()]).toEqual(['a', 'b']);
});

test.each(['what?.c', 'aux.c', 'a.c.', 'a:b'])(
  '%s is refused as a name that Windows cannot hold',
  async (name) => {
    await expect(tree().files.create(name, 'file')).rejects.toThrow('Windows');
  },
);

test('a deleted folder comes back whole', async () => {
  const { root, files, onDisk } = tree({ 'user/a.c': 'a' });
  const ticket = await files.delete('user');
  expect(existsSync(path.join(root, 'user'))).toBe(false);
  await expect(tree().files.restore(ticket)).rejects.toMatchObject({ code: 'not-found' });
  await files.restore(ticket);
  expect(onDisk('user/a.c').toString()).toBe('a');
});

test('build products and junk files are not listed', async () => {
  const hidden = [
    'kernel/vm.o',
    'kernel/kernel',
    'user/_ls',
    'fs.img',
    '.git/HEAD',
    'cmake-build-debug/a.c',
    'a.c\uf03aZone.Identifier',
  ];
  const { root } = tree(
    Object.fromEntries([...hidden, 'kernel/vm.c', '.gitignore'].map((name) => [name, ''])),
  );
  expect(await listSourceFiles(root)).toEqual(['.gitignore', 'kernel/vm.c']);
});

test('search takes its text literally, and finds Persian however it was typed', async () => {
  const { files } = tree({
    'a.c': 'x\r\n  *pte |= PTE_W; // PTE_WIDE pte_w\r\n',
    'b.c': iconv.encode('// كپي\n', 'windows-1256'),
  });
  const find = async (text: string, matchCase = false, wholeWord = false) =>
    (await searchFiles(files, { text, matchCase, wholeWord })).matches.map(
      (m) => `${m.path}:${m.line}:${m.column}`,
    );
  expect(await find('*pte |')).toEqual(['a.c:2:3']);
  expect(await find('PTE_W')).toHaveLength(3);
  expect(await find('PTE_W', true, true)).toEqual(['a.c:2:11']);
  expect(await find('کپی')).toEqual(['b.c:1:4']);
});
