import { hex } from '../hex.ts';
import { csrName } from './csrs.ts';
import { decode, type Instruction } from './decode.ts';

export const REGISTER_NAMES: readonly string[] = (
  'zero ra sp gp tp t0 t1 t2 s0 s1 a0 a1 a2 a3 a4 a5 a6 a7 ' +
  's2 s3 s4 s5 s6 s7 s8 s9 s10 s11 t3 t4 t5 t6'
).split(' ');

const ORDERINGS = ['', '.rl', '.aq', '.aqrl'];

function operandsOf(instruction: Instruction, pc: bigint): (string | number)[] {
  const { meaning, imm } = instruction;
  const [rd, rs1, rs2] = [instruction.rd, instruction.rs1, instruction.rs2].map(
    (index) => REGISTER_NAMES[index],
  );
  const target = hex(BigInt.asUintN(64, pc + instruction.imm64));
  switch (meaning.kind) {
    case 'alu':
      return [rd, rs1, meaning.immediate ? imm : rs2];
    case 'lui':
    case 'auipc':
      return [rd, hex(imm >>> 12)];
    case 'jal':
      return [rd, target];
    case 'branch':
      return [rs1, rs2, target];
    case 'jalr':
    case 'load':
      return [rd, `${imm}(${rs1})`];
    case 'store':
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
