/**
 * Replaces a file so that it holds the old contents or the new, whatever goes wrong. The
 * `write-file-atomic` package is not safe for a student's work: it treats a short write to a full
 * disk as success, and ends the process on a Ctrl-C that comes during a write.
 */
import { chmod, chown, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withLock } from './file-lock.ts';
import { errnoOf, hasErrno, unlessMissing } from './system-errors.ts';
import { temporaryIn } from './temporary-files.ts';

type Contents = Uint8Array | string;

const RETRY_DELAYS_MS = [20, 50, 100, 200, 400, 800];

/** The last write of each file that has one pending. These never reject. */
const pendingWrites = new Map<string, Promise<void>>();

/** Windows refuses to rename what a virus scanner or an indexer has open for a moment. */
export async function renameWithRetries(from: string, to: string): Promise<void> {
  for (const pause of process.platform === 'win32' ? RETRY_DELAYS_MS : []) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!hasErrno(error, 'EPERM', 'EACCES', 'EBUSY')) throw error;
      await sleep(pause);
    }
  }
  return rename(from, to);
}

/** Makes a rename survive a power failure. Windows and some network disks cannot flush a folder. */
export async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/**
 * Puts what `make` makes at a temporary path in place of `target`, even if that is a link.
 * `temporaryFolder` is a folder on the same disk.
 */
export async function replaceEntry(
  target: string,
  make: (temporary: string) => Promise<void>,
  temporaryFolder = path.dirname(target),
): Promise<void> {
  const temporary = temporaryIn(temporaryFolder);
  try {
    await make(temporary);
    await renameWithRetries(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true, recursive: true }).catch(() => undefined);
    // The temporary path would mean nothing in a message.
    if (errnoOf(error)) (error as NodeJS.ErrnoException).path = target;
    throw error;
  }
  await flushFolder(path.dirname(target));
}

async function replaceNow(file: string, data: Contents, temporaryFolder?: string): Promise<void> {
  const target = (await unlessMissing(realpath(file))) ?? file;
  const old = await unlessMissing(stat(target));
  const write = async (temporary: string): Promise<void> => {
    await writeFile(temporary, data, { flag: 'wx', flush: true, mode: old?.mode });
    if (!old) return;
    // Not every user may change a file's owner, and not every disk has owners and modes.
    await chown(temporary, old.uid, old.gid).catch(() => undefined);
    await chmod(temporary, old.mode).catch(() => undefined);
  };
  await replaceEntry(target, write, temporaryFolder);
}

/**
 * Writes to one path happen in call order. A link is followed, and the mode is kept. The
 * temporary file is beside the real one, or in the folder `temporaryFolder`.
 */
export function replaceFile(file: string, data: Contents, temporaryFolder?: string): Promise<void> {
  return inTurn(file, () => replaceNow(file, data, temporaryFolder));
}

/** For a file that other labs change too: none writes it between `read` and this write. */
export function updateFile(file: string, read: () => Promise<Contents>): Promise<void> {
  return inTurn(file, () => withLock(file, async () => replaceNow(file, await read())));
}

function inTurn(file: string, write: () => Promise<void>): Promise<void> {
  const result = Promise.resolve(pendingWrites.get(file)).then(write);
  const forget = (): void => {
    if (pendingWrites.get(file) === settled) pendingWrites.delete(file);
  };
  const settled = result.then(forget, forget);
  pendingWrites.set(file, settled);
  return result;
}

/** For the last moment of a process: resolves once no file is being replaced. */
export async function replacementsSettled(): Promise<void> {
  while (pendingWrites.size > 0) await Promise.all(pendingWrites.values());
}
