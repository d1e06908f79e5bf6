import type { ElfFile, ElfSymbol } from '../../inspect/elf.ts';

const HANDLER = /^sys_/;
/** Far more than any kernel has. */
const MAX_TABLE_BYTES = 8 * 4096;

export const isHandler = ({ name, kind }: ElfSymbol): boolean =>
  kind === 'function' && HANDLER.test(name);

/** `sys_fork` handles `fork`. A compiler may add a suffix, such as `.part.0`. */
export const callNameOf = ({ name }: ElfSymbol): string =>
  name.replace(HANDLER, '').replace(/\..*/, '');

/**
 * The names of the system calls by number, from the kernel's table of handlers. That is the
 * variable, whatever its name, whose words are each 0 or a function, and most often a `sys_` one.
 */
export function findCallTable(elf: ElfFile): Map<number, string> {
  const functions = new Map(
    elf.symbols.filter(({ kind }) => kind === 'function').map((each) => [each.address, each]),
  );
  let best = { handlers: 1, names: new Map<number, string>() };
  for (const symbol of elf.symbols) {
    const entries = wordsOf(elf, symbol);
    if (entries.some((word) => word !== 0 && !functions.has(word))) continue;
    const listed = entries.flatMap((word, number) => {
      const handler = functions.get(word);
      return handler ? [{ number, handler }] : [];
    });
    const handlers = listed.filter(({ handler }) => isHandler(handler)).length;
    if (handlers <= best.handlers) continue;
    const names = new Map(listed.map(({ number, handler }) => [number, callNameOf(handler)]));
    best = { handlers, names };
  }
  return best.names;
}

function wordsOf(elf: ElfFile, { kind, address, size }: ElfSymbol): number[] {
  if (kind !== 'object' || size % 8 !== 0 || size > MAX_TABLE_BYTES) return [];
  const section = elf.sections.find(
    (each) => address >= each.address && address + size <= each.address + each.data.length,
  );
  if (!section) return [];
  const { buffer, byteOffset } = section.data;
  const view = new DataView(buffer, byteOffset + address - section.address, size);
  return Array.from({ length: size / 8 }, (_, index) => Number(view.getBigUint64(8 * index, true)));
}
