import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cleanUpWorkspace } from '../../../../electron/host/history/clean-up.ts';
import { readSources } from '../../../../electron/host/workspace/sources.ts';
import { withGit } from './real-git.ts';
import { contentsOf, gitTree, newTree } from './small-tree.ts';

test('restoring the tree rewrites no history, and what it replaced can be recovered', async () => {
  const tree = await newTree();
  tree.write({ 'kernel/vm.c': 'first\n' });
  const id = await tree.commit();
  const first = await readSources(tree.root);
  tree.write({ 'kernel/vm.c': 'second\n', 'user/cow.c': 'committed\n' });
  await tree.commit();
  tree.write({ 'kernel/vm.c': 'never committed\n', 'user/تازه.c': 'nor this\n' });
  rmSync(tree.at('kernel/plic.c'));
  const [last, repository] = [await readSources(tree.root), contentsOf(tree.at('.git'))];

  const kept = await tree.restore({ kind: 'commit', id });
  expect(await readSources(tree.root)).toEqual(first);
  expect(existsSync(tree.at('user'))).toBe(false);
  expect(contentsOf(tree.at('.git'))).toEqual(repository);
  expect(await tree.restore({ kind: 'commit', id })).toBeNull();
  expect(await tree.status()).toMatchObject({
    kept: [kept],
    repository: { labFilesChanged: false },
  });

  await tree.restore({ kind: 'kept', id: kept!.id });
  expect(await readSources(tree.root)).toEqual(last);
  expect((await tree.status()).kept).toHaveLength(2);
});

test('one file goes back to the base, with its line ends and without a repository', async () => {
  const tree = await newTree();
  tree.write({ 'kernel/vm.c': 'mine\r\n', Makefile: 'mine too\n' });
  const { id } = (await tree.restore({ kind: 'base' }, 'kernel/vm.c'))!;
  expect([tree.read('kernel/vm.c'), tree.read('Makefile')]).toEqual([
    'one\r\ntwo\r\n',
    'mine too\n',
  ]);
  const comparison = { kind: 'kept', id } as const;
  const { before } = await tree.ask['history.compare']({ comparison, path: 'kernel/vm.c' });
  expect(before).toEqual({ kind: 'text', text: 'mine\n' });
});

test('a save that is asked for during a restore is not overwritten by it', async () => {
  const tree = await newTree();
  tree.write({ 'kernel/vm.c': 'mine\n' });
  await Promise.all([tree.restore({ kind: 'base' }), tree.files.write('kernel/vm.c', 'new', null)]);
  expect(tree.read('kernel/vm.c')).toBe('new');
});

withGit('a restore leaves ignored files alone, and git does not see its backup', async () => {
  const tree = await gitTree();
  tree.write({ 'notes.txt': 'private', 'kernel/vm.c': 'x\n' });
  await tree.commit();
  const kept = await tree.restore({ kind: 'commit', id: tree.git('rev-parse', 'HEAD~') });
  expect(kept?.paths).toEqual(['kernel/vm.c']);
  expect(tree.git('status', '--porcelain')).toBe(' M kernel/vm.c');
});

test('only the temporary files of a lab that has exited are removed', async () => {
  const tree = await newTree();
  await tree.commit();
  const { pid: gone } = spawnSync(process.execPath, ['--version']);
  tree.write({
    [`kernel/.xv6lab-${process.pid}.1234567890`]: 'a save that is under way',
    'kernel/vm.c.4001234567': 'named with a student number',
    '.git/config.lock': '',
  });
  const before = contentsOf(tree.root);
  const left = `.xv6lab-${gone}.1234567890`;
  tree.write({
    ...Object.fromEntries(['.', 'kernel', '.git'].map((folder) => [`${folder}/${left}`, 'half'])),
    [`.xv6lab/${left}/HEAD`]: 'a half-made repository',
    '.git/index.lock': `xv6lab ${gone}\n`,
    '.git/refs/heads/main.lock': `xv6lab ${gone}\n`,
  });
  await cleanUpWorkspace(tree.root);
  expect(contentsOf(tree.root)).toEqual(before);
  expect(readdirSync(tree.at('.xv6lab'))).not.toContain(left);
});
