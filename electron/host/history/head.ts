/** Where HEAD points, and moving it. */
import { mkdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import type { CommitObject } from 'isomorphic-git';
import { LabError } from '../../protocol/errors.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { isOn } from './config.ts';
import { withLock } from './locks.ts';
import type { GitFolders, Repository } from './repository.ts';
import { messages } from './messages.ts';

export interface Head {
  /** Undefined when HEAD is detached. */
  readonly branch: string | undefined;
  /** Undefined on a branch that has no commit yet. */
  readonly commit: string | undefined;
  /** The file that a new commit's id goes in. */
  readonly file: string;
}

export interface NewCommit {
  readonly id: string;
  readonly commit: CommitObject;
}

const COMMIT_ID = /^[0-9a-f]{40}$/;
const NO_COMMIT = '0'.repeat(40);

/** The library treats a damaged branch as a new one, whose first commit would orphan the history. */
export async function readHead({ own, common }: GitFolders): Promise<Head> {
  const checked = (id: string | undefined, file: string): string | undefined => {
    if (id === undefined || COMMIT_ID.test(id)) return id;
    throw new LabError('invalid', messages.damaged(file));
  };
  const headFile = path.join(own, 'HEAD');
  const text = (await readFile(headFile, 'utf8')).trim();
  const branch = /^ref:\s*refs\/heads\/(?!.*\.\.)(\S+)$/.exec(text)?.[1];
  if (branch === undefined) return { branch, commit: checked(text, headFile), file: headFile };

  const file = path.join(common, 'refs', 'heads', branch);
  const loose = await unlessMissing(readFile(file, 'utf8'));
  if (loose !== undefined) return { branch, commit: checked(loose.trim(), file), file };
  const packedFile = path.join(common, 'packed-refs');
  const packed = ((await unlessMissing(readFile(packedFile, 'utf8'))) ?? '')
    .split(/\r?\n/)
    .map((line) => line.split(' '))
    .find(([, name]) => name === `refs/heads/${branch}`);
  return { branch, commit: checked(packed?.[0], packedFile), file };
}

function logLine({ id, commit }: NewCommit): string {
  const { name, email, timestamp, timezoneOffset } = commit.committer;
  const minutes = Math.abs(timezoneOffset);
  const zone = String(Math.floor(minutes / 60) * 100 + (minutes % 60)).padStart(4, '0');
  const who = `${name} <${email}> ${timestamp} ${timezoneOffset > 0 ? '-' : '+'}${zone}`;
  return `${commit.parent[0] ?? NO_COMMIT} ${id} ${who}\tcommit: ${commit.message.split('\n')[0]}\n`;
}

async function appendReflogs(repository: Repository, head: Head, made: NewCommit[]): Promise<void> {
  const { own, common, config } = repository;
  const key = 'core.logallrefupdates';
  if (!isOn(config, key, true) && config.get(key) !== 'always') return;
  const logs = [path.join(own, 'logs', 'HEAD')];
  if (head.branch) logs.push(path.join(common, 'logs', 'refs', 'heads', head.branch));
  for (const log of logs) {
    await mkdir(path.dirname(log), { recursive: true });
    const old = (await unlessMissing(readFile(log))) ?? Buffer.alloc(0);
    await replaceFile(log, Buffer.concat([old, Buffer.from(made.map(logLine).join(''))]), own);
  }
}

/** Moves `head` to the last commit `made`, unless git has moved it. `first` runs under the lock. */
export async function advanceHead(
  repository: Repository,
  head: Head,
  made: NewCommit[],
  first: () => Promise<void>,
): Promise<void> {
  await mkdir(path.dirname(head.file), { recursive: true });
  await withLock(head.file, repository.own, async () => {
    const now = await readHead(repository);
    if (now.file !== head.file || now.commit !== head.commit) {
      throw new LabError('conflict', messages.headMoved);
    }
    await first();
    await replaceFile(head.file, `${made[made.length - 1].id}\n`, repository.own);
    // The commit is made, and must not be reported as failed because the reflog cannot be written.
    await appendReflogs(repository, head, made).catch(() => undefined);
  });
}
