/** On a disk that, like those of Windows and macOS, takes several spellings for one name. */
import { readdirSync, renameSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { newFolder, openTree, writeFiles } from './small-tree.ts';

vi.mock('node:fs/promises', async (original) => {
  const disk = await original<typeof import('node:fs/promises')>();
  const { basename, dirname, join } = await import('node:path');
  const fold = (name: string) => name.normalize().toLowerCase();
  async function found(file: string) {
    const names = await disk.readdir(dirname(file)).catch(() => []);
    const name = names.find((each) => fold(each) === fold(basename(file)));
    return name === undefined ? file : join(dirname(file), name);
  }
  return {
    ...disk,
    lstat: async (file: string) => disk.lstat(await found(file)),
    readFile: async (file: string, how: never) => disk.readFile(await found(file), how),
    rename: async (from: string, to: string) => disk.rename(from, await found(to)),
  };
});

test.each([
  ['cow.c', 'Cow.c'],
  ['آزمون.c', 'آزمون.c'.normalize('NFD')],
])('a restore gives %s its old name back, and does not remove it', async (name, respelled) => {
  const root = newFolder();
  writeFiles(root, { [`user/${name}`]: 'work\n' });
  const tree = await openTree(root);
  renameSync(tree.at(`user/${name}`), tree.at(`user/${respelled}`));
  const kept = await tree.restore({ kind: 'base' });
  expect(readdirSync(tree.at('user'))).toEqual([name]);
  await tree.restore({ kind: 'kept', id: kept!.id });
  expect(readdirSync(tree.at('user')).map((each) => tree.read(`user/${each}`))).toEqual(['work\n']);
});
