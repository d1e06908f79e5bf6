/** Finds the structure that a call fills in, by the names of its members. */
import { unlessDamaged } from '../../../../../emulator/inspect/byte-reader.ts';
import { DebugInfo } from '../../../../../emulator/inspect/dwarf/debug-info.ts';
import { definedTypeName } from '../../../../../emulator/inspect/dwarf/types.ts';
import type { ElfFile } from '../../../../../emulator/inspect/elf.ts';
import { UNWRITTEN, type Written } from './answers.ts';

export interface Member {
  readonly name: string;
  readonly offset: number;
  readonly size: number;
  readonly signed: boolean;
}

export interface Structure<Field extends string> {
  readonly size: number;
  readonly members: Readonly<Record<Field, Member>>;
}

/** Undefined unless the kernel has exactly one layout with one integer for each pattern. */
export function findStructure<Field extends string>(
  elf: ElfFile,
  patterns: Readonly<Record<Field, RegExp>>,
): Structure<Field> | undefined {
  const debug = new DebugInfo(elf);
  const layouts = new Map<string, Structure<Field>>();
  unlessDamaged(() => {
    for (const unit of debug.units)
      for (const name of unit.children.flatMap((entry) => definedTypeName(entry) ?? [])) {
        const type = debug.type(name, [unit]);
        if (type?.kind !== 'struct' || type.members().some((each) => each.name === 'pagetable'))
          continue;
        const integers = type.members().flatMap(({ name, offset, bits, type }) => {
          const isPlain = type.kind === 'integer' && !bits && type.size <= 8;
          return isPlain ? { name, offset, size: type.size, signed: type.signed } : [];
        });
        const matches = Object.entries<RegExp>(patterns).map(
          ([field, pattern]) => [field, integers.filter(({ name }) => pattern.test(name))] as const,
        );
        if (matches.some(([, found]) => found.length !== 1)) continue;
        const members = Object.fromEntries(matches.map(([field, [member]]) => [field, member]));
        const structure = { size: type.size, members: members as Record<Field, Member> };
        layouts.set(JSON.stringify(structure), structure);
      }
  });
  return layouts.size === 1 ? [...layouts.values()][0] : undefined;
}

/** Undefined if the call did not write it. */
export function valueOf(
  { bytes }: Written,
  { offset, size, signed }: Omit<Member, 'name'>,
): bigint | undefined {
  const own = bytes.subarray(offset, offset + size);
  if (own.length < size || own.every((byte) => byte === UNWRITTEN)) return undefined;
  const value = own.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return signed ? BigInt.asIntN(8 * size, value) : value;
}
