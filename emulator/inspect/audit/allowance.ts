import type { MachineView } from '../../view.ts';

/** What the auditor's work costs, as the guest instructions that take about as long. */
export const Cost = {
  hook: 2_500,
  /** Reading or watching one page table. */
  table: 4_000,
  /** Looking at one page in every process. */
  page: 3_000,
  /** Of a sweep, for each frame of RAM. */
  frame: 40,
} as const;

/** The share of the guest's own work that one allowance may spend. */
const RATE = 0.02;
/** A hart that is interrupted while idle has had a tenth of a second to spare. */
const IDLE_INCOME = 2_000_000;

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
