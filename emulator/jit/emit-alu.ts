import type { AluOperation, Condition } from '../cpu/alu.ts';
import type { Instruction } from '../cpu/decode.ts';
import type { RegionWriter } from './region-writer.ts';
import { Control, I32, I64, Type } from './wasm.ts';

export const COMPARISONS: Record<Condition, number> = {
  eq: I64.eq,
  ne: I64.ne,
  lt: I64.ltS,
  ge: I64.geS,
  ltu: I64.ltU,
  geu: I64.geU,
};

/** Each pushes the result, given functions that push the operands. */
type Emit = (writer: RegionWriter, a: () => void, b: () => void) => void;

// WebAssembly masks shift amounts just as RISC-V does.
const wide =
  (opcode: number): Emit =>
  ({ code }, a, b) => {
    a();
    b();
    code.op(opcode);
  };

const compare =
  (opcode: number): Emit =>
  (writer, a, b) => {
    wide(opcode)(writer, a, b);
    writer.code.op(I64.extendU);
  };

const word =
  (opcode: number): Emit =>
  ({ code }, a, b) => {
    a();
    code.op(I32.wrap);
    b();
    code.op(I32.wrap).op(opcode).op(I64.extendS);
  };

/** WebAssembly traps on division by zero and on overflow, where RISC-V has results. */
const divide =
  (size: 32 | 64, operation: 'divS' | 'divU' | 'remS' | 'remU'): Emit =>
  (writer, a, b) => {
    const { code } = writer;
    const [ops, type] = size === 64 ? [I64, Type.i64] : [I32, Type.i32];
    const constant = (value: number): unknown => (size === 64 ? code.i64(value) : code.i32(value));
    const operand = (push: () => void): void => {
      push();
      if (size === 32) code.op(I32.wrap);
    };
    operand(b);
    code.op(ops.eqz).if(type);
    if (operation.startsWith('div')) constant(-1);
    else operand(a);
    code.op(Control.else);
    if (operation === 'divS') {
      operand(b);
      constant(-1);
      code.op(ops.eq).if(type);
      constant(0);
      operand(a);
      code.op(ops.sub).op(Control.else);
    }
    operand(a);
    operand(b);
    code.op(ops[operation]).end();
    if (operation === 'divS') code.end();
    if (size === 32) code.op(I64.extendS);
  };

/** The top half of the product, from 32-bit pieces; a negative operand then takes off the other. */
const multiplyHigh =
  (aSigned: boolean, bSigned: boolean): Emit =>
  (writer, a, b) => {
    const { code } = writer;
    const carry = writer.wide('carry');
    const half = (push: () => void, high: boolean): void => {
      push();
      if (high) code.i64(32).op(I64.shrU);
      else code.op(I32.wrap).op(I64.extendU);
    };
    const product = (aHigh: boolean, bHigh: boolean): void => {
      half(a, aHigh);
      half(b, bHigh);
      code.op(I64.mul);
    };
    const correct = (sign: () => void, other: () => void): void => {
      sign();
      code.i64(63).op(I64.shrS);
      other();
      code.op(I64.and).op(I64.sub);
    };
    half(() => product(false, false), true);
    product(true, false);
    code.op(I64.add).set(carry);
    half(() => code.get(carry), false);
    product(false, true);
    code.op(I64.add).i64(32).op(I64.shrU);
    half(() => code.get(carry), true);
    product(true, true);
    code.op(I64.add).op(I64.add);
    if (aSigned) correct(a, b);
    if (bSigned) correct(b, a);
  };

const OPERATIONS: Record<AluOperation, Emit> = {
  add: wide(I64.add),
  sub: wide(I64.sub),
  sll: wide(I64.shl),
  slt: compare(I64.ltS),
  sltu: compare(I64.ltU),
  xor: wide(I64.xor),
  srl: wide(I64.shrU),
  sra: wide(I64.shrS),
  or: wide(I64.or),
  and: wide(I64.and),
  mul: wide(I64.mul),
  mulh: multiplyHigh(true, true),
  mulhsu: multiplyHigh(true, false),
  mulhu: multiplyHigh(false, false),
  div: divide(64, 'divS'),
  divu: divide(64, 'divU'),
  rem: divide(64, 'remS'),
  remu: divide(64, 'remU'),
  addw: word(I32.add),
  subw: word(I32.sub),
  sllw: word(I32.shl),
  srlw: word(I32.shrU),
  sraw: word(I32.shrS),
  mulw: word(I32.mul),
  divw: divide(32, 'divS'),
  divuw: divide(32, 'divU'),
  remw: divide(32, 'remS'),
  remuw: divide(32, 'remU'),
};

/** Pushes the result. */
export function emitAlu(
  writer: RegionWriter,
  { rs1, rs2, imm }: Instruction,
  operation: AluOperation,
  immediate: boolean,
): void {
  writer.cache((1 << rs1) | (1 << rs2));
  OPERATIONS[operation](
    writer,
    () => writer.read(rs1),
    () => (immediate ? writer.code.i64(imm) : writer.read(rs2)),
  );
}
