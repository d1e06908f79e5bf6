import { ByteReader } from '../byte-reader.ts';
import { ADDRESS_BYTES, AT, ATE, FORM, MAX_DEPTH, TAG } from './constants.ts';
import type { Entry } from './unit.ts';

interface Member {
  /** Empty for an anonymous structure or union. */
  readonly name: string;
  readonly type: CType;
  readonly offset: number;
  /** For a bit field: its position, counted from the lowest bit of the byte at `offset`. */
  readonly bits: { readonly offset: number; readonly size: number } | null;
}

/** What a type is, once typedefs and qualifiers are removed. Lazy fields allow cycles. */
type Shape = { readonly size: number } & (
  | { readonly kind: 'void' | 'function' | 'float' }
  | { readonly kind: 'integer'; readonly signed: boolean; readonly character: boolean }
  | { readonly kind: 'enum'; readonly signed: boolean; readonly names: ReadonlyMap<number, string> }
  | { readonly kind: 'pointer'; readonly target: () => CType }
  | { readonly kind: 'array'; readonly element: CType; readonly length: number }
  | {
      readonly kind: 'struct' | 'union';
      /** The same for a structure in every unit that sees it, whatever typedef names it. */
      readonly identity: string;
      readonly members: () => readonly Member[];
    }
);

/** `name` is as the source spells it, such as `pagetable_t` or `struct proc *`. */
export type CType = Shape & { readonly name: string };

const VOID: CType = { kind: 'void', name: 'void', size: 0 };
const OP_PLUS_UCONST = 0x23;

const QUALIFIERS = new Map<number, string>([
  [TAG.const_type, 'const'],
  [TAG.volatile_type, 'volatile'],
  [TAG.restrict_type, 'restrict'],
  [TAG.atomic_type, '_Atomic'],
]);
const KEYWORDS = new Map<number, string>([
  [TAG.structure_type, 'struct'],
  [TAG.union_type, 'union'],
  [TAG.enumeration_type, 'enum'],
]);

/** The name under which a top-level entry defines a type, if it does. */
export function definedTypeName(entry: Entry): string | undefined {
  const keyword = KEYWORDS.get(entry.tag);
  if (!keyword && entry.tag !== TAG.typedef && entry.tag !== TAG.base_type) return undefined;
  const name = entry.has(AT.declaration) ? undefined : entry.name;
  return name && keyword ? `${keyword} ${name}` : name;
}

export class TypeReader {
  private readonly known = new Map<Entry, CType>();

  /** `findDefinition` completes a structure that a unit only declares. */
  constructor(private readonly findDefinition: (name: string) => Entry | undefined) {}

  /** The type of a variable or member, or the one that a function returns. */
  typeOf(entry: Entry, depth = 0): CType {
    const type = entry.holder(AT.type)?.reference(AT.type);
    return type ? this.read(type, depth + 1) : VOID;
  }

  read(entry: Entry, depth = 0): CType {
    if (depth > MAX_DEPTH) entry.unit.fail('has a type that contains itself');
    let type = this.known.get(entry);
    if (!type) this.known.set(entry, (type = this.build(entry, depth)));
    return type;
  }

  private build(entry: Entry, depth: number): CType {
    const name = spell(entry);
    const size = entry.number(AT.byte_size) ?? 0;
    if (size < 0) entry.unit.fail('has a type of negative size');
    switch (entry.tag) {
      case TAG.base_type: {
        const encoding = entry.number(AT.encoding);
        if (size > 32) entry.unit.fail('has a number of impossible size');
        if (encoding === ATE.float) return { kind: 'float', name, size };
        const signed = encoding === ATE.signed || encoding === ATE.signed_char;
        const character = encoding === ATE.signed_char || encoding === ATE.unsigned_char;
        return { kind: 'integer', name, size, signed, character };
      }
      case TAG.enumeration_type: {
        if (size > 8) entry.unit.fail('has an enumeration of impossible size');
        const names = new Map<number, string>();
        for (const each of entry.children.toReversed()) {
          names.set(each.number(AT.const_value) ?? 0, each.name ?? '');
        }
        return {
          kind: 'enum',
          name,
          size,
          names,
          signed: [...names.keys()].some((key) => key < 0),
        };
      }
      case TAG.pointer_type:
        return { kind: 'pointer', name, size: ADDRESS_BYTES, target: () => this.typeOf(entry) };
      case TAG.array_type:
        return arrayLengths(entry).reduceRight<CType>(
          (element, length, index, lengths) => ({
            kind: 'array',
            name: spell(entry.reference(AT.type), brackets(lengths.slice(index))),
            size: element.size * length,
            element,
            length,
          }),
          this.typeOf(entry, depth),
        );
      case TAG.structure_type:
      case TAG.union_type: {
        const definition = entry.has(AT.declaration) && this.findDefinition(name);
        if (definition) return this.read(definition, depth + 1);
        let members: Member[] | undefined;
        return {
          kind: entry.tag === TAG.union_type ? 'union' : 'struct',
          name,
          size,
          identity: `${name}/${size}/${entry.number(AT.decl_line)}`,
          members: () =>
            (members ??= entry.children
              .filter((child) => child.tag === TAG.member)
              .map((child) => this.member(child))),
        };
      }
      case TAG.subroutine_type:
        return { kind: 'function', name, size: 0 };
      default:
        return { ...this.typeOf(entry, depth), name };
    }
  }

