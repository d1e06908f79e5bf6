/** C values in a stopped program: reading them, taking them apart and writing them as text. */

import { hex } from '../hex.ts';
import { decodeText } from './byte-reader.ts';
import type { Variable } from './dwarf/debug-info.ts';
import type { ExpressionContext, Piece } from './dwarf/expression.ts';
import type { CType } from './dwarf/types.ts';
import type { AddressSpaceReader } from './guest-memory.ts';

export interface Value {
  readonly type: CType;
  /** Null when it is not in memory as a whole. */
  readonly address: number | null;
  /** A local that the program has not given a value yet. It has no bits. */
  readonly isUnassigned?: boolean;
  /** Some of its bits, the lowest first. Null if one is optimised out or cannot be read. */
  bits(offset: number, length: number): bigint | null;
}

/** The point in a program at which a variable is read. */
export interface Viewpoint {
  /** The address in the program whose scopes and locations apply. */
  readonly address: number;
  readonly context: ExpressionContext;
}

export interface MissingValue {
  readonly code: 'optimisedOut' | 'unreadable' | 'unassigned' | 'maybeUnassigned';
}

const MAX_TEXT = 200;

export function extractBits(value: bigint | null, offset: number, length: number): bigint | null {
  return value === null ? null : BigInt.asUintN(length, value >> BigInt(offset));
}

function pieceBits(
  piece: Piece,
  context: ExpressionContext,
  offset: number,
  length: number,
): bigint | null {
  if (piece.kind === 'missing') return null;
  if (piece.kind === 'value') return extractBits(piece.value, offset, length);
  if (piece.kind === 'register')
    return extractBits(context.register(piece.register), offset, length);
  const size = Math.ceil(((offset % 8) + length) / 8);
  const stored = context.read(piece.address + BigInt(Math.floor(offset / 8)), size);
  return extractBits(stored, offset % 8, length);
}

export function readVariable(variable: Variable, { address, context }: Viewpoint): Value {
  const pieces = variable.locate(address, context);
  const [first] = pieces;
  return {
    type: variable.type,
    address: first.kind === 'memory' && first.bits === null ? Number(first.address) : null,
    bits(offset, length) {
      let value = 0n;
      let done = 0;
      let start = 0;
      for (const piece of pieces) {
        const end = start + (piece.bits ?? Infinity);
        const step = Math.min(length - done, end - offset - done);
        if (step > 0) {
          const part = pieceBits(piece, context, offset + done - start, step);
          if (part === null) return null;
          value |= part << BigInt(done);
          done += step;
        }
        start = end;
      }
      return done === length ? value : null;
    },
  };
}

export function valueAt(type: CType, address: number, memory: AddressSpaceReader): Value {
  const bits = (offset: number, length: number): bigint | null => {
    const size = Math.ceil(((offset % 8) + length) / 8);
    return extractBits(memory.unsigned(address + Math.floor(offset / 8), size), offset % 8, length);
  };
  return { type, address, bits };
}

export function isScalar({ kind }: CType): boolean {
  return kind === 'integer' || kind === 'enum' || kind === 'pointer';
}

/** A scalar's value, with its sign. */
export function numberOf({ type, bits }: Value): bigint | null {
  if (!isScalar(type)) return null;
  const value = bits(0, type.size * 8);
  const signed = 'signed' in type && type.signed;
  return value !== null && signed ? BigInt.asIntN(type.size * 8, value) : value;
}

function part(whole: Value, type: CType, offset: number): Value {
  return {
    type,
    address: whole.address === null ? null : whole.address + offset,
    isUnassigned: whole.isUnassigned,
    bits: (first, length) => whole.bits(offset * 8 + first, length),
  };
}

export function elementOf(array: Value, index: number): Value | undefined {
  if (array.type.kind !== 'array') return undefined;
  return part(array, array.type.element, index * array.type.element.size);
}

export function membersOf(whole: Value): { name: string; value: Value }[] {
  if (whole.type.kind !== 'struct' && whole.type.kind !== 'union') return [];
  return whole.type.members().map(({ name, type, offset, bits: field }) => {
    if (!field) return { name, value: part(whole, type, offset) };
    const bits = (first: number, length: number): bigint | null => {
      const stored = whole.bits(offset * 8 + field.offset, field.size);
      const signed = stored !== null && 'signed' in type && type.signed;
      return extractBits(signed ? BigInt.asIntN(field.size, stored) : stored, first, length);
    };
    return { name, value: { type, address: null, isUnassigned: whole.isUnassigned, bits } };
  });
}

export function dereference(pointer: Value, memory: AddressSpaceReader): Value | undefined {
  const address = numberOf(pointer);
  if (pointer.type.kind !== 'pointer' || !address) return undefined;
  return valueAt(pointer.type.target(), Number(address), memory);
}

function isCharacter(type: CType): boolean {
  return type.kind === 'integer' && type.character;
}

function quoted(text: Value, limit: number): string | null {
  const bytes: number[] = [];
  while (bytes.length < Math.min(limit, MAX_TEXT)) {
    const byte = text.bits(bytes.length * 8, 8);
    if (byte === null && bytes.length === 0) return null;
    if (!byte) break;
    bytes.push(Number(byte));
  }
  return JSON.stringify(decodeText(Uint8Array.from(bytes)));
}

function floatOf({ type, bits }: Value): number | null {
  const stored = type.size === 4 || type.size === 8 ? bits(0, type.size * 8) : null;
  if (stored === null) return null;
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, stored, true);
  return type.size === 4 ? view.getFloat32(0, true) : view.getFloat64(0, true);
}

/** One line. An aggregate other than a string is left for `membersOf` or `elementOf` to open. */
export function formatValue(value: Value, memory: AddressSpaceReader): string | MissingValue {
  const { type } = value;
  if (value.isUnassigned) return { code: 'unassigned' };
  const absent: MissingValue = { code: value.address === null ? 'optimisedOut' : 'unreadable' };
  const number = numberOf(value);
  switch (type.kind) {
    case 'integer':
      return number?.toString() ?? absent;
    case 'enum':
      return number === null ? absent : (type.names.get(Number(number)) ?? String(number));
    case 'float':
      return floatOf(value)?.toString() ?? absent;
    case 'pointer': {
      if (number === null) return absent;
      const target = dereference(value, memory);
      const text = target && isCharacter(target.type) ? quoted(target, MAX_TEXT) : null;
      return text === null ? hex(number) : `${hex(number)} ${text}`;
    }
    case 'array':
      return isCharacter(type.element) ? (quoted(value, type.length) ?? absent) : '[…]';
    case 'struct':
    case 'union':
      return '{…}';
    default:
      return type.name;
  }
}
