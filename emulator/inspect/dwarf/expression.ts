import { hex } from '../../hex.ts';
import { ByteReader } from '../byte-reader.ts';
import { ADDRESS_BYTES, AT, ATE } from './constants.ts';
import type { Unit } from './unit.ts';

/** What an expression may ask about. Null means that the answer is not known. */
export interface ExpressionContext {
  register(index: number): bigint | null;
  read(address: bigint, size: number): bigint | null;
  /** The canonical frame address: `sp` as it was when the function was called. */
  readonly cfa: bigint | null;
  frameBase?(): bigint | null;
}

type Location =
  | { readonly kind: 'memory'; readonly address: bigint }
  | { readonly kind: 'register'; readonly register: number }
  | { readonly kind: 'value'; readonly value: bigint }
  | { readonly kind: 'missing' };

/** Part of a variable. `bits` is null when one location holds all of it. */
export type Piece = Location & { readonly bits: number | null };

/** For what does not depend on a running program, such as the address of a global. */
export const NO_CONTEXT: ExpressionContext = { register: () => null, read: () => null, cfa: null };

const OP = {
  addr: 0x03,
  deref: 0x06,
  const1u: 0x08,
  const8s: 0x0f,
  constu: 0x10,
  consts: 0x11,
  dup: 0x12,
  drop: 0x13,
  over: 0x14,
  pick: 0x15,
  swap: 0x16,
  rot: 0x17,
  plus_uconst: 0x23,
  bra: 0x28,
  skip: 0x2f,
  lit0: 0x30,
  reg0: 0x50,
  breg0: 0x70,
  regx: 0x90,
  fbreg: 0x91,
  bregx: 0x92,
  piece: 0x93,
  deref_size: 0x94,
  nop: 0x96,
  call_frame_cfa: 0x9c,
  bit_piece: 0x9d,
  implicit_value: 0x9e,
  stack_value: 0x9f,
  implicit_pointer: 0xa0,
  addrx: 0xa1,
  constx: 0xa2,
  entry_value: 0xa3,
  convert: 0xa8,
  GNU_uninit: 0xf0,
  GNU_implicit_pointer: 0xf2,
  GNU_entry_value: 0xf3,
  GNU_convert: 0xf7,
  GNU_parameter_ref: 0xfa,
} as const;

const signed = (value: bigint): bigint => BigInt.asIntN(64, value);
const shift = (count: bigint): bigint => (count > 64n ? 64n : count);

const UNARY: Readonly<Record<number, ((a: bigint) => bigint) | undefined>> = {
  0x19: (a) => (signed(a) < 0n ? -a : a),
  0x1f: (a) => -a,
  0x20: (a) => ~a,
};

const BINARY: Readonly<Record<number, ((a: bigint, b: bigint) => bigint | null) | undefined>> = {
  0x1a: (a, b) => a & b,
  0x1b: (a, b) => (b === 0n ? null : signed(a) / signed(b)),
  0x1c: (a, b) => a - b,
  0x1d: (a, b) => (b === 0n ? null : a % b),
  0x1e: (a, b) => a * b,
  0x21: (a, b) => a | b,
  0x22: (a, b) => a + b,
  0x24: (a, b) => a << shift(b),
  0x25: (a, b) => a >> shift(b),
  0x26: (a, b) => signed(a) >> shift(b),
  0x27: (a, b) => a ^ b,
  0x29: (a, b) => BigInt(a === b),
  0x2a: (a, b) => BigInt(signed(a) >= signed(b)),
  0x2b: (a, b) => BigInt(signed(a) > signed(b)),
  0x2c: (a, b) => BigInt(signed(a) <= signed(b)),
  0x2d: (a, b) => BigInt(signed(a) < signed(b)),
  0x2e: (a, b) => BigInt(a !== b),
};

const MISSING: Location = { kind: 'missing' };
const MAX_STEPS = 10_000;
export const MAX_CONSTANT_BYTES = 1024;

