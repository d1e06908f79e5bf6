/** Builds a tree once more with less memory, so that a size that is written as a number shows. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { hashOf, prune, touch } from '../platform/cache-files.ts';
import { cachePath } from '../platform/locations.ts';
import { replaceEntry } from '../platform/replace-file.ts';
import { buildTree } from '../toolchain/build-tree.ts';
import type { BuildRequest } from '../toolchain/core/types.ts';
import { readSources } from '../workspace/sources.ts';
import { writeTree } from '../workspace/write-tree.ts';

export interface ResizedKernel {
  readonly kernel: string;
  readonly ramBytes: number;
}

/** No size that anybody would write. */
const RAM_BYTES = 13 * 2 ** 20;
const CACHED_TREES = 4;
const CACHED_MS = 60 * 60 * 1000;
/** Only a definition with no other name in it, since the student's size may rightly be that name. */
const PHYSTOP =
  /^([ \t]*#[ \t]*define[ \t]+PHYSTOP[ \t]+)\( *KERNBASE *\+[\d *<()xLU]+\)[ \t]*(?=\/[/*]|\r?$)/m;

/** Undefined if the size cannot be changed, or the tree does not build then. */
export async function buildResized(request: BuildRequest): Promise<ResizedKernel | undefined> {
  const files = new Map(await readSources(request.root));
  const header = [...files].find(
    ([name, bytes]) => name.endsWith('memlayout.h') && PHYSTOP.test(bytes.toString('latin1')),
  );
  if (!header) return undefined;
  const text = header[1].toString('latin1').replace(PHYSTOP, `$1(KERNBASE + ${RAM_BYTES})`);
  files.set(header[0], Buffer.from(text, 'latin1'));

  const key = hashOf(JSON.stringify([...files].map(([name, bytes]) => [name, hashOf(bytes)])));
  const root = cachePath('checks', 'resized', key.slice(0, 16));
  if (!existsSync(root))
    await replaceEntry(root, (temporary) => writeTree(temporary, files)).catch((error: unknown) => {
      // Another lab may have written the same tree meanwhile.
      if (!existsSync(root)) throw error;
    });
  await touch(root);
  await prune(path.dirname(root), CACHED_TREES, CACHED_MS);
  const { products } = await buildTree({ ...request, root });
  return products ? { kernel: products.kernel, ramBytes: RAM_BYTES } : undefined;
}
