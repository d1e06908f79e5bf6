import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../support/scratch.ts';

// Neither git nor the lab may see the git settings of the person running the tests.
const settings = scratchFolder();
export const USER_CONFIG = path.join(settings, 'user');
process.env.GIT_CONFIG_GLOBAL = USER_CONFIG;
process.env.GIT_CONFIG_SYSTEM = path.join(settings, 'system');
process.env.XDG_CONFIG_HOME = settings;

export const HAS_GIT = spawnSync('git', ['--version']).status === 0;
if (!HAS_GIT) console.warn('SKIPPED: git is not installed, so it does not judge the repositories.');

export const withGit = test.skipIf(!HAS_GIT);

const IDENTITY = ['-c', 'user.name=Student B', '-c', 'user.email=b@example.invalid'];

/** What git prints, without the last line end. */
export function git(folder: string, ...args: string[]) {
  const all = [...IDENTITY, '-c', 'core.quotepath=off', '-c', 'maintenance.auto=false', ...args];
  return execFileSync('git', all, { cwd: folder, encoding: 'utf8', stdio: 'pipe' }).trimEnd();
}

export function expectSound(folder: string) {
  const { status, stdout, stderr } = spawnSync('git', ['fsck', '--strict'], { cwd: folder });
  expect([status, `${stdout}${stderr}`]).toEqual([0, '']);
}
