/** Writes the arguments of a system call as C would. The text holds no control character. */
import { hex, hexDigits } from '../../hex.ts';
import { decodeText } from '../../inspect/byte-reader.ts';
import type { CType } from '../../inspect/dwarf/types.ts';
import { type AddressSpaceReader, pageOf } from '../../inspect/guest-memory.ts';
import {
  elementOf,
  formatValue,
  membersOf,
  numberOf,
  type Value,
  valueAt,
} from '../../inspect/values.ts';
import { FRAME_BYTES } from '../../view.ts';
import type { Parameter } from './call-signatures.ts';

/** What an argument is read with. */
export interface CallContext {
  readonly args: readonly bigint[];
  /** Null until the call has returned. */
  readonly result: bigint | null;
  readonly memory: AddressSpaceReader;
  readonly openFlags: ReadonlyMap<number, string>;
  typeNamed(name: string): CType | undefined;
}

const MAX_STRING_BYTES = 128;
const MAX_BUFFER_BYTES = 32;
const MAX_ITEMS = 8;
const MAX_DEPTH = 3;
const MAX_ARGUMENT_LENGTH = 240;
/** A 64-bit number from here up is more likely an address or a mask than an amount. */
const MIN_HEX = 2n ** 31n;
const ACCESS_MODES = 3;
const ESCAPES: Record<string, string> = {
  '\n': 'n',
  '\t': 't',
  '\r': 'r',
  '\0': '0',
  '"': '"',
  '\\': '\\',
};

/** Whether an argument shows what the call has filled in, and so is read when it returns. */
export function isOutput(parameter: Parameter): boolean {
  const { kind } = parameter;
  return (
    kind === 'text' || kind === 'values' || (kind === 'buffer' && parameter.count === 'result')
  );
}

export function formatLong(value: bigint): string {
  const signed = BigInt.asIntN(64, value);
  return signed > -MIN_HEX && signed < MIN_HEX ? String(signed) : hex(BigInt.asUintN(64, value));
}

export function formatArgument(parameter: Parameter, value: bigint, context: CallContext): string {
  const { kind } = parameter;
  if (kind === 'int') return String(BigInt.asIntN(32, value));
  if (kind === 'unsigned') return String(BigInt.asUintN(32, value));
  if (kind === 'long') return formatLong(value);
  if (kind === 'openMode') return formatMode(Number(BigInt.asUintN(32, value)), context.openFlags);
  if (value === 0n) return 'NULL';
  const hasNothing = isOutput(parameter) && (context.result ?? -1n) < 0n;
  const text = hasNothing ? null : formatTarget(parameter, Number(value), context);
  if (text === null) return hex(value);
  return text.length > MAX_ARGUMENT_LENGTH ? `${text.slice(0, MAX_ARGUMENT_LENGTH)}...` : text;
}

export function escaped(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}"\\]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return `\\${ESCAPES[character] ?? (code < 256 ? `x${hexDigits(code, 2)}` : `u${hexDigits(code, 4)}`)}`;
  });
}

/** Null if it cannot be read, or its type is not known. */
function formatTarget(parameter: Parameter, address: number, context: CallContext): string | null {
  const { memory, args, result } = context;
  switch (parameter.kind) {
    case 'string':
    case 'text':
      return stringAt(memory, address, MAX_STRING_BYTES);
    case 'strings':
      return stringsAt(memory, address);
    case 'buffer': {
      const { count } = parameter;
      const length = Number(BigInt.asIntN(32, count === 'result' ? (result ?? 0n) : args[count]));
      const bytes = memory.bytes(address, Math.min(length, MAX_BUFFER_BYTES));
      return bytes && quoted(bytes, length > MAX_BUFFER_BYTES);
    }
    case 'values': {
      const { length } = parameter;
      const element = context.typeNamed(parameter.type);
      if (!element || !memory.bytes(address, 1)) return null;
      const isAlone = length === 1 && element.kind === 'struct';
      const array: CType = {
        kind: 'array',
        name: '',
        element,
        length,
        size: length * element.size,
      };
      return formatData(valueAt(isAlone ? element : array, address, memory), memory, 0);
    }
    default:
      return null;
  }
}

function quoted(bytes: Uint8Array, isCut: boolean): string {
  const text = decodeText(bytes);
  // Bytes that are no UTF-8 come back one to a character.
  const isBinary = text.length === bytes.length || text.includes('\ufffd');
  const shown = isBinary
    ? escaped(String.fromCharCode(...bytes)).replace(
        /[\xa0-\xff]/g,
        (byte) => `\\x${hexDigits(byte.charCodeAt(0))}`,
      )
    : escaped(text);
  return `"${shown}"${isCut ? '...' : ''}`;
}

/** A string may end just before a page that is not mapped. */
function stringAt(memory: AddressSpaceReader, address: number, limit: number): string | null {
  const inPage = pageOf(address) + FRAME_BYTES - address;
  const bytes = memory.bytes(address, limit) ?? memory.bytes(address, Math.min(limit, inPage));
  const end = bytes?.indexOf(0) ?? -1;
  return bytes && quoted(end < 0 ? bytes : bytes.subarray(0, end), end < 0);
}

function stringsAt(memory: AddressSpaceReader, address: number): string | null {
  const items: string[] = [];
  while (items.length < MAX_ITEMS) {
    const pointer = memory.unsigned(address + 8 * items.length, 8);
    if (pointer === null && items.length === 0) return null;
    if (pointer === 0n) return `[${items.join(', ')}]`;
    if (pointer === null) break;
    items.push(stringAt(memory, Number(pointer), MAX_BUFFER_BYTES) ?? hex(pointer));
  }
  return `[${items.join(', ')}, ...]`;
}

function formatData(value: Value, memory: AddressSpaceReader, depth: number): string {
  const { type, address } = value;
  const listed = (items: string[], count: number): string =>
    [...items, ...(count > items.length ? ['...'] : [])].join(', ');
  const shown = depth < MAX_DEPTH ? MAX_ITEMS : 0;
  if (type.kind === 'struct' || type.kind === 'union') {
    const members = membersOf(value);
    const items = members
      .slice(0, shown)
      .map((each) => `${escaped(each.name)}=${formatData(each.value, memory, depth + 1)}`);
    return `{${listed(items, members.length)}}`;
  }
  if (type.kind === 'array') {
    if (type.element.kind === 'integer' && type.element.character && address !== null)
      return stringAt(memory, address, Math.min(type.length, MAX_BUFFER_BYTES)) ?? '?';
    const items = Array.from({ length: Math.min(type.length, shown) }, (_, index) =>
      formatData(elementOf(value, index) ?? value, memory, depth + 1),
    );
    return `[${listed(items, type.length)}]`;
  }
  const number = numberOf(value);
  const text =
    type.kind === 'pointer' && number !== null ? hex(number) : formatValue(value, memory);
  return typeof text === 'string' ? escaped(text) : '?';
}

function formatMode(mode: number, flags: ReadonlyMap<number, string>): string {
  const access = flags.get(mode & ACCESS_MODES);
  if (access === undefined) return String(mode);
  const set = [...flags].filter(([bits]) => bits > ACCESS_MODES && (mode & bits) === bits);
  const rest = set.reduce((left, [bits]) => left & ~bits, mode & ~ACCESS_MODES) >>> 0;
  return [access, ...set.map(([, name]) => name), ...(rest ? [hex(rest)] : [])].join('|');
}
