/** The encodings of Zba, Zbb, Zbc and Zbs, which QEMU's harts have by default. */
import type { BitOperation } from './bit-operations.ts';
import { define, type Definition, type Encoding, encoding, Opcode } from './definition.ts';

const { OP, OP_32, OP_IMM, OP_IMM_32 } = Opcode;

function inRegisters(operation: BitOperation, bits: Encoding, registers: string): Definition {
  return define(operation, bits, 'R', { kind: 'bits', operation, registers, immediate: false });
}

function binary(name: BitOperation, opcode: Opcode, funct3: number, funct7: number): Definition {
  return inRegisters(name, encoding(opcode, funct3, funct7, 7), 'xxx');
}

function unary(name: BitOperation, opcode: Opcode, funct3: number, funct12: number): Definition {
  return inRegisters(name, encoding(opcode, funct3, funct12, 12), 'xx');
}

function shift(name: string, operation: BitOperation, bits: Encoding): Definition {
  return define(name, bits, 'shift', { kind: 'bits', operation, registers: 'xx', immediate: true });
}

export const BIT_INSTRUCTIONS: readonly Definition[] = [
  binary('add.uw', OP_32, 0, 0x04),
  binary('sh1add', OP, 2, 0x10),
  binary('sh2add', OP, 4, 0x10),
  binary('sh3add', OP, 6, 0x10),
  binary('sh1add.uw', OP_32, 2, 0x10),
  binary('sh2add.uw', OP_32, 4, 0x10),
  binary('sh3add.uw', OP_32, 6, 0x10),
  shift('slli.uw', 'slli.uw', encoding(OP_IMM_32, 1, 0x02, 6)),

  binary('xnor', OP, 4, 0x20),
  binary('orn', OP, 6, 0x20),
  binary('andn', OP, 7, 0x20),
  unary('clz', OP_IMM, 1, 0x600),
  unary('ctz', OP_IMM, 1, 0x601),
  unary('cpop', OP_IMM, 1, 0x602),
  unary('clzw', OP_IMM_32, 1, 0x600),
  unary('ctzw', OP_IMM_32, 1, 0x601),
  unary('cpopw', OP_IMM_32, 1, 0x602),
  binary('min', OP, 4, 0x05),
  binary('minu', OP, 5, 0x05),
  binary('max', OP, 6, 0x05),
  binary('maxu', OP, 7, 0x05),
  unary('sext.b', OP_IMM, 1, 0x604),
  unary('sext.h', OP_IMM, 1, 0x605),
  unary('zext.h', OP_32, 4, 0x080),
  binary('rol', OP, 1, 0x30),
  binary('ror', OP, 5, 0x30),
  binary('rolw', OP_32, 1, 0x30),
  binary('rorw', OP_32, 5, 0x30),
  shift('rori', 'ror', encoding(OP_IMM, 5, 0x18, 6)),
  shift('roriw', 'rorw', encoding(OP_IMM_32, 5, 0x30, 7)),
  unary('orc.b', OP_IMM, 5, 0x287),
  unary('rev8', OP_IMM, 5, 0x6b8),

  binary('clmul', OP, 1, 0x05),
  binary('clmulr', OP, 2, 0x05),
  binary('clmulh', OP, 3, 0x05),

  binary('bset', OP, 1, 0x14),
  binary('bclr', OP, 1, 0x24),
  binary('bext', OP, 5, 0x24),
  binary('binv', OP, 1, 0x34),
  shift('bseti', 'bset', encoding(OP_IMM, 1, 0x0a, 6)),
  shift('bclri', 'bclr', encoding(OP_IMM, 1, 0x12, 6)),
  shift('bexti', 'bext', encoding(OP_IMM, 5, 0x12, 6)),
  shift('binvi', 'binv', encoding(OP_IMM, 1, 0x1a, 6)),
];
