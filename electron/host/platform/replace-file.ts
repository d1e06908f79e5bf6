/**
 * Replaces a file so that it holds the old contents or the new, whatever goes wrong. The
 * `write-file-atomic` package will not do for a student's work: it takes a short write to a full
 * disk for success, and ends the process on a Ctrl-C that comes during a write.
 */
import { chmod, chown, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errnoOf, hasErrno, unlessMissing } from './system-errors.ts';
import { temporaryIn } from './temporary-files.ts';

type Contents = Uint8Array | string;

const PAUSES_MS = [20, 50, 100, 200, 400, 800];

/** The last write asked for, of each file that has any under way. These never reject. */
const underWay = new Map<string, Promise<void>>();

/** Windows refuses to rename what a virus scanner or an indexer has open for a moment. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pause of process.platform === 'win32' ? PAUSES_MS : []) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!hasErrno(error, 'EPERM', 'EACCES', 'EBUSY')) throw error;
      await sleep(pause);
    }
  }
  return rename(from, to);
}

/** Makes a rename outlast a power cut. Windows and some network disks cannot flush a folder. */
export async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/**
 * Puts what `make` makes at a temporary path in place of `target`, even if that is a link.
 * `workshop` is a folder on the same disk.
 */
export async function replaceEntry(
  target: string,
  make: (temporary: string) => Promise<void>,
  workshop = path.dirname(target),
): Promise<void> {
  const temporary = temporaryIn(workshop);
  try {
    await make(temporary);
    await renamePatiently(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true, recursive: true }).catch(() => undefined);
    // The temporary path would mean nothing in a message.
    if (errnoOf(error)) (error as NodeJS.ErrnoException).path = target;
    throw error;
  }
  await flushFolder(path.dirname(target));
}

async function replaceNow(file: string, data: Contents, workshop?: string): Promise<void> {
  const target = (await unlessMissing(realpath(file))) ?? file;
  const old = await unlessMissing(stat(target));
  const write = async (temporary: string): Promise<void> => {
    await writeFile(temporary, data, { flag: 'wx', flush: true, mode: old?.mode });
    if (!old) return;
    // Not every user may give a file away, and not every disk has owners and modes.
    await chown(temporary, old.uid, old.gid).catch(() => undefined);
    await chmod(temporary, old.mode).catch(() => undefined);
  };
  await replaceEntry(target, write, workshop);
}

/**
 * Writes to one path land in the order asked. A link is followed, and the mode is kept. The
 * temporary file is beside the real one, or in the folder `workshop`.
 */
export function replaceFile(file: string, data: Contents, workshop?: string): Promise<void> {
  const result = Promise.resolve(underWay.get(file)).then(() => replaceNow(file, data, workshop));
  const forget = (): void => {
    if (underWay.get(file) === turn) underWay.delete(file);
  };
  const turn = result.then(forget, forget);
  underWay.set(file, turn);
  return result;
}

/** For the last moment of a process: resolves once no file is being replaced. */
export async function replacementsSettled(): Promise<void> {
  while (underWay.size > 0) await Promise.all(underWay.values());
}
