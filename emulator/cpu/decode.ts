import { AccessKind } from '../view.ts';
import { expand } from './compressed.ts';
import type { Definition, Format, Meaning } from './definition.ts';
import { DEFINITIONS, ILLEGAL } from './instructions.ts';

/** `rd`, `rs1` and `rs2` are integer registers: each is 0 if the instruction has no such one. */
export interface Instruction {
  readonly name: string;
  readonly meaning: Meaning;
  /** The encoding as a signed 32-bit number; 16 bits of it if compressed. */
  readonly word: number;
  readonly length: 2 | 4;
  readonly rd: number;
  /** For `csrrwi`, `csrrsi` and `csrrci`, the five-bit operand. */
  readonly rs1: number;
  readonly rs2: number;
  /** The fields `rd` and `rs1` to `rs3`, for those that name floating-point registers. */
  readonly floats: readonly number[];
  /** Signed. For a CSR instruction, the CSR's number. */
  readonly imm: number;
  /** `imm` sign-extended to an unsigned 64-bit value. */
  readonly imm64: bigint;
}

type Operands = readonly [rd: number, rs1: number, rs2: number, imm: number];

function operands(word: number, format: Format): Operands {
  const field = (low: number, width: number): number => (word >>> low) & ((1 << width) - 1);
  const [rd, rs1, rs2, sign] = [field(7, 5), field(15, 5), field(20, 5), word >> 31];
  switch (format) {
    case 'R':
      return [rd, rs1, rs2, 0];
    case 'I':
      return [rd, rs1, 0, word >> 20];
    case 'shift':
      return [rd, rs1, 0, field(20, 6)];
    case 'csr':
      return [rd, rs1, 0, field(20, 12)];
    case 'S':
      return [0, rs1, rs2, ((word >> 25) << 5) | field(7, 5)];
    case 'B':
      return [
        0,
        rs1,
        rs2,
        (sign << 12) | (field(7, 1) << 11) | (field(25, 6) << 5) | (field(8, 4) << 1),
      ];
    case 'U':
      return [rd, 0, 0, word & ~0xfff];
    case 'J':
      return [
        rd,
        0,
        0,
        (sign << 20) | (field(12, 8) << 12) | (field(20, 1) << 11) | (field(21, 10) << 1),
      ];
    case 'none':
      return [0, 0, 0, 0];
  }
}

const BY_NAME = new Map(DEFINITIONS.map((definition) => [definition.name, definition]));

function build({ name, meaning }: Definition, word: number, operands: Operands): Instruction {
  const [length, imm] = [lengthOf(word), operands[3]];
  const files = 'registers' in meaning ? meaning.registers : 'xxx';
  const floats = [...operands.slice(0, 3), word >>> 27];
  const [rd, rs1, rs2] = floats.map((field, index) => (files[index] === 'x' ? field : 0));
  const imm64 = BigInt.asUintN(64, BigInt(imm));
  return { name, meaning, word, length, rd, rs1, rs2, floats, imm, imm64 };
}

function decodeUncached(word: number): Instruction {
  if (lengthOf(word) === 4) {
    const definition = DEFINITIONS.find(({ mask, match }) => (word & mask) === match) ?? ILLEGAL;
    return build(definition, word, operands(word, definition.format));
  }
  const [name, ...fields] = expand(word) ?? [ILLEGAL.name, 0, 0, 0, 0];
  return build(BY_NAME.get(name) ?? ILLEGAL, word, fields);
}

/** The length in bytes of the instruction that starts with these bits. */
export function lengthOf(bits: number): 2 | 4 {
  return (bits & 3) === 3 ? 4 : 2;
}

/** For an instruction that accesses memory. */
export function accessKindOf({ meaning: { kind } }: Instruction): AccessKind {
  if (kind === 'load' || kind === 'floatLoad') return AccessKind.load;
  return kind === 'store' || kind === 'floatStore' ? AccessKind.store : AccessKind.atomic;
}

/** A kernel and its programs hold some 10,000 distinct words. */
const CACHE_BITS = 15;
const cache = new Array<Instruction>(1 << CACHE_BITS).fill(decodeUncached(0));

/** Decodes the instruction that starts in the low bits of `bits`. */
export function decode(bits: number): Instruction {
  const word = lengthOf(bits) === 4 ? bits | 0 : bits & 0xffff;
  const index = Math.imul(word, 0x9e3779b1) >>> (32 - CACHE_BITS);
  if (cache[index].word !== word) cache[index] = decodeUncached(word);
  return cache[index];
}
