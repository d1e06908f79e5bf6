/** The private folder in which one build runs Clang and LLD, and the limits they run under. */
import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import type { LazyText } from '../../platform/language.ts';
import { memoryOf } from '../../platform/process-memory.ts';
import { hasErrno, unlessMissing } from '../../platform/system-errors.ts';
import { BuildError, quoted } from '../core/errors.ts';
import { LIMITS, mebibytes } from '../core/limits.ts';
import { runTool, type ToolResult, withDeadline } from '../core/run-tool.ts';
import { messages } from '../core/messages.ts';
import type { Executable } from './executable.ts';
import { HEADERS } from './freestanding.ts';
import { forClang } from './gnu-extensions.ts';
import { fileSystemOverlay } from './guards.ts';

/** Short enough that a tool cannot get far past a limit between two checks. */
const WATCH_INTERVAL_MS = 250;

/** Well within the 256 open files that macOS allows a process. */
const OPEN_FILES = 32;

/** Paths relative to `tree/`, which is a tool's working directory. */
export const OVERLAY = '../overlay.json';
export const SUPPORT_FOLDER = '../lab';

async function largestFileIn(folder: string): Promise<number> {
  const names = await readdir(folder, { recursive: true });
  const infos = await Promise.all(
    names.map((name) => unlessMissing(stat(path.join(folder, name)))),
  );
  return Math.max(0, ...infos.map((info) => info?.size ?? 0));
}

export class BuildSandbox {
  private readonly tree: string;
  private readonly written = new Map<string, { bytes: Buffer | string; done: Promise<void> }>();
  private readonly limit = pLimit(compilersAtOnce());
  private readonly folders = new Map<string, Promise<unknown>>();
  private readonly pendingText = new Map<string, Buffer>();
  private textWritten: Promise<unknown> | undefined;
  private stepCount = 0;

  constructor(
    folder: string,
    private readonly executable: Executable,
    private readonly signal: AbortSignal,
  ) {
    this.tree = path.join(folder, 'tree');
  }

  /** Makes sure that a file holds `bytes`. Nothing is written until a tool needs it. */
  write(name: string, bytes: Buffer | string): Promise<void> {
    const earlier = this.written.get(name);
    if (earlier?.bytes === bytes) return earlier.done;
    const writeNow = async (): Promise<void> => {
      await earlier?.done;
      const file = path.join(this.tree, name);
      try {
        await this.makeFolder(path.dirname(file));
        await writeFile(file, bytes);
      } catch (error) {
        if (!hasErrno(error, 'EEXIST', 'EISDIR', 'ENOTDIR', 'ENAMETOOLONG')) throw error;
        throw new BuildError(() => messages.badFileName(quoted(name)));
      }
    };
    const done = writeNow();
    this.written.set(name, { bytes, done });
    return done;
  }

  /** Call this for each source, and for each file that the build makes. */
  addFile(name: string, bytes: Buffer): void {
    if (!bytes.subarray(0, 64).includes(0)) this.pendingText.set(name, forClang(name, bytes));
  }

  /** Writes all that a compiler may include: the added text files, and the lab's headers. */
  async writeTextFiles(): Promise<void> {
    this.textWritten ??= Promise.all([
      this.write(OVERLAY, fileSystemOverlay([this.tree, path.join(this.tree, SUPPORT_FOLDER)])),
      ...Object.entries(HEADERS).map(([name, text]) =>
        this.write(`${SUPPORT_FOLDER}/${name}`, text),
      ),
    ]);
    const text = [...this.pendingText];
    this.pendingText.clear();
    const writeOne = ([name, bytes]: [string, Buffer]): Promise<void> => this.write(name, bytes);
    this.textWritten = this.textWritten.then(() => pLimit(OPEN_FILES).map(text, writeOne));
    await this.textWritten;
  }

  /** A new folder for what one step writes. */
  async newStepFolder(): Promise<string> {
    const folder = `${SUPPORT_FOLDER}/${this.stepCount++}`;
    await Promise.all([this.makeFolder(this.tree), this.makeFolder(path.join(this.tree, folder))]);
    return folder;
  }

  private makeFolder(folder: string): Promise<unknown> {
    const made = this.folders.get(folder) ?? mkdir(folder, { recursive: true });
    this.folders.set(folder, made);
    return made;
  }

  async has(name: string): Promise<boolean> {
    return (await unlessMissing(stat(path.join(this.tree, name)))) !== undefined;
  }

  async read(name: string, subject: LazyText): Promise<Buffer> {
    const file = path.join(this.tree, name);
    if ((await stat(file)).size > LIMITS.productBytes) throw tooLarge(subject);
    return readFile(file);
  }

  /**
   * Waits for a free core. `subject` names the work in messages. Throws `BuildError` if the tool
   * passes a limit.
   */
  run(args: readonly string[], folder: string, subject: LazyText): Promise<ToolResult> {
    const timeoutError = (): Error =>
      new BuildError(() => messages.workTooLong(subject(), LIMITS.toolSeconds));
    const output = path.join(this.tree, folder);
    const work = async (
      signal: AbortSignal,
      abort: (reason: Error) => void,
    ): Promise<ToolResult> => {
      let timer: NodeJS.Timeout | undefined;
      const inspect = async (pid: number): Promise<void> => {
        if ((await largestFileIn(output)) > LIMITS.productBytes) abort(tooLarge(subject));
        if ((await memoryOf(pid)) > LIMITS.toolMemoryBytes) {
          const max = mebibytes(LIMITS.toolMemoryBytes);
          abort(new BuildError(() => messages.workOutOfMemory(subject(), max)));
        }
      };
      const onStart = (pid: number): void => {
        // A check fails if the tool ends meanwhile.
        timer = setInterval(() => void inspect(pid).catch(() => undefined), WATCH_INTERVAL_MS);
      };
      // Variables such as CPATH would change what Clang does, so none is passed on.
      const env = { SystemRoot: process.env.SystemRoot, TMPDIR: output, TEMP: output };
      try {
        return await runTool(this.executable.file, args, { cwd: this.tree, env, signal, onStart });
      } finally {
        clearInterval(timer);
      }
    };
    return this.limit(() => withDeadline(LIMITS.toolSeconds, timeoutError, this.signal, work));
  }
}

function compilersAtOnce(): number {
  const asked = Number(process.env.XV6LAB_BUILD_JOBS);
  return Number.isInteger(asked) && asked > 0 ? asked : availableParallelism();
}

function tooLarge(subject: LazyText): BuildError {
  return new BuildError(() => messages.workTooLarge(subject(), mebibytes(LIMITS.productBytes)));
}
