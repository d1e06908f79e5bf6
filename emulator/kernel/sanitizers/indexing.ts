/**
 * Finds the instructions that index a global array. Nothing lies between an unchanged kernel's
 * variables, so only the way in which an address was made tells which one it is meant for.
 */

import type { Instruction } from '../../cpu/decode.ts';
import { codeOf, RA } from '../../inspect/code-scan.ts';
import type { ElfFile, ElfSymbol } from '../../inspect/elf.ts';
import { RAM_BASE } from '../../view.ts';
import type { Part, Variables } from '../variables.ts';

/** A constant, or with `isIndexed` a constant address plus something. `base` is the address first made. */
interface Known {
  readonly constant: number;
  readonly base: number;
  readonly isIndexed: boolean;
}
/** `difference` has an address subtracted in it, so adding it to one array may lead to another. */
type Value = Known | 'unknown' | 'difference';

const CALLER_SAVED = [1, 5, 6, 7, 10, 11, 12, 13, 14, 15, 16, 17, 28, 29, 30, 31];
const MAX_VISITS = 20_000;

export type ArrayPart = Part & { readonly type: { readonly kind: 'array' } };

export const isArray = (part: Part): part is ArrayPart => part.type.kind === 'array';

/**
 * The variable that each instruction indexes, by the instruction's address. Which member of a
 * structure is meant cannot be told, since GCC may add its offset to the index.
 */
export function findIndexing(elf: ElfFile, variables: Variables): Map<number, Part> {
  const known = new Map<number, Part[]>();
  const partsAt = (address: number): Part[] => {
    if (!known.has(address)) known.set(address, variables.partsAt(address));
    return known.get(address) ?? [];
  };
  const arrayAt = (address: number): Part | undefined => partsAt(address).find(isArray);
  const found = new Map<number, Part>();
  for (const symbol of elf.symbols.filter(({ kind }) => kind === 'function')) {
    for (const [address, { constant, base, isIndexed }] of addressesIn(elf, symbol, arrayAt)) {
      const variable = isIndexed ? partsAt(constant).at(0) : undefined;
      if (!variable) continue;
      // In `a[i - 1]` the compiler may have moved the constant, and it is then in another variable.
      const array = arrayAt(constant);
      const isInFirst =
        !array || !isArray(array) || constant < array.address + array.type.element.size;
      if (isInFirst && base < variable.address + variable.type.size) found.set(address, variable);
    }
  }
  return found;
}

/** What is known of the address of each access in a function, by the usual data-flow analysis. */
function addressesIn(
  elf: ElfFile,
  symbol: ElfSymbol,
  arrayAt: (address: number) => Part | undefined,
): [number, Known][] {
  const code = new Map(codeOf(elf, symbol));
  const before = new Map<number, readonly Value[]>();
  const pending: number[] = [];
  const merge = (a: Value, b: Value): Value => {
    if (typeof a === 'string' || typeof b === 'string')
      return a === 'difference' || b === 'difference' ? 'difference' : 'unknown';
    if (a.constant === b.constant) return a.isIndexed || !b.isIndexed ? a : b;
    // A pointer that walks through an array is that array with an index.
    const array = a.constant >= RAM_BASE ? arrayAt(a.constant) : undefined;
    if (!array || array.address !== arrayAt(b.constant)?.address) return 'unknown';
    const lower = a.constant < b.constant ? a : b;
    return lower.isIndexed ? lower : { ...lower, isIndexed: true };
  };
  const reach = (address: number, values: readonly Value[]): void => {
    const old = before.get(address);
    const merged = old?.map((value, index) => merge(value, values[index])) ?? values;
    if (!code.has(address) || old?.every((value, index) => value === merged[index])) return;
    before.set(address, merged);
    pending.push(address);
  };

  reach(symbol.address, new Array<Value>(32).fill('unknown'));
  for (let visits = 0, at = pending.pop(); at !== undefined; at = pending.pop()) {
    if (++visits > MAX_VISITS) return [];
    const instruction = code.get(at) as Instruction;
    const { meaning, rd, imm, length } = instruction;
    const values = [...(before.get(at) ?? [])];
    if (rd !== 0) values[rd] = resultOf(instruction, at, values);
    const isJump = meaning.kind === 'jal' || meaning.kind === 'jalr';
    if (isJump && rd === RA) for (const register of CALLER_SAVED) values[register] = 'unknown';
    if (meaning.kind === 'branch' || (meaning.kind === 'jal' && rd === 0)) reach(at + imm, values);
    if (!isJump || rd === RA) reach(at + length, values);
  }
  return [...before].flatMap(([at, values]) => {
    const { meaning, rs1, imm } = code.get(at) as Instruction;
    const value = values[rs1];
    if (!('size' in meaning) || typeof value === 'string') return [];
    return [[at, { ...value, constant: value.constant + imm }]];
  });
}

function resultOf(
  { name, meaning, rs1, rs2, imm }: Instruction,
  pc: number,
  values: readonly Value[],
): Value {
  const constant = (value: number): Known => ({ constant: value, base: 0, isIndexed: false });
  const [a, b] = [rs1, rs2].map((index) => (index === 0 ? constant(0) : values[index]));
  const isAddress = (value: Value): value is Known =>
    typeof value !== 'string' && value.constant >= RAM_BASE;
  if (name === 'auipc' || name === 'lui') return constant(imm + (name === 'lui' ? 0 : pc));
  if (meaning.kind !== 'alu') return 'unknown';
  if (a === 'difference' || b === 'difference') return 'difference';
  if (name === 'addi' && a !== 'unknown')
    return {
      ...a,
      constant: a.constant + imm,
      base: a.base || (isAddress(a) ? a.constant + imm : 0),
    };
  if (name === 'sub' && isAddress(b)) return 'difference';
  if (name !== 'add') return 'unknown';
  const [pointer, offset] = isAddress(a) ? [a, b] : [b, a];
  if (!isAddress(pointer) || isAddress(offset)) return 'unknown';
  if (offset === 'unknown') return { ...pointer, isIndexed: true };
  return { ...pointer, constant: pointer.constant + (offset as Known).constant };
}
