/** Every save asks for a status, which must not read and hash a folder of screenshots again. */
import type { Stats } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { stampOf } from '../platform/file-stamp.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { type FileSet, MAX_UNPACKED_BYTES, readSources } from '../workspace/sources.ts';

const BIG_BYTES = 64 * 1024;
/** FAT keeps times to two seconds, so a second edit within them would leave the same stamp. */
const SETTLED_MS = 3000;

const known = new Map<string, { stamp: string; data: Buffer }>();
let bytesRemembered = 0;

/** `stats` are the file's, just taken. The bytes are shared, and must not be altered. */
export async function readUnlessKnown(file: string, stats: Stats): Promise<Buffer | undefined> {
  const { size, mtimeMs, ctimeMs } = stats;
  const stamp = stampOf(stats);
  const earlier = known.get(file);
  if (earlier?.stamp === stamp) return earlier.data;
  const settled = Date.now() - Math.max(mtimeMs, ctimeMs) > SETTLED_MS;
  const data = await unlessMissing(readFile(file));
  if (data && settled && size >= BIG_BYTES) {
    bytesRemembered += size;
    if (bytesRemembered > MAX_UNPACKED_BYTES) {
      known.clear();
      bytesRemembered = size;
    }
    known.set(file, { stamp, data });
  }
  return data;
}

export function currentSources(root: string): Promise<FileSet> {
  return readSources(root, (location, stats) => readUnlessKnown(String(location), stats));
}
