import type { BuildContext } from '../core/outcome.ts';
import type { ToolResult } from '../run-tool.ts';

export interface StagedFile {
  readonly name: string;
  readonly bytes: Buffer;
  readonly modified: Date;
  readonly executable: boolean;
}

export interface MakeResult extends ToolResult {
  /** The regular files in the folder when make had ended, listings apart. */
  readonly files: Map<string, Buffer>;
}

/** Runs GNU make in a new folder that holds the given files, and then discards the folder. */
export interface MakeRunner {
  /** What the cross tools' names start with. */
  readonly prefix: string;
  /** Changes when the tools do. */
  readonly identity: string;
  run(
    files: readonly StagedFile[],
    args: readonly string[],
    context: BuildContext,
  ): Promise<MakeResult>;
}

export const LISTING_SUFFIXES = ['.asm', '.sym'];

/** Keeps the messages of jobs that run side by side from being mixed. It needs make 4. */
export const WHOLE_MESSAGES = '--output-sync=line';
