import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { isSource } from '../../../../electron/host/workspace/sources.ts';
import { type WalkOptions, walkTree } from '../../../../electron/host/workspace/walk.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { write } from '../toolchain/trees.ts';

async function walk(root: string, options: Partial<WalkOptions>) {
  const entries = await walkTree(root, { include: () => true, followLinksTo: [], ...options });
  return entries.map((entry) => `${entry.path} ${entry.separate ? 'separate' : entry.kind}`);
}

test.skipIf(process.platform === 'win32')(
  'links are followed only as asked, and never out of the tree or in a loop',
  async () => {
    const [root, outside] = [scratchFolder(), scratchFolder()];
    write(root, { 'a/file': '' });
    symlinkSync('a/file', path.join(root, 'b'));
    symlinkSync('a', path.join(root, 'c'));
    symlinkSync('.', path.join(root, 'a/loop'));
    symlinkSync(outside, path.join(root, 'd'));
    const plain = ['a folder', 'a/file file', 'a/loop link'];
    expect(await walk(root, {})).toEqual([...plain, 'b link', 'c link', 'd link']);
    expect(await walk(root, { followLinksTo: ['file'] })).toEqual([
      ...plain,
      'b file',
      'c link',
      'd link',
    ]);
    expect(await walk(root, { followLinksTo: ['file', 'folder'] })).toEqual([
      ...['a folder', 'a/file file', 'a/loop separate', 'b file'],
      ...['c folder', 'c/file file', 'c/loop separate', 'd link'],
    ]);
  },
);

test('a folder that is left out or separate is not entered, and adds nothing to the count', async () => {
  const root = scratchFolder();
  write(root, { 'a/mark': '', 'b/file': '', c: '' });
  const limitedTo = (max: number) =>
    walk(root, {
      include: (entry) => entry.path !== 'b',
      isSeparate: (names) => names.includes('mark'),
      entryLimit: { max, message: () => 'Too many.' },
    });
  expect(await limitedTo(2)).toEqual(['a separate', 'c file']);
  await expect(limitedTo(1)).rejects.toThrow('Too many.');
});

test('junk files are told apart from sources with similar names', () => {
  const junk = [
    'a/thumbs.DB',
    'a/._vm.c',
    'cmake-build-x/a.c',
    'user/_cat',
    'kernel/kernel',
    'a/b.o',
  ];
  const sources = [
    'user/_start.c',
    'old/kernel/kernel',
    'kernel/kernel.ld',
    'myvenv/a.c',
    'a.o/b.c',
  ];
  expect([...junk, ...sources].filter(isSource)).toEqual(sources);
});
