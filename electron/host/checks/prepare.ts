/** Gathers all that the checks need from a tree that has been built. */
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { unlessDamaged } from '../../../emulator/inspect/byte-reader.ts';
import { DebugInfo } from '../../../emulator/inspect/dwarf/debug-info.ts';
import { FormatError, parseElf } from '../../../emulator/inspect/elf.ts';
import type { Assignment } from '../course/assignment.ts';
import { changedIn } from '../machine/tree-facts.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { cachePath } from '../platform/locations.ts';
import { ensureFile, hashOf, prune, touch } from '../platform/cache-files.ts';
import { stripped } from '../toolchain/disk/elf-image.ts';
import type { BuildProducts } from '../toolchain/core/types.ts';
import { type FileSet, readSources } from '../workspace/sources.ts';
import { addToDisk, DiskError } from '../toolchain/disk/disk-editor.ts';
import type { BitDefinition } from './test-kernel.ts';
import type { CheckJob } from './run-checks.ts';
import { buildGuestPrograms, type GuestPrograms } from './guest-programs.ts';
import { findCallers } from './callers.ts';
import { findCalls, withCallNumbers } from './named-calls.ts';
import { type BaseFiles, findOwnPrograms, wordsOf } from './own-programs.ts';

export interface Preparation extends Omit<CheckJob, 'checks' | 'allChecks' | 'seed'> {
  /** With the checks' programs on the disk, for a debugger. */
  readonly products: BuildProducts;
  readonly sources: GuestPrograms['sources'];
}

/** Room for the files that a check's program creates, and for init's console. */
const SPARE = { spareBlocks: 16, spareInodes: 4 };
/** A kernel and a disk are kept for each of this many trees, and for an hour in any case. */
const CACHED_TREES = 8;
const CACHED_MS = 60 * 60 * 1000;

function findBitDefinitions(files: FileSet): BitDefinition[] {
  const pattern =
    /^\s*#\s*define\s+(\w+)[\s(]+(?:1[ul]*\s*<<\s*(\d+)|(0x[\da-f]+|\d+)[ul]*\s*\)?\s*(?:\/|$))/i;
  const found = [...files]
    .filter(([file]) => file.endsWith('.h') || file.startsWith('kernel/'))
    .flatMap(([file, bytes]) => {
      const lines = bytes.toString('latin1').split('\n');
      return lines.flatMap((text, index) => {
        const [, name, shift, mask] = pattern.exec(text) ?? [];
        if (!name || !/PTE|COW|RSW/i.test(name)) return [];
        const bit = shift ? Number(shift) : Math.log2(Number(mask));
        return [{ name, bit, file, line: index + 1 }];
      });
    });
  // A tree may name the hardware's own bits too.
  const isStandard = ({ name }: BitDefinition): number => Number(/^PTE_[GAD]$/.test(name));
  return found.sort((a, b) => isStandard(a) - isStandard(b));
}

function textsOf(files: FileSet): [file: string, text: string][] {
  return [...files]
    .filter(([file]) => file.endsWith('.c'))
    .map(([file, bytes]) => [file, decodeText(bytes)?.text ?? '']);
}

export async function prepare(
  root: string,
  built: BuildProducts,
  base: BaseFiles,
  assignment: Assignment,
): Promise<Preparation> {
  const [files, guests] = await Promise.all([readSources(root), buildGuestPrograms(assignment)]);
  const own = await findOwnPrograms(built.programs, files, base);
  const needsCallers = assignment.checks.some(({ kind }) => kind === 'own-program');
  const callers = needsCallers ? await findCallers(built.programs, files) : [];
  const [kernel, original] = await Promise.all([readFile(built.kernel), readFile(built.disk)]);
  const calls = unlessDamaged(() => findCalls(assignment.calls, files, parseElf(kernel))) ?? [];
  const added = new Map<string, Buffer>();
  for (const [name, file] of Object.entries(guests.files))
    added.set(name, stripped(withCallNumbers(await readFile(file), calls)));

  let disk = Buffer.from(original);
  let diskError: Preparation['diskError'];
  try {
    const typed = assignment.checks.flatMap((check) => ('commands' in check ? check.commands : []));
    const keep = [
      'init',
      'sh',
      ...typed.flatMap(wordsOf),
      ...[...own.candidates, ...callers].map(({ name }) => name),
    ];
    addToDisk(disk, new DebugInfo(parseElf(kernel)), added, { keep, ...SPARE });
  } catch (error) {
    if (!(error instanceof DiskError || error instanceof FormatError)) throw error;
    [disk, diskError] = [original, error instanceof DiskError ? error.reason : 'unreadable'];
  }

  const folder = cachePath('checks', 'trials', hashOf(hashOf(kernel) + hashOf(disk)).slice(0, 16));
  const paths = { kernel: path.join(folder, 'kernel'), disk: path.join(folder, 'fs.img') };
  await Promise.all([ensureFile(paths.kernel, kernel), ensureFile(paths.disk, disk)]);
  await touch(folder);
  await prune(path.dirname(folder), CACHED_TREES, CACHED_MS);
  const { board } = built;
  const products = { ...paths, board, programs: { ...built.programs, ...guests.files } };
  const changed = changedIn(textsOf(files), base.files);
  const bits = findBitDefinitions(files);
  const { failures, version, explanations } = assignment;
  const tree = { board, own, callers, bits, changed, calls, failures, version, explanations };
  return { ...paths, ...tree, diskError, products, sources: guests.sources };
}
