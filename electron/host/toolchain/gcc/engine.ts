/** Finds Podman or Docker, and gets the lab's image into it. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Transform } from 'node:stream';
import which from 'which';
import { LabError } from '../../../protocol/errors.ts';
import { resourcePath } from '../../platform/locations.ts';
import type { BuildContext } from '../core/types.ts';
import { runTool, type ToolResult, withDeadline } from '../core/run-tool.ts';
import { messages } from '../core/messages.ts';

/** Raise the number whenever the image's contents change, so that it is loaded again. */
const IMAGE = 'localhost/xv6lab-toolchain:2';
const ANSWER_SECONDS = 20;

const ENGINES = [
  { name: 'Podman', command: 'podman', remedy: () => messages.startPodman },
  { name: 'Docker', command: 'docker', remedy: () => messages.startDocker },
];

export interface Engine {
  readonly name: string;
  readonly program: string;
}

export function imageName(): string {
  return process.env.XV6LAB_IMAGE || IMAGE;
}

export function imageArchive(): string {
  return process.env.XV6LAB_IMAGE_ARCHIVE || resourcePath('dist', 'toolchain-image.tar.gz');
}

export function lastLine({ output }: ToolResult): string {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() && !/--help/.test(line));
  return lines.at(-1)?.trim().slice(0, 300) ?? messages.noReason;
}

/** A short command. An engine whose virtual machine is asleep may never answer. */
export function runQuickCommand(
  engine: Engine,
  args: readonly string[],
  outer?: AbortSignal,
): Promise<ToolResult> {
  const timeoutError = (): Error =>
    new LabError('unavailable', messages.noAnswer(engine.name, ANSWER_SECONDS));
  return withDeadline(ANSWER_SECONDS, timeoutError, outer, (signal) =>
    runTool(engine.program, args, { signal }),
  );
}

/** The first engine that works. Throws `LabError`: `not-found` if there is none to try. */
export async function findEngine(signal?: AbortSignal): Promise<Engine> {
  const failures: string[] = [];
  for (const { name, command, remedy } of ENGINES) {
    const program = await which(command, { nothrow: true });
    if (!program) continue;
    try {
      // Unlike `--version`, this needs the engine's service, where it has one.
      const result = await runQuickCommand({ name, program }, ['ps', '--quiet'], signal);
      if (result.status === 0) return { name, program };
      failures.push(messages.notWorking(name, lastLine(result), remedy()));
    } catch (error) {
      if (!(error instanceof LabError) || signal?.aborted) throw error;
      failures.push(`${error.message} ${remedy()}`);
    }
  }
  if (failures.length > 0) throw new LabError('unavailable', failures.join(' '));
  throw new LabError('not-found', messages.noEngine);
}

/** Undefined if the engine does not have the image. */
export async function imageId(engine: Engine, signal?: AbortSignal): Promise<string | undefined> {
  const args = ['image', 'inspect', '--format', '{{.Id}}', imageName()];
  const result = await runQuickCommand(engine, args, signal);
  return result.status === 0 ? /[\da-f]{64}/.exec(result.output)?.[0] : undefined;
}

export async function archiveBytes(): Promise<number | undefined> {
  const info = await stat(imageArchive()).catch(() => undefined);
  return info?.isFile() ? info.size : undefined;
}

/** The image's ID. Loads it from its archive if need be, or throws `not-found`; nothing is pulled. */
export async function ensureImage(
  engine: Engine,
  { signal, onProgress }: Omit<BuildContext, 'cache'>,
): Promise<string> {
  const present = await imageId(engine, signal);
  if (present) return present;
  const archive = imageArchive();
  const total = await archiveBytes();
  if (total === undefined) {
    const message = messages.noImage(engine.name, archive);
    throw new LabError('not-found', `${message} ${messages.getArchive}`);
  }

  const message = messages.loadingImage(engine.name);
  let sent = 0;
  const input = new Transform({
    transform(chunk: Buffer, _, done) {
      sent += chunk.length;
      onProgress?.({ message, fraction: sent / total });
      done(null, chunk);
    },
  });
  const source = createReadStream(archive, { highWaterMark: 2 ** 20 });
  source.on('error', (error) => input.destroy(error)).pipe(input);
  try {
    const result = await runTool(engine.program, ['import', '-', imageName()], { input, signal });
    const loaded = result.status === 0 && (await imageId(engine, signal));
    if (loaded) return loaded;
    throw new LabError('unavailable', messages.cannotLoad(engine.name, archive, lastLine(result)));
  } finally {
    source.destroy();
  }
}
