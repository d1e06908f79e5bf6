/**
 * The binary formats of IEEE 754, and the exact values that they stand for.
 *
 *     single  | sign 31 | exponent 30..23 | fraction 22..0 |
 *     double  | sign 63 | exponent 62..52 | fraction 51..0 |
 */

/** A finite value is `significand * 2 ** exponent`, with as many bits as it needs. */
export interface Real {
  readonly kind: 'finite' | 'infinite' | 'quiet' | 'signaling';
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

export function finite(negative: boolean, significand: bigint, exponent: number): Real {
  return { kind: 'finite', negative, significand, exponent };
}

export function isNaN({ kind }: Real): boolean {
  return kind === 'quiet' || kind === 'signaling';
}

export function isZero({ kind, significand }: Real): boolean {
  return kind === 'finite' && significand === 0n;
}

export class FloatFormat {
  /** In bits, with the leading one that is not stored. */
  readonly precision: number;
  /** The exponent of the last bit of a subnormal number. */
  readonly leastExponent: number;
  readonly signBit: bigint;
  readonly leadingBit: bigint;
  /** Bit patterns, without a sign. */
  readonly infinity: bigint;
  readonly canonicalNaN: bigint;
  /** What fills the rest of a 64-bit register. */
  private readonly box: bigint;

  constructor(
    readonly bytes: 4 | 8,
    private readonly fractionBits: number,
  ) {
    const exponentBits = 8 * bytes - 1 - fractionBits;
    this.precision = fractionBits + 1;
    this.leastExponent = 2 - 2 ** (exponentBits - 1) - fractionBits;
    this.signBit = 1n << BigInt(8 * bytes - 1);
    this.leadingBit = 1n << BigInt(fractionBits);
    this.infinity = this.signBit - this.leadingBit;
    this.canonicalNaN = this.infinity | (this.leadingBit >> 1n);
    this.box = (1n << 64n) - 2n * this.signBit;
  }

  /** A single lies in a register as a NaN of double precision. */
  boxed(bits: bigint): bigint {
    return bits | this.box;
  }

  /** An operand that is not boxed properly counts as a NaN. */
  unboxed(register: bigint): bigint {
    return register >= this.box ? register - this.box : this.canonicalNaN;
  }

  signed(negative: boolean, magnitude: bigint): bigint {
    return negative ? magnitude | this.signBit : magnitude;
  }

  unpack(bits: bigint): Real {
    const negative = bits >= this.signBit;
    const magnitude = negative ? bits - this.signBit : bits;
    if (magnitude >= this.infinity) {
      const nan = magnitude >= this.canonicalNaN ? 'quiet' : 'signaling';
      const kind = magnitude === this.infinity ? 'infinite' : nan;
      return { kind, negative, significand: 0n, exponent: 0 };
    }
    const field = Number(magnitude >> BigInt(this.fractionBits));
    if (field === 0) return finite(negative, magnitude, this.leastExponent);
    const significand = this.leadingBit | (magnitude & (this.leadingBit - 1n));
    return finite(negative, significand, this.leastExponent + field - 1);
  }

  /**
   * The pattern of a significand of full precision, or of a subnormal one. Its leading bit adds one
   * to the exponent's field, and so does a carry out of it. Past the largest number it passes `infinity`.
   */
  pack(significand: bigint, exponent: number): bigint {
    return (BigInt(exponent - this.leastExponent) << BigInt(this.fractionBits)) + significand;
  }
}

export const SINGLE = new FloatFormat(4, 23);
export const DOUBLE = new FloatFormat(8, 52);
