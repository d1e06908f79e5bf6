import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import type { TreeFacts } from '../../../emulator/rules/rule.ts';
import { MAX_TEXT_BYTES } from '../../protocol/api.ts';
import { LabError } from '../../protocol/errors.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { isCOrCxx } from '../toolchain/core/c-text.ts';
import type { BuildProducts } from '../toolchain/core/types.ts';
import { listSourceFiles } from '../workspace/sources.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { messages } from './messages.ts';

export const MIB = 1024 * 1024;

/** A build in memory: what a machine boots from, and what its debugger shows. */
export interface BuildFiles {
  readonly kernel: Uint8Array;
  readonly disk: Uint8Array;
  /** The ELF file of each user program, by name. */
  readonly programs: Readonly<Record<string, Uint8Array>>;
  /** The text of each file of C, C++ or assembly, by its path in the tree. */
  readonly sources: ReadonlyMap<string, string>;
  readonly facts?: TreeFacts;
}

/** Reads a kernel, a disk or a recording that the user has named. */
export async function readLimited(file: string, maxBytes: number): Promise<Buffer> {
  const stats = await stat(file);
  if (!stats.isFile()) throw new LabError('invalid', messages.notAFile(file));
  if (stats.size > maxBytes)
    throw new LabError('too-large', messages.fileTooLarge(file, maxBytes / MIB));
  return readFile(file);
}

export async function readPrograms({
  programs,
}: Pick<BuildProducts, 'programs'>): Promise<BuildFiles['programs']> {
  const files = Object.entries(programs).map(
    async ([name, file]) => [name, await readFile(file)] as const,
  );
  return Object.fromEntries(await Promise.all(files));
}

export async function readBuild(
  products: BuildProducts,
  sources: BuildFiles['sources'],
): Promise<BuildFiles> {
  const [kernel, disk, programs] = await Promise.all([
    readFile(products.kernel),
    readFile(products.disk),
    readPrograms(products),
  ]);
  return { kernel, disk, programs, sources };
}

/** Undefined for a file that the editor could not open. */
export async function readText(root: string, treePath: string): Promise<string | undefined> {
  const file = path.join(root, treePath);
  const size = (await unlessMissing(stat(file)))?.size ?? Infinity;
  const bytes = size <= MAX_TEXT_BYTES ? await unlessMissing(readFile(file)) : undefined;
  return bytes && decodeText(bytes)?.text;
}

/** The files that debug information can name. */
export async function readCode(root: string): Promise<Map<string, string>> {
  const sources = new Map<string, string>();
  for (const treePath of await listSourceFiles(root)) {
    if (!/\.[chs]$/i.test(treePath) && !isCOrCxx(treePath)) continue;
    const text = await readText(root, treePath);
    if (text !== undefined) sources.set(treePath, text);
  }
  return sources;
}
