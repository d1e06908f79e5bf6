import { hex } from '../hex.ts';
import type { Trap } from '../view.ts';
import { words } from './words.ts';

export function describeTrap({ cause, interrupt, tval }: Omit<Trap, 'to'>, said = words): string {
  if (interrupt) return said.interrupts.at(cause >> 2) ?? said.otherInterrupt;
  return (
    said.exceptions[cause]?.replace('@', said.address(hex(tval))) ?? said.otherException(cause)
  );
}
