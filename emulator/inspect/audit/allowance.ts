import type { MachineView } from '../../view.ts';

/** What the auditor's work costs, in nanoseconds or so. */
export const Cost = {
  hook: 4_000,
  /** Reading or watching one page table. */
  table: 8_000,
  /** Looking at one page in every process. */
  page: 20_000,
  /** Of a sweep, for each frame of RAM. */
  frame: 40,
} as const;

/** For each instruction. One takes about half a nanosecond, as so many of xv6's fill pages. */
const RATE = 0.002;
/** For each tick of a hart while the whole machine is idle, which is time to spare. */
const IDLE_INCOME = 200_000;

/** Limits work to a share of the guest's, by instruction counts and so the same on any computer. */
export class Allowance {
  private balance: number;
  private paidUntil: number;

  /** `most` is what it starts with and can save up. With infinity, it never runs out. */
  constructor(
    private readonly machine: MachineView,
    private readonly most: number,
  ) {
    this.balance = most;
    this.paidUntil = machine.instructions;
  }

  has(amount = 0): boolean {
    const { instructions } = this.machine;
    this.earn(Math.max(0, instructions - this.paidUntil) * RATE);
    this.paidUntil = instructions;
    return this.balance >= amount;
  }

  spend(amount: number): void {
    this.balance -= amount;
  }

  rest(): void {
    this.earn(IDLE_INCOME);
  }

  private earn(amount: number): void {
    this.balance = Math.min(this.most, this.balance + amount);
  }
}
