/** The C extension: each 16-bit instruction stands for a 32-bit one. */

export type Expansion = readonly [name: string, rd: number, rs1: number, rs2: number, imm: number];

const RA = 1;
const SP = 2;

/**
 * Makes a reader for a scattered immediate. `layout` gives, for instruction bits 12 down to 2, the
 * bit of the immediate that each one holds, as the specification's figures do.
 */
function immediate(layout: string, signed = false): (half: number) => number {
  const bits = layout.split(' ').map((bit) => (bit === '.' ? 0 : 1 << Number(bit)));
  const weights = bits.map((weight, index) => (signed && index === 0 ? -weight : weight));
  return (half) =>
    weights.reduce((sum, weight, index) => sum + ((half >> (12 - index)) & 1) * weight, 0);
}

const ADDI4SPN = immediate('5 4 9 8 7 6 2 3 . . .');
const WORD = immediate('5 4 3 . . . 2 6 . . .');
const DOUBLE = immediate('5 4 3 . . . 7 6 . . .');
const SMALL = immediate('5 . . . . . 4 3 2 1 0', true);
const SHIFT = immediate('5 . . . . . 4 3 2 1 0');
const ADDI16SP = immediate('9 . . . . . 4 6 8 7 5', true);
const JUMP = immediate('11 4 9 8 10 6 7 3 2 1 5', true);
const BRANCH = immediate('8 4 3 . . . 7 6 2 1 5', true);
const LWSP = immediate('5 . . . . . 4 3 2 7 6');
const LDSP = immediate('5 . . . . . 4 3 8 7 6');
const SWSP = immediate('5 4 3 2 7 6 . . . . .');
const SDSP = immediate('5 4 3 8 7 6 . . . . .');

const ARITHMETIC = ['sub', 'xor', 'or', 'and', 'subw', 'addw'];

/** Returns undefined for a reserved encoding. */
export function expand(half: number): Expansion | undefined {
  const rd = (half >> 7) & 31;
  const rs2 = (half >> 2) & 31;
  // Three-bit fields name x8 to x15.
  const high = 8 + (rd & 7);
  const low = 8 + (rs2 & 7);
  const bit12 = (half >> 12) & 1;

  // Two octal digits: the quadrant, then funct3.
  switch (((half & 3) << 3) | (half >> 13)) {
    case 0o00:
      return ADDI4SPN(half) === 0 ? undefined : ['addi', low, SP, 0, ADDI4SPN(half)];
    case 0o01:
      return ['fld', low, high, 0, DOUBLE(half)];
    case 0o02:
      return ['lw', low, high, 0, WORD(half)];
    case 0o03:
      return ['ld', low, high, 0, DOUBLE(half)];
    case 0o05:
      return ['fsd', 0, high, low, DOUBLE(half)];
    case 0o06:
      return ['sw', 0, high, low, WORD(half)];
    case 0o07:
      return ['sd', 0, high, low, DOUBLE(half)];
    case 0o10:
      return ['addi', rd, rd, 0, SMALL(half)];
    case 0o11:
      return rd === 0 ? undefined : ['addiw', rd, rd, 0, SMALL(half)];
    case 0o12:
      return ['addi', rd, 0, 0, SMALL(half)];
    case 0o13:
      if (SMALL(half) === 0) return undefined;
      return rd === SP ? ['addi', SP, SP, 0, ADDI16SP(half)] : ['lui', rd, 0, 0, SMALL(half) << 12];
    case 0o14: {
      const funct2 = (half >> 10) & 3;
      if (funct2 < 2) return [funct2 === 0 ? 'srli' : 'srai', high, high, 0, SHIFT(half)];
      if (funct2 === 2) return ['andi', high, high, 0, SMALL(half)];
      const name = ARITHMETIC.at((bit12 << 2) | ((half >> 5) & 3));
      return name === undefined ? undefined : [name, high, high, low, 0];
    }
    case 0o15:
      return ['jal', 0, 0, 0, JUMP(half)];
    case 0o16:
      return ['beq', 0, high, 0, BRANCH(half)];
    case 0o17:
      return ['bne', 0, high, 0, BRANCH(half)];
    case 0o20:
      return ['slli', rd, rd, 0, SHIFT(half)];
    case 0o21:
      return ['fld', rd, SP, 0, LDSP(half)];
    case 0o22:
      return rd === 0 ? undefined : ['lw', rd, SP, 0, LWSP(half)];
    case 0o23:
      return rd === 0 ? undefined : ['ld', rd, SP, 0, LDSP(half)];
    case 0o24:
      if (rs2 !== 0) return ['add', rd, bit12 ? rd : 0, rs2, 0];
      if (rd !== 0) return ['jalr', bit12 ? RA : 0, rd, 0, 0];
      return bit12 ? ['ebreak', 0, 0, 0, 0] : undefined;
    case 0o25:
      return ['fsd', 0, SP, rs2, SDSP(half)];
    case 0o26:
      return ['sw', 0, SP, rs2, SWSP(half)];
    case 0o27:
      return ['sd', 0, SP, rs2, SDSP(half)];
    default:
      return undefined;
  }
}
