import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { currentSources } from '../../../../electron/host/history/big-files.ts';
import { COMMITS_PER_PAGE } from '../../../../electron/protocol/history.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { expectSound, git, USER_CONFIG, withGit } from './real-git.ts';
import { AUTHOR, gitTree, newTree, openTree, SMALL_TREE } from './small-tree.ts';

test('changes are listed against the base and against the last commit', async () => {
  const tree = await newTree();
  tree.write({ 'kernel/vm.c': 'one\n2\n', 'user/cow.c': 'new\n', 'kernel/vm.o': 'product' });
  rmSync(tree.at('kernel/plic.c'));
  const all = ['deleted kernel/plic.c', 'changed kernel/vm.c', 'added user/cow.c'];
  expect(await tree.uncommitted()).toEqual(all);
  expect(existsSync(tree.at('.git'))).toBe(false);

  const id = await tree.commit('Only one', ['kernel/vm.c']);
  expect(await tree.uncommitted()).toEqual([all[0], all[2]]);
  const { sinceBase, repository } = await tree.status();
  expect(sinceBase.map(({ kind, path }) => `${kind} ${path}`)).toEqual(all);
  expect(repository).toMatchObject({ head: id, branch: 'main', author: AUTHOR, refusal: null });
  expect(await tree.ask['history.files']({ commit: id })).toEqual([sinceBase[1]]);
  for (const comparison of [{ kind: 'base' }, { kind: 'commit', id }] as const) {
    expect(await tree.ask['history.compare']({ comparison, path: 'kernel/vm.c' })).toEqual({
      before: { kind: 'text', text: 'one\ntwo\n' },
      after: { kind: 'text', text: 'one\n2\n' },
    });
  }
});

test('a new base counts at once, and the starter is used when there is none', async () => {
  const tree = await newTree();
  tree.write({ Makefile: 'mine\n' });
  expect((await tree.status()).sinceBase).toHaveLength(1);
  await openTree(tree.root, 'recorded now');
  expect((await tree.status()).sinceBase).toEqual([]);
  rmSync(tree.at('.xv6lab'), { recursive: true });
  const { base, sinceBase } = await tree.status();
  expect(base).toBe('unrecorded');
  expect(sinceBase).toContainEqual({ path: 'kernel/kalloc.c', kind: 'deleted' });
});

test('a big file is not read again until it changes, even to the same size and time', async () => {
  const tree = await newTree();
  const write = (fill: string) => {
    tree.write({ 'log.txt': fill.repeat(70_000) });
    utimesSync(tree.at('log.txt'), 1000, 1000);
  };
  write('a');
  await tree.commit();
  vi.setSystemTime(Date.now() + 60_000);
  onTestFinished(() => void vi.useRealTimers());
  const read = async () => (await currentSources(tree.root)).get('log.txt');
  expect((await read()) === (await read())).toBe(true);
  expect(await tree.uncommitted()).toEqual([]);
  write('b');
  expect(await tree.uncommitted()).toEqual(['changed log.txt']);
});

test('a file that was listed decomposed, before there was a repository, is committed', async () => {
  const tree = await newTree();
  tree.write({ 'user/آزمون.c': 'work\n' });
  await tree.commit('A step', ['user/آزمون.c'.normalize('NFD')]);
  expect(await tree.uncommitted()).toEqual([]);
});

test('binary and huge files are reported as such, and only sources are compared', async () => {
  const tree = await newTree();
  tree.write({ 'logo.png': Buffer.from([1, 0, 0, 0, 2]), 'log.txt': 'x'.repeat(3 << 20) });
  const compare = async (path: string) =>
    tree.ask['history.compare']({ comparison: { kind: 'uncommitted' }, path });
  expect((await compare('logo.png')).after).toEqual({ kind: 'binary', size: 5 });
  expect((await compare('log.txt')).after).toEqual({ kind: 'huge', size: 3 << 20 });
  await expect(compare('../other.c')).rejects.toThrow('not a source file');
});

