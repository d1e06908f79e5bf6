/**
 * The files that builds share: objects and programs named by their contents, and small records
 * that say what they were made from. Any of them may vanish at any time, at the cost of a compile.
 */
import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import type { ZodType } from 'zod';
import { discard, ensureFile, hashOf, newestFirst, touch } from '../../platform/cache-files.ts';
import { LIMITS } from './limits.ts';

const PRUNE_INTERVAL_MS = 5 * 60_000;
/** The least that a file takes on disk. */
const BLOCK_BYTES = 4096;

export class BuildStore {
  constructor(private readonly folder: string) {}

  async get(hash: string): Promise<Buffer | undefined> {
    const bytes = /^[\da-f]+$/.test(hash) ? await this.read(hash) : undefined;
    return bytes && hashOf(bytes) === hash ? bytes : undefined;
  }

  async put(bytes: Buffer): Promise<string> {
    const hash = hashOf(bytes);
    await ensureFile(path.join(this.folder, hash), bytes);
    return hash;
  }

  async readRecord<T>(name: string, schema: ZodType<T>): Promise<T | undefined> {
    try {
      return schema.parse(JSON.parse(String(await this.read(`${name}.json`))));
    } catch {
      return undefined;
    }
  }

  /** Losing this write to another build's costs only some compiling. */
  writeRecord(name: string, record: unknown): Promise<void> {
    const file = path.join(this.folder, `${name}.json`);
    return ensureFile(file, Buffer.from(JSON.stringify(record))).catch(() => undefined);
  }

  /** Now and then, removes what was used longest ago until the rest is within the limit. */
  async prune(): Promise<void> {
    const stamp = `${this.folder}.pruned`;
    const last = (await stat(stamp).catch(() => undefined))?.mtimeMs ?? 0;
    if (Math.abs(Date.now() - last) < PRUNE_INTERVAL_MS) return;
    await ensureFile(stamp, Buffer.alloc(0));
    await touch(stamp);
    let bytesLeft: number = LIMITS.storeBytes;
    for (const [file, { size }] of await newestFirst(this.folder)) {
      bytesLeft -= Math.max(size, BLOCK_BYTES);
      if (bytesLeft < 0) await discard(file);
    }
  }

  private async read(name: string): Promise<Buffer | undefined> {
    const file = path.join(this.folder, name);
    const [bytes] = await Promise.all([readFile(file).catch(() => undefined), touch(file)]);
    return bytes;
  }
}
