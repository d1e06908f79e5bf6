/** GNU make and a RISC-V GCC from the PATH. This runs the Makefile on the user's own computer. */
import { mkdir, readFile, stat, utimes, writeFile } from 'node:fs/promises';
import path from 'node:path';
import which from 'which';
import { LabError } from '../../../protocol/errors.ts';
import { walkTree } from '../../workspace/walk.ts';
import { BuildError } from '../core/errors.ts';
import { LIMITS, mebibytes } from '../core/limits.ts';
import { runTool } from '../core/run-tool.ts';
import {
  LISTING_SUFFIXES,
  type MakeRunner,
  runMake,
  type StagedFile,
  OUTPUT_SYNC,
} from './make-runner.ts';
import { messages } from '../core/messages.ts';

const PREFIXES = ['unknown-elf', 'elf', 'none-elf', 'linux-gnu', 'unknown-linux-gnu'].map(
  (system) => `riscv64-${system}-`,
);

interface HostTools {
  readonly make: string;
  readonly gcc: string;
  readonly prefix: string;
  /** The first line of `gcc --version`. */
  readonly version: string;
}

/** Throws `LabError`, saying what is missing. */
export async function findHostTools(): Promise<HostTools> {
  const find = (name: string): Promise<string | null> => which(name, { nothrow: true });
  for (const prefix of PREFIXES) {
    const gcc = await find(`${prefix}gcc`);
    if (!gcc) continue;
    // Where make is BSD's, or very old, GNU's is installed as gmake.
    const make = (await find('gmake')) ?? (await find('make'));
    if (!make) throw new LabError('unavailable', messages.noMake(gcc));
    const { status, output } = await runTool(gcc, ['--version']);
    const [version] = output.trim().split(/\r?\n/);
    if (status !== 0) throw new LabError('unavailable', messages.gccBroken(gcc, version));
    return { make, gcc, prefix, version };
  }
  throw new LabError('not-found', messages.noGcc(PREFIXES[0]));
}

async function writeAll(folder: string, files: readonly StagedFile[]): Promise<void> {
  for (const { name, bytes, modified, executable } of files) {
    const file = path.join(folder, name);
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(file, bytes, { mode: executable ? 0o755 : 0o644 });
    await utimes(file, modified, modified);
  }
}

async function readAll(root: string): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  let bytesLeft = LIMITS.treeBytes + LIMITS.buildBytes;
  const entries = await walkTree(root, { include: () => true, followLinksTo: [] });
  for (const { path: name, location, kind } of entries) {
    if (kind !== 'file' || LISTING_SUFFIXES.includes(path.extname(name))) continue;
    bytesLeft -= (await stat(location)).size;
    if (bytesLeft < 0)
      throw new BuildError(() => messages.buildTooLarge(mebibytes(LIMITS.buildBytes)));
    files.set(name, await readFile(location));
  }
  return files;
}

/** The user's own `CFLAGS` or `MAKEFLAGS` must not reach the Makefile; messages must be in English. */
function environment(): NodeJS.ProcessEnv {
  const needed =
    /^(PATH|PATHEXT|HOME|TMPDIR|TEMP|TMP|SystemRoot|ComSpec|LD_LIBRARY_PATH|SDKROOT)$/i;
  const variables = Object.entries(process.env).filter(([name]) => needed.test(name));
  return { ...Object.fromEntries(variables), LC_ALL: 'C' };
}

export async function hostRunner(): Promise<MakeRunner> {
  const { make, gcc, prefix, version } = await findHostTools().catch((cause: Error) => {
    throw new LabError('unavailable', cause.message, { cause });
  });
  const isRecent = (await runTool(make, ['--help'])).output.includes('--output-sync');
  const options = isRecent ? [OUTPUT_SYNC] : [];
  return {
    prefix,
    identity: `${gcc} ${version}`,
    run: (files, args, context) =>
      context.cache.withScratch(async (cwd) => {
        await writeAll(cwd, files);
        const toolOptions = { cwd, env: environment(), hasChildren: true };
        const result = await runMake(make, [...options, ...args], toolOptions, context);
        return { ...result, files: await readAll(cwd) };
      }),
  };
}
