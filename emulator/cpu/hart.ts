import type { Clock } from '../clock.ts';
import { RUNNING_HART, savedHart } from '../memory/layout.ts';
import type { HartView, Privilege } from '../view.ts';
import { Interrupt, MACHINE } from './architecture.ts';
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

  private readonly saved: readonly [BigUint64Array, Int32Array];
  private readonly running: readonly [BigUint64Array, Int32Array];

  constructor(
    readonly id: number,
    /** In behaviour 1 a hart has only RV64IMAC. */
    readonly behaviour: number,
    buffer: ArrayBuffer,
    readonly clock: Clock,
    private readonly readCsr: (hart: Hart, number: number) => bigint,
  ) {
    const viewsAt = (offset: number): [BigUint64Array, Int32Array] => [
      new BigUint64Array(buffer, offset, SLOT_COUNT),
      new Int32Array(buffer, offset, 2 * SLOT_COUNT),
    ];
    this.saved = viewsAt(savedHart(id));
    this.running = viewsAt(RUNNING_HART);
    [this.slots, this.halves] = this.saved;
    this.privilege = MACHINE;
  }

  /** Compiled code has the running hart's addresses built in, so registers are copied there. */
  moveTo(area: 'saved' | 'running'): void {
    const views = this[area];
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

  /** `mip & mie`: the interrupts that end a `wfi`. */
  get pendingEnabled(): number {
    return this.pending & this.low(Slot.mie);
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

  floatRegister(index: number): bigint {
    if (!Number.isInteger(index) || index < 0 || index > 31)
      throw new RangeError(`There is no register f${index}.`);
    return this.slots[Slot.f0 + index];
  }

  csr(number: number): bigint {
    return this.readCsr(this, number);
  }

  /** The counts go on, since they tell one step from another. */
  reset(): void {
    this.slots.fill(0n);
    this.pmp.restore(new Pmp().save());
    this.privilege = MACHINE;
    this.waiting = false;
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
