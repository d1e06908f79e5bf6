/** What is on disk, read without the lab's own code. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { HAS_GIT } from '../host/history/real-git.ts';

export type Texts = Record<string, string>;

const DEBRIS = /(^|\/)\.xv6lab-\d+\.\d+|\.lock$/;

function pathsIn(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.map((name) => name.split(path.sep).join('/'));
}

/** Temporary files and locks. */
export const debrisIn = (folder: string) => pathsIn(folder).filter((name) => DEBRIS.test(name));

export function sourcesIn(root: string): Texts {
  const isSource = (name: string) => /^(?!\.git\b|\.xv6lab)(.*\.\w+|Makefile)$/.test(name);
  const names = pathsIn(root).filter((name) => isSource(name) && !DEBRIS.test(name));
  return Object.fromEntries(
    names.map((name) => [name, readFileSync(path.join(root, name), 'utf8')]),
  );
}

/** Objects that nothing refers to are what an interrupted git leaves too. */
export function expectValidRepository(root: string) {
  if (!HAS_GIT || !existsSync(path.join(root, '.git'))) return;
  const fsck = spawnSync('git', ['--git-dir=.git', 'fsck', '--strict', '--no-dangling'], {
    cwd: root,
    encoding: 'utf8',
  });
  const unborn = /^notice: (HEAD points to an unborn branch|No default references).*\n/gm;
  expect([fsck.status, fsck.stdout + fsck.stderr.replace(unborn, '')]).toEqual([0, '']);
}
