import type { BuildProgress, BuildReport, ToolchainChoice } from '../../protocol/build.ts';

export interface BuildRequest {
  /** The folder that holds the tree's `Makefile` and `kernel/`. A build never writes there. */
  readonly root: string;
  readonly toolchain: ToolchainChoice;
  /** User programs to leave off the disk, named as the shell names them. */
  readonly withoutPrograms?: readonly string[];
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: BuildProgress) => void;
}

/** The machine that the tree's Makefile and headers ask for. */
export interface Board {
  readonly ramBytes: number;
  readonly harts: number;
  readonly virtio: 'legacy' | 'modern';
}

/** Paths are absolute. Debug information names sources relative to the tree. */
export interface BuildProducts {
  readonly kernel: string;
  readonly disk: string;
  /** The ELF file of each program on the disk, by its name there. */
  readonly programs: Readonly<Record<string, string>>;
  readonly board: Board;
}

export interface BuildResult extends BuildReport {
  /** Null unless `ok`. */
  readonly products: BuildProducts | null;
}
