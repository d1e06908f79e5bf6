/**
 * What builds keep, under `builds/v1/TREE-TOOLCHAIN/`:
 *
 *   store/HASH     a file, named by its contents and checked against its name when read
 *   record.json    which stored file each step made, and from what
 *   products/HASH  the kernel, disk and programs of one finished build
 *   scratch/…      where one build runs its tools
 *
 * Nothing is changed in place, and whatever is missing or damaged is made again. So builds need no
 * lock, and one that is killed leaves only litter, which a later one removes.
 */
import { createHash } from 'node:crypto';
import { mkdir, mkdtemp, readdir, readFile, realpath, rm, stat, utimes } from 'node:fs/promises';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import type { ZodType } from 'zod';
import type { ToolchainName } from '../../protocol/build.ts';
import { cachePath } from '../locations.ts';
import type { Files } from './sources.ts';

const FORMAT = 'v1';
const MINUTE = 60_000;
/** Longer than any build may take, so what is younger may still be in use. */
const IN_USE = 15 * MINUTE;
const KEPT_PRODUCTS = 3;
const KEPT_TREES = 20;

const hashes = new WeakMap<Buffer, string>();

export function hashOf(content: Buffer | string): string {
  const known = typeof content === 'string' ? undefined : hashes.get(content);
  const hash = known ?? createHash('sha256').update(content).digest('hex').slice(0, 32);
  if (typeof content !== 'string') hashes.set(content, hash);
  return hash;
}

export function remove(place: string): Promise<void> {
  return rm(place, { recursive: true, force: true, maxRetries: 3 });
}

/** Windows refuses to replace a file that is open, so a file that is right is left alone. */
async function ensureFile(file: string, bytes: Buffer): Promise<void> {
  const isRight = (): Promise<boolean> =>
    readFile(file).then(
      (found) => found.equals(bytes),
      () => false,
    );
  if (await isRight()) return;
  await mkdir(path.dirname(file), { recursive: true });
  await writeFileAtomic(file, bytes, { fsync: false }).catch(async (error: unknown) => {
    if (!(await isRight())) throw error;
  });
}

function touch(place: string): Promise<void> {
  const now = new Date();
  return utimes(place, now, now);
}

/** Removes the entries of a folder that are old, not among the `keep` newest, and not `wanted`. */
async function prune(folder: string, keep: number, wanted = new Set<string>()): Promise<void> {
  const names = (await readdir(folder).catch(() => [])).filter((name) => !wanted.has(name));
  const entries = await Promise.all(
    names.map(async (name) => {
      const place = path.join(folder, name);
      return { place, time: (await stat(place).catch(() => undefined))?.mtimeMs ?? Date.now() };
    }),
  );
  for (const { place, time } of entries.sort((a, b) => b.time - a.time).slice(keep)) {
    // What cannot be removed today is tried again by the next build.
    if (Date.now() - time > IN_USE) await remove(place).catch(() => undefined);
  }
}

export class BuildCache {
  private constructor(private readonly folder: string) {}

  static async open(root: string, toolchain: ToolchainName): Promise<BuildCache> {
    const name = `${hashOf(await realpath(root)).slice(0, 16)}-${toolchain}`;
    const folder = cachePath('builds', FORMAT, name);
    await mkdir(path.join(folder, 'scratch'), { recursive: true });
    await touch(folder);
    return new BuildCache(await realpath(folder));
  }

  async withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const scratch = await mkdtemp(path.join(this.folder, 'scratch', 'b'));
    try {
      return await work(scratch);
    } finally {
      await remove(scratch).catch(() => undefined);
    }
  }

  async get(hash: string): Promise<Buffer | undefined> {
    const bytes = await readFile(path.join(this.folder, 'store', hash)).catch(() => undefined);
    return bytes && hashOf(bytes) === hash ? bytes : undefined;
  }

  async put(bytes: Buffer): Promise<string> {
    const hash = hashOf(bytes);
    await ensureFile(path.join(this.folder, 'store', hash), bytes);
    return hash;
  }

  async readRecord<T>(schema: ZodType<T>): Promise<T | undefined> {
    try {
      return schema.parse(
        JSON.parse(await readFile(path.join(this.folder, 'record.json'), 'utf8')),
      );
    } catch {
      return undefined;
    }
  }

  /** `stored` names the files in the store that the record refers to. */
  async writeRecord(record: unknown, stored: Iterable<string>): Promise<void> {
    const bytes = Buffer.from(JSON.stringify(record));
    // Losing this write to another build's costs only some compiling.
    await ensureFile(path.join(this.folder, 'record.json'), bytes).catch(() => undefined);
    await prune(path.join(this.folder, 'store'), 0, new Set(stored));
    await prune(path.join(this.folder, 'scratch'), 0);
  }

  /** Writes a finished build where no later build will change it, and returns the folder. */
  async publish(files: Files): Promise<string> {
    const name = hashOf(JSON.stringify([...files].map(([file, bytes]) => [file, hashOf(bytes)])));
    const folder = path.join(this.folder, 'products', name.slice(0, 16));
    await mkdir(folder, { recursive: true });
    await touch(folder);
    await Promise.all(
      [...files].map(([file, bytes]) => ensureFile(path.join(folder, file), bytes)),
    );
    await prune(path.dirname(folder), KEPT_PRODUCTS);
    await prune(path.dirname(this.folder), KEPT_TREES);
    return folder;
  }
}
