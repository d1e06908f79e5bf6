import type { MachineView } from '../view.ts';

/** What the model's work costs, roughly in nanoseconds. */
export const Cost = {
  hook: 4_000,
  /** Reading or watching one page table. */
  table: 8_000,
  /** Looking at one page in every process. */
  page: 20_000,
  /** Scanning one frame of RAM. */
  frame: 40,
} as const;

/** An instruction takes about half a nanosecond, since many of xv6's are in fast memset loops. */
const EARNED_PER_INSTRUCTION = 0.002;
/** For each tick of a hart while the whole machine is idle. */
const EARNED_PER_IDLE_TICK = 200_000;
/** Enough to follow a boot, or a program that shares some hundred pages, without a gap. */
const USUAL_MAX = 12_000_000;

/** Limits work to a share of the guest's. It counts instructions, so every computer agrees. */
export class Budget {
  private balance: number;
  private paidUntil: number;

  /** `max` is what it starts with and can save up. */
  constructor(
    private readonly machine: MachineView,
    private max = USUAL_MAX,
  ) {
    this.balance = max;
    this.paidUntil = machine.instructions;
  }

  has(amount = 0): boolean {
    const { instructions } = this.machine;
    this.earn(Math.max(0, instructions - this.paidUntil) * EARNED_PER_INSTRUCTION);
    this.paidUntil = instructions;
    return this.balance >= amount;
  }

  spend(amount: number): void {
    this.balance -= amount;
  }

  noteIdleTick(): void {
    this.earn(EARNED_PER_IDLE_TICK);
  }

  makeUnlimited(): void {
    this.balance = this.max = Infinity;
  }

  private earn(amount: number): void {
    this.balance = Math.min(this.max, this.balance + amount);
  }
}

export type Budgets = Readonly<Record<'stores' | 'pages' | 'scans', Budget>>;
