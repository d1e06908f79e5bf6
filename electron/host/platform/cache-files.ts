/** Operations on cache files, which are safe while other processes do the same. */
import { createHash, randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';

const hashes = new WeakMap<Buffer, string>();

export function hashOf(content: Buffer | string): string {
  const known = typeof content === 'string' ? undefined : hashes.get(content);
  const hash = known ?? createHash('sha256').update(content).digest('hex');
  if (typeof content !== 'string') hashes.set(content, hash);
  return hash;
}

/** Windows refuses to replace a file that is open, so one with these bytes is left alone. */
export async function ensureFile(file: string, bytes: Buffer): Promise<void> {
  const isUpToDate = (): Promise<boolean> =>
    readFile(file).then(
      (found) => found.equals(bytes),
      () => false,
    );
  if (await isUpToDate()) return;
  await mkdir(path.dirname(file), { recursive: true });
  const partial = `${file}.${randomUUID().slice(0, 8)}`;
  try {
    await writeFile(partial, bytes);
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true });
    if (!(await isUpToDate())) throw error;
  }
}

/** Marks something as used, if it is still there. */
export function touch(location: string): Promise<void> {
  const now = new Date();
  return utimes(location, now, now).catch(() => undefined);
}

export async function newestFirst(folder: string): Promise<[file: string, stats: Stats][]> {
  const entries = await Promise.all(
    (await readdir(folder).catch(() => [])).map(async (name): Promise<[string, Stats][]> => {
      const file = path.join(folder, name);
      const stats = await stat(file).catch(() => undefined);
      return stats ? [[file, stats]] : [];
    }),
  );
  return entries.flat().sort(([, a], [, b]) => b.mtimeMs - a.mtimeMs);
}

/** What cannot be removed now is tried again by a later `prune`. */
export function discard(location: string): Promise<void> {
  return rm(location, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
}

/** Removes the entries of a folder that are over `minAgeMs` old and not among the `keep` newest. */
export async function prune(folder: string, keep: number, minAgeMs: number): Promise<void> {
  for (const [file, { mtimeMs }] of (await newestFirst(folder)).slice(keep)) {
    if (Date.now() - mtimeMs > minAgeMs) await discard(file);
  }
}
