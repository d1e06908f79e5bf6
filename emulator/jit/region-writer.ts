import { Slot } from '../cpu/slots.ts';
import { RAM_START } from '../memory/layout.ts';
import { type AccessKind, RAM_BASE } from '../view.ts';
import { Exit, EXIT_BITS, EXIT_MASK, slotAddress } from './dispatcher.ts';
import type { AccessGroup, Step } from './flow.ts';
import { Assembler, Control, FUEL, I32, I64, Type } from './wasm.ts';

/** An exit is one constant: the distance from the entry, instructions not yet counted, and why. */
const UNCOUNTED_BITS = 10;
const EXIT_DETAIL_BITS = UNCOUNTED_BITS + EXIT_BITS;

/** What is known at the point being written, along the path that led there. */
export interface Path {
  /** A bit for each register whose local holds its value. */
  cached: number;
  /** Instructions done but not yet taken from the fuel. */
  uncounted: number;
  /** Groups whose frame has been flagged as written. */
  flagged: readonly AccessGroup[];
}

/**
 * Writes a region's function. Registers are cached in locals and written through to memory, so
 * that an exit has nothing to save and costs a few bytes.
 */
export class RegionWriter {
  readonly code = new Assembler();
  path: Path = { cached: 0, uncounted: 0, flagged: [] };
  private readonly locals = new Map<unknown, number>();
  private readonly exitLabel = {};

  constructor(
    private readonly entry: number,
    /** Where RAM's marks are, which depends on its size. */
    readonly marksStart: number,
    /** Whether a step's access goes to the `AccessWatch`. */
    readonly isReported: (step: Step) => boolean,
  ) {
    this.code.block(this.exitLabel, Type.i64);
  }

  /** The 32-bit local that belongs to a name or an object. */
  narrow(key: string | object): number {
    return this.local(key, Type.i32);
  }

  /** The 64-bit local that belongs to a name, or caches a register. */
  wide(key: string | number): number {
    return this.local(key, Type.i64);
  }

  /** Pushes a register. Not for use inside a conditional, unless `cache` came first. */
  read(register: number): Assembler {
    if (register === 0) return this.code.i64(0);
    this.cache(1 << register);
    return this.code.get(this.wide(register));
  }

  /** Brings the registers in a mask into their locals. */
  cache(registers: number): void {
    for (let rest = registers & ~this.path.cached & ~1; rest !== 0; rest &= rest - 1) {
      const register = 31 - Math.clz32(rest & -rest);
      this.code.loadFrom(I64.load, slotAddress(register)).set(this.wide(register));
    }
    this.path.cached |= registers;
  }

  /** Pops into a register. `store` is false only if it is overwritten before any exit. */
  write(register: number, store = true): void {
    this.code.set(this.wide(register));
    if (register === 0) return;
    this.path.cached |= 1 << register;
    if (store) this.code.i32(0).get(this.wide(register)).access(I64.store, slotAddress(register));
  }

  countInstructions(): void {
    if (this.path.uncounted > 0) this.code.get(FUEL).i32(this.path.uncounted).op(I32.sub).set(FUEL);
    this.path.uncounted = 0;
  }

  exit(pc: number, exit: number): void {
    const detail = (this.path.uncounted << EXIT_BITS) | exit;
    this.code.i64((pc - this.entry) * 2 ** EXIT_DETAIL_BITS + detail).br(this.exitLabel);
  }

  /** Pops a condition. */
  exitIf(pc: number, exit: number): void {
    this.code.if();
    this.exit(pc, exit);
    this.code.end();
  }

  /** Leaves for the address in a local. */
  jumpTo(local: number): void {
    this.code.i32(0).get(local).access(I64.store, slotAddress(Slot.pc));
    this.code
      .get(FUEL)
      .i32(this.path.uncounted)
      .op(I32.sub)
      .i32(EXIT_BITS)
      .op(I32.shl)
      .op(Control.return);
  }

  /** Reports a step's access, if it must be. `pushStart` pushes its place in this memory, and `pushSize` its size. */
  report(step: Step, kind: AccessKind, pushStart: () => void, pushSize: () => void): void {
    if (!this.isReported(step)) return;
    const { code } = this;
    code.i32(0).i64(step.pc).access(I64.store, slotAddress(Slot.pc));
    code.i32(step.pc ^ RAM_BASE);
    pushStart();
    code.i32(RAM_START).op(I32.sub);
    pushSize();
    code.i32(kind).get(FUEL).i32(this.path.uncounted).op(I32.sub).callReport();
  }

  checkFuel(pc: number, needed: number): void {
    this.code
      .get(FUEL)
      .i32(this.path.uncounted + needed)
      .op(I32.ltS);
    this.exitIf(pc, Exit.fuel);
  }

  /** Writes the code that all exits share. */
  finish(): Assembler {
    const { code } = this;
    const [exit, detail] = [this.wide('exit'), this.narrow('detail')];
    code.op(Control.unreachable).end().tee(exit).op(I32.wrap).set(detail);
    code
      .i32(0)
      .get(exit)
      .i64(EXIT_DETAIL_BITS)
      .op(I64.shrS)
      .i64(this.entry)
      .op(I64.add)
      .access(I64.store, slotAddress(Slot.pc));
    code.get(FUEL).i32(EXIT_BITS).op(I32.shl);
    code
      .get(detail)
      .i32(((1 << UNCOUNTED_BITS) - 1) << EXIT_BITS)
      .op(I32.and)
      .op(I32.sub);
    return code.get(detail).i32(EXIT_MASK).op(I32.and).op(I32.or);
  }

  private local(key: unknown, type: number): number {
    const local = this.locals.get(key) ?? this.code.newLocal(type);
    this.locals.set(key, local);
    return local;
  }
}
