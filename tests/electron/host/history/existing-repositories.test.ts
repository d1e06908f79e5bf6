import { chmodSync, existsSync, readlinkSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../../support/scratch.ts';
import { expectSound, git, HAS_GIT, withGit } from './real-git.ts';
import { contentsOf, gitTree, newFolder, openTree, writeFiles } from './small-tree.ts';

type Tree = Awaited<ReturnType<typeof gitTree>>;

const onUnix = test.skipIf(!HAS_GIT || process.platform === 'win32');

/** Commits one edit, and has git confirm that it is all that the commit changes among sources. */
async function commitsOneEdit(tree: Tree, text = 'one\n2\n') {
  const parent = tree.git('rev-parse', 'HEAD');
  tree.write({ 'kernel/vm.c': text });
  const id = await tree.commit('A step', ['kernel/vm.c']);
  expect(tree.git('log', '-1', '--format=%H %P')).toBe(`${id} ${parent}`);
  // While its times match the index, git takes the file and the stored blob for each other.
  utimesSync(tree.at('kernel/vm.c'), 1e9, 1e9);
  const changed = tree.git('diff', '--numstat', '--relative', 'HEAD~', 'HEAD', ':!.xv6lab');
  expect(changed).toBe('1\t1\tkernel/vm.c');
  expectSound(tree.root);
}

withGit('packed objects and refs, and another branch name', async () => {
  const tree = await gitTree();
  tree.git('switch', '-c', 'phase/۳');
  tree.git('gc', '--quiet');
  expect(await tree.uncommitted()).toEqual(['added mkfs/mkfs.c']);
  await commitsOneEdit(tree);
  expect(tree.git('status', '--porcelain', '--branch')).toBe('## phase/۳');
});

withGit('a detached HEAD moves, and no branch does', async () => {
  const tree = await gitTree();
  tree.git('switch', '--detach');
  await commitsOneEdit(tree);
  expect((await tree.status()).repository.branch).toBeNull();
  expect(tree.git('rev-parse', 'riscv')).toBe(tree.git('rev-parse', 'HEAD~'));
});

withGit('a linked worktree, a separate git folder and a shallow clone', async () => {
  const main = await gitTree(undefined, '--separate-git-dir', path.join(scratchFolder(), 'git'));
  await commitsOneEdit(main);
  main.git('worktree', 'add', '../linked');
  await commitsOneEdit(await openTree(main.at('../linked')), 'one\n3\n');
  expect(main.git('status', '--porcelain')).toBe('');

  main.git('clone', '--depth=1', '--no-local', '.', '../shallow');
  const shallow = await openTree(main.at('../shallow'));
  await commitsOneEdit(shallow, 'one\n4\n');
  const from = shallow.git('rev-parse', 'HEAD');
  const { commits } = await shallow.ask['history.log']({ from, skip: 0 });
  expect(commits).toHaveLength(2);
  expect(await shallow.ask['history.files']({ commit: commits[1].id })).not.toEqual([]);
});

withGit('what the student staged stays staged, and tracked products stay as they are', async () => {
  const tree = await gitTree((root) => writeFiles(root, { 'fs.img': 'old' }));
  tree.write({ Makefile: 'staged\n', 'new.c': 'new\n', 'later.c': 'x\n', 'fs.img': 'new' });
  tree.git('add', 'Makefile', 'new.c');
  tree.git('add', '--intent-to-add', 'later.c');
  tree.git('update-index', '--skip-worktree', 'kernel/plic.c');
  rmSync(tree.at('kernel/plic.c'));
  tree.write({ Makefile: 'edited again\n' });
  await commitsOneEdit(tree);
  expect(tree.git('status', '--porcelain')).toBe('MM Makefile\n M fs.img\n A later.c\nA  new.c');
  expect((await tree.uncommitted()).join()).not.toMatch(/fs\.img|plic/);
});

withGit('an edit made in the same second as git’s last read is not hidden from git', async () => {
  const tree = await gitTree();
  tree.git('config', 'core.trustctime', 'false');
  const backdate = (name: string) => utimesSync(tree.at(name), 1e9, 1e9);
  backdate('Makefile');
  tree.git('add', 'Makefile');
  tree.write({ Makefile: 'ALL:\n' });
  ['Makefile', '.git/index'].forEach(backdate);
  await commitsOneEdit(tree);
  expect(tree.git('status', '--porcelain')).toBe(' M Makefile');
});

withGit('a tree deep in a repository commits there, and only its own files', async () => {
  const top = scratchFolder();
  const root = newFolder('os/hw3/xv6', top);
  git(top, 'init');
  git(top, 'add', '.');
  git(top, 'commit', '-m', 'The tree');
  writeFiles(top, { 'report.md': 'one' });
  git(top, 'add', '.');
  git(top, 'commit', '-m', 'Something else');
  writeFiles(top, { 'report.md': 'two' });
  const tree = await openTree(root);
  await commitsOneEdit(tree);
  expect(git(top, 'status', '--porcelain')).toBe(' M report.md');
  const log = await tree.ask['history.log']({ from: git(top, 'rev-parse', 'HEAD'), skip: 0 });
  expect(log.commits.map(({ message }) => message)).toEqual(['A step', 'The tree']);
});

withGit.each([
  ['a home folder', 'xv6'],
  ['a folder far above', 'courses/os/xv6'],
])('the repository of %s is left alone', async (which, inner) => {
  const top = scratchFolder();
  git(top, 'init');
  if (which === 'a home folder') vi.stubEnv('HOME', top).stubEnv('USERPROFILE', top);
  onTestFinished(() => void vi.unstubAllEnvs());
  const before = contentsOf(path.join(top, '.git'));
  const tree = await openTree(newFolder(inner, top));
  await tree.commit();
  expect(existsSync(tree.at('.git'))).toBe(true);
  expect(contentsOf(path.join(top, '.git'))).toEqual(before);
});

withGit('a repository with only a README gets the base first, and no nested one', async () => {
  const root = newFolder();
  writeFiles(root, { 'README.md': 'ours\n', 'vendor/lib.c': 'theirs\n' });
  git(path.join(root, 'vendor'), 'init');
  git(root, 'init');
  git(root, 'add', 'README.md');
  git(root, 'commit', '-m', 'Initial commit');
  const tree = await openTree(root);
  tree.write({ 'kernel/vm.c': 'x\n' });
  await tree.commit();
  expect(tree.git('log', '--format=%s')).toBe('A step\nStart from the base\nInitial commit');
  expect(tree.git('status', '--porcelain')).toBe('?? vendor/');
});

withGit.each(['core.autocrlf', '.gitattributes', 'a setting left on another computer'])(
  'a checkout with CRLF from %s is stored with LF, and restored with CRLF',
  async (cause) => {
    const tree = await gitTree((root) => {
      if (cause === '.gitattributes') writeFiles(root, { [cause]: '* text=auto eol=crlf\n' });
      else git(root, 'config', 'core.autocrlf', 'true');
    });
    rmSync(tree.at('kernel'), { recursive: true });
    tree.git('checkout', '.');
    if (cause.includes(' ')) tree.git('config', '--unset', 'core.autocrlf');
    expect(await tree.uncommitted()).toEqual(['added mkfs/mkfs.c']);
    await commitsOneEdit(tree, 'one\r\n2\r\n');
    await tree.restore({ kind: 'commit', id: tree.git('rev-parse', 'HEAD~') });
    expect(tree.read('kernel/vm.c')).toBe('one\r\ntwo\r\n');
  },
);

withGit('a file that is stored with CRLF keeps it under core.autocrlf', async () => {
  const tree = await gitTree((root) => writeFiles(root, { 'kernel/vm.c': 'one\r\ntwo\r\n' }));
  tree.git('config', 'core.autocrlf', 'true');
  await commitsOneEdit(tree, 'one\r\n2\r\n');
  expect(tree.git('status', '--porcelain')).toBe('');
});

onUnix('executable bits and links are committed and restored as such', async () => {
  const tree = await gitTree();
  const outside = path.join(scratchFolder(), 'outside');
  writeFileSync(outside, 'not ours');
  chmodSync(tree.at('Makefile'), 0o755);
  symlinkSync('kernel', tree.at('include'));
  symlinkSync(outside, tree.at('far'));
  const id = await tree.commit();
  expect(tree.git('status', '--porcelain')).toBe('');
  expect(tree.git('ls-tree', id, 'Makefile', 'include')).toMatch(/^100755.*\n120000/);

  rmSync(tree.at('include'));
  chmodSync(tree.at('Makefile'), 0o644);
  rmSync(tree.at('kernel/vm.c'));
  symlinkSync(outside, tree.at('kernel/vm.c'));
  await tree.restore({ kind: 'commit', id });
  expect(tree.git('status', '--porcelain')).toBe('');
  expect([readlinkSync(tree.at('include')), statSync(outside).size]).toEqual(['kernel', 8]);

  tree.git('config', 'core.filemode', 'false');
  chmodSync(tree.at('Makefile'), 0o644);
  expect(await tree.uncommitted()).toEqual([]);
});

function conflict(tree: Tree, command: string) {
  for (const branch of ['theirs', 'ours']) {
    tree.git('switch', '-c', branch, 'riscv');
    tree.write({ Makefile: branch });
    tree.git('commit', '-am', branch);
  }
  expect(() => tree.git(command, 'theirs')).toThrow();
}

const REFUSALS: [string, (tree: Tree) => unknown, RegExp, string?][] = [
  ['a merge', (tree) => conflict(tree, 'merge'), /git merge is in progress/],
  ['a rebase', (tree) => conflict(tree, 'rebase'), /git rebase is in progress/],
  ['git’s lock', (tree) => tree.write({ '.git/index.lock': '' }), /index\.lock/],
  ['a locked branch', (tree) => tree.write({ '.git/refs/heads/riscv.lock': '' }), /riscv\.lock/],
  ['index version 4', (tree) => tree.git('update-index', '--index-version=4'), /version 4/],
  ['a split index', (tree) => tree.git('update-index', '--split-index'), /split/],
  ['a damaged index', (tree) => tree.write({ '.git/index': 'DIRC' }), /damaged/],
  ['an empty branch', (tree) => tree.write({ '.git/refs/heads/riscv': '' }), /riscv is missing or/],
  ['no HEAD', (tree) => rmSync(tree.at('.git/HEAD')), /HEAD is missing/],
  ['reftable', (tree) => tree.git('config', 'extensions.refStorage', 'reftable'), /reftable/],
  ['SHA-256', () => undefined, /sha256/, '--object-format=sha256'],
  ['a filter', (tree) => tree.write({ '.gitattributes': 'vm.c filter=lfs\n' }), /"filter"/],
];

withGit.each(REFUSALS)('%s is refused, and nothing changes', async (_, cause, why, option) => {
  const tree = await gitTree(undefined, ...(option ? [option] : []));
  cause(tree);
  tree.write({ 'kernel/vm.c': 'edited\n' });
  const before = contentsOf(tree.root);
  await expect(tree.commit()).rejects.toThrow(why);
  expect((await tree.status()).sinceBase).toContainEqual({ path: 'kernel/vm.c', kind: 'changed' });
  expect(contentsOf(tree.root)).toEqual(before);
});
