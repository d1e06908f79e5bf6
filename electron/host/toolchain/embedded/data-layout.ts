/**
 * Lays out an object's variables as GCC would. Which variable follows an array, and where in its
 * page the array starts, decide what an overflow hits and what a reused page still holds.
 *
 * Clang puts each variable in a section of its own, such as `.bss.ticks`, and a linker takes a
 * file's sections in the order of their headers. So the headers are renamed, aligned and sorted.
 */
import { withoutComments } from '../core/c-text.ts';

const HEADER_BYTES = 64;
const SYMBOL_BYTES = 24;
/** Where the ELF header, a section's header and a symbol hold each field. */
const E = { shoff: 40, shnum: 60, shstrndx: 62 };
const SH = { name: 0, type: 4, flags: 8, offset: 24, size: 32, info: 44, addralign: 48 };
const ST_SHNDX = 6;
const SHT_SYMTAB = 2;
const SHT_RELA = 4;
/** SHF_MERGE and SHF_GROUP: the linker keeps one copy of these among all files. */
const SHARED = 0x10 | 0x200;

/** In the order of the sections in an object that GNU as writes. */
const SECTIONS = ['.data', '.bss', '.rodata', '.sbss', '.sdata', '.srodata'];
/** GCC starts every array and structure on a word. */
const WORD_BYTES = 8;
/** GCC addresses smaller variables from one *anchor*, since a 12-bit offset reaches this far. */
const ANCHOR_BYTES = 2047;

interface Variable {
  readonly index: number;
  readonly section: string;
  readonly alignment: number;
  /** Within its section. */
  readonly rank: number;
}

const word = (header: Buffer, at: number): number => Number(header.readBigUInt64LE(at));

/** Where each name first and next appears, which stand for its definition and its first use. */
function mentionsIn(source: string): Map<string, number[]> {
  const mentions = new Map<string, number[]>();
  const code = withoutComments(source).replace(/^[ \t]*(#|extern\b).*|"[^"\n]*"/gm, '');
  for (const { 0: name, index } of code.matchAll(/(?<![\w.]|->)[A-Za-z_]\w*/g)) {
    const places = mentions.get(name) ?? [];
    if (places.length < 2) mentions.set(name, [...places, index]);
  }
  return mentions;
}

interface LayoutOptions {
  /** The most that a variable in `.sdata`, `.sbss` or `.srodata` may take. */
  readonly smallBytes: number;
  readonly optimised: boolean;
  /** The tree itself asked for a section for each variable. */
  readonly separate: boolean;
}

export function withGccLayout(object: Buffer, source: string, options: LayoutOptions): Buffer {
  const elf = Buffer.from(object);
  const table = word(elf, E.shoff);
  const headers = Array.from({ length: elf.readUInt16LE(E.shnum) }, (_, at) =>
    Buffer.from(elf.subarray(table + at * HEADER_BYTES, table + (at + 1) * HEADER_BYTES)),
  );
  // With very many sections the count is kept elsewhere.
  if (headers.length === 0) return object;
  const contentsOf = (header: Buffer): Buffer =>
    elf.subarray(word(header, SH.offset), word(header, SH.offset) + word(header, SH.size));
  const namesHeader = headers[elf.readUInt16LE(E.shstrndx)];
  let names = contentsOf(namesHeader).toString('latin1');
  const mentions = mentionsIn(source);

  const variables = headers.flatMap((header, index): Variable[] => {
    const nameAt = header.readUInt32LE(SH.name);
    const fullName = names.slice(nameAt, names.indexOf('\0', nameAt));
    const [, kind, name] = /^\.(data|bss|rodata)\.(.+)$/.exec(fullName) ?? [];
    if (!name || header.readUInt32LE(SH.flags) & SHARED) return [];
    const [size, alignment] = [word(header, SH.size), word(header, SH.addralign)];
    const small = size > 0 && size <= options.smallBytes;
    const section = `.${small ? 's' : ''}${kind}`;
    header.writeUInt32LE(names.length, SH.name);
    names += `${section}${options.separate ? `.${name}` : ''}\0`;
    // A function's static variable is called `function.variable`.
    const [defined = 0, used = Infinity] = mentions.get(name.replace(/^\w+\./, '')) ?? [];
    // With optimisation, GCC places an anchored variable at its first use, and the rest last first.
    const unplaced = 2 * source.length - defined;
    const anchored = !small && size < ANCHOR_BYTES;
    const rank = options.optimised ? Math.min(anchored ? used : Infinity, unplaced) : defined;
    const wanted = size > alignment ? Math.max(alignment, WORD_BYTES) : alignment;
    return [{ index, section, alignment: wanted, rank }];
  });

  const sorted = variables.toSorted(
    (a, b) => SECTIONS.indexOf(a.section) - SECTIONS.indexOf(b.section) || a.rank - b.rank,
  );
  for (const section of SECTIONS) {
    const members = sorted.filter((variable) => variable.section === section);
    // GCC's one section starts as strictly aligned as anything in it.
    const strictest = members.reduce((most, { alignment }) => Math.max(most, alignment), 1);
    members.forEach(({ index, alignment }, at) => {
      headers[index].writeBigUInt64LE(BigInt(at === 0 ? strictest : alignment), SH.addralign);
    });
  }

  const moved = new Map(sorted.map(({ index }, at) => [index, variables[at].index]));
  const newIndex = (index: number): number => moved.get(index) ?? index;
  for (const header of headers) {
    const type = header.readUInt32LE(SH.type);
    if (type === SHT_RELA) header.writeUInt32LE(newIndex(header.readUInt32LE(SH.info)), SH.info);
    if (type !== SHT_SYMTAB) continue;
    const symbols = contentsOf(header);
    for (let at = ST_SHNDX; at < symbols.length; at += SYMBOL_BYTES) {
      symbols.writeUInt16LE(newIndex(symbols.readUInt16LE(at)), at);
    }
  }
  namesHeader.writeBigUInt64LE(BigInt(elf.length), SH.offset);
  namesHeader.writeBigUInt64LE(BigInt(names.length), SH.size);
  headers.forEach((header, index) => header.copy(elf, table + newIndex(index) * HEADER_BYTES));
  return Buffer.concat([elf, Buffer.from(names, 'latin1')]);
}
