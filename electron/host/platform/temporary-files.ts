/** Temporary files are named after their process, so that those of a killed lab can be removed. */
import { randomInt } from 'node:crypto';
import { lstat, readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { errnoOf } from './system-errors.ts';

/** `workspace/junk.ts` recognises these names by their ending. */
const TEMPORARY = /^\.xv6lab-(\d+)\.\d{10}$/;
/** No write takes this long, so the pid in an older file may now belong to another process. */
const LIFETIME_MS = 5 * 60 * 1000;

export function temporaryIn(folder: string): string {
  return path.join(folder, `.xv6lab-${process.pid}.${randomInt(1e9, 1e10)}`);
}

/** Whether the process that last wrote a file at `writtenAt` has ended. */
export function isAbandoned(pid: number, writtenAt: number): boolean {
  if (Date.now() - writtenAt > LIFETIME_MS) return true;
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return errnoOf(error) !== 'EPERM';
  }
}

/** Skips what a running lab is writing. Never fails: a leftover file does no harm. */
export async function removeAbandonedFiles(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const pid = TEMPORARY.exec(name)?.[1];
    const file = path.join(folder, name);
    const stats = pid && (await lstat(file).catch(() => undefined));
    if (stats && isAbandoned(Number(pid), stats.mtimeMs)) {
      await rm(file, { recursive: true, force: true }).catch(() => undefined);
    }
  }
}
