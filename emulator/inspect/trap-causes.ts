import type { Trap } from '../view.ts';
import { hex } from './byte-reader.ts';

/** By exception code. `@` stands for the address in `tval`. */
const EXCEPTIONS: Readonly<Record<number, string | undefined>> = {
  0: 'misaligned jump to @',
  1: 'instruction access fault at @',
  2: 'illegal instruction',
  3: 'breakpoint',
  4: 'misaligned load from @',
  5: 'load access fault at @',
  6: 'misaligned store to @',
  7: 'store access fault at @',
  8: 'system call from user mode',
  9: 'system call from supervisor mode',
  11: 'system call from machine mode',
  12: 'instruction page fault at @',
  13: 'load page fault at @',
  15: 'store page fault at @',
};

/** By interrupt code, without its two low bits, which give the mode. */
const INTERRUPTS = ['software', 'timer', 'device'];

export function describeTrap({ cause, interrupt, tval }: Omit<Trap, 'to'>): string {
  if (interrupt) return `${INTERRUPTS.at(cause >> 2) ?? 'unknown'} interrupt`;
  return EXCEPTIONS[cause]?.replace('@', hex(tval)) ?? `exception ${cause}`;
}