  private member(entry: Entry): Member {
    const name = entry.name ?? '';
    const type = this.typeOf(entry);
    const offset = memberOffset(entry);
    const size = entry.number(AT.bit_size);
    if (size === undefined) return { name, type, offset, bits: null };

    // Before DWARF 4 a bit field was placed from the highest bit of the word that holds it.
    const wordBits = (entry.number(AT.byte_size) ?? type.size) * 8;
    const first =
      entry.number(AT.data_bit_offset) ??
      offset * 8 + wordBits - size - (entry.number(AT.bit_offset) ?? 0);
    if (first < 0 || size < 0 || size > 128) entry.unit.fail('has an impossible bit field');
    return { name, type, offset: Math.floor(first / 8), bits: { offset: first % 8, size } };
  }
}

function memberOffset(entry: Entry): number {
  const raw = entry.attribute(AT.data_member_location)?.raw ?? 0;
  if (typeof raw === 'number' && raw >= 0) return raw;
  // DWARF 2 has only the expression that adds the offset.
  if (raw instanceof Uint8Array && raw[0] === OP_PLUS_UCONST) {
    return new ByteReader(raw, "A member's offset", 1).uleb();
  }
  return entry.unit.fail('has a member at no fixed offset');
}

/** A length that is missing, or known only at run time, reads as 0. */
function arrayLengths(array: Entry): number[] {
  const constant = (entry: Entry, name: number): number | undefined =>
    isReference(entry.attribute(name)?.form) ? undefined : entry.number(name);
  const lengths = array.children
    .filter((child) => child.tag === TAG.subrange_type)
    .map((range) => constant(range, AT.count) ?? (constant(range, AT.upper_bound) ?? -1) + 1)
    .map((length) => (length > 0 && length < 2 ** 48 ? length : 0));
  if (lengths.length > MAX_DEPTH) array.unit.fail('has an array of too many dimensions');
  return lengths.length > 0 ? lengths : [0];
}

function isReference(form: number | undefined): boolean {
  return form !== undefined && form >= FORM.ref_addr && form <= FORM.ref_udata;
}

function brackets(lengths: readonly number[]): string {
  return lengths.map((length) => `[${length || ''}]`).join('');
}

/** Writes a type as C does, around the `declarator` built so far. Parameters are left out. */
function spell(entry: Entry | undefined, declarator = '', depth = 0): string {
  const finish = (base: string): string => `${base} ${declarator}`.trim();
  if (!entry) return finish('void');
  if (depth > MAX_DEPTH) entry.unit.fail('has a type that contains itself');
  const keyword = KEYWORDS.get(entry.tag);
  if (keyword) return finish(`${keyword} ${entry.name ?? '{...}'}`);

  const inner = entry.reference(AT.type);
  const bound = declarator.startsWith('*') ? `(${declarator})` : declarator;
  const qualifier = QUALIFIERS.get(entry.tag);
  if (qualifier) {
    if (inner?.tag === TAG.pointer_type) return spell(inner, ` ${finish(qualifier)}`, depth + 1);
    const rest = spell(inner, declarator, depth + 1);
    return rest.startsWith(`${qualifier} `) ? rest : `${qualifier} ${rest}`;
  }
  switch (entry.tag) {
    case TAG.pointer_type:
      return spell(inner, `*${declarator}`, depth + 1);
    case TAG.array_type:
      return spell(inner, bound + brackets(arrayLengths(entry)), depth + 1);
    case TAG.subroutine_type:
      return spell(inner, `${bound}()`, depth + 1);
    default:
      return finish(entry.name ?? '?');
  }
}
