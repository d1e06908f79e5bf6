/**
 * Works out what a hart would do next if nothing disturbed it, without changing the machine. It
 * also follows where each value comes from, so it knows which *inputs* decided the path taken.
 */

import { ALU, ATOMICS, CONDITIONS, signExtend } from '../cpu/alu.ts';
import { findCsr } from '../cpu/csrs.ts';
import type { Instruction } from '../cpu/decode.ts';
import { FRAME_BYTES, type HartView, RAM_BASE } from '../view.ts';
import { threadOf } from './backtrace.ts';
import { instructionAt, SP } from './code-scan.ts';
import { CSR } from './csr-numbers.ts';
import type { GuestMemory } from './guest-memory.ts';

/** A register by its number, a CSR from `FIRST_CSR` up, or a byte by its physical address. */
type Location = number;

interface Value {
  readonly bits: bigint;
  /** What it was computed from. An input has its location instead. */
  readonly from: readonly Value[] | Location;
  decides?: true;
}

const FIRST_CSR = 32;
const FIRST_COUNTER = 0xc00;
/** The location of what differs at each reading, such as the time. */
const CLOCK = -1;
const ZERO: Value = { bits: 0n, from: [] };
/** The loop of an idle scheduler takes some 7,000 steps. Its first round may differ from the rest. */
const PROOF_STEPS = [2_000, 20_000, 50_000];

export class LookAhead {
  pc: number;
  /** The inputs that a branch or an address has depended on, each with that instruction's address. */
  readonly deciding = new Map<Location, number>();
  /** The last `sp` on any other stack, if it has switched to one. */
  otherSp: number | undefined;
  private readonly root: number;
  private readonly inputs = new Map<Location, Value>();
  private readonly written = new Map<Location, Value>();
  private readonly altered = new Set<Location>();
  /** What was written before the last `restart`. */
  private readonly earlier = new Map<Location, bigint>();
  private readonly code = new Map<number, Instruction | undefined>();

  constructor(
    private readonly memory: GuestMemory,
    private readonly hart: HartView,
  ) {
    ({ pc: this.pc, root: this.root } = threadOf(hart, memory));
  }

  /** The bytes of memory that have decided the path, in that order. */
  get decidingBytes(): number[] {
    return [...this.deciding.keys()].filter((location) => location >= RAM_BASE);
  }

  /** Whether the time has decided the path. */
  get readsClock(): boolean {
    return this.deciding.has(CLOCK);
  }

  /** After `provesLoop`: whether an instruction is in the loop, be that proved or not. */
  hasRun(pc: number): boolean {
    return this.code.has(pc);
  }

  /** Not if it only stored what was there, as a hart that spins on a lock does. */
  hasWritten(address: number): boolean {
    return this.altered.has(address);
  }

  hasChanged(location: Location): boolean {
    return this.get(location).bits !== this.input(location).bits;
  }

  register(index: number): number {
    return Number(this.get(index).bits);
  }

  setRegister(index: number, value: number): void {
    this.written.set(index, { bits: BigInt(value), from: [] });
  }

  read(address: number, size: number): number {
    return Number(this.load(address, size).bits);
  }

  write(address: number, size: number, value: number): void {
    this.store(address, size, { bits: BigInt(value), from: [] });
  }

  /** Makes the present state the input. */
  restart(): void {
    for (const [location, { bits }] of this.written) this.earlier.set(location, bits);
    for (const each of [this.written, this.altered, this.inputs, this.deciding]) each.clear();
  }

  /** Steps until `isDone`. It is `stopped` by what it cannot foresee: a trap, a device or user mode. */
  run(maxSteps: number, isDone: () => boolean): 'done' | 'stopped' | 'limit' {
    for (let steps = 0; steps < maxSteps; steps++) {
      if (!this.step()) return 'stopped';
      if (isDone()) return 'done';
    }
    return 'limit';
  }

  /**
   * Proves that the hart comes back to where it is, with all that decides its path unchanged. It
   * then loops for ever, unless someone else changes one of `decidingBytes`.
   */
  provesLoop(): boolean {
    const first = this.register(SP);
    for (const maxSteps of PROOF_STEPS) {
      this.restart();
      const [pc, sp] = [this.pc, this.register(SP)];
      const outcome = this.run(maxSteps, () => {
        const now = this.register(SP);
        if (Math.abs(now - first) >= FRAME_BYTES) this.otherSp = now;
        return this.pc === pc && now === sp && this.repeats();
      });
      // It is on its way out of the loop, or there is none.
      if (outcome === 'stopped') this.code.clear();
      if (outcome !== 'limit') return outcome === 'done';
    }
    return false;
  }

