/** Compiles the checks' own programs, once for each version of them and of the compiler. */
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { type Assignment, CHECK_LIBRARY, programsOf } from '../course/assignment.ts';
import { cachePath } from '../platform/locations.ts';
import { replaceEntry } from '../platform/replace-file.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { hashOf } from '../platform/cache-files.ts';
import { CLANG, DEBUG } from '../toolchain/embedded/clang.ts';
import { findExecutable } from '../toolchain/embedded/executable.ts';
import { runTool } from '../toolchain/core/run-tool.ts';
import { messages } from './messages.ts';
import { callsHeader } from './named-calls.ts';

export interface GuestPrograms {
  /** The cache folder that holds them. */
  readonly folder: string;
  /** The ELF file of each, by its name on the disk. */
  readonly files: Readonly<Record<string, string>>;
  /** Their sources, by the paths in their debug information. */
  readonly sources: ReadonlyMap<string, string>;
}

/** Where a debugger shows the sources, beside the tree's own folders. */
const FOLDER = 'lab-checks';
/** `lab.h` offers the names of version 2 only if this is there, since older programs may use them. */
const CALLS_HEADER = `${FOLDER}/lab-calls.h`;
const COMPILE = [
  ...CLANG,
  ...DEBUG,
  ...['-march=rv64imac', '-Os', '-ffreestanding', '-nostdinc', '-ffunction-sections'],
  ...['-fno-omit-frame-pointer', '-fno-strict-aliasing', '-fno-delete-null-pointer-checks'],
  ...['-Wall', '-Werror', '-c'],
];
const LINK = ['ld.lld', '--threads=1', '--image-base=0', '--nmagic', '--gc-sections'];

export function nameOnDisk(program: string): string {
  return `lab.${program}`;
}

export async function readCheckSources(assignment: Assignment): Promise<Map<string, string>> {
  const sources = new Map<string, string>();
  for (const folder of [path.join(assignment.folder, 'checks'), CHECK_LIBRARY]) {
    for (const name of ((await unlessMissing(readdir(folder))) ?? []).sort()) {
      // Editors and archivers leave files whose names begin with a dot or a tilde.
      if (!/^[^.~].*\.(c|h|ld)$/.test(name)) continue;
      const bytes = await readFile(path.join(folder, name));
      sources.set(`${FOLDER}/${name}`, decodeText(bytes)?.text ?? '');
    }
  }
  if (assignment.version > 1) sources.set(CALLS_HEADER, callsHeader(assignment.calls));
  return sources;
}

async function compile(
  cwd: string,
  sources: Map<string, string>,
  programs: string[],
  origin: string,
): Promise<void> {
  const inOrigin = (named: string, name: string): string =>
    existsSync(path.join(origin, name)) ? path.join(origin, name) : named;
  const run = async (args: string[]): Promise<void> => {
    const env = { SystemRoot: process.env.SystemRoot, TMPDIR: cwd, TEMP: cwd };
    const { status, output } = await runTool(findExecutable().file, args, { cwd, env });
    if (status === 0) return;
    const located = output.replace(new RegExp(`${FOLDER}/([\\w.-]+)`, 'g'), inOrigin);
    throw new LabError('unavailable', messages.programsDoNotBuild(located));
  };
  // Copied, so that their debug information has the same paths on every computer.
  await mkdir(path.join(cwd, FOLDER), { recursive: true });
  for (const [name, text] of sources) await writeFile(path.join(cwd, name), text);
  await run([...COMPILE, ...['lab', ...programs].map((name) => `${FOLDER}/${name}.c`)]);
  for (const program of programs)
    await run([...LINK, '-T', `${FOLDER}/program.ld`, '-o', program, `${program}.o`, 'lab.o']);
}

export async function buildGuestPrograms(assignment: Assignment): Promise<GuestPrograms> {
  const sources = await readCheckSources(assignment);
  const programs = programsOf(assignment);
  const { version } = findExecutable();
  const key = hashOf(JSON.stringify([...sources, programs, COMPILE, LINK, version]));
  const folder = cachePath('checks', `programs-${key.slice(0, 16)}`);
  if (!existsSync(folder)) {
    const origin = path.join(assignment.folder, 'checks');
    await replaceEntry(folder, (temporary) => compile(temporary, sources, programs, origin)).catch(
      (error: unknown) => {
        // Another lab may have built the same programs meanwhile.
        if (!existsSync(folder)) throw error;
      },
    );
  }
  const files = programs.map((program) => [nameOnDisk(program), path.join(folder, program)]);
  return { folder, files: Object.fromEntries(files) as Record<string, string>, sources };
}
