import { ByteReader, FormatError } from './byte-reader.ts';

export { FormatError };

/** Bits of `ElfSection.flags`. */
export const SHF_WRITE = 1;
export const SHF_ALLOC = 2;
export const SHF_EXECINSTR = 4;
export const SHF_COMPRESSED = 0x800;

interface ElfSegment {
  readonly physicalAddress: number;
  /** What the file holds; the rest of `memoryBytes` is zero. */
  readonly data: Uint8Array;
  readonly memoryBytes: number;
}

export interface ElfSection {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly address: number;
  readonly size: number;
  /** Empty for a section that takes no room in the file. */
  readonly data: Uint8Array;
  readonly link: number;
}

export interface ElfSymbol {
  readonly name: string;
  readonly address: number;
  readonly size: number;
  /** A label is a symbol with no type, as assembly and linker scripts define them. */
  readonly kind: 'function' | 'object' | 'label';
  readonly global: boolean;
}

export interface ElfFile {
  readonly entry: number;
  /** Only the loadable segments. */
  readonly segments: readonly ElfSegment[];
  readonly sections: readonly ElfSection[];
  /** In order of address, without the assembler's own labels. */
  readonly symbols: readonly ElfSymbol[];
  section(name: string): ElfSection | undefined;
  /** Prefers a global symbol to a static one of the same name. */
  symbol(name: string): ElfSymbol | undefined;
  /** The function or object that holds an address, or else the label before it in its section. */
  symbolAt(address: number): ElfSymbol | undefined;
}

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const EM_RISCV = 243;
const ET_REL = 1;
const PT_LOAD = 1;
const SHT_NULL = 0;
const SHT_SYMTAB = 2;
const SHT_NOBITS = 8;
const SEGMENT_HEADER_BYTES = 56;
const SECTION_HEADER_BYTES = 64;
const SYMBOL_BYTES = 24;
const SYMBOL_KINDS = ['label', 'object', 'function'] as const;

/** Reads a linked RV64 program. The result shares `bytes`. Throws a `FormatError`. */
export function parseElf(bytes: Uint8Array): ElfFile {
  if (MAGIC.some((byte, index) => bytes[index] !== byte)) throw new FormatError({ code: 'notElf' });
  const header = new ByteReader(bytes, 'The ELF header', MAGIC.length);
  if (header.u8() !== 2) throw new FormatError({ code: 'not64Bit' });
  if (header.u8() !== 1) throw new FormatError({ code: 'bigEndian' });
  header.skip(10);
  const type = header.u16();
  const machine = header.u16();
  if (machine !== EM_RISCV) throw new FormatError({ code: 'otherMachine', type: machine });
  if (type === ET_REL) throw new FormatError({ code: 'notLinked' });
  header.skip(4);
  const entry = header.u64();
  const segmentsAt = header.u64();
  const sectionsAt = header.u64();
  header.skip(6);

  const table = (what: string, offset: number, minBytes: number): ByteReader[] => {
    const entryBytes = header.u16();
    const length = header.u16();
    const reader = new ByteReader(bytes, `The ELF file's table of ${what}`, offset);
    if (length > 0 && entryBytes < minBytes) reader.fail('has entries that are too small');
    return Array.from({ length }, () => reader.part(entryBytes));
  };
  const segments = table('segments', segmentsAt, SEGMENT_HEADER_BYTES).flatMap(readSegment);
  const sections = readSections(table('sections', sectionsAt, SECTION_HEADER_BYTES), header.u16());
  const symbols = readSymbols(sections);

  const byName = new Map<string, ElfSymbol>();
  for (const symbol of symbols) {
    if (symbol.global || !byName.has(symbol.name)) byName.set(symbol.name, symbol);
  }
  return {
    entry,
    segments,
    sections,
    symbols,
    section: (name) => sections.find((section) => section.name === name),
    symbol: (name) => byName.get(name),
    symbolAt: (address) => findSymbol(sections, symbols, address),
  };
}

function readSegment(header: ByteReader): ElfSegment[] {
  if (header.u32() !== PT_LOAD) return [];
  header.skip(4);
  const contents = new ByteReader(header.bytes, 'A segment of the ELF file', header.u64());
  header.skip(8);
  const physicalAddress = header.u64();
  const fileBytes = header.u64();
  const memoryBytes = header.u64();
  if (fileBytes > memoryBytes) contents.fail('is larger in the file than in memory');
  const data = fileBytes === 0 ? new Uint8Array(0) : contents.take(fileBytes);
  return [{ physicalAddress, data, memoryBytes }];
}

function readSections(headers: ByteReader[], namesIndex: number): ElfSection[] {
  const unnamed = headers.map((header) => {
    const nameAt = header.u32();
    const type = header.u32();
    const flags = header.u32();
    header.skip(4);
    const address = header.u64();
    const contents = new ByteReader(header.bytes, 'A section of the ELF file', header.u64());
    const size = header.u64();
    const data = type === SHT_NULL || type === SHT_NOBITS ? new Uint8Array(0) : contents.take(size);
    return { nameAt, type, flags, address, size, data, link: header.u32() };
  });
  const names = namesIndex === 0 ? undefined : unnamed.at(namesIndex)?.data;
  return unnamed.map(({ nameAt, ...section }) => ({
    ...section,
    name: names
      ? new ByteReader(names, "The ELF file's list of section names", nameAt).string()
      : '',
  }));
}

function readSymbols(sections: readonly ElfSection[]): ElfSymbol[] {
  const table = sections.find((section) => section.type === SHT_SYMTAB);
  if (!table) return [];
  const entries = new ByteReader(table.data, "The ELF file's symbol table");
  const strings = sections.at(table.link)?.data ?? entries.fail('has no names');
  const names = new ByteReader(strings, "The ELF file's list of symbol names");

  const symbols: ElfSymbol[] = [];
  for (let at = 0; at + SYMBOL_BYTES <= table.data.length; at += SYMBOL_BYTES) {
    entries.offset = at;
    names.offset = entries.u32();
    const info = entries.u16() & 0xff;
    const kind = SYMBOL_KINDS.at(info & 0xf);
    const defined = entries.u16() !== 0;
    // For relaxation the assembler keeps thousands of `.L` labels; `$x` and `$d` mark code and data.
    const first = String.fromCharCode(strings[names.offset]);
    if (!kind || !defined || first === '.' || first === '$' || first === '\0') continue;
    const global = info >> 4 !== 0;
    symbols.push({
      name: names.string(),
      address: entries.u64(),
      size: entries.u64(),
      kind,
      global,
    });
  }
  // Of several names for one address the last is shown: a global one, and one with a size.
  const rank = (symbol: ElfSymbol): number => Number(symbol.size > 0) * 2 + Number(symbol.global);
  return symbols.sort((a, b) => a.address - b.address || rank(a) - rank(b));
}

function findSymbol(
  sections: readonly ElfSection[],
  symbols: readonly ElfSymbol[],
  address: number,
): ElfSymbol | undefined {
  const section = sections.find(
    (each) =>
      each.flags & SHF_ALLOC && address >= each.address && address < each.address + each.size,
  );
  let [low, high] = [0, symbols.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (symbols[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  const symbol: ElfSymbol | undefined = symbols[low - 1];
  if (!section || !symbol || symbol.address < section.address) return undefined;
  return symbol.size === 0 || address < symbol.address + symbol.size ? symbol : undefined;
}
