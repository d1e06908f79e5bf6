/** Turns an exact value into the nearest that a format or an integer can hold. */
import type { FloatFormat, Real } from './format.ts';

/** The values of `frm`, and of an instruction's `rm` field. */
export enum Rounding {
  nearestEven = 0,
  towardZero = 1,
  down = 2,
  up = 3,
  nearestAway = 4,
  /** In an instruction: whatever `frm` says. */
  dynamic = 7,
}

/** The bits of `fflags`. */
export enum Flag {
  NX = 1,
  UF = 2,
  OF = 4,
  DZ = 8,
  NV = 16,
}

/** What an operation reads and changes apart from its operands. */
export interface Environment {
  mode: Rounding;
  flags: number;
}

export function bitLength(value: bigint): number {
  const digits = value.toString(16);
  return 4 * (digits.length - 1) + 32 - Math.clz32(parseInt(digits[0], 16));
}

function roundsOutwards(mode: Rounding, negative: boolean): boolean {
  return mode === (negative ? Rounding.down : Rounding.up);
}

/** The magnitude as a whole number of units of `2 ** unit`, and whether that changed it. */
function roundTo(value: Real, unit: number, mode: Rounding): [units: bigint, inexact: boolean] {
  const { significand, negative } = value;
  const dropped = BigInt(unit - value.exponent);
  if (dropped <= 0n) return [significand << -dropped, false];
  const kept = significand >> dropped;
  const [rest, half] = [significand - (kept << dropped), 1n << (dropped - 1n)];
  if (rest === 0n) return [kept, false];
  let grows = roundsOutwards(mode, negative);
  if (mode === Rounding.nearestAway) grows = rest >= half;
  if (mode === Rounding.nearestEven) grows = rest > half || (rest === half && kept % 2n === 1n);
  return [grows ? kept + 1n : kept, true];
}

/** The bits of a value that is not a NaN. */
export function round(format: FloatFormat, value: Real, environment: Environment): bigint {
  const { negative } = value;
  const { mode } = environment;
  if (value.kind === 'infinite') return format.signed(negative, format.infinity);
  if (value.significand === 0n) return format.signed(negative, 0n);
  const fullUnit = value.exponent + bitLength(value.significand) - format.precision;
  const unit = Math.max(fullUnit, format.leastExponent);
  const [significand, inexact] = roundTo(value, unit, mode);
  const magnitude = format.pack(significand, unit);
  if (magnitude >= format.infinity) {
    environment.flags |= Flag.OF | Flag.NX;
    const toNearest = mode === Rounding.nearestEven || mode === Rounding.nearestAway;
    const isInfinite = toNearest || roundsOutwards(mode, negative);
    return format.signed(negative, isInfinite ? format.infinity : format.infinity - 1n);
  }
  if (inexact) environment.flags |= Flag.NX;
  // RISC-V detects tininess after rounding, as if the exponent had no lower limit.
  if (inexact && fullUnit < unit) {
    const [unlimited] = roundTo(value, fullUnit, mode);
    if (fullUnit + bitLength(unlimited) < unit + format.precision) environment.flags |= Flag.UF;
  }
  return format.signed(negative, magnitude);
}

/** A value out of range gives the nearer end of the range, and a NaN gives the top. */
export function roundToInteger(
  value: Real,
  bits: 32 | 64,
  signed: boolean,
  environment: Environment,
): bigint {
  const least = signed ? -(1n << BigInt(bits - 1)) : 0n;
  const most = least + (1n << BigInt(bits)) - 1n;
  if (value.kind === 'finite') {
    const [magnitude, inexact] = roundTo(value, 0, environment.mode);
    const integer = value.negative ? -magnitude : magnitude;
    if (integer >= least && integer <= most) {
      if (inexact) environment.flags |= Flag.NX;
      return integer;
    }
  }
  environment.flags |= Flag.NV;
  const isNumber = value.kind === 'finite' || value.kind === 'infinite';
  return isNumber && value.negative ? least : most;
}
