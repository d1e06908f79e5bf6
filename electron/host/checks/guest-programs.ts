/** Compiles the checks' own programs, once for each version of them and of the compiler. */
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { cachePath, resourcePath } from '../platform/locations.ts';
import { hashOf } from '../toolchain/cache-files.ts';
import { CLANG, DEBUG } from '../toolchain/embedded/clang.ts';
import { findExecutable } from '../toolchain/embedded/executable.ts';
import { runTool } from '../toolchain/run-tool.ts';
import { messages } from './messages.ts';

/** With their prefix, these must fit the 14 bytes of a directory entry. */
export const PROGRAMS = [
  'sharing',
  'big-fork',
  'isolation',
  'copyout',
  'text',
  'wild',
  'no-memory',
  'leak',
  'races',
  'basics',
] as const;
export type Program = (typeof PROGRAMS)[number];

export interface GuestPrograms {
  /** The ELF file of each, by its name on the disk. */
  readonly files: Readonly<Record<string, string>>;
  /** By the paths that their debug information gives. */
  readonly sources: Readonly<Record<string, string>>;
}

/** Where a debugger shows the sources, beside the tree's own folders. */
const FOLDER = 'lab-checks';
const COMPILE = [
  ...CLANG,
  ...DEBUG,
  ...['-march=rv64imac', '-Os', '-ffreestanding', '-nostdinc', '-ffunction-sections'],
  ...['-fno-omit-frame-pointer', '-fno-strict-aliasing', '-fno-delete-null-pointer-checks'],
  ...['-Wall', '-Werror', '-c'],
];
const LINK = ['ld.lld', '--threads=1', '--image-base=0', '--nmagic', '--gc-sections'];

export function nameOnDisk(program: Program): string {
  return `lab.${program}`;
}

async function readSources(): Promise<Record<string, string>> {
  const folder = resourcePath('xv6', 'checks');
  const names = (await readdir(folder)).filter((name) => /\.(c|h|ld)$/.test(name)).sort();
  const texts = await Promise.all(names.map((name) => readFile(path.join(folder, name), 'utf8')));
  return Object.fromEntries(names.map((name, index) => [`${FOLDER}/${name}`, texts[index]]));
}

async function compile(cwd: string, sources: Record<string, string>): Promise<void> {
  const run = async (args: string[]): Promise<void> => {
    const env = { SystemRoot: process.env.SystemRoot, TMPDIR: cwd, TEMP: cwd };
    const { status, output } = await runTool(findExecutable().file, args, { cwd, env });
    if (status !== 0) throw new LabError('unavailable', messages.programsDoNotBuild(output));
  };
  // The compiler cannot read them from inside the packaged app's archive.
  await mkdir(path.join(cwd, FOLDER));
  for (const [name, text] of Object.entries(sources)) await writeFile(path.join(cwd, name), text);
  await run([...COMPILE, ...Object.keys(sources).filter((name) => name.endsWith('.c'))]);
  for (const program of PROGRAMS)
    await run([...LINK, '-T', `${FOLDER}/program.ld`, '-o', program, `${program}.o`, 'lab.o']);
}

export async function buildGuestPrograms(): Promise<GuestPrograms> {
  const sources = await readSources();
  const key = hashOf(JSON.stringify([sources, COMPILE, LINK, findExecutable().version]));
  const folder = cachePath('checks', `programs-${key.slice(0, 16)}`);
  if (!existsSync(folder)) {
    await mkdir(path.dirname(folder), { recursive: true });
    const staging = await mkdtemp(`${folder}.`);
    try {
      await compile(staging, sources);
      await rename(staging, folder);
    } catch (error) {
      // Another lab may have built the same programs meanwhile.
      if (!existsSync(folder)) throw error;
    } finally {
      await rm(staging, { recursive: true, force: true });
    }
  }
  const files = PROGRAMS.map((program) => [nameOnDisk(program), path.join(folder, program)]);
  return { files: Object.fromEntries(files) as Record<string, string>, sources };
}