withGit('git finds the repository ordinary, and a partner’s clone has the same base', async () => {
  const tree = await newTree();
  const products = { 'kernel/vm.o': '', 'kernel/kernel.sym': '', 'user/_cow': '', 'fs.img': '' };
  tree.write({ ...products, 'notes.txt': 'private', 'kernel/vm.c': 'x\n', 'user/آزمون.c': 'y\n' });
  await tree.commit('شمارنده‌ی ارجاع\r\n\r\nWhy.');

  expectSound(tree.root);
  expect(tree.git('status', '--porcelain')).toBe('');
  expect(tree.git('log', '--format=%an|%s')).toBe(
    `${AUTHOR.name}|شمارنده‌ی ارجاع\n${AUTHOR.name}|Start from the base`,
  );
  expect(tree.git('reflog').split('\n')).toHaveLength(2);
  expect(tree.git('diff', '--name-status', 'HEAD~')).toBe('M\tkernel/vm.c\nA\tuser/آزمون.c');
  const sources = tree.git('ls-files', ':!.xv6lab').split('\n');
  expect(sources).toEqual([...Object.keys(SMALL_TREE), 'user/آزمون.c'].sort());

  const elsewhere = scratchFolder();
  git(elsewhere, 'init', '--bare', '-b', 'main', 'remote.git');
  tree.git('push', path.join(elsewhere, 'remote.git'), 'main');
  git(elsewhere, 'clone', 'remote.git', 'partner');
  const partner = await openTree(path.join(elsewhere, 'partner'), 'as it is');
  const { sinceBase, repository } = await partner.status();
  expect(sinceBase.map((change) => change.path)).toEqual(['kernel/vm.c', 'user/آزمون.c']);
  expect(repository).toMatchObject({ uncommitted: [], labFilesChanged: false });
});

withGit('a file and a folder can take each other’s name', async () => {
  const tree = await newTree();
  tree.write({ doc: 'a file\n' });
  await tree.commit();
  rmSync(tree.at('doc'));
  tree.write({ 'doc/a.md': 'a\n' });
  await tree.commit('A folder', ['doc/a.md']);
  expect(tree.git('status', '--porcelain')).toBe('');
  rmSync(tree.at('doc'), { recursive: true });
  tree.write({ doc: 'a file again\n' });
  await tree.commit();
  expect(tree.git('status', '--porcelain')).toBe('');
  expectSound(tree.root);
});

withGit('the author comes from git’s settings until a partner takes a turn', async () => {
  const tree = await newTree();
  const commit = async (author?: typeof AUTHOR) => {
    tree.write({ 'kernel/vm.c': `${tree.read('kernel/vm.c')}more\n` });
    await tree.ask['history.commit']({ message: 'A step', author });
    return tree.git('log', '-1', '--format=%an <%ae>');
  };
  await expect(commit()).rejects.toThrow('Enter your name');
  await expect(commit({ ...AUTHOR, name: 'a <b>' })).rejects.toThrow('without < or >');
  await expect(commit({ ...AUTHOR, email: 'nobody' })).rejects.toThrow('e-mail address');
  expect(existsSync(tree.at('.git'))).toBe(false);

  writeFileSync(USER_CONFIG, '\ufeff[include]\r\n\tpath = who\r\n');
  onTestFinished(() => rmSync(USER_CONFIG));
  const who = '[User]\nname = "Student A" ; me\nemail = a@example.invalid';
  writeFileSync(path.join(USER_CONFIG, '..', 'who'), who);
  expect(await commit()).toBe('Student A <a@example.invalid>');
  const partner = { name: 'دانشجوی "دوم" #2 $& à', email: 'b@example.invalid' };
  expect(await commit(partner)).toBe(`${partner.name} <${partner.email}>`);
  expect(await commit()).toBe(`${partner.name} <${partner.email}>`);
  expect(tree.git('config', '--local', 'user.name')).toBe(partner.name);
});

test('a commit needs a message and a change', async () => {
  const tree = await newTree();
  mkdirSync(tree.at('.git'));
  await expect(tree.commit(' \n')).rejects.toThrow('Write a message');
  await expect(tree.commit('x'.repeat(20_001))).rejects.toThrow('over the limit');
  const from = await tree.commit('The tree as it came');
  const { commits } = await tree.ask['history.log']({ from, skip: 0 });
  expect(commits).toMatchObject([{ message: 'The tree as it came', author: AUTHOR }]);
  await expect(tree.commit()).rejects.toThrow('nothing to commit');
});

withGit('the log is paged in git’s order, merges included', async () => {
  const tree = await gitTree();
  const commits = Array.from({ length: COMMITS_PER_PAGE + 5 }, (_, at) => {
    const parents = at < 3 ? '' : `from :${at - 1}\n${at % 3 === 2 ? '' : `merge :${at}\n`}`;
    const who = `committer B <b@example.invalid> ${1e9 + at} +0330`;
    return `commit refs/heads/long\nmark :${at + 1}\n${who}\ndata 1\nx\n${parents}\n`;
  });
  execFileSync('git', ['fast-import', '--quiet'], { cwd: tree.root, input: commits.join('') });
  const from = tree.git('rev-parse', 'long');
  const first = await tree.ask['history.log']({ from, skip: 0 });
  const second = await tree.ask['history.log']({ from, skip: COMMITS_PER_PAGE });
  expect([first.more, second.more]).toEqual([true, false]);
  const listed = [...first.commits, ...second.commits].map(
    ({ id, time }) => `${id} ${time / 1000}`,
  );
  expect(listed).toEqual(tree.git('log', '--format=%H %at', 'long').split('\n'));
});
