/**
 * Runs make in a container that shares no folder with this computer: a copy of the sources goes in
 * on standard input and the products come back on standard output. So the sources cannot be
 * changed, the products belong to the user, and no engine has to understand a local path.
 */
import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import tar from 'tar-stream';
import { LabError, messageOf } from '../../../protocol/errors.ts';
import { BuildError, diagnostic } from '../core/errors.ts';
import { LIMITS, mebibytes } from '../core/limits.ts';
import type { ToolResult } from '../core/run-tool.ts';
import type { BuildContext } from '../core/types.ts';
import { TOOL_PREFIX } from '../make/project.ts';
import { treePath } from '../core/sources.ts';
import { hasStarted, isStartLine, START_SCRIPT, withLimits } from './container-limits.ts';
import { runQuickCommand, type Engine, ensureImage, findEngine, lastLine } from './engine.ts';
import {
  LISTING_SUFFIXES,
  type MakeResult,
  type MakeRunner,
  runMake,
  type StagedFile,
  OUTPUT_SYNC,
} from './make-runner.ts';
import { messages } from '../core/messages.ts';

const FOLDER_BYTES = LIMITS.treeBytes + LIMITS.buildBytes;
const NOBODY = '65534:65534';

const CONFINEMENT = [
  '--pull=never',
  '--network=none',
  '--cap-drop=ALL',
  '--security-opt=no-new-privileges',
  '--read-only',
  `--user=${NOBODY}`,
  `--tmpfs=/tmp:rw,exec,mode=1777,size=${FOLDER_BYTES}`,
  '--log-driver=none',
  '--stop-timeout=0',
];

/** The status with which an engine, or the lab's script, says that the container is of no use. */
const CANNOT_WORK = 125;

/** make's arguments arrive as `"$@"`, so nothing from the tree is ever part of this text. */
const SCRIPT = `${START_SCRIPT}
mkdir /tmp/xv6 && cd /tmp/xv6 && tar -x || exit ${CANNOT_WORK}
make ${OUTPUT_SYNC} "$@" >&2 </dev/null
status=$?
tar -c --hard-dereference ${LISTING_SUFFIXES.map((suffix) => `--exclude='*${suffix}'`).join(' ')} .
exit $((status != 0 ? 2 : 0))`;

function pack(files: readonly StagedFile[]): Readable {
  const archive = tar.pack();
  for (const { name, bytes, modified, executable } of files) {
    const header = { name, mtime: modified, mode: executable ? 0o755 : 0o644 };
    // If the engine exits without reading, each entry that is still unsent emits the broken pipe.
    archive.entry(header, bytes).on('error', () => undefined);
  }
  archive.finalize();
  return Readable.from(archive);
}

/** The Makefile could do anything in the container, so the archive is not trusted. */
async function unpack(stream: Readable, into: Map<string, Buffer>): Promise<void> {
  const archive = tar.extract();
  let bytesLeft = FOLDER_BYTES;
  let entries = 0;
  const tooLarge = new BuildError(() => messages.tooMuchOutput(mebibytes(LIMITS.buildBytes)));
  stream.on('data', ({ length }: Buffer) => {
    if ((bytesLeft -= length) < 0) archive.destroy(tooLarge);
  });
  stream.on('close', () => stream.readableEnded || archive.destroy());
  stream.pipe(archive);
  try {
    for await (const entry of archive) {
      if (++entries > 2 * LIMITS.treeEntries) throw tooLarge;
      const bytes = await buffer(entry);
      const name = treePath(entry.header.name);
      if (name !== undefined && entry.header.type === 'file') into.set(name, bytes);
    }
  } catch (error) {
    if (error === tooLarge) throw error;
    throw new BuildError(() => messages.damagedOutput(messageOf(error)));
  }
}

function requireStarted(engine: Engine, result: ToolResult): void {
  if (hasStarted(result) && result.status !== CANNOT_WORK) return;
  throw new LabError('unavailable', messages.cannotRunContainer(engine.name, lastLine(result)));
}

async function runInContainer(
  engine: Engine,
  image: string,
  inputs: readonly StagedFile[],
  args: readonly string[],
  context: BuildContext,
): Promise<MakeResult> {
  // The container keeps its own deadline too, and so ends even if the lab is killed.
  const deadline = ['/usr/bin/timeout', '--signal=KILL', String(LIMITS.makeSeconds + 5)];
  const onProgress: BuildContext['onProgress'] = (progress) => {
    if (!isStartLine(progress.message)) context.onProgress?.(progress);
  };
  const start = async (limits: readonly string[]): Promise<MakeResult> => {
    const name = `xv6lab-${randomUUID()}`;
    const command = ['run', '--rm', '--interactive', `--name=${name}`, ...CONFINEMENT, ...limits];
    command.push(image, ...deadline, '/bin/sh', '-c', SCRIPT, 'sh', ...args);
    const files = new Map<string, Buffer>();
    // Killing the engine's client leaves the container running, and a failed start may leave one.
    const remove = (): Promise<unknown> =>
      runQuickCommand(engine, ['rm', '--force', name]).catch(() => undefined);
    try {
      const readOutput = (stream: Readable): Promise<void> => unpack(stream, files);
      const streams = { input: pack(inputs), readOutput };
      const result = await runMake(engine.program, command, streams, { ...context, onProgress });
      if (!hasStarted(result)) await remove();
      return { ...result, files };
    } catch (error) {
      await remove();
      throw error;
    }
  };
  const result = await withLimits(start);
  requireStarted(engine, result);
  const output = result.output
    .split('\n')
    .filter((line) => !isStartLine(line))
    .join('\n');
  const warning = diagnostic('warning', () => messages.withoutLimits(engine.name));
  return { ...result, output, warnings: result.limited ? [] : [warning] };
}

/** Whether `containerRunner` failed because there is no engine or no image, not a broken one. */
export function isNotSetUp({ cause }: LabError): boolean {
  return cause instanceof LabError && cause.code === 'not-found';
}

/** Throws `LabError` if there is no engine, or no image for it. */
export async function containerRunner(
  context: Omit<BuildContext, 'cache'>,
): Promise<MakeRunner & { engine: Engine }> {
  try {
    const engine = await findEngine(context.signal);
    const image = await ensureImage(engine, context);
    return {
      engine,
      prefix: TOOL_PREFIX,
      identity: image,
      run: (files, args, context) => runInContainer(engine, image, files, args, context),
    };
  } catch (cause) {
    const absent = cause instanceof LabError && cause.code === 'not-found';
    throw absent ? new LabError('unavailable', cause.message, { cause }) : cause;
  }
}

/** Starts a container as a build would. Gives the version of its GCC, and whether it had limits. */
export async function tryContainer(
  engine: Engine,
  image: string,
): Promise<{ version: string; limited: boolean }> {
  const command = [
    '/bin/sh',
    '-c',
    `${START_SCRIPT}\n${TOOL_PREFIX}gcc -dumpversion >&2 || exit ${CANNOT_WORK}`,
  ];
  const result = await withLimits((limits) =>
    runQuickCommand(engine, ['run', '--rm', ...CONFINEMENT, ...limits, image, ...command]),
  );
  requireStarted(engine, result);
  return { version: lastLine(result), limited: result.limited };
}
