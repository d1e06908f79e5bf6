import type { AbsentDevice, Drive } from '../../../../emulator/options.ts';
import type {
  BuildProgress,
  BuildReport,
  Diagnostic,
  MakeVariables,
  ToolchainChoice,
} from '../../../protocol/build.ts';
import type { BuildCache } from './cache.ts';
import type { Files } from './sources.ts';

export interface BuildRequest {
  /** The folder that holds the tree's `Makefile`. A build never writes there. */
  readonly root: string;
  readonly toolchain: ToolchainChoice;
  /** User programs to leave off the disk, named as the shell names them. */
  readonly withoutPrograms?: readonly string[];
  /** More options for compiling one source, after the tree's own. Only Clang is given them. */
  readonly extraOptions?: (source: string) => readonly string[];
  /** Of two with one name, the later counts. */
  readonly make?: MakeVariables;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: BuildProgress) => void;
}

/** The machine that the tree's Makefile and headers ask for. */
export interface BoardSettings {
  readonly ramBytes: number;
  readonly harts: number;
  readonly virtio: 'legacy' | 'modern';
  /** For a tree with several disks: the build's disk is all of them, with the file system first. */
  readonly drives?: readonly Drive[];
  readonly absent?: readonly AbsentDevice[];
}

/** Paths are absolute. Debug information names sources relative to the tree. */
export interface BuildProducts {
  readonly kernel: string;
  readonly disk: string;
  /** The ELF file of each program on the disk, by its name there. */
  readonly programs: Readonly<Record<string, string>>;
  readonly board: BoardSettings;
}

export interface BuildResult extends BuildReport {
  /** Null unless `ok`. */
  readonly products: BuildProducts | null;
  /** The embedded toolchain failed on something that GCC may accept, and GCC was not tried. */
  readonly needsGcc: boolean;
}

/** What every toolchain is given, besides the tree. */
export interface BuildContext extends Pick<BuildRequest, 'make' | 'signal' | 'onProgress'> {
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
