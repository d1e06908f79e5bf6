import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { unlessMissing } from './system-errors.ts';

/** A text that changes when a file does, so that a cache need not read the file to find out. */
export function stampOf(stats: Stats | undefined): string {
  return [stats?.ino, stats?.size, stats?.mtimeMs, stats?.ctimeMs].join();
}

export async function readStamp(file: string): Promise<string> {
  return stampOf(await unlessMissing(stat(file)));
}
