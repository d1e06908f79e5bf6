/** What the lab has recognised in a kernel, in English. */
import type {
  CounterDiscovery,
  FlagDiscovery,
  Unrecognised,
} from '../../../emulator/kernel/design.ts';
import { RAM_BASE } from '../../../emulator/view.ts';
import { hex } from '../../../emulator/hex.ts';
import { counted, list } from './findings.en.ts';

const NO_FLAG = {
  copied: 'No flag is in use: fork still copies every writable page.',
  writable: 'No flag is in use: fork shares pages but leaves PTE_W on them.',
  unmarked: 'No flag is in use: fork clears PTE_W on shared pages, but sets no bit to mark them.',
};

export function flagText(flag: FlagDiscovery, name = 'The flag'): string {
  if (flag.state === 'pending') return 'The flag is not known yet: no fork has been seen.';
  if (flag.state === 'absent') return NO_FLAG[flag.why];
  return `${name} is on ${flag.bits.length > 1 ? 'bits' : 'bit'} ${list(flag.bits.map(String))}.`;
}

export function countersText(counters: CounterDiscovery): string {
  if (counters.state === 'pending') return 'The counters are not known yet: no fork has been seen.';
  if (counters.state !== 'found')
    return 'No array of reference counters was found. Either there are no counters yet, or they are kept in another way, such as a hash table.';
  const { name, base, size, stride, origin, bias } = counters.layout;
  const home = name
    ? `in ${name}, ${counted(size, 'byte')} each`
    : `in a table near ${hex(base)}, ${counted(Math.abs(stride), 'byte')} apart`;
  const start = origin === 0 ? 'address 0' : origin === RAM_BASE ? 'KERNBASE' : hex(origin ?? 0);
  const index = origin === null || origin < 0 ? '' : `, indexed from ${start}`;
  const order = stride < 0 ? ', from the last frame down' : index;
  return `The counters are ${home}${order}, and hold the number of owners${bias < 0 ? ' minus one' : ''}.`;
}

export const LIMITS: Record<Unrecognised, string> = {
  'no-processes':
    "The lab can detect only crashes: the kernel's processes cannot be read from its debug information.",
  'no-free-list':
    'The lab cannot detect leaks or double frees: free frames are not on a list that can be read.',
  'no-locks': "The lab cannot check locking: the kernel's spin locks cannot be read.",
};
