/**
 * Git's lock files. The lab writes its pid in those that it takes, so that it can remove one that
 * it left when it was killed, and never one of git's.
 */
import { link, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { LabError } from '../../protocol/errors.ts';
import { errnoOf, unlessMissing } from '../platform/system-errors.ts';
import { isAbandoned, temporaryIn } from '../platform/temporary-files.ts';
import { messages } from './messages.ts';

const SIGNATURE = /^xv6lab (\d+)\n$/;
const MAX_SIGNATURE_BYTES = 32;

/** Clears the lock on `file` if a lab that has exited left it. True if there is still a lock. */
export async function clearStaleLock(file: string): Promise<boolean> {
  const lock = `${file}.lock`;
  const stats = await unlessMissing(stat(lock));
  if (!stats) return false;
  if (stats.size > MAX_SIGNATURE_BYTES) return true;
  const signed = SIGNATURE.exec((await unlessMissing(readFile(lock, 'utf8'))) ?? '');
  if (!signed || !isAbandoned(Number(signed[1]), stats.mtimeMs)) return true;
  await rm(lock, { force: true });
  return false;
}

export async function refuseIfLocked(file: string): Promise<void> {
  if (await clearStaleLock(file)) throw new LabError('conflict', messages.locked(`${file}.lock`));
}

/** A hard link makes the lock appear with its signature in it. FAT has no links. */
async function takeLock(lock: string, temporaryFolder: string): Promise<void> {
  const signature = `xv6lab ${process.pid}\n`;
  const temporary = temporaryIn(temporaryFolder);
  try {
    await writeFile(temporary, signature, { flag: 'wx', flush: true });
    await link(temporary, lock).catch(() => writeFile(lock, signature, { flag: 'wx' }));
  } catch (error) {
    throw errnoOf(error) === 'EEXIST' ? new LabError('conflict', messages.locked(lock)) : error;
  } finally {
    await rm(temporary, { force: true });
  }
}

/** Keeps git, and other labs, from writing `file` while `work` runs. */
export async function withLock<T>(
  file: string,
  gitFolder: string,
  work: () => Promise<T>,
): Promise<T> {
  await refuseIfLocked(file);
  await takeLock(`${file}.lock`, gitFolder);
  try {
    return await work();
  } finally {
    await rm(`${file}.lock`, { force: true });
  }
}
