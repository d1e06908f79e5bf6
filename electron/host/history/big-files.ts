/** Caches big files, such as screenshots, since every save asks for a status. */
import type { Stats } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { stampOf } from '../platform/file-stamp.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { type FileSet, MAX_UNPACKED_BYTES, readSources } from '../workspace/sources.ts';

const BIG_BYTES = 64 * 1024;
/** FAT keeps times to two seconds, so a second edit within them would leave the same stamp. */
const SETTLED_MS = 3000;

const cache = new Map<string, { stamp: string; data: Buffer }>();
let cachedBytes = 0;

/** `stats` are the file's, just taken. The bytes are shared, and must not be altered. */
export async function readCached(file: string, stats: Stats): Promise<Buffer | undefined> {
  const { size, mtimeMs, ctimeMs } = stats;
  const stamp = stampOf(stats);
  const earlier = cache.get(file);
  if (earlier?.stamp === stamp) return earlier.data;
  const settled = Date.now() - Math.max(mtimeMs, ctimeMs) > SETTLED_MS;
  const data = await unlessMissing(readFile(file));
  if (data && settled && size >= BIG_BYTES) {
    cachedBytes += size;
    if (cachedBytes > MAX_UNPACKED_BYTES) {
      cache.clear();
      cachedBytes = size;
    }
    cache.set(file, { stamp, data });
  }
  return data;
}

export function currentSources(root: string): Promise<FileSet> {
  return readSources(root, (location, stats) => readCached(String(location), stats));
}
