import { mkdirSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { historyHandlers } from '../../../../electron/host/history/handlers.ts';
import { recordBase } from '../../../../electron/host/workspace/base.ts';
import { readSources } from '../../../../electron/host/workspace/sources.ts';
import { TreeFiles } from '../../../../electron/host/workspace/tree-files.ts';
import type { Version } from '../../../../electron/protocol/history.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { git } from './real-git.ts';

export const AUTHOR = { name: 'دانشجوی یکم', email: 'a@example.invalid' };

/** The least that the lab takes for an xv6 tree. */
export const SMALL_TREE = {
  '.gitignore': '*.o\n_*\nmkfs\n*.zip\nnotes.txt\n',
  Makefile: 'all:\n',
  'kernel/entry.S': '# entry\n',
  'kernel/swtch.S': '# swtch\n',
  'kernel/plic.c': '// plic\n',
  'kernel/kernel.ld': '/* ld */\n',
  'kernel/vm.c': 'one\ntwo\n',
  'mkfs/mkfs.c': '// mkfs\n',
};

export function writeFiles(root: string, files: Record<string, string | Buffer>) {
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), data);
  }
}

/** Every file below a folder, to show that nothing in it has changed. */
export function contentsOf(folder: string) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  const names = files.map((entry) => path.join(entry.parentPath, entry.name));
  return Object.fromEntries(names.map((file) => [file, readFileSync(file, 'latin1')]));
}

/** A tree that is on disk, with the history's requests as its methods. */
export async function openTree(root: string, base: 'recorded now' | 'as it is' = 'recorded now') {
  if (base === 'recorded now')
    await recordBase(root, { origin: 'opened', files: await readSources(root) });
  const files = new TreeFiles(root);
  const ask = historyHandlers(() => files);
  const status = async () => ask['history.status']({});
  return {
    root,
    files,
    ask,
    status,
    at: (name: string) => path.join(root, name),
    read: (name: string) => readFileSync(path.join(root, name), 'utf8'),
    write: (changes: Record<string, string | Buffer>) => writeFiles(root, changes),
    git: (...args: string[]) => git(root, ...args),
    uncommitted: async () =>
      (await status()).repository.uncommitted.map((change) => `${change.kind} ${change.path}`),
    commit: async (message = 'A step', paths?: string[]) =>
      (await ask['history.commit']({ message, paths, author: AUTHOR })).id,
    restore: async (version: Version, only?: string) =>
      ask['history.restore']({ version, path: only }),
  };
}

export function newFolder(name = 'xv6', parent = scratchFolder()) {
  const root = path.join(realpathSync(parent), name);
  writeFiles(root, SMALL_TREE);
  return root;
}

export const newTree = () => openTree(newFolder());

/** A tree that the student has already committed with git, on the branch `riscv`. */
export function gitTree(prepare?: (root: string) => void, ...options: string[]) {
  const root = newFolder();
  git(root, 'init', '--template=', '-b', 'riscv', ...options);
  prepare?.(root);
  git(root, 'add', '.');
  git(root, 'commit', '-m', 'Earlier work');
  return openTree(root);
}
