/** The private folder in which one build runs Clang and LLD, and the limits they run under. */
import { mkdir, readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import pidusage from 'pidusage';
import type { LazyText } from '../../platform/language.ts';
import { hasErrno, unlessMissing } from '../../platform/system-errors.ts';
import { BuildFault, quoted } from '../core/errors.ts';
import { LIMITS, mebibytes } from '../limits.ts';
import { runTool, type ToolResult, withDeadline } from '../run-tool.ts';
import { messages } from '../messages.ts';
import type { Executable } from './executable.ts';
import { HEADERS } from './freestanding.ts';
import { fileSystemOverlay } from './guards.ts';

/** Short enough that a tool cannot get far past a limit between two looks. */
const WATCH_INTERVAL_MS = 250;

/** Well within the 256 that macOS allows a process. */
const OPEN_FILES = 32;

/** Paths as a tool sees them, from its place in `tree/`. */
export const OVERLAY = '../overlay.json';
export const LAB_FOLDER = '../lab';

async function largestFileIn(folder: string): Promise<number> {
  const names = await readdir(folder, { recursive: true });
  const infos = await Promise.all(
    names.map((name) => unlessMissing(stat(path.join(folder, name)))),
  );
  return Math.max(0, ...infos.map((info) => info?.size ?? 0));
}

async function memoryOf(pid: number): Promise<number> {
  if (process.platform !== 'linux') return (await pidusage(pid)).memory;
  // The library would start a shell to learn the page size.
  const status = await readFile(`/proc/${pid}/status`, 'utf8');
  return Number(/^VmRSS:\s*(\d+) kB/m.exec(status)?.[1] ?? 0) * 1024;
}

export class BuildSandbox {
  private readonly tree: string;
  private readonly placed = new Map<string, { bytes: Buffer | string; done: Promise<void> }>();
  private readonly limit = pLimit(compilersAtOnce());
  private readonly folders = new Map<string, Promise<unknown>>();
  private readonly unplacedText = new Map<string, Buffer>();
  private textPlaced: Promise<unknown> | undefined;
  private benches = 0;

  constructor(
    folder: string,
    private readonly executable: Executable,
    private readonly signal: AbortSignal,
  ) {
    this.tree = path.join(folder, 'tree');
  }

  /** Makes sure that a file holds `bytes`. Nothing is written until a tool needs it. */
  place(name: string, bytes: Buffer | string): Promise<void> {
    const earlier = this.placed.get(name);
    if (earlier?.bytes === bytes) return earlier.done;
    const write = async (): Promise<void> => {
      await earlier?.done;
      const file = path.join(this.tree, name);
      try {
        await this.makeFolder(path.dirname(file));
        await writeFile(file, bytes);
      } catch (error) {
        if (!hasErrno(error, 'EEXIST', 'EISDIR', 'ENOTDIR', 'ENAMETOOLONG')) throw error;
        throw new BuildFault(() => messages.badFileName(quoted(name)));
      }
    };
    const done = write();
    this.placed.set(name, { bytes, done });
    return done;
  }

  /** Must be told of each source, and of each file that the build makes. */
  offer(name: string, bytes: Buffer): void {
    if (!bytes.subarray(0, 64).includes(0)) this.unplacedText.set(name, bytes);
  }

  /** Lays out all that a compiler may include: the text files on offer, and the lab's headers. */
  async placeText(): Promise<void> {
    this.textPlaced ??= Promise.all([
      this.place(OVERLAY, fileSystemOverlay([this.tree, path.join(this.tree, LAB_FOLDER)])),
      ...Object.entries(HEADERS).map(([name, text]) => this.place(`${LAB_FOLDER}/${name}`, text)),
    ]);
    const text = [...this.unplacedText];
    this.unplacedText.clear();
    const placeOne = ([name, bytes]: [string, Buffer]): Promise<void> => this.place(name, bytes);
    this.textPlaced = this.textPlaced.then(() => pLimit(OPEN_FILES).map(text, placeOne));
    await this.textPlaced;
  }

  /** A new folder for what one step writes. */
  async newBench(): Promise<string> {
    const bench = `${LAB_FOLDER}/${this.benches++}`;
    await Promise.all([this.makeFolder(this.tree), this.makeFolder(path.join(this.tree, bench))]);
    return bench;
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
   * Waits for a free core. `subject` names the work in messages. Throws `BuildFault` if the tool
   * passes a limit.
   */
  run(args: readonly string[], bench: string, subject: LazyText): Promise<ToolResult> {
    return this.limit(() => this.runWatched(args, bench, subject));
  }

  private runWatched(
    args: readonly string[],
    bench: string,
    subject: LazyText,
  ): Promise<ToolResult> {
    const late = (): Error =>
      new BuildFault(() => messages.workTooLong(subject(), LIMITS.toolSeconds));
    const folder = path.join(this.tree, bench);
    return withDeadline(LIMITS.toolSeconds, late, this.signal, async (signal, abort) => {
      let timer: NodeJS.Timeout | undefined;
      const inspect = async (pid: number): Promise<void> => {
        if ((await largestFileIn(folder)) > LIMITS.productBytes) abort(tooLarge(subject));
        if ((await memoryOf(pid)) > LIMITS.toolMemoryBytes) {
          const most = mebibytes(LIMITS.toolMemoryBytes);
          abort(new BuildFault(() => messages.workTooHungry(subject(), most)));
        }
      };
      const onStart = (pid: number): void => {
        // A look fails if the tool ends meanwhile.
        timer = setInterval(() => void inspect(pid).catch(() => undefined), WATCH_INTERVAL_MS);
      };
      // Variables such as CPATH would change what Clang does, so none is passed on.
      const env = { SystemRoot: process.env.SystemRoot, TMPDIR: folder, TEMP: folder };
      try {
        return await runTool(this.executable.file, args, { cwd: this.tree, env, signal, onStart });
      } finally {
        clearInterval(timer);
      }
    });
  }
}

function compilersAtOnce(): number {
  const asked = Number(process.env.XV6LAB_BUILD_JOBS);
  return Number.isInteger(asked) && asked > 0 ? asked : availableParallelism();
}

function tooLarge(subject: LazyText): BuildFault {
  return new BuildFault(() => messages.workTooLarge(subject(), mebibytes(LIMITS.productBytes)));
}
