/** What each instruction of F and D computes, from the bits of its operands. */
import { add, divide, multiply, negate, squareRoot } from './arithmetic.ts';
import { DOUBLE, finite, type FloatFormat, isNaN, isZero, type Real, SINGLE } from './format.ts';
import { type Environment, Flag, round, Rounding, roundToInteger } from './rounding.ts';

/**
 * Operands are whole registers, of either file. A floating-point result is not yet boxed, and an
 * integer may need truncating.
 */
type Operation = (
  format: FloatFormat,
  environment: Environment,
  a: bigint,
  b: bigint,
  c: bigint,
) => bigint;

export type FloatOperation = keyof typeof FLOAT_OPERATIONS;

function valueOf(format: FloatFormat, register: bigint): Real {
  return format.unpack(format.unboxed(register));
}

/** Every NaN comes out as the canonical one. */
function resultOf(format: FloatFormat, value: Real, environment: Environment): bigint {
  if (value.kind === 'signaling') environment.flags |= Flag.NV;
  return isNaN(value) ? format.canonicalNaN : round(format, value, environment);
}

const wide = new BigUint64Array(1);
const [double, single] = [new Float64Array(wide.buffer), new Float32Array(wide.buffer)];

export function toNumber(format: FloatFormat, register: bigint): number {
  wide[0] = format.unboxed(register);
  return format === DOUBLE ? double[0] : single[0];
}

/**
 * The host rounds to nearest even, and rounding its double again gives the right single. So once
 * `NX` is set, its result is all there is to know, unless that is near the ends of the format.
 */
function binary(
  exact: (a: Real, b: Real, environment: Environment) => Real,
  onHost: (a: number, b: number) => number,
): Operation {
  return (format, environment, a, b) => {
    if (environment.mode === Rounding.nearestEven && environment.flags & Flag.NX) {
      const result = onHost(toNumber(format, a), toNumber(format, b));
      const limit = format === DOUBLE ? 2 ** 1000 : 2 ** 120;
      if (Math.abs(result) < limit && Math.abs(result) > 1 / limit) {
        wide[0] = 0n;
        (format === DOUBLE ? double : single)[0] = result;
        return wide[0];
      }
    }
    return resultOf(
      format,
      exact(valueOf(format, a), valueOf(format, b), environment),
      environment,
    );
  };
}

/** The product is not rounded. */
function fused(negatesProduct: boolean, negatesAddend: boolean): Operation {
  return (format, environment, a, b, c) => {
    const [product, addend] = [
      multiply(valueOf(format, a), valueOf(format, b)),
      valueOf(format, c),
    ];
    const sum = add(
      negatesProduct ? negate(product) : product,
      negatesAddend ? negate(addend) : addend,
      environment,
    );
    return resultOf(format, sum, environment);
  };
}

/** Only the sign changes, even of a NaN. */
function withSign(sign: (a: bigint, b: bigint) => bigint): Operation {
  return (format, _environment, a, b) => {
    const [own, other] = [format.unboxed(a), format.unboxed(b)];
    return (own & ~format.signBit) | (sign(own, other) & format.signBit);
  };
}

function isSignaling(format: FloatFormat, register: bigint): boolean {
  return valueOf(format, register).kind === 'signaling';
}

/** Comparing needs no rounding, so the host does it. */
function comparison(holds: (a: number, b: number) => boolean, isQuiet: boolean): Operation {
  return (format, environment, a, b) => {
    const [left, right] = [toNumber(format, a), toNumber(format, b)];
    const hasNaN = Number.isNaN(left) || Number.isNaN(right);
    if (hasNaN && (!isQuiet || isSignaling(format, a) || isSignaling(format, b)))
      environment.flags |= Flag.NV;
    return holds(left, right) ? 1n : 0n;
  };
}

/** A number is chosen over a NaN. Like `Math.min`, RISC-V takes -0 to be less than +0. */
function extreme(choose: (a: number, b: number) => number): Operation {
  return (format, environment, a, b) => {
    if (isSignaling(format, a) || isSignaling(format, b)) environment.flags |= Flag.NV;
    const [left, right] = [toNumber(format, a), toNumber(format, b)];
    if (Number.isNaN(left)) return Number.isNaN(right) ? format.canonicalNaN : format.unboxed(b);
    return format.unboxed(Number.isNaN(right) || Object.is(choose(left, right), left) ? a : b);
  };
}

/** A word is sign-extended, even an unsigned one. */
function toInteger(bits: 32 | 64, signed: boolean): Operation {
  return (format, environment, a) =>
    BigInt.asIntN(bits, roundToInteger(valueOf(format, a), bits, signed, environment));
}

function fromInteger(bits: 32 | 64, signed: boolean): Operation {
  return (format, environment, a) => {
    const integer = signed ? BigInt.asIntN(bits, a) : BigInt.asUintN(bits, a);
    return round(format, finite(integer < 0n, integer < 0n ? -integer : integer, 0), environment);
  };
}

/** Bits 0 to 7 run from minus infinity to infinity, and bits 8 and 9 are the NaNs. */
function classify(format: FloatFormat, value: Real): number {
  if (isNaN(value)) return value.kind === 'signaling' ? 8 : 9;
  let distance = value.significand < format.leadingBit ? 1 : 2;
  if (isZero(value)) distance = 0;
  if (value.kind === 'infinite') distance = 3;
  return value.negative ? 3 - distance : 4 + distance;
}

export const FLOAT_OPERATIONS = {
  add: binary(add, (a, b) => a + b),
  sub: binary(
    (a, b, environment) => add(a, negate(b), environment),
    (a, b) => a - b,
  ),
  mul: binary(multiply, (a, b) => a * b),
  div: binary(divide, (a, b) => a / b),
  sqrt: (format, environment, a) => resultOf(format, squareRoot(valueOf(format, a)), environment),
  madd: fused(false, false),
  msub: fused(false, true),
  nmsub: fused(true, false),
  nmadd: fused(true, true),
  sgnj: withSign((_, b) => b),
  sgnjn: withSign((_, b) => ~b),
  sgnjx: withSign((a, b) => a ^ b),
  min: extreme(Math.min),
  max: extreme(Math.max),
  eq: comparison((a, b) => a === b, true),
  lt: comparison((a, b) => a < b, false),
  le: comparison((a, b) => a <= b, false),
  class: (format, _environment, a) => 1n << BigInt(classify(format, valueOf(format, a))),
  toW: toInteger(32, true),
  toWU: toInteger(32, false),
  toL: toInteger(64, true),
  toLU: toInteger(64, false),
  fromW: fromInteger(32, true),
  fromWU: fromInteger(32, false),
  fromL: fromInteger(64, true),
  fromLU: fromInteger(64, false),
  fromOther: (format, environment, a) =>
    resultOf(format, valueOf(format === SINGLE ? DOUBLE : SINGLE, a), environment),
  // Moves copy bits, whether or not they are boxed.
  toBits: (format, _environment, a) => BigInt.asIntN(8 * format.bytes, a),
  fromBits: (format, _environment, a) => BigInt.asUintN(8 * format.bytes, a),
} satisfies Record<string, Operation>;
