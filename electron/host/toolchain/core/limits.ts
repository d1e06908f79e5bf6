import { MAX_FILES, MAX_UNPACKED_BYTES } from '../../workspace/sources.ts';

export const MiB = 1024 * 1024;

/** Every limit on a build. Each is far above what any xv6 tree needs. */
export const LIMITS = {
  treeEntries: MAX_FILES,
  treeBytes: MAX_UNPACKED_BYTES,
  /** Larger files in a tree are left out of the build. */
  sourceBytes: 8 * MiB,
  /** Nested variables, included Makefiles, chained prerequisites and script calls. */
  nesting: 200,
  /** Roughly, characters that a Makefile or a generator script may read and write. */
  evaluationWork: 16_000_000,
  targets: 2000,
  steps: 10_000,
  /** One object file or program. */
  productBytes: 64 * MiB,
  /** Space for all that a build makes, besides that for its disk or its sources. */
  buildBytes: 256 * MiB,
  diskBytes: 256 * MiB,
  /** The objects and programs that are kept for later builds, of all trees together. */
  storeBytes: 256 * MiB,
  toolMemoryBytes: 1024 * MiB,
  toolSeconds: 30,
  /** What one tool may print; the rest is dropped. */
  messageBytes: MiB,
  diagnostics: 500,
  embeddedSeconds: 120,
  makeSeconds: 300,
  containerProcesses: 256,
} as const;

export function mebibytes(bytes: number): number {
  return Math.ceil(bytes / MiB);
}
