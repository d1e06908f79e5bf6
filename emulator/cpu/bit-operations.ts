/** Zba, Zbb, Zbc and Zbs. As in `alu.ts`, operands are unsigned and results may need truncating. */
import { ATOMICS } from './alu.ts';

export type BitOperation = keyof typeof BIT_OPERATIONS;

const word = (value: bigint): bigint => BigInt.asUintN(32, value);
const bit = (index: bigint): bigint => 1n << (index & 63n);
const digits = (value: bigint, width: number): string =>
  BigInt.asUintN(width, value).toString(2).padStart(width, '0');

const leadingZeros = (value: bigint, width: number): bigint =>
  BigInt(`${digits(value, width)}1`.indexOf('1'));
const trailingZeros = (value: bigint, width: number): bigint =>
  BigInt(width - `1${digits(value, width)}`.lastIndexOf('1'));
const ones = (value: bigint, width: number): bigint =>
  BigInt(digits(value, width).replaceAll('0', '').length);

function rotateRight(value: bigint, amount: bigint, width: number): bigint {
  const [bits, size] = [BigInt.asUintN(width, value), BigInt(width)];
  return BigInt.asIntN(width, ((bits << size) | bits) >> (amount & (size - 1n)));
}

function carrylessProduct(a: bigint, b: bigint): bigint {
  let product = 0n;
  for (let index = 0n; index < 64n; index++) if (b & bit(index)) product ^= a << index;
  return product;
}

/** `place` puts a byte, given its distance in bits from the low end, into the result. */
function eachByte(value: bigint, place: (byte: bigint, shift: bigint) => bigint): bigint {
  let result = 0n;
  for (let shift = 0n; shift < 64n; shift += 8n) result |= place((value >> shift) & 0xffn, shift);
  return result;
}

export const BIT_OPERATIONS = {
  'add.uw': (a, b) => word(a) + b,
  sh1add: (a, b) => (a << 1n) + b,
  sh2add: (a, b) => (a << 2n) + b,
  sh3add: (a, b) => (a << 3n) + b,
  'sh1add.uw': (a, b) => (word(a) << 1n) + b,
  'sh2add.uw': (a, b) => (word(a) << 2n) + b,
  'sh3add.uw': (a, b) => (word(a) << 3n) + b,
  'slli.uw': (a, b) => word(a) << b,

  andn: (a, b) => a & ~b,
  orn: (a, b) => a | ~b,
  xnor: (a, b) => ~(a ^ b),
  clz: (a) => leadingZeros(a, 64),
  clzw: (a) => leadingZeros(a, 32),
  ctz: (a) => trailingZeros(a, 64),
  ctzw: (a) => trailingZeros(a, 32),
  cpop: (a) => ones(a, 64),
  cpopw: (a) => ones(a, 32),
  min: ATOMICS.min,
  minu: ATOMICS.minu,
  max: ATOMICS.max,
  maxu: ATOMICS.maxu,
  'sext.b': (a) => BigInt.asIntN(8, a),
  'sext.h': (a) => BigInt.asIntN(16, a),
  'zext.h': (a) => BigInt.asUintN(16, a),
  rol: (a, b) => rotateRight(a, -b, 64),
  rolw: (a, b) => rotateRight(a, -b, 32),
  ror: (a, b) => rotateRight(a, b, 64),
  rorw: (a, b) => rotateRight(a, b, 32),
  'orc.b': (a) => eachByte(a, (byte, shift) => (byte === 0n ? 0n : 0xffn << shift)),
  rev8: (a) => eachByte(a, (byte, shift) => byte << (56n - shift)),

  clmul: carrylessProduct,
  clmulh: (a, b) => carrylessProduct(a, b) >> 64n,
  clmulr: (a, b) => carrylessProduct(a, b) >> 63n,

  bclr: (a, b) => a & ~bit(b),
  bext: (a, b) => (a >> (b & 63n)) & 1n,
  binv: (a, b) => a ^ bit(b),
  bset: (a, b) => a | bit(b),
} satisfies Record<string, (a: bigint, b: bigint) => bigint>;
