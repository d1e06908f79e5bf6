import type { Diagnostic } from '../../../protocol/build.ts';
import { BuildError } from '../core/errors.ts';
import { LIMITS } from '../core/limits.ts';
import { messages } from '../core/messages.ts';
import type { BuildContext } from '../core/types.ts';
import { runTool, type ToolOptions, type ToolResult, withDeadline } from '../core/run-tool.ts';

export interface StagedFile {
  readonly name: string;
  readonly bytes: Buffer;
  readonly modified: Date;
  readonly executable: boolean;
}

export interface MakeResult extends ToolResult {
  /** The regular files in the folder when make had ended, except listings. */
  readonly files: Map<string, Buffer>;
  /** About how make was run, not about the tree. */
  readonly warnings?: readonly Diagnostic[];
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

/** Keeps the messages of jobs that run in parallel from being mixed. It needs make 4. */
export const OUTPUT_SYNC = '--output-sync=line';

/** Runs make, or the engine that runs it, under the time limit. Each line is shown as progress. */
export function runMake(
  program: string,
  args: readonly string[],
  options: ToolOptions,
  context: BuildContext,
): Promise<ToolResult> {
  const timeoutError = (): Error => new BuildError(() => messages.buildTooLong(LIMITS.makeSeconds));
  const onLine = (message: string): void => context.onProgress?.({ message, fraction: null });
  return withDeadline(LIMITS.makeSeconds, timeoutError, context.signal, (signal) =>
    runTool(program, args, { ...options, signal, onLine }),
  );
}
