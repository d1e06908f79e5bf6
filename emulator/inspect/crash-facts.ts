import { hex } from '../hex.ts';
import type { Trap } from '../view.ts';
import { describeTrap } from './trap-causes.ts';
import { words } from './words.ts';

/** A crash as plain data, which another thread can put into words. */
export interface CrashFacts {
  /** What the kernel gave to `panic`, or the vector at which it traps for ever. */
  readonly end: { readonly panic: string } | { readonly register: string; readonly vector: bigint };
  readonly trap: Omit<Trap, 'to'> | null;
  readonly stackOverflowed: boolean;
}

function messageOf(end: CrashFacts['end'], said: typeof words): string {
  if ('panic' in end) return `panic: ${end.panic}`;
  return end.vector === 0n ? said.noHandler(end.register) : said.helplessHandler(hex(end.vector));
}

export function describeCrash(
  { end, trap, stackOverflowed }: CrashFacts,
  said = words,
): { message: string; cause: string | null } {
  const cause = trap && describeTrap(trap, said);
  return {
    message: messageOf(end, said),
    cause: cause && stackOverflowed ? said.stackOverflow(cause) : cause,
  };
}
