import { HART_BYTES, hartHome, RUNNING_HART } from '../memory/layout.ts';
import type { Clock } from '../scheduling/clock.ts';
import type { HartView, Privilege } from '../view.ts';
import { Interrupt, MACHINE } from './architecture.ts';
import { findCsr } from './csrs.ts';
import { Pmp, type PmpState } from './pmp.ts';
import { Slot, SLOT_COUNT } from './slots.ts';

export interface HartState {
  slots: bigint[];
  pmp: PmpState;
  steps: number;
  traps: number;
  waiting: boolean;
}

/** A hart's registers. They live in WebAssembly memory, where compiled code shares them. */
export class Hart implements HartView {
  /** x0 to x31, then the rest by `Slot`. Storing truncates to 64 bits. */
  slots: BigUint64Array;
  /** The same bytes as 32-bit halves, for the many uses that need no `bigint`. */
  halves: Int32Array;
  readonly pmp = new Pmp();
  /** Instructions retired plus traps taken. */
  steps = 0;
  traps = 0;
  /** In `wfi`. */
  waiting = false;

  private readonly home: readonly [BigUint64Array, Int32Array];
  private readonly stage: readonly [BigUint64Array, Int32Array];

  constructor(
    readonly id: number,
    buffer: ArrayBuffer,
    readonly clock: Clock,
  ) {
    const viewsAt = (offset: number): [BigUint64Array, Int32Array] => [
      new BigUint64Array(buffer, offset, SLOT_COUNT),
      new Int32Array(buffer, offset, HART_BYTES / 4),
    ];
    this.home = viewsAt(hartHome(id));
    this.stage = viewsAt(RUNNING_HART);
    [this.slots, this.halves] = this.home;
    this.privilege = MACHINE;
  }

  /** Compiled code has the running hart's addresses built in, so harts move there and back. */
  moveTo(place: 'home' | 'stage'): void {
    const views = place === 'home' ? this.home : this.stage;
    views[1].set(this.halves);
    this.slots = views[0];
    this.halves = views[1];
  }

  get pc(): bigint {
    return this.slots[Slot.pc];
  }

  get privilege(): Privilege {
    return this.halves[Slot.privilege * 2] as Privilege;
  }

  set privilege(privilege: Privilege) {
    this.halves[Slot.privilege * 2] = privilege;
  }

  /** The writable part of `mstatus`, all of which is in its low half. */
  get status(): number {
    return this.halves[Slot.mstatus * 2];
  }

  set status(status: number) {
    this.halves[Slot.mstatus * 2] = status;
  }

  /** Whether `menvcfg.STCE` hands the supervisor's timer interrupt to `stimecmp`. */
  get hasSupervisorTimer(): boolean {
    return this.halves[Slot.menvcfg * 2 + 1] < 0;
  }

  /** `mip` as it reads: what software set, and what devices assert. */
  get pending(): number {
    const overridden = this.hasSupervisorTimer ? Interrupt.STI : 0;
    return (this.low(Slot.mip) & ~overridden) | this.low(Slot.lines);
  }

  low(slot: number): number {
    return this.halves[slot * 2];
  }

  setLow(slot: number, value: number): void {
    this.halves[slot * 2] = value;
  }

  /** A slot as a signed number: exact for every address that can be mapped. */
  signed(slot: number): number {
    return this.halves[slot * 2 + 1] * 2 ** 32 + (this.halves[slot * 2] >>> 0);
  }

  /** Moves `pc` by a signed 32-bit distance. */
  advance(distance: number): void {
    const low = (this.halves[Slot.pc * 2] >>> 0) + distance;
    this.halves[Slot.pc * 2] = low;
    this.halves[Slot.pc * 2 + 1] += Math.floor(low / 2 ** 32);
  }

  register(index: number): bigint {
    if (!Number.isInteger(index) || index < 0 || index > 31)
      throw new RangeError(`There is no register x${index}.`);
    return this.slots[index];
  }

  csr(number: number): bigint {
    const csr = findCsr(number);
    if (!csr) throw new RangeError(`There is no CSR 0x${number.toString(16)}.`);
    return csr.read(this);
  }

  save(): HartState {
    const { steps, traps, waiting } = this;
    return { slots: [...this.slots], pmp: this.pmp.save(), steps, traps, waiting };
  }

  restore(state: HartState): void {
    this.slots.set(state.slots);
    this.pmp.restore(state.pmp);
    ({ steps: this.steps, traps: this.traps, waiting: this.waiting } = state);
  }
}
