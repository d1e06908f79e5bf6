/**
 * Lets make build incrementally in a folder that is new each time. The last good build's products
 * go in beside the sources, and timestamps are derived from contents: a source is newer than the
 * products exactly if it has changed. So neither a clock nor a failed build can mislead make.
 */
import { z } from 'zod';
import type { Diagnostic } from '../../../protocol/build.ts';
import { hashOf } from '../../platform/cache-files.ts';
import type { BuildCache } from '../core/cache.ts';
import { type Files, isElf, treePath } from '../core/sources.ts';
import type { StagedFile } from './make-runner.ts';

const Hashes = z.array(
  z.tuple([z.string().refine((name) => treePath(name) === name), z.string().regex(/^[\da-f]*$/)]),
);
const LastBuild = z.object({ settings: z.string(), sources: Hashes, products: Hashes });

const UNCHANGED = new Date('2001-01-01');
const BUILT = new Date('2002-01-01');
const CHANGED = new Date('2003-01-01');

/** The compiler's lists of dependencies cover these. Makefiles often forget the rest. */
const TRACKED = /\.(c|h|cc|cpp|cxx|hh|hpp)$/;

export function staged(name: string, bytes: Buffer, modified = UNCHANGED): StagedFile {
  const executable =
    isElf(bytes) || name.endsWith('mkfs') || bytes.toString('latin1', 0, 2) === '#!';
  return { name, bytes, modified, executable };
}

export async function stage(
  sources: Files,
  settings: string,
  cache: BuildCache,
): Promise<StagedFile[]> {
  const clean = [...sources].map(([name, bytes]) => staged(name, bytes));
  const last = await cache.store.readRecord(cache.name, LastBuild);
  if (last?.settings !== settings || last.sources.length !== sources.size) return clean;
  const before = new Map(last.sources);
  const changed = clean.filter(({ name, bytes }) => before.get(name) !== hashOf(bytes));
  if (!changed.every(({ name }) => before.has(name) && TRACKED.test(name))) return clean;

  const files = clean.map((file) =>
    changed.includes(file) ? { ...file, modified: CHANGED } : file,
  );
  for (const [name, hash] of last.products) {
    const bytes = await cache.store.get(hash);
    if (!bytes) return clean;
    files.push(staged(name, bytes, BUILT));
  }
  return files;
}

/** A file with a warning is recorded as changed, so that the next build shows the warning again. */
export async function remember(
  sources: Files,
  products: Files,
  warnings: readonly Diagnostic[],
  settings: string,
  cache: BuildCache,
): Promise<void> {
  const warned = new Set(warnings.filter((w) => w.severity === 'warning').map(({ file }) => file));
  const record: z.infer<typeof LastBuild> = {
    settings,
    sources: [...sources].map(([name, bytes]) => [name, warned.has(name) ? '' : hashOf(bytes)]),
    products: [],
  };
  for (const [name, bytes] of products) record.products.push([name, await cache.store.put(bytes)]);
  await cache.store.writeRecord(cache.name, record);
}
