/** How an instruction is described: its bits, and what it means. */
import type { AluOperation, AtomicOperation, Condition } from './alu.ts';
import type { BitOperation } from './bit-operations.ts';
import type { FloatFormat } from './float/format.ts';
import type { FloatOperation } from './float/operations.ts';

export type CsrOperation = 'write' | 'set' | 'clear';

/** Where an encoding keeps its operands. `shift` and `csr` are variants of `I`. */
export type Format = 'R' | 'I' | 'shift' | 'csr' | 'S' | 'B' | 'U' | 'J' | 'none';

/** For `rd`, `rs1`, `rs2` and `rs3` in turn: `x` or `f` for its file, or `-` if it is not a register. */
type Files = string;

export interface FloatMeaning {
  kind: 'float';
  operation: FloatOperation;
  format: FloatFormat;
  registers: Files;
  /** Whether `funct3` is a rounding mode. */
  rounds: boolean;
}

/** What an instruction does. `size` is in bytes. */
export type Meaning =
  | { kind: 'alu'; operation: AluOperation; immediate: boolean }
  | { kind: 'branch'; condition: Condition }
  | { kind: 'load'; size: number; signed: boolean }
  | { kind: 'store' | 'lr' | 'sc'; size: number }
  | { kind: 'amo'; operation: AtomicOperation; size: number }
  | { kind: 'csr'; operation: CsrOperation; immediate: boolean }
  | { kind: 'bits'; operation: BitOperation; registers: Files; immediate: boolean }
  | { kind: 'floatLoad' | 'floatStore'; format: FloatFormat; registers: Files }
  | FloatMeaning
  | { kind: 'lui' | 'auipc' | 'jal' | 'jalr' | 'fence' | 'sfence' }
  | { kind: 'ecall' | 'ebreak' | 'sret' | 'mret' | 'wfi' | 'illegal' };

export interface Definition {
  readonly name: string;
  /** A word is this instruction when `(word & mask) === match`. */
  readonly mask: number;
  readonly match: number;
  readonly format: Format;
  readonly meaning: Meaning;
}

export type Encoding = readonly [mask: number, match: number];

export enum Opcode {
  LOAD = 0x03,
  LOAD_FP = 0x07,
  MISC_MEM = 0x0f,
  OP_IMM = 0x13,
  AUIPC = 0x17,
  OP_IMM_32 = 0x1b,
  STORE = 0x23,
  STORE_FP = 0x27,
  AMO = 0x2f,
  OP = 0x33,
  LUI = 0x37,
  OP_32 = 0x3b,
  MADD = 0x43,
  MSUB = 0x47,
  NMSUB = 0x4b,
  NMADD = 0x4f,
  OP_FP = 0x53,
  BRANCH = 0x63,
  JALR = 0x67,
  JAL = 0x6f,
  SYSTEM = 0x73,
}

/** Fixes the opcode, `funct3` and the topmost `topBits` bits. */
export function encoding(opcode: number, funct3: number, top = 0, topBits = 0): Encoding {
  const topMask = topBits === 0 ? 0 : -1 << (32 - topBits);
  return [topMask | 0x707f, (top << (32 - topBits)) | (funct3 << 12) | opcode];
}

export function define(
  name: string,
  [mask, match]: Encoding,
  format: Format,
  meaning: Meaning,
): Definition {
  return { name, mask, match, format, meaning };
}
