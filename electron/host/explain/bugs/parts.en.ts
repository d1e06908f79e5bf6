/** Phrases that the English messages about bugs share. */
import { hex } from '../../../../emulator/hex.ts';
import type { PageAccess } from '../../../../emulator/kernel/traps.ts';
import type { ProgramFault } from '../../../../emulator/rules/bug-facts.ts';
import { counted } from '../findings.en.ts';

const VERBS: Record<PageAccess, string> = {
  load: 'read from',
  store: 'wrote to',
  fetch: 'jumped to',
};

/** Such as `wrote to address 0x10`. */
export const touched = (what: { access: PageAccess; address: bigint }): string =>
  `${VERBS[what.access]} address ${hex(what.address)}`;

/** What a program did, to follow its name. */
export function programDid(fault: ProgramFault): string {
  switch (fault.problem) {
    case 'stack':
      return `overflowed its stack, which is only ${fault.stackPages === 1 ? 'one page (4,096 bytes)' : counted(fault.stackPages, 'page')}: it ${touched(fault)}`;
    case 'null':
      return `used a null pointer: it ${touched(fault)}`;
    case 'read-only':
      return `${touched(fault)}, in its read-only code or constants`;
    case 'outside':
      return `${touched(fault)}, which is outside its memory`;
    case 'not-code':
      return `${touched(fault)}, where there is no code`;
    case 'refused':
      return `${touched(fault)}, which is inside its memory, but the kernel did not handle the page fault`;
    case 'floating-point':
      return 'used floating point, which xv6 leaves off';
    case 'illegal':
      return 'ran an instruction that is illegal in user mode';
    case 'other':
      return `caused exception ${fault.cause}`;
  }
}
