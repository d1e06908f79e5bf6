/**
 * The `.asm` and `.sym` files that xv6's Makefiles make with objdump. The lab makes them from the
 * linked files, so they are the same with every toolchain and cost nothing until they are read.
 */
import path from 'node:path';
import { decode, type Instruction } from '../../../../emulator/cpu/decode.ts';
import { disassemble } from '../../../../emulator/cpu/disassemble.ts';
import { destinationOf } from '../../../../emulator/inspect/code-scan.ts';
import { DebugInfo } from '../../../../emulator/inspect/dwarf/debug-info.ts';
import {
  type ElfFile,
  type ElfSection,
  FormatError,
  parseElf,
  SHF_EXECINSTR,
} from '../../../../emulator/inspect/elf.ts';
import { asObjdump } from './aliases.ts';

export interface Linked {
  readonly kernel: Uint8Array;
  readonly programs: Readonly<Record<string, Uint8Array>>;
  /** By the paths in the debug information. */
  readonly sources: ReadonlyMap<string, string>;
}

/** How many lines that have no code are shown before one that has. */
const CONTEXT_LINES = 5;

const padded = (address: number): string => address.toString(16).padStart(16, '0');

function symbolListing(elf: ElfFile): string {
  return elf.symbols.map(({ address, name }) => `${padded(address)} ${name}\n`).join('');
}

function withSymbol(elf: ElfFile, address: number): string {
  const symbol = elf.symbolAt(address);
  if (!symbol) return address.toString(16);
  const offset = address - symbol.address;
  return `${address.toString(16)} <${symbol.name}${offset ? `+0x${offset.toString(16)}` : ''}>`;
}

/** Gives the source lines to show before each instruction, as `objdump -S` does. */
function sourceReader(elf: ElfFile, sources: Linked['sources']): (address: number) => string[] {
  let info: DebugInfo | undefined = new DebugInfo(elf);
  const files = new Map<string, { lines: string[]; shown: Set<number> }>();
  let last = { start: 0, end: 0, file: '', line: 0 };
  return (address) => {
    if (address >= last.start && address < last.end) return [];
    let row;
    try {
      row = info?.lineAt(address);
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      info = undefined;
    }
    if (!row?.file || row.line === 0) return [];
    const { file, line } = row;
    const isSame = file === last.file && line === last.line;
    last = { ...row, file };
    if (isSame) return [];
    const source = files.get(file) ?? {
      lines: sources.get(file)?.split('\n') ?? [],
      shown: new Set<number>(),
    };
    files.set(file, source);
    let first = line;
    const lowest = source.shown.has(line) ? line : Math.max(1, line - CONTEXT_LINES);
    while (first > lowest && !source.shown.has(first - 1)) first--;
    for (let each = first; each <= line; each++) source.shown.add(each);
    return source.lines.slice(first - 1, line);
  };
}

function* sectionLines(
  elf: ElfFile,
  { name, address: start, data }: ElfSection,
  sourceAt: (address: number) => string[],
): Generator<string> {
  yield `\nDisassembly of section ${name}:`;
  const labels = new Map(elf.symbols.map((symbol) => [symbol.address, symbol.name]));
  const half = (at: number): number => (data[at] ?? 0) | ((data[at + 1] ?? 0) << 8);
  let previous: Instruction | undefined;
  for (let at = 0; at < data.length;) {
    const address = start + at;
    if (labels.has(address)) yield `\n${padded(address)} <${labels.get(address)}>:`;
    if (half(at) === 0) {
      do at += 2;
      while (at < data.length && half(at) === 0 && !labels.has(start + at));
      yield '\t...';
      continue;
    }
    yield* sourceAt(address);
    const bits = half(at) | (half(at + 2) << 16);
    const instruction = decode(bits);
    const { length, meaning, rs1, imm } = instruction;
    let text = asObjdump(disassemble(bits, BigInt(address)).text);
    const destination = destinationOf(instruction, address, previous);
    if (destination !== undefined && meaning.kind !== 'jalr') {
      text = text.replace(/0x[\da-f]+$/, () => withSymbol(elf, destination));
    } else if (previous?.name === 'auipc' && previous.rd === rs1) {
      text += ` # ${withSymbol(elf, address - previous.length + previous.imm + imm)}`;
    }
    const code = (length === 2 ? half(at) : bits >>> 0).toString(16).padStart(2 * length, '0');
    yield `${address.toString(16).padStart(start > 0xffff ? 12 : 4)}:\t${code.padEnd(8)}\t${text}`;
    previous = instruction;
    at += length;
  }
}

function codeListing(elf: ElfFile, sources: Linked['sources']): string {
  const sourceAt = sourceReader(elf, sources);
  const code = elf.sections.filter(({ flags, size }) => flags & SHF_EXECINSTR && size > 0);
  const lines = code.flatMap((section) => [...sectionLines(elf, section, sourceAt)]);
  return `${lines.join('\n').trimStart()}\n`;
}

/** A function that makes each listing, by the path that the listing has in MIT's xv6. */
export function listingsOf({ kernel, programs, sources }: Linked): Map<string, () => string> {
  const files = Object.entries(programs)
    .map(([name, bytes]) => [path.posix.join('user', name), bytes] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return new Map(
    [['kernel/kernel', kernel] as const, ...files].flatMap(([stem, bytes]) => [
      [`${stem}.asm`, () => codeListing(parseElf(bytes), sources)],
      [`${stem}.sym`, () => symbolListing(parseElf(bytes))],
    ]),
  );
}
