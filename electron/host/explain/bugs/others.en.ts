/** What the sanitizers find, and bugs that neither stop nor hang the kernel, in English. */
import { hex } from '../../../../emulator/hex.ts';
import type { KindCatalogue } from '../catalogue.ts';
import { counted, number, processName } from '../findings.en.ts';
import { CAUSES } from './crashes.en.ts';
import { programDid } from './parts.en.ts';

export type OtherCatalogue = KindCatalogue<
  | 'stack-overflow'
  | 'full-disk'
  | 'user-crash'
  | 'missing-program'
  | 'lock-order'
  | 'data-race'
  | 'use-after-free'
  | 'out-of-bounds'
  | 'stale-translation'
>;

export const OTHERS: OtherCatalogue = {
  'stack-overflow': {
    ...CAUSES['stack-full'],
    summary: ({ frameBytes, stackBytes }) =>
      `The kernel stack overflowed: a stack frame of ${number(frameBytes)} bytes does not fit in a stack of ${number(stackBytes)}, and jumps over any guard page into other memory.`,
  },
  'full-disk': {
    ...CAUSES['disk-full'],
    summary: () => 'The disk is full, so a write failed.',
    why: 'The disk has a fixed size, and the user programs already take much of it.',
  },
  'user-crash': {
    title: 'A program crashed',
    summary: ({ processes, fault, expected }) =>
      `The kernel killed ${processName(processes[0])}, because it ${programDid(fault)}.${expected ? ' Its parent asked for its exit status, so a test may have done this on purpose.' : ''}`,
    why: 'The kernel kills a program that causes an exception which it cannot handle.',
    hints: [
      'Which pointer, index or local array does this line use?',
      'Compare the address with what the line should use. A small one comes from a null pointer, and one below the stack from a large local array or a deep recursion.',
      'Check each pointer and index before you use it. Make a large array global, or get it from malloc.',
    ],
  },
  'missing-program': {
    title: 'A program is not in UPROGS',
    summary: ({ program }) =>
      `${program} cannot start, because user/${program}.c is not listed in UPROGS in the Makefile.`,
    why: 'Only the programs in UPROGS are built and put on the disk.',
    hints: [
      'How does a program get onto the disk?',
      'Find UPROGS in the Makefile.',
      'Add a line for the program, like those of the others, and run again.',
    ],
  },
  'lock-order': {
    title: 'Two locks are taken in both orders',
    summary: ({ locks: [first, second] }) =>
      `The locks ${first} and ${second} are taken in both orders, so two harts can deadlock.`,
    why: 'If two harts run these two paths at once, each holds one lock and waits for the other for ever. It only worked this time because of the timing.',
    hints: [
      'Which of these two locks should always be taken first?',
      'Compare the call stacks. A lock can be taken inside a call, such as kalloc, wakeup or sleep.',
      'Use one order everywhere, or release the first lock before you take the second.',
    ],
  },
  'data-race': {
    title: 'Data race',
    summary: ({ variable }) =>
      `Data race on ${variable}: two threads use it with no lock in common, and at least one writes it.`,
    why: 'On two harts these accesses can happen at the same moment. Then an update is lost, or one thread sees a change that is not finished.',
    hints: [
      'Which lock protects this variable?',
      "Compare the locks that are held at the two accesses. A process's own lock does not keep other processes out.",
      'Hold the same lock at every access, and keep a test and the change that depends on it in one critical section.',
    ],
  },
  'use-after-free': {
    ...CAUSES['freed-page'],
    summary: ({ address, writes }) =>
      `Use after free: the kernel ${writes ? 'wrote to' : 'read'} ${hex(address)}, in a page that has been freed.`,
  },
  'out-of-bounds': {
    title: 'An access is outside its array',
    summary: ({ variable, index, length, writes }) =>
      `The kernel ${writes ? 'wrote' : 'read'} ${index < 0 ? 'before the start' : 'past the end'} of the array ${variable}: it has ${counted(length, 'element')}, and the index is ${index}.`,
    why: 'C does not check an index. The access reaches whichever variable lies next to the array.',
    hints: [
      'What is the largest index that this line can use?',
      'The last element has the length minus one as its index. A pid or a system call number can be larger than you expect.',
      'Check the index or the size against the length of the array before the access.',
    ],
  },
  'stale-translation': {
    title: 'sfence.vma is missing',
    summary: ({ address }) =>
      `The address ${hex(address)} was used after its mapping changed, with no sfence.vma between, so a stale translation can be used.`,
    why: 'A hart keeps translations in its TLB. Until it runs sfence.vma, real hardware may go on using the old mapping.',
    hints: [
      'What tells the hart that the page table has changed?',
      'See what kvminithart and the trampoline do around each write of satp.',
      'Call sfence_vma after you change a mapping of the page table in use, and after you switch page tables.',
    ],
  },
};