  private repeats(): boolean {
    const { deciding } = this;
    if (this.readsClock) return false;
    for (const location of deciding.keys()) if (this.hasChanged(location)) return false;
    // What a deciding input is computed from decides the next round. The loop sees what is added.
    for (const location of deciding.keys()) {
      if (location === CLOCK || this.hasChanged(location)) return false;
      this.decideBy(this.get(location));
    }
    return true;
  }

  private step(): boolean {
    const { pc, code } = this;
    if (!code.has(pc)) code.set(pc, instructionAt(this.memory, this.root, pc));
    const instruction = code.get(pc);
    if (!instruction) return false;
    const { meaning, rd, rs1, rs2, imm, imm64, length } = instruction;
    const [a, b] = [this.get(rs1), this.get(rs2)];
    const set = (bits: bigint, ...from: Value[]): void => {
      if (rd !== 0) this.written.set(rd, { bits: BigInt.asUintN(64, bits), from });
    };
    let next = pc + length;
    switch (meaning.kind) {
      case 'alu':
        set(ALU[meaning.operation](a.bits, meaning.immediate ? imm64 : b.bits), a, b);
        break;
      case 'lui':
      case 'auipc':
        set(imm64 + BigInt(meaning.kind === 'lui' ? 0 : pc));
        break;
      case 'branch':
        this.decideBy(a, b);
        if (CONDITIONS[meaning.condition](a.bits, b.bits)) next = pc + imm;
        break;
      case 'jal':
      case 'jalr':
        this.decideBy(a);
        set(BigInt(next));
        next = (meaning.kind === 'jal' ? pc : Number(a.bits)) + imm;
        break;
      case 'csr': {
        const writes = meaning.operation === 'write' || rs1 !== 0;
        if (!findCsr(imm) || (imm === CSR.satp && writes)) return false;
        const old = this.get(imm >= FIRST_COUNTER ? CLOCK : FIRST_CSR + imm);
        const operand = meaning.immediate ? { bits: BigInt(rs1), from: [] } : a;
        const bits =
          meaning.operation === 'set' ? old.bits | operand.bits : old.bits & ~operand.bits;
        const value = meaning.operation === 'write' ? operand : { bits, from: [old, operand] };
        this.written.set(FIRST_CSR + imm, value);
        set(old.bits, old);
        break;
      }
      case 'fence':
      case 'sfence':
      case 'wfi':
        break;
      default: {
        if (!('size' in meaning)) return false;
        const { size } = meaning;
        const address = this.memory.translate(this.root, Number(a.bits) + imm);
        if (address === null || !this.memory.contains(address, size)) return false;
        this.decideBy(a);
        if (meaning.kind === 'store' || meaning.kind === 'sc') {
          this.store(address, size, b);
          set(0n);
          break;
        }
        const old = this.load(address, size);
        const bits = 'signed' in meaning && !meaning.signed ? old.bits : signExtend(old.bits, size);
        if (meaning.kind === 'amo') {
          const result = ATOMICS[meaning.operation](bits, signExtend(b.bits, size));
          this.store(address, size, {
            bits: result,
            from: meaning.operation === 'swap' ? [b] : [old, b],
          });
        }
        set(bits, old);
      }
    }
    this.pc = next;
    return true;
  }

  private get(location: Location): Value {
    return location === 0 ? ZERO : (this.written.get(location) ?? this.input(location));
  }

  private input(location: Location): Value {
    let value = this.inputs.get(location);
    if (!value) {
      const bits = this.earlier.get(location) ?? this.actual(location);
      this.inputs.set(location, (value = { bits, from: location }));
    }
    return value;
  }

  private actual(location: Location): bigint {
    if (location >= RAM_BASE) return BigInt(this.memory.ram[location - RAM_BASE]);
    if (location === CLOCK) return this.hart.csr(CSR.time);
    return location < FIRST_CSR
      ? this.hart.register(location)
      : this.hart.csr(location - FIRST_CSR);
  }

  private load(address: number, size: number): Value {
    const from = Array.from({ length: size }, (_, index) => this.get(address + index));
    return { bits: from.reduceRight((all, { bits }) => (all << 8n) | bits, 0n), from };
  }

  private store(address: number, size: number, value: Value): void {
    const from = [value];
    for (let index = 0; index < size; index++) {
      const bits = (value.bits >> BigInt(8 * index)) & 0xffn;
      if (bits !== this.get(address + index).bits) this.altered.add(address + index);
      this.written.set(address + index, { bits, from });
    }
  }

  private decideBy(...values: Value[]): void {
    for (const value of values) {
      if (value.decides || value === ZERO) continue;
      value.decides = true;
      if (typeof value.from === 'number') this.deciding.set(value.from, this.pc);
      else values.push(...value.from);
    }
  }
}