/** Says where something is. What depends on an unknown value comes back as a missing piece. */
export function evaluate(
  expression: Uint8Array,
  context: ExpressionContext,
  options: { unit?: Unit; initial?: bigint } = {},
): Piece[] {
  return new Evaluation(expression, context, options.unit).run(options.initial);
}

/** The one number that an expression computes, whether an address or a register's contents. */
export function evaluateNumber(...parameters: Parameters<typeof evaluate>): bigint | null {
  const [piece] = evaluate(...parameters);
  if (piece.kind === 'register') return parameters[1].register(piece.register);
  if (piece.kind === 'missing') return null;
  return piece.kind === 'memory' ? piece.address : piece.value;
}

class Evaluation {
  private readonly code: ByteReader;
  private readonly stack: (bigint | null)[] = [];
  private readonly pieces: Piece[] = [];
  /** Set by an operation that names a location other than the address on top of the stack. */
  private location: Location | null = null;
  /** Whether the last operation only pushed a number. */
  private bareConstant = false;

  constructor(
    expression: Uint8Array,
    private readonly context: ExpressionContext,
    private readonly unit: Unit | undefined,
  ) {
    this.code = new ByteReader(expression, 'A DWARF expression');
  }

  run(initial: bigint | undefined): Piece[] {
    if (initial !== undefined) this.push(initial);
    for (let steps = 0; !this.code.done; steps++) {
      if (steps > MAX_STEPS) this.code.fail('never ends');
      const opcode = this.code.u8();
      if (!this.compute(opcode) && !this.step(opcode)) return [{ ...MISSING, bits: null }];
      const literal = opcode >= OP.lit0 && opcode < OP.reg0;
      this.bareConstant = literal || opcode === OP.constu || opcode === OP.consts;
    }
    if (this.pieces.length === 0) this.endPiece(null);
    return this.pieces;
  }

  private push(value: bigint | null): void {
    this.stack.push(value === null ? null : BigInt.asUintN(64, value));
  }

  private pop(): bigint | null {
    const value = this.stack.pop();
    return value === undefined ? this.code.fail('pops an empty stack') : value;
  }

  private pick(depth: number): void {
    if (depth >= this.stack.length) this.code.fail('pops an empty stack');
    this.push(this.stack[this.stack.length - 1 - depth]);
  }

  private pushOffset(base: bigint | null): void {
    const offset = this.code.bigLeb(true);
    this.push(base === null ? null : base + offset);
  }

  private map(change: (value: bigint) => bigint | null): void {
    const value = this.pop();
    this.push(value === null ? null : change(value));
  }

  private endPiece(bits: number | null): void {
    // `stack_value` came with DWARF 4. Before that Clang writes a constant without it.
    if (this.bareConstant && this.unit && this.unit.version < 4) this.step(OP.stack_value);
    const address = this.location ? null : (this.stack.pop() ?? null);
    const location = this.location ?? (address === null ? MISSING : { kind: 'memory', address });
    this.pieces.push({ ...location, bits });
    this.location = null;
  }

  /** The operations that come in families. */
  private compute(opcode: number): boolean {
    const unary = UNARY[opcode];
    const binary = BINARY[opcode];
    const within = (first: number): boolean => opcode >= first && opcode < first + 32;
    if (unary) this.map(unary);
    else if (binary) {
      const right = this.pop();
      this.map((left) => (right === null ? null : binary(left, right)));
    } else if (opcode >= OP.const1u && opcode <= OP.const8s) {
      const size = 1 << ((opcode - OP.const1u) >> 1);
      const value = this.code.big(size);
      this.push(opcode & 1 ? BigInt.asIntN(size * 8, value) : value);
    } else if (within(OP.lit0)) this.push(BigInt(opcode - OP.lit0));
    else if (within(OP.reg0)) this.location = { kind: 'register', register: opcode - OP.reg0 };
    else if (within(OP.breg0)) this.pushOffset(this.context.register(opcode - OP.breg0));
    else return false;
    return true;
  }

