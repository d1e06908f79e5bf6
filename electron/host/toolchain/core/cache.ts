/**
 * The build cache, under `builds/v2/`:
 *
 *   store/                  shared by all trees; see `store.ts`
 *   trees/TREE-TOOLCHAIN/
 *     products/HASH         the kernel, disk and programs of one finished build
 *     scratch/…             where one build runs its tools
 *
 * Nothing is changed in place, and whatever is missing or damaged is made again. So builds need no
 * lock, and one that is killed leaves only junk files, which a later one removes.
 */
import { mkdir, mkdtemp, realpath } from 'node:fs/promises';
import path from 'node:path';
import type { ToolchainName } from '../../../protocol/build.ts';
import { cachePath } from '../../platform/locations.ts';
import { discard, ensureFile, hashOf, prune, touch } from '../../platform/cache-files.ts';
import type { Files } from './sources.ts';
import { BuildStore } from './build-store.ts';

const FORMAT = 'v2';
/** Longer than any build may take, so what is younger may still be in use. */
const IN_USE_MS = 15 * 60_000;
const MAX_PRODUCTS = 3;
const MAX_TREES = 20;

export class BuildCache {
  private constructor(
    /** Identifies this tree and toolchain. */
    readonly name: string,
    readonly store: BuildStore,
    private readonly folder: string,
  ) {}

  static async open(root: string, toolchain: ToolchainName): Promise<BuildCache> {
    const name = `${hashOf(await realpath(root)).slice(0, 16)}-${toolchain}`;
    const folder = cachePath('builds', FORMAT, 'trees', name);
    await mkdir(path.join(folder, 'scratch'), { recursive: true });
    await touch(folder);
    await prune(path.join(folder, 'scratch'), 0, IN_USE_MS);
    await prune(path.dirname(folder), MAX_TREES, IN_USE_MS);
    const shared = process.env.XV6LAB_BUILD_STORE || cachePath('builds');
    const store = new BuildStore(path.resolve(shared, FORMAT, 'store'));
    await store.prune();
    return new BuildCache(name, store, await realpath(folder));
  }

  async withScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const scratch = await mkdtemp(path.join(this.folder, 'scratch', 'b'));
    try {
      return await work(scratch);
    } finally {
      await discard(scratch);
    }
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
    await prune(path.dirname(folder), MAX_PRODUCTS, IN_USE_MS);
    return folder;
  }
}
