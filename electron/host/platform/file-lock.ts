import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasErrno } from './system-errors.ts';
import { isAbandoned } from './temporary-files.ts';

const RETRY_MS = 15;
/** A lock is held for one small write. After this long, its holder is taken to be stuck. */
const PATIENCE_MS = 5000;

async function holderHasEnded(lock: string): Promise<boolean> {
  try {
    const [pid, { mtimeMs }] = await Promise.all([readFile(lock, 'utf8'), stat(lock)]);
    // A holder that has just made the lock may not have written to it yet.
    return pid !== '' && isAbandoned(Number(pid), mtimeMs);
  } catch {
    return false;
  }
}

async function acquire(lock: string): Promise<void> {
  for (let waited = 0; ; waited += RETRY_MS) {
    try {
      return await writeFile(lock, String(process.pid), { flag: 'wx' });
    } catch (error) {
      // Windows gives EPERM for a file that is being deleted.
      const isTaken =
        hasErrno(error, 'EEXIST') || (process.platform === 'win32' && hasErrno(error, 'EPERM'));
      if (!isTaken || waited > 2 * PATIENCE_MS) throw error;
    }
    if (waited > PATIENCE_MS || (await holderHasEnded(lock))) await rm(lock, { force: true });
    else await sleep(RETRY_MS);
  }
}

/** Runs `work` while no other process holds the lock of `file`, which is `FILE.lock`. */
export async function withLock(file: string, work: () => Promise<void>): Promise<void> {
  const lock = `${file}.lock`;
  await mkdir(path.dirname(file), { recursive: true });
  await acquire(lock);
  try {
    await work();
  } finally {
    await rm(lock, { force: true });
  }
}
