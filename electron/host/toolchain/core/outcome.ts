import type { Diagnostic } from '../../../protocol/build.ts';
import type { BuildCache } from './cache.ts';
import type { Files } from './sources.ts';
import type { BuildRequest } from '../types.ts';

/** What every toolchain is given, besides the tree. */
export interface BuildContext extends Pick<BuildRequest, 'signal' | 'onProgress'> {
  readonly cache: BuildCache;
}

/** What every toolchain returns. */
export interface Outcome {
  /** The sources and all that was made from them. */
  readonly files: Files;
  /** The files on the disk, by their paths in `files`. */
  readonly onDisk: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
  /** Targets that failed themselves, rather than through a prerequisite. */
  readonly failed: ReadonlySet<string>;
}
