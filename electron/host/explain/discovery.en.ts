/** What the lab has recognised in a kernel, in English. */
import type { CounterDiscovery, FlagDiscovery, Limit } from '../../../emulator/kernel/design.ts';
import { RAM_BASE } from '../../../emulator/view.ts';
import { hex } from '../../../emulator/hex.ts';
import { counted, list } from './findings.en.ts';

const NO_FLAG = {
  copied: 'No flag is in use: fork still copies every writable page.',
  writable: 'No flag is in use: fork shares pages but leaves PTE_W on them.',
  unmarked: 'No flag is in use: fork takes PTE_W from shared pages but sets no bit in its place.',
};

export function flagText(flag: FlagDiscovery, name = 'The flag'): string {
  if (flag.state === 'pending') return 'The flag is not known yet: no fork has been seen.';
  if (flag.state === 'absent') return NO_FLAG[flag.why];
  return `${name} is on ${flag.bits.length > 1 ? 'bits' : 'bit'} ${list(flag.bits.map(String))}.`;
}

export function countersText(counters: CounterDiscovery): string {
  if (counters.state === 'pending') return 'The counters are not known yet: no fork has been seen.';
  if (counters.state !== 'found')
    return 'No reference counters were found: no array has a number for each frame that rises when a copy-on-write fork or kalloc gives the frame an owner.';
  const { name, base, size, stride, origin, bias } = counters.layout;
  const home = name
    ? `in ${name}, ${counted(size, 'byte')} each`
    : `in a table near ${hex(base)}, ${counted(stride, 'byte')} apart`;
  const start = origin === 0 ? 'address 0' : origin === RAM_BASE ? 'KERNBASE' : hex(origin ?? 0);
  const index = origin === null || origin < 0 ? '' : `, indexed from ${start}`;
  return `The counters are ${home}${index}, and count ${bias < 0 ? 'the owners after the first' : 'all owners'}.`;
}

export const LIMITS: Record<Limit, string> = {
  'no-processes':
    "Only crashes are watched: the kernel's processes cannot be read from its debug information.",
  'no-free-list':
    'Leaks and double frees are not watched: free frames are not on a list that can be read.',
  'no-locks': "Locking is not watched: the kernel's spin locks cannot be read.",
};
