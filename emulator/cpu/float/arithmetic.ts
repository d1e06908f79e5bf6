/**
 * Arithmetic on exact values. Nothing here rounds: a result is exact, or else so close that it rounds
 * as the exact one would in either format. An invalid operation gives a signaling NaN.
 */
import { finite, isNaN, isZero, type Real } from './format.ts';
import { bitLength, type Environment, Flag, Rounding } from './rounding.ts';

const QUIET: Real = { kind: 'quiet', negative: false, significand: 0n, exponent: 0 };
const INVALID: Real = { ...QUIET, kind: 'signaling' };
/** More than a double's precision and the two bits after it. */
const WORKING_BITS = 56;

function infinite(negative: boolean): Real {
  return { ...QUIET, kind: 'infinite', negative };
}

/** What an operation gives if either operand is a NaN. */
function nanOf(a: Real, b: Real): Real | undefined {
  if (a.kind === 'signaling' || b.kind === 'signaling') return INVALID;
  return isNaN(a) || isNaN(b) ? QUIET : undefined;
}

/** A truncated result gets one more bit, which is set if anything was lost. */
function truncated(negative: boolean, units: bigint, exponent: number, isExact: boolean): Real {
  return finite(negative, 2n * units + (isExact ? 0n : 1n), exponent - 1);
}

export function negate(a: Real): Real {
  return { ...a, negative: !a.negative };
}

export function add(a: Real, b: Real, { mode }: Environment): Real {
  const nan = nanOf(a, b);
  if (nan) return nan;
  if (a.kind === 'infinite')
    return b.kind === 'infinite' && a.negative !== b.negative ? INVALID : a;
  if (b.kind === 'infinite') return b;
  const exponent = Math.min(a.exponent, b.exponent);
  const units = (term: Real): bigint =>
    (term.negative ? -term.significand : term.significand) << BigInt(term.exponent - exponent);
  const sum = units(a) + units(b);
  if (sum !== 0n) return finite(sum < 0n, sum < 0n ? -sum : sum, exponent);
  return finite(a.negative === b.negative ? a.negative : mode === Rounding.down, 0n, 0);
}

export function multiply(a: Real, b: Real): Real {
  const nan = nanOf(a, b);
  if (nan) return nan;
  const negative = a.negative !== b.negative;
  if (a.kind === 'infinite' || b.kind === 'infinite')
    return isZero(a) || isZero(b) ? INVALID : infinite(negative);
  return finite(negative, a.significand * b.significand, a.exponent + b.exponent);
}

export function divide(a: Real, b: Real, environment: Environment): Real {
  const nan = nanOf(a, b);
  if (nan) return nan;
  const negative = a.negative !== b.negative;
  if (a.kind === 'infinite') return b.kind === 'infinite' ? INVALID : infinite(negative);
  if (b.kind === 'infinite') return finite(negative, 0n, 0);
  if (isZero(b)) {
    if (isZero(a)) return INVALID;
    environment.flags |= Flag.DZ;
    return infinite(negative);
  }
  const shift = WORKING_BITS + bitLength(b.significand);
  const dividend = a.significand << BigInt(shift);
  const quotient = dividend / b.significand;
  const isExact = quotient * b.significand === dividend;
  return truncated(negative, quotient, a.exponent - shift - b.exponent, isExact);
}

export function squareRoot(a: Real): Real {
  if (isNaN(a) || isZero(a)) return a;
  if (a.negative) return INVALID;
  if (a.kind === 'infinite') return a;
  const shift = 2 * WORKING_BITS + (a.exponent & 1);
  const square = a.significand << BigInt(shift);
  // From above, Newton's method falls until it reaches the root's whole part.
  let root = 1n << BigInt(Math.ceil(bitLength(square) / 2));
  while (root * root > square) root = (root + square / root) >> 1n;
  return truncated(false, root, (a.exponent - shift) / 2, root * root === square);
}
