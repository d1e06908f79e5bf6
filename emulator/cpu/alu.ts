/** Arithmetic as in the specification. Operands are unsigned; results may need truncating. */

const signed = (value: bigint): bigint => BigInt.asIntN(64, value);
const word = (value: bigint): bigint => BigInt.asIntN(32, value);
const unsignedWord = (value: bigint): bigint => BigInt.asUintN(32, value);

// Division never traps. The overflowing case comes out right once truncated.
const quotient = (a: bigint, b: bigint): bigint => (b === 0n ? -1n : a / b);
const remainder = (a: bigint, b: bigint): bigint => (b === 0n ? a : a % b);

type Operations<Result> = Record<string, (a: bigint, b: bigint) => Result>;

export type AluOperation = keyof typeof ALU;
export type Condition = keyof typeof CONDITIONS;
export type AtomicOperation = keyof typeof ATOMICS;

export const ALU = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  sll: (a, b) => a << (b & 63n),
  slt: (a, b) => (signed(a) < signed(b) ? 1n : 0n),
  sltu: (a, b) => (a < b ? 1n : 0n),
  xor: (a, b) => a ^ b,
  srl: (a, b) => a >> (b & 63n),
  sra: (a, b) => signed(a) >> (b & 63n),
  or: (a, b) => a | b,
  and: (a, b) => a & b,
  mul: (a, b) => a * b,
  mulh: (a, b) => (signed(a) * signed(b)) >> 64n,
  mulhsu: (a, b) => (signed(a) * b) >> 64n,
  mulhu: (a, b) => (a * b) >> 64n,
  div: (a, b) => quotient(signed(a), signed(b)),
  divu: quotient,
  rem: (a, b) => remainder(signed(a), signed(b)),
  remu: remainder,
  addw: (a, b) => word(a + b),
  subw: (a, b) => word(a - b),
  sllw: (a, b) => word(a << (b & 31n)),
  srlw: (a, b) => word(unsignedWord(a) >> (b & 31n)),
  sraw: (a, b) => word(a) >> (b & 31n),
  mulw: (a, b) => word(a * b),
  divw: (a, b) => word(quotient(word(a), word(b))),
  divuw: (a, b) => word(quotient(unsignedWord(a), unsignedWord(b))),
  remw: (a, b) => word(remainder(word(a), word(b))),
  remuw: (a, b) => word(remainder(unsignedWord(a), unsignedWord(b))),
} satisfies Operations<bigint>;

export const CONDITIONS = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => signed(a) < signed(b),
  ge: (a, b) => signed(a) >= signed(b),
  ltu: (a, b) => a < b,
  geu: (a, b) => a >= b,
} satisfies Operations<boolean>;

/** Word operands come sign-extended, which keeps both their signed and their unsigned order. */
export const ATOMICS = {
  swap: (_, b) => b,
  add: ALU.add,
  xor: ALU.xor,
  and: ALU.and,
  or: ALU.or,
  min: (a, b) => (signed(a) < signed(b) ? a : b),
  max: (a, b) => (signed(a) > signed(b) ? a : b),
  minu: (a, b) => (a < b ? a : b),
  maxu: (a, b) => (a > b ? a : b),
} satisfies Operations<bigint>;

/** Extends the low `size` bytes of a value to an unsigned 64-bit one. */
export function signExtend(value: bigint, size: number): bigint {
  return size === 8 ? value : BigInt.asUintN(64, BigInt.asIntN(size * 8, value));
}
