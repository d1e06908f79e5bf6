/** Finds which programs on a disk the student wrote for this assignment. */
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { callsIn } from '../../../emulator/inspect/code-scan.ts';
import { type ElfFile, FormatError, parseElf } from '../../../emulator/inspect/elf.ts';
import type { Command } from '../course/manifest-parts.ts';
import type { FileSet } from '../workspace/sources.ts';

export interface OwnProgram {
  readonly name: string;
  readonly file: string | null;
}

export interface OwnPrograms {
  /** Those that can take memory and fork, the likeliest first. */
  readonly candidates: readonly OwnProgram[];
  /** A new source file that takes memory and forks, but of which the Makefile makes no program. */
  readonly unlisted: string | undefined;
  /** The source file of each program that differs from the base's, by the program's name. */
  readonly sources: ReadonlyMap<string, string>;
}

export interface BaseFiles {
  readonly files: FileSet;
  /** The base may be the finished work itself, so being in it proves nothing. */
  readonly mayBeFinished: boolean;
}

/** Programs that come with some xv6. `usertests` takes most of memory, but is not the student's. */
const STOCK =
  /^(cat|echo|forktest|grep|grind|kill|ln|ls|mkdir|rm|stressfs|usertests|wc|zombie|logstress|[fd]orphan|regress)$/;
const SYSTEM = /^(init|sh)$/;
const ALLOCATOR = /^([cm]alloc|morecore|(sys_)?sbrk\w*)$/;
const LARGE_BYTES = 2 ** 20;
const MAX_CANDIDATES = 8;

/** The words of a command line, any of which may name a program. */
export function wordsOf({ type }: Command): string[] {
  return type.split(/[\s/|;&<>()]+/).filter(Boolean);
}

export const isStockProgram = (name: string): boolean => STOCK.test(name) || SYSTEM.test(name);

export function sourceOf(name: string, files: FileSet): string | undefined {
  const paths = [...files.keys()].filter((file) => path.posix.basename(file) === `${name}.c`);
  return (
    paths.find((file) => file.startsWith('user/')) ??
    paths.find((file) => !file.startsWith('kernel/'))
  );
}

function sameText(a: Buffer | undefined, b: Buffer | undefined): boolean {
  const text = (bytes: Buffer): string => bytes.toString('latin1').replace(/\s+/g, '');
  return a !== undefined && b !== undefined && text(a) === text(b);
}

/** Whether a program can fork, and can come to hold much memory. One without symbols may do both. */
function abilitiesOf(elf: ElfFile): { forks: boolean; grows: boolean } {
  if (!elf.symbol('main')) return { forks: true, grows: true };
  // A test harness calls its tests through pointers, so all code but the allocator's counts.
  const code = elf.symbols.filter(({ kind, name }) => kind === 'function' && !ALLOCATOR.test(name));
  const calls = code.flatMap((each) => callsIn(elf, each)).map(({ callee }) => callee.name);
  const isLarge = elf.segments.some(({ memoryBytes }) => memoryBytes > LARGE_BYTES);
  return {
    forks: calls.some((name) => /fork/.test(name)),
    grows: isLarge || calls.some((name) => ALLOCATOR.test(name)),
  };
}

async function readAbilities(file: string): Promise<ReturnType<typeof abilitiesOf>> {
  try {
    return abilitiesOf(parseElf(await readFile(file)));
  } catch (error) {
    if (error instanceof FormatError) return { forks: false, grows: false };
    throw error;
  }
}

/** `programs` are the ELF files on the disk, by name. */
export async function findOwnPrograms(
  programs: Readonly<Record<string, string>>,
  files: FileSet,
  base: BaseFiles,
): Promise<OwnPrograms> {
  const ranked: (OwnProgram & { rank: number })[] = [];
  const sources = new Map<string, string>();
  for (const [name, elf] of Object.entries(programs)) {
    const [file, original] = [sourceOf(name, files), sourceOf(name, base.files)];
    const unchanged = sameText(files.get(file ?? ''), base.files.get(original ?? ''));
    if (file && !unchanged) sources.set(name, file);
    if (SYSTEM.test(name) || /\s/.test(name)) continue;
    if (STOCK.test(name) ? unchanged || !original : unchanged && !base.mayBeFinished) continue;
    const { forks, grows } = await readAbilities(elf);
    // One that cannot grow is worth running only to tell its author so.
    if (!forks || !(grows || /cow/i.test(name))) continue;
    const signs = [!STOCK.test(name), grows, !unchanged, /cow/i.test(name), /test/i.test(name)];
    const rank = signs.reduce((sum, sign) => sum * 2 + Number(sign), 0);
    ranked.push({ name, file: file ?? null, rank });
  }
  const unlisted = [...files].find(([file, text]) => {
    const name = path.posix.basename(file, '.c');
    const isNew = /^user\/[^/]+\.c$/.test(file) && !base.files.has(file) && !STOCK.test(name);
    const calls = [/\bfork\s*\(/, /\b(sbrk\w*|malloc)\s*\(/];
    return (
      isNew && !(name in programs) && calls.every((call) => call.test(text.toString('latin1')))
    );
  })?.[0];
  const candidates = ranked.sort((a, b) => b.rank - a.rank).slice(0, MAX_CANDIDATES);
  return { candidates: candidates.map(({ name, file }) => ({ name, file })), unlisted, sources };
}
