/** The one table of instructions. Interpreter, translator and disassembler all work from it. */
import type { AluOperation, AtomicOperation, Condition } from './alu.ts';
import { BIT_INSTRUCTIONS } from './bit-instructions.ts';
import {
  type CsrOperation,
  define,
  type Definition,
  type Encoding,
  encoding,
  type Meaning,
  Opcode,
} from './definition.ts';
import { FLOAT_INSTRUCTIONS } from './float-instructions.ts';

const { LOAD, MISC_MEM, OP_IMM, AUIPC, OP_IMM_32, STORE, AMO, OP, LUI, OP_32 } = Opcode;
const { BRANCH, JALR, JAL, SYSTEM } = Opcode;

function register(
  operation: AluOperation,
  opcode: number,
  funct3: number,
  funct7: number,
): Definition {
  const meaning: Meaning = { kind: 'alu', operation, immediate: false };
  return define(operation, encoding(opcode, funct3, funct7, 7), 'R', meaning);
}

function immediate(name: string, operation: AluOperation, bits: Encoding): Definition {
  const format = bits[0] < 0 ? 'shift' : 'I';
  return define(name, bits, format, { kind: 'alu', operation, immediate: true });
}

function branch(condition: Condition, funct3: number): Definition {
  return define(`b${condition}`, encoding(BRANCH, funct3), 'B', { kind: 'branch', condition });
}

function load(name: string, funct3: number): Definition {
  const meaning: Meaning = { kind: 'load', size: 1 << (funct3 & 3), signed: funct3 < 4 };
  return define(name, encoding(LOAD, funct3), 'I', meaning);
}

function store(name: string, funct3: number): Definition {
  return define(name, encoding(STORE, funct3), 'S', { kind: 'store', size: 1 << funct3 });
}

function csr(name: string, operation: CsrOperation, funct3: number): Definition {
  const meaning: Meaning = { kind: 'csr', operation, immediate: funct3 > 4 };
  return define(name, encoding(SYSTEM, funct3), 'csr', meaning);
}

function system(kind: 'ecall' | 'ebreak' | 'sret' | 'mret' | 'wfi', funct12: number): Definition {
  return define(kind, [-1, (funct12 << 20) | SYSTEM], 'none', { kind });
}

function atomics(suffix: string, funct3: number): Definition[] {
  const size = 1 << funct3;
  const bits = (funct5: number): Encoding => encoding(AMO, funct3, funct5, 5);
  const amo = (operation: AtomicOperation, funct5: number): Definition =>
    define(`amo${operation}.${suffix}`, bits(funct5), 'R', { kind: 'amo', operation, size });
  const [lrMask, lrMatch] = bits(0x02);
  return [
    define(`lr.${suffix}`, [lrMask | (31 << 20), lrMatch], 'R', { kind: 'lr', size }),
    define(`sc.${suffix}`, bits(0x03), 'R', { kind: 'sc', size }),
    amo('add', 0x00),
    amo('swap', 0x01),
    amo('xor', 0x04),
    amo('or', 0x08),
    amo('and', 0x0c),
    amo('min', 0x10),
    amo('max', 0x14),
    amo('minu', 0x18),
    amo('maxu', 0x1c),
  ];
}

export const DEFINITIONS: readonly Definition[] = [
  define('lui', [0x7f, LUI], 'U', { kind: 'lui' }),
  define('auipc', [0x7f, AUIPC], 'U', { kind: 'auipc' }),
  define('jal', [0x7f, JAL], 'J', { kind: 'jal' }),
  define('jalr', encoding(JALR, 0), 'I', { kind: 'jalr' }),
  branch('eq', 0),
  branch('ne', 1),
  branch('lt', 4),
  branch('ge', 5),
  branch('ltu', 6),
  branch('geu', 7),
  load('lb', 0),
  load('lh', 1),
  load('lw', 2),
  load('ld', 3),
  load('lbu', 4),
  load('lhu', 5),
  load('lwu', 6),
  store('sb', 0),
  store('sh', 1),
  store('sw', 2),
  store('sd', 3),

  immediate('addi', 'add', encoding(OP_IMM, 0)),
  immediate('slti', 'slt', encoding(OP_IMM, 2)),
  immediate('sltiu', 'sltu', encoding(OP_IMM, 3)),
  immediate('xori', 'xor', encoding(OP_IMM, 4)),
  immediate('ori', 'or', encoding(OP_IMM, 6)),
  immediate('andi', 'and', encoding(OP_IMM, 7)),
  immediate('slli', 'sll', encoding(OP_IMM, 1, 0x00, 6)),
  immediate('srli', 'srl', encoding(OP_IMM, 5, 0x00, 6)),
  immediate('srai', 'sra', encoding(OP_IMM, 5, 0x10, 6)),
  immediate('addiw', 'addw', encoding(OP_IMM_32, 0)),
  immediate('slliw', 'sllw', encoding(OP_IMM_32, 1, 0x00, 7)),
  immediate('srliw', 'srlw', encoding(OP_IMM_32, 5, 0x00, 7)),
  immediate('sraiw', 'sraw', encoding(OP_IMM_32, 5, 0x20, 7)),

  register('add', OP, 0, 0x00),
  register('sub', OP, 0, 0x20),
  register('sll', OP, 1, 0x00),
  register('slt', OP, 2, 0x00),
  register('sltu', OP, 3, 0x00),
  register('xor', OP, 4, 0x00),
  register('srl', OP, 5, 0x00),
  register('sra', OP, 5, 0x20),
  register('or', OP, 6, 0x00),
  register('and', OP, 7, 0x00),
  register('addw', OP_32, 0, 0x00),
  register('subw', OP_32, 0, 0x20),
  register('sllw', OP_32, 1, 0x00),
  register('srlw', OP_32, 5, 0x00),
  register('sraw', OP_32, 5, 0x20),

  register('mul', OP, 0, 0x01),
  register('mulh', OP, 1, 0x01),
  register('mulhsu', OP, 2, 0x01),
  register('mulhu', OP, 3, 0x01),
  register('div', OP, 4, 0x01),
  register('divu', OP, 5, 0x01),
  register('rem', OP, 6, 0x01),
  register('remu', OP, 7, 0x01),
  register('mulw', OP_32, 0, 0x01),
  register('divw', OP_32, 4, 0x01),
  register('divuw', OP_32, 5, 0x01),
  register('remw', OP_32, 6, 0x01),
  register('remuw', OP_32, 7, 0x01),

  ...atomics('w', 2),
  ...atomics('d', 3),

  define('fence', encoding(MISC_MEM, 0), 'none', { kind: 'fence' }),
  define('fence.i', encoding(MISC_MEM, 1), 'none', { kind: 'fence' }),
  define('sfence.vma', [0xfe007fff | 0, (0x09 << 25) | SYSTEM], 'R', { kind: 'sfence' }),
  csr('csrrw', 'write', 1),
  csr('csrrs', 'set', 2),
  csr('csrrc', 'clear', 3),
  csr('csrrwi', 'write', 5),
  csr('csrrsi', 'set', 6),
  csr('csrrci', 'clear', 7),
  system('ecall', 0x000),
  system('ebreak', 0x001),
  system('sret', 0x102),
  system('mret', 0x302),
  system('wfi', 0x105),

  ...FLOAT_INSTRUCTIONS,
  ...BIT_INSTRUCTIONS,
];

/** Every other word. */
export const ILLEGAL: Definition = define('illegal', [0, 0], 'none', { kind: 'illegal' });
