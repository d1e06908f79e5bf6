/** C values, in the protocol's types. */
import { namedMembersOf } from '../../../../emulator/debug/values/expression.ts';
import type { Names } from '../../../../emulator/debug/values/names.ts';
import { hex } from '../../../../emulator/hex.ts';
import type { CType } from '../../../../emulator/inspect/dwarf/types.ts';
import { TABLE_ENTRIES } from '../../../../emulator/inspect/guest-memory.ts';
import {
  dereference,
  elementOf,
  formatValue,
  numberOf,
  type Value,
  valueAt,
} from '../../../../emulator/inspect/values.ts';
import { CHILDREN_PAGE } from '../../../protocol/debug-constants.ts';
import type { Variable } from '../../../protocol/debug.ts';
import { explain } from '../../explain/emulator.ts';
import { describeAddress, describePte } from './decoding.ts';

interface Child {
  readonly name: string;
  readonly expression: string;
  readonly value: Value;
}

interface Children {
  readonly count: number;
  at(index: number): Child;
}

/** Up to here a 64-bit number is more likely a count than an address, and is shown in decimal. */
const MAX_COUNT = 4095n;

export function describeVariable({ name, expression, value }: Child, names: Names): Variable {
  const { type, address } = value;
  const isAddress =
    Number.isInteger(address) && address !== null && address >= 0 && address < 2 ** 64;
  const isDoubtful = !value.isUnassigned && names.isDoubtful(expression);
  return {
    name,
    expression,
    type: type.name,
    ...formatsOf(value, names),
    ...(isDoubtful && { note: explain({ code: 'maybeUnassigned' }) }),
    childCount: childrenOf(expression, value, names)?.count ?? 0,
    address: isAddress ? hex(BigInt(address)) : null,
  };
}

export function describeChildren(
  expression: string,
  value: Value,
  start: number,
  names: Names,
): Variable[] {
  const children = childrenOf(expression, value, names);
  if (!children) return [];
  const length = Math.max(0, Math.min(CHILDREN_PAGE, children.count - start));
  return Array.from({ length }, (_, index) => describeVariable(children.at(start + index), names));
}

function isPte({ name }: CType): boolean {
  return /\bpte_t$/.test(name);
}

/** Control characters in octal, where JSON has `\u0005`. */
function withCEscapes(text: string): string {
  return text.replace(/\\(?:\\|u00([\da-f]{2}))/g, (escape, code?: string) =>
    code === undefined ? escape : `\\${parseInt(code, 16).toString(8).padStart(3, '0')}`,
  );
}

function formatsOf(value: Value, names: Names): Pick<Variable, 'value' | 'note'> {
  const { type } = value;
  const text = withCEscapes(explain(formatValue(value, names.memory)));
  const number = numberOf(value);
  if (type.kind === 'function' && value.address !== null)
    return { value: hex(value.address), note: null };
  if (number === null || type.kind === 'enum') return { value: text, note: null };
  if (type.kind === 'pointer') {
    const target = dereference(value, names.memory);
    const entry =
      target && isPte(target.type) && type.name !== 'pagetable_t' ? numberOf(target) : null;
    const note =
      entry === null ? describeAddress(names.call.program?.elf, number) : describePte(entry);
    return { value: text, note: number === 0n ? null : note };
  }
  const bits = hex(BigInt.asUintN(8 * type.size, number));
  if (isPte(type)) return { value: bits, note: describePte(number) };
  if (type.kind === 'integer' && type.character && number >= 0x20n && number < 0x7fn)
    return { value: text, note: `'${String.fromCharCode(Number(number))}'` };
  const isWord = type.kind === 'integer' && type.size === 8 && !type.signed;
  if (isWord && number > MAX_COUNT) return { value: bits, note: text };
  return { value: text, note: number < 0n || number > 9n ? bits : null };
}

function childrenOf(expression: string, value: Value, names: Names): Children | undefined {
  const { type } = value;
  if (value.isUnassigned) return undefined;
  const base = /^[$\w]+(\.\w+|->\w+|\[\d+\])*$/.test(expression) ? expression : `(${expression})`;
  const membersIn = (whole: Value, operator: string): Children => {
    const members = namedMembersOf(whole);
    const at = (index: number): Child => {
      const member = members[index];
      return { ...member, expression: base + operator + member.name };
    };
    return { count: members.length, at };
  };
  if (type.kind === 'struct' || type.kind === 'union') return membersIn(value, '.');
  if (type.kind === 'array') {
    const at = (index: number): Child => {
      const element = elementOf(value, index) as Value;
      return { name: `[${index}]`, expression: `${base}[${index}]`, value: element };
    };
    return { count: type.length, at };
  }

  const target = dereference(value, names.memory);
  if (!target || target.address === null) return undefined;
  if (target.type.size === 0 || target.type.kind === 'function') return undefined;
  if (target.type.kind === 'struct' || target.type.kind === 'union') return membersIn(target, '->');
  const pte = type.name === 'pagetable_t' ? names.type('pte_t') : undefined;
  if (!pte)
    return { count: 1, at: () => ({ name: `*${base}`, expression: `*${base}`, value: target }) };
  const table = target.address;
  const at = (index: number): Child => {
    const entry = valueAt(pte, table + 8 * index, names.memory);
    return { name: `[${index}]`, expression: `((pte_t *)${base})[${index}]`, value: entry };
  };
  return { count: TABLE_ENTRIES, at };
}
