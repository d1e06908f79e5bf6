import type { Trap } from '../view.ts';

export interface CrashFacts {
  /** What the kernel gave to `panic`, or the vector at which it traps for ever. */
  readonly end: { readonly panic: string } | { readonly register: string; readonly vector: bigint };
  readonly trap: Omit<Trap, 'to'> | null;
  readonly stackOverflowed: boolean;
}
