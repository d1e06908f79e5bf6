/** Real git makes the repositories and patches here. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  commitsInFiles,
  commitsInFolder,
  commitsInPatches,
} from '../../../../../electron/host/grading/archives/commits.ts';
import { applyPatches } from '../../../../../electron/host/grading/archives/patches.ts';
import { readSources } from '../../../../../electron/host/workspace/sources.ts';
import { scratchFolder } from '../../../../support/scratch.ts';
import { HAS_GIT } from '../../history/real-git.ts';

const root = scratchFolder();
const git = (...args: string[]) =>
  execFileSync(
    'git',
    [
      '-c',
      'user.name=Committer',
      '-c',
      'user.email=c@example.org',
      '-c',
      'core.autocrlf=false',
      ...args,
    ],
    { cwd: root },
  );

function commit(
  author: string,
  date: string,
  message: string,
  files: Record<string, string | null>,
) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    if (text === null) rmSync(path.join(root, name));
    else writeFileSync(path.join(root, name), text);
  }
  git('add', '-A');
  git('commit', '-qm', message, `--author=${author} <a@example.org>`, `--date=${date}`);
}

function everythingIn(folder: string, prefix = '') {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return new Map(
    names
      .filter((name) => statSync(path.join(folder, name)).isFile())
      .map((name) => [prefix + name.replaceAll('\\', '/'), readFileSync(path.join(folder, name))]),
  );
}

const LONG_SUBJECT = 'شمارنده‌ی ارجاع برای هر قاب، و قفلی که از آن محافظت می‌کند';
const SUMMARY = {
  total: 3,
  more: false,
  days: 2,
  authors: [
    { name: 'دانشجوی یکم', commits: 2 },
    { name: 'Partner', commits: 1 },
  ],
  commits: [
    { subject: 'Tidy up', author: 'Partner', files: ['kernel/frames.c', 'README'].sort() },
    { subject: 'Add a test', time: Date.UTC(2027, 0, 2, 8, 30), files: ['user/تست cow.c'] },
    { subject: LONG_SUBJECT, author: 'دانشجوی یکم', files: ['kernel/kalloc.c'] },
  ],
};

describe.skipIf(!HAS_GIT)('a repository on top of xv6', () => {
  const allocator = Array.from({ length: 30 }, (_, line) => `int line${line};\n`).join('');
  let base: Map<string, Buffer>;

  beforeAll(async () => {
    git('init', '-q');
    commit('A contributor', '2019-01-01T10:00Z', 'Older', { README: 'xv6\n' });
    commit('Frans Kaashoek', '2022-08-01T10:00Z', 'Upstream', { 'kernel/kalloc.c': allocator });
    base = await readSources(root);
    git('gc', '-q');
    // The same day in Tehran, though not in UTC.
    commit('دانشجوی یکم', '2027-01-02T01:00+0330', `${LONG_SUBJECT}\n\n--- why\n@@ here`, {
      'kernel/kalloc.c': `${allocator}int counts;\r\n`,
    });
    commit('دانشجوی یکم', '2027-01-02T12:00+0330', 'Add a test', { 'user/تست cow.c': 'int main;' });
    commit('Partner', '2027-01-05T12:00+0330', 'Tidy up', {
      README: null,
      'kernel/kalloc.c': null,
      'kernel/frames.c': `${allocator}int counts;\nint more;\n`,
    });
  });

  test('is summarised from its folder and from an archive, without the commits of xv6', async () => {
    const summary = await commitsInFolder(root);
    const [renamed, ...others] = SUMMARY.commits;
    const commits = [{ ...renamed, files: [...renamed.files, 'kernel/kalloc.c'] }, ...others];
    expect(summary).toMatchObject({ ...SUMMARY, commits, upstream: true });
    expect(await commitsInFiles(everythingIn(root, 'hw3/xv6/'))).toEqual(summary);
  });

  test('is called damaged when its objects were left out', async () => {
    const files = [...everythingIn(root)].filter(([name]) => !name.includes('/objects/'));
    await expect(commitsInFiles(new Map(files))).rejects.toMatchObject({ code: 'invalid' });
  });

  test('is rebuilt by its diff, its series of patches, and that series in one file', async () => {
    const series = scratchFolder();
    git('format-patch', '-q', '--cover-letter', '-o', series, 'HEAD~3');
    const mailbox = new Map([['all.patch', git('format-patch', '--stdout', 'HEAD~3')]]);
    const diff = new Map([['all.diff', git('diff', '--no-ext-diff', 'HEAD~3')]]);
    for (const patches of [diff, everythingIn(series), mailbox])
      expect(applyPatches(base, patches).files).toEqual(await readSources(root));
    expect(commitsInPatches(everythingIn(series))).toMatchObject(SUMMARY);
    expect(commitsInPatches(mailbox)).toMatchObject(SUMMARY);
    expect(commitsInPatches(diff)).toBeUndefined();
  });

  test('names the branches that have newer work on the kernel, also in a fresh clone', async () => {
    git('branch', 'merged', 'HEAD~1');
    for (const [branch, file] of [
      ['notes', 'NOTES'],
      ['cow', 'kernel/cow.c'],
    ]) {
      git('checkout', '-qb', branch);
      commit('Partner', '2027-01-06T12:00+0330', 'More', { [file]: 'int more;\n' });
      git('checkout', '-q', '-');
    }
    expect((await commitsInFolder(root))?.laterBranches).toEqual(['cow']);
    const clone = scratchFolder();
    git('clone', '-q', '.', clone);
    expect((await commitsInFiles(everythingIn(clone)))?.laterBranches).toEqual(['origin/cow']);
  });
});

test('a .git that names a repository elsewhere is not followed', async () => {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, '.git'), `gitdir: ${path.join(root, '.git')}\n`);
  expect(await commitsInFolder(folder)).toBeUndefined();
  expect(await commitsInFiles(everythingIn(folder))).toBeUndefined();
});
