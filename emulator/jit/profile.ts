/** What the interpreter has seen, to decide what is worth compiling. A collision only costs time. */
import type { Instruction } from '../cpu/decode.ts';

const TABLE_BITS = 17;
/**
 * After a miss or a change of turn the interpreter passes through code that some region already
 * holds. Another region pays off there only when this happens far more often.
 */
const COVERED_DISCOUNT = 6;
/** So many failed checks at one access cost as much as compiling its region again. */
const FAILURES_TO_RECOMPILE = 200;
/** Any region compiled later is careful at an access that has failed this often. */
const FAILURES_TO_BE_CAREFUL = 16;

function indexOf(key: number): number {
  return Math.imul(key, 0x9e3779b1) >>> (32 - TABLE_BITS);
}

function seenIndex(pc: number, word: number): number {
  return indexOf(pc ^ Math.imul(word, 0x85ebca6b));
}

/** Counts go by virtual address, so they add up over all the runs of a program. */
export class Profile {
  private readonly heat = new Int32Array(1 << TABLE_BITS);
  private readonly failures = new Uint8Array(1 << TABLE_BITS);
  /** The first halfword of the instruction compiled at an address: it tells programs apart. */
  private readonly covered = new Uint16Array(1 << TABLE_BITS);
  private readonly seen = new Uint8Array(1 << TABLE_BITS);

  constructor(private readonly threshold: number) {}

  noteRun(pc: number, { word }: Instruction): void {
    this.seen[seenIndex(pc, word)] = 1;
  }

  /** With a threshold of 1 nothing has run yet, so everything counts. */
  hasRun(pc: number, { word }: Instruction): boolean {
    return this.threshold === 1 || this.seen[seenIndex(pc, word)] === 1;
  }

  noteCompiled(pc: number, { word }: Instruction): void {
    this.covered[indexOf(pc)] = word;
  }

  /** What some region holds at an address, or 0. */
  compiledAt(pc: number): number {
    return this.covered[indexOf(pc)];
  }

  /** Whether no arrival has been counted at an address since a region was last due there. */
  isCold(pc: number): boolean {
    return this.heat[indexOf(pc)] === 0;
  }

  /** Counts an arrival where no region starts, and returns whether one now should. */
  noteArrival(pc: number, covered: boolean): boolean {
    const index = indexOf(pc);
    this.heat[index] += covered ? 1 : COVERED_DISCOUNT;
    if (this.heat[index] < this.threshold * COVERED_DISCOUNT) return false;
    this.heat[index] = 0;
    return true;
  }

  /** Counts a check that failed though the TLB held the page, and returns whether to recompile. */
  noteFailedCheck(pc: number): boolean {
    const index = indexOf(pc);
    if (this.failures[index] < FAILURES_TO_RECOMPILE) this.failures[index]++;
    return this.failures[index] >= Math.min(FAILURES_TO_RECOMPILE, this.threshold);
  }

  needsCare(pc: number): boolean {
    return this.failures[indexOf(pc)] >= Math.min(FAILURES_TO_BE_CAREFUL, this.threshold);
  }
}
