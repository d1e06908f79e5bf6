/** Finds which system calls each of the student's own programs can make. */
import { readFile } from 'node:fs/promises';
import { unlessDamaged } from '../../../emulator/inspect/byte-reader.ts';
import { A7, callsIn, instructions } from '../../../emulator/inspect/code-scan.ts';
import { type ElfFile, parseElf } from '../../../emulator/inspect/elf.ts';
import { systemCallNamed } from '../../../emulator/kernel/system-calls.ts';
import type { FileSet } from '../workspace/sources.ts';
import { isStockProgram, type OwnProgram, sourceOf } from './own-programs.ts';

export interface Caller extends OwnProgram {
  /** The numbers of the system calls that its code makes. At least one is an added call. */
  readonly calls: readonly number[];
}

const MAX_CALLERS = 16;
/** A stub sets `a7` in its first instruction. */
const STUB_BYTES = 4;

function callsOf(elf: ElfFile): number[] {
  const callees = elf.symbols
    .filter(({ kind }) => kind === 'function')
    .flatMap((symbol) => callsIn(elf, symbol).map(({ callee }) => callee.address));
  return [...new Set(callees)].flatMap((address) =>
    [...instructions(elf, address, address + STUB_BYTES)]
      .filter(([, { name, rd, rs1 }]) => name === 'addi' && rd === A7 && rs1 === 0)
      .map(([, { imm }]) => imm),
  );
}

/** `programs` are the ELF files on the disk, by name. Those that make the fewest calls come first. */
export async function findCallers(
  programs: Readonly<Record<string, string>>,
  files: FileSet,
): Promise<Caller[]> {
  const callers: Caller[] = [];
  for (const [name, file] of Object.entries(programs)) {
    if (isStockProgram(name)) continue;
    const bytes = await readFile(file);
    const calls = unlessDamaged(() => callsOf(parseElf(bytes))) ?? [];
    if (calls.some((number) => systemCallNamed(number) === 'added'))
      callers.push({ name, file: sourceOf(name, files) ?? null, calls });
  }
  return callers.sort((a, b) => a.calls.length - b.calls.length).slice(0, MAX_CALLERS);
}
