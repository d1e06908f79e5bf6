import { hex } from '../hex.ts';
import { csrName } from './csrs.ts';
import { decode, type Instruction } from './decode.ts';

export const REGISTER_NAMES: readonly string[] = (
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 ' +
  's2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6'
).split(' ');

export const FLOAT_REGISTER_NAMES: readonly string[] = (
  'ft0 ft1 ft2 ft3 ft4 ft5 ft6 ft7 fs0 fs1 fa0 fa1 fa2 fa3 fa4 fa5 fa6 fa7 ' +
  'fs2 fs3 fs4 fs5 fs6 fs7 fs8 fs9 fs10 fs11 ft8 ft9 ft10 ft11'
).split(' ');

/** By `frm`. The values after these are reserved, except that 7 in an instruction defers to `frm`. */
export const ROUNDING_NAMES: readonly string[] = ['rne', 'rtz', 'rdn', 'rup', 'rmm'];

const ORDERINGS = ['', '.rl', '.aq', '.aqrl'];

function operandsOf(instruction: Instruction, pc: bigint): (string | number)[] {
  const { meaning, imm } = instruction;
  const files = 'registers' in meaning ? meaning.registers : 'xxx';
  const registers = Array.from(
    files,
    (file, index) =>
      (file === 'f' ? FLOAT_REGISTER_NAMES : REGISTER_NAMES)[instruction.floats[index]],
  );
  const [rd, rs1, rs2] = registers;
  const target = hex(BigInt.asUintN(64, pc + instruction.imm64));
  switch (meaning.kind) {
    case 'alu':
      return [rd, rs1, meaning.immediate ? imm : rs2];
    case 'bits':
      return meaning.immediate ? [rd, rs1, imm] : registers;
    case 'float': {
      const mode = meaning.rounds ? ROUNDING_NAMES.at((instruction.word >> 12) & 7) : undefined;
      return mode === undefined ? registers : [...registers, mode];
    }
    case 'lui':
    case 'auipc':
      return [rd, hex(imm >>> 12)];
    case 'jal':
      return [rd, target];
    case 'branch':
      return [rs1, rs2, target];
    case 'jalr':
    case 'load':
    case 'floatLoad':
      return [rd, `${imm}(${rs1})`];
    case 'store':
    case 'floatStore':
      return [rs2, `${imm}(${rs1})`];
    case 'lr':
      return [rd, `(${rs1})`];
    case 'sc':
    case 'amo':
      return [rd, rs2, `(${rs1})`];
    case 'csr':
      return [rd, csrName(imm) ?? hex(imm), meaning.immediate ? instruction.rs1 : rs1];
    case 'sfence':
      return [rs1, rs2];
    case 'illegal':
      return [hex(instruction.word >>> 0)];
    default:
      return [];
  }
}

/**
 * The instruction that starts in the low bits of `bits`, as text. It uses no pseudo-instructions,
 * and shows a compressed instruction as the one it stands for.
 */
export function disassemble(bits: number, pc: bigint): { text: string; length: number } {
  const instruction = decode(bits);
  const atomic = ['lr', 'sc', 'amo'].includes(instruction.meaning.kind);
  const name = instruction.name + (atomic ? ORDERINGS[(bits >> 25) & 3] : '');
  const text = `${name} ${operandsOf(instruction, pc).join(', ')}`.trimEnd();
  return { text, length: instruction.length };
}
