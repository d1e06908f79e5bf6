import type { MachineView } from '../../view.ts';

/** What the auditor's work costs, as the guest instructions that take about as long. */
export const Cost = {
  hook: 2_500,
  /** Reading or watching one page table. */
  table: 4_000,
  /** Looking at one page in every process. */
  page: 3_000,
  /** Of a sweep, for each frame of RAM. */
  frame: 20,
} as const;

/** The share of the guest's own work that one allowance may spend. */
const RATE = 0.02;
/** Enough to follow a boot and a few dozen commands without a gap. */
const MOST = 60_000_000;
/** A hart that is interrupted while idle has had a tenth of a second to spare. */
const IDLE_INCOME = 2_000_000;

/** Limits work to a share of the guest's, by instruction counts and so the same on any computer. */
export class Allowance {
  private balance = MOST;
  private paidUntil: number;

  constructor(
    private readonly machine: MachineView,
    private readonly unlimited = false,
  ) {
    this.paidUntil = machine.instructions;
  }

  has(amount = 0): boolean {
    if (this.unlimited) return true;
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
    this.balance = Math.min(MOST, this.balance + amount);
  }
}