  /** False when the evaluation cannot go on, though the expression may be valid. */
  private step(opcode: number): boolean {
    const { code, context } = this;
    switch (opcode) {
      case OP.addr:
        this.push(code.big(ADDRESS_BYTES));
        break;
      case OP.addrx:
      case OP.constx:
        this.push(BigInt(this.needUnit().address(code.uleb())));
        break;
      case OP.constu:
      case OP.consts:
        this.push(code.bigLeb(opcode === OP.consts));
        break;
      case OP.deref:
      case OP.deref_size: {
        const size = opcode === OP.deref ? ADDRESS_BYTES : code.u8();
        this.map((address) => context.read(address, size));
        break;
      }
      case OP.dup:
      case OP.over:
        this.pick(opcode === OP.dup ? 0 : 1);
        break;
      case OP.pick:
        this.pick(code.u8());
        break;
      case OP.drop:
        this.pop();
        break;
      case OP.swap:
        this.stack.push(this.pop(), this.pop());
        break;
      case OP.rot: {
        const [top, second, third] = [this.pop(), this.pop(), this.pop()];
        this.stack.push(top, third, second);
        break;
      }
      case OP.plus_uconst: {
        const addend = code.bigLeb(false);
        this.map((value) => value + addend);
        break;
      }
      case OP.bra:
      case OP.skip: {
        const distance = code.signed(2);
        const condition = opcode === OP.skip ? 1n : this.pop();
        if (condition === null) return false;
        if (condition !== 0n) code.offset += distance;
        break;
      }
      case OP.regx:
        this.location = { kind: 'register', register: code.uleb() };
        break;
      case OP.bregx:
        this.pushOffset(context.register(code.uleb()));
        break;
      case OP.fbreg:
        this.pushOffset(context.frameBase?.() ?? null);
        break;
      case OP.call_frame_cfa:
        this.push(context.cfa);
        break;
      case OP.piece:
        this.endPiece(code.uleb() * 8);
        break;
      case OP.bit_piece: {
        const bits = code.uleb();
        if (code.uleb() !== 0) this.location = MISSING;
        this.endPiece(bits);
        break;
      }
      case OP.implicit_value: {
        const size = code.uleb();
        if (size > MAX_CONSTANT_BYTES) return false;
        this.location = { kind: 'value', value: code.big(size) };
        break;
      }
      case OP.stack_value: {
        const value = this.pop();
        this.location = value === null ? MISSING : { kind: 'value', value };
        break;
      }
      // What a register held on entry is gone, and a pointer that was optimised away has no value.
      case OP.entry_value:
      case OP.GNU_entry_value:
        code.skip(code.uleb());
        this.push(null);
        break;
      case OP.GNU_parameter_ref:
        code.skip(4);
        this.push(null);
        break;
      case OP.implicit_pointer:
      case OP.GNU_implicit_pointer: {
        const { version, offsetBytes } = this.needUnit();
        code.skip(version === 2 ? ADDRESS_BYTES : offsetBytes);
        code.sleb();
        this.location = MISSING;
        break;
      }
      case OP.convert:
      case OP.GNU_convert:
        this.convert(code.uleb());
        break;
      case OP.nop:
      case OP.GNU_uninit:
        break;
      default:
        if (opcode < OP.addr) code.fail(`has the unknown operation ${hex(opcode)}`);
        return false;
    }
    return true;
  }

  /** Integers only: the value is cut to the type's size and widened again as its sign says. */
  private convert(typeOffset: number): void {
    if (typeOffset === 0) return;
    const unit = this.needUnit();
    const type = unit.entryAt(unit.offset + typeOffset);
    const bits = Math.max(0, Math.min(8, type.number(AT.byte_size) ?? 8)) * 8;
    const encoding = type.number(AT.encoding);
    const isSigned = encoding === ATE.signed || encoding === ATE.signed_char;
    this.map((value) => {
      if (encoding === ATE.float) return null;
      return isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
    });
  }

  private needUnit(): Unit {
    return this.unit ?? this.code.fail('refers to a unit, and belongs to none');
  }
}
