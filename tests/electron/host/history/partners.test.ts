import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../../../support/scratch.ts';
import { expectSound, git, withGit } from './real-git.ts';
import { contentsOf, gitTree, newTree, openTree, writeFiles } from './small-tree.ts';

/** Two clones of earlier work, first opened on different days. */
async function twoClones() {
  const [earlier, folder] = [await gitTree(), scratchFolder()];
  git(folder, 'clone', '--bare', earlier.root, 'remote.git');
  for (const name of ['a', 'b']) git(folder, 'clone', 'remote.git', name);
  const a = await openTree(path.join(folder, 'a'));
  vi.setSystemTime(Date.now() + 86_400_000);
  const b = await openTree(path.join(folder, 'b')).finally(() => {
    vi.useRealTimers();
  });
  a.write({ 'kernel/vm.c': 'by A\n' });
  await a.commit();
  a.git('push');
  b.write({ Makefile: 'by B\n' });
  await b.commit();
  return b;
}

withGit('partners who each opened a clone can pull each other’s commits', async () => {
  const b = await twoClones();
  b.git('pull', '--rebase');
  expectSound(b.root);
  const { sinceBase, repository } = await b.status();
  expect(sinceBase.map((change) => change.path)).toEqual(['Makefile', 'kernel/vm.c']);
  expect(repository).toMatchObject({ uncommitted: [], labFilesChanged: false, refusal: null });
});

// Git checks out whatever links a commit holds.
test.skipIf(process.platform === 'win32').each(['.xv6lab/kept', '.xv6lab/kept/.gitignore'])(
  'a link at %s does not lead a restore out of the tree',
  async (link) => {
    const [tree, outside] = [await newTree(), scratchFolder()];
    writeFiles(outside, { '.gitignore': 'of another project\n' });
    const before = contentsOf(outside);
    mkdirSync(path.dirname(tree.at(link)), { recursive: true });
    symlinkSync(path.join(outside, path.relative('.xv6lab/kept', link)), tree.at(link));
    rmSync(tree.at('Makefile'));
    await tree.restore({ kind: 'base' }).catch((error) => expect(error.message).toContain(link));
    expect(contentsOf(outside)).toEqual(before);
  },
);

withGit('a commit cannot reach the lab’s folder by another spelling of its name', async () => {
  const aliases = ['.XV6LAB', '.xv6lab. ', 'XV6LAB~1', '.xv6\u200clab'];
  const tree = await gitTree((root) => {
    if (process.platform !== 'linux') return;
    writeFiles(root, Object.fromEntries(aliases.map((name) => [`${name}/course.json`, '{}'])));
  });
  const id = tree.git('rev-parse', 'HEAD');
  for (const name of aliases) {
    rmSync(tree.at(`${name}/course.json`), { force: true });
    const comparison = { kind: 'commit', id } as const;
    const asked = tree.ask['history.compare']({ comparison, path: `${name}/course.json` });
    await expect(asked).rejects.toThrow('not a source file');
  }
  expect(await tree.restore({ kind: 'commit', id })).toBeNull();
});
