import { partyOn } from '../parties.ts';
import type { Rule } from '../rule.ts';

/** A stack frame must not reach past the end of its stack, where no guard page stops it. */
export const stackJump: Rule = ({ kernel, on, report }) => {
  on(kernel.stacks.overflowed, (hart, frameBytes, stackBytes) => {
    const party = partyOn(kernel, hart, 'grew-stack');
    const processes = party.process ? [party.process] : [];
    report({ kind: 'stack-overflow', frameBytes, stackBytes }, { processes, parties: [party] });
  });
};
