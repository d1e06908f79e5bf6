/** Runs a program, without a shell, until it exits or is aborted. */
import { spawn, type ChildProcess } from 'node:child_process';
import { setMaxListeners } from 'node:events';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { LabError } from '../../../protocol/errors.ts';
import { LIMITS } from './limits.ts';
import { messages } from './messages.ts';

export interface ToolOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly signal?: AbortSignal;
  readonly input?: Readable;
  /** Takes the standard output, which is otherwise part of `output`. */
  readonly readOutput?: (stream: Readable) => Promise<void>;
  readonly onLine?: (line: string) => void;
  readonly onStart?: (pid: number) => void;
  /** The program starts others, which must be stopped with it. */
  readonly hasChildren?: boolean;
}

export interface ToolResult {
  /** Null if a signal ended it. */
  readonly status: number | null;
  /** What it printed, cut to a limit. */
  readonly output: string;
}

function kill(child: ChildProcess, withChildren: boolean): void {
  if (child.pid === undefined) return;
  if (!withChildren) child.kill('SIGKILL');
  else if (process.platform === 'win32') {
    spawn('taskkill', ['/pid', String(child.pid), '/t', '/f']).on('error', () => child.kill());
  } else {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // The whole group has ended already.
    }
  }
}

/** Settles only once the program is gone. After an abort it rejects with the signal's reason. */
export async function runTool(
  program: string,
  args: readonly string[],
  options: ToolOptions = {},
): Promise<ToolResult> {
  const { cwd, env, signal, input, readOutput, onLine, hasChildren = false } = options;
  signal?.throwIfAborted();
  const detached = hasChildren && process.platform !== 'win32';
  const child = spawn(program, args, { cwd, env, detached, windowsHide: true });
  const closed = new Promise<number | null>((resolve, reject) => {
    child.on('close', resolve);
    child.on('error', (cause) => {
      reject(new LabError('unavailable', messages.cannotRun(program, cause.message), { cause }));
    });
  });
  const stop = (): void => kill(child, hasChildren);
  const abort = (): void => {
    stop();
    // Something that the program started may still hold its pipes open.
    child.stdout.destroy();
    child.stderr.destroy();
  };
  signal?.addEventListener('abort', abort);
  if (detached) {
    child.on('exit', stop);
    process.on('exit', stop);
  }
  if (child.pid !== undefined) options.onStart?.(child.pid);

  let output = '';
  let reported = 0;
  const collect = (text: string): void => {
    if (output.length < LIMITS.messageBytes) output += text;
    for (let end; onLine && (end = output.indexOf('\n', reported)) >= 0; reported = end + 1) {
      onLine(output.slice(reported, end));
    }
  };
  child.stderr.setEncoding('utf8').on('data', collect);
  if (!readOutput) child.stdout.setEncoding('utf8').on('data', collect);
  // A program that fails may not read all of its input; its exit status reports the failure.
  child.stdin.on('error', () => undefined);
  if (input) pipeline(input, child.stdin).catch(() => undefined);
  else child.stdin.end();

  const reading = readOutput?.(child.stdout);
  reading?.catch(abort);
  try {
    const status = await closed;
    signal?.throwIfAborted();
    await reading;
    return { status, output };
  } finally {
    signal?.removeEventListener('abort', abort);
    process.off('exit', stop);
  }
}

/** Runs `work` with a signal that also aborts after `seconds`, with `timeoutError()`. */
export async function withDeadline<T>(
  seconds: number,
  timeoutError: () => Error,
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal, abort: (reason: unknown) => void) => Promise<T>,
): Promise<T> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const signal = AbortSignal.any(outer ? [outer, controller.signal] : [controller.signal]);
  const timer = setTimeout(() => controller.abort(timeoutError()), seconds * 1000);
  // Each running tool listens, and there are as many as the computer has cores.
  setMaxListeners(0, signal);
  try {
    return await work(signal, (reason) => controller.abort(reason));
  } finally {
    clearTimeout(timer);
  }
}
