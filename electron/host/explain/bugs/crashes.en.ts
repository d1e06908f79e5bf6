/** The causes of a crash, in English. */
import { hex } from '../../../../emulator/hex.ts';
import type { CauseCatalogue } from '../catalogue.ts';
import { number } from '../findings.en.ts';
import { programDid, touched } from './parts.en.ts';

const page = (address: number | null): string =>
  address === null ? 'A page' : `The page at ${hex(address)}`;

const BAD_ADDRESSES = {
  'read-only': 'which is read-only',
  'user-value': 'which was computed from a number that the program passed and nobody checked',
};
const BAD_FREES = {
  null: 'a null pointer',
  unaligned: 'which is not the start of a page',
  outside: 'which is not in the memory that kalloc hands out',
};

export const CAUSES: CauseCatalogue = {
  'null-pointer': {
    title: 'Null pointer in the kernel',
    summary: (facts) => {
      const { returnedBy, variable } = facts;
      const which = returnedBy ? ` that ${returnedBy} returned` : variable && ` from ${variable}`;
      return `The kernel used a null pointer${which ?? ''}: it ${touched(facts)}.`;
    },
    why: 'The kernel maps nothing at address 0, so it cannot go on after an access there.',
    hints: [
      'Which pointer on this line can be 0, and when?',
      'kalloc returns 0 when no memory is left, walk when a page table is missing, and myproc when the hart runs no process. A pointer that was never set is 0 too.',
      'Test the pointer before you use it, and decide what the function should do when it is 0.',
    ],
  },
  'user-address': {
    title: 'The kernel used a user address',
    summary: (facts) =>
      `The kernel used a user address as its own pointer, without ${facts.access === 'store' ? 'copyout' : 'copyin'}: it ${touched(facts)}.`,
    why: "A program's address means something only in that program's page table. The kernel runs with another page table.",
    hints: [
      'Whose page table gives this address a meaning?',
      'See how fstat or wait gives its result to the program, and how open reads a path from it.',
      'Keep the data in a kernel variable. Move it with copyin, copyinstr or copyout, and check what they return.',
    ],
  },
  'freed-page': {
    title: 'The kernel used a freed page',
    summary: () =>
      'The kernel read a page after it was freed, and used the junk that kfree had put in it.',
    why: 'After kfree, a page belongs to the allocator. Its old contents are gone.',
    hints: [
      'Which pointer still led to this page after it was freed?',
      'Compare the two call stacks. Is the page freed too early, or is an old pointer to it kept?',
      'Read all that you need before you free the page, and clear every pointer that leads to it.',
    ],
  },
  'unwritten-page': {
    title: 'A new page was not initialised',
    summary: () =>
      'The kernel read a part of a new page that was never written, and used the junk that kalloc had put in it.',
    why: 'kalloc does not return zeros. A pointer, a lock or a page-table entry in a new page holds junk until you set it.',
    hints: [
      'What is in a page that kalloc has just returned?',
      'Look at what is done to the page right after it is allocated. Which part is never set?',
      'Clear the whole page, or set every field, before anything reads it.',
    ],
  },
  'stack-full': {
    title: 'Kernel stack overflow',
    summary: ({ frameBytes, depth }) =>
      depth > 1
        ? `The kernel stack overflowed in a recursion that was ${number(depth)} calls deep.`
        : `The kernel stack overflowed: one function alone uses ${number(frameBytes)} bytes of it.`,
    why: 'A kernel stack is one page of 4,096 bytes in xv6. All calls in progress share it, and so do interrupts.',
    hints: [
      'How many bytes do the local variables of these calls take together?',
      'Look for a local array or structure that is large, and for a recursion with no limit.',
      'Get a large buffer from kalloc, or work on one small piece at a time. Turn a deep recursion into a loop.',
    ],
  },
  'smashed-stack': {
    title: 'The kernel stack was overwritten',
    summary: () =>
      'A write ran past the end of a local variable, and overwrote a return address or a register that was saved on the stack.',
    why: 'A function keeps its return address just above its local variables. With that overwritten, it returns to a wrong place.',
    hints: [
      'How large is the local variable, and how many bytes are written to it?',
      'Check the length of each copy and the limit of each loop. A length from a program can be anything.',
      'Limit the length to the size of the variable before you write.',
    ],
  },
  'floating-point': {
    title: 'Floating point in the kernel',
    summary: () => 'The kernel used floating point, which xv6 leaves off.',
    why: 'xv6 does not save the floating-point registers when it switches threads, so it never turns the unit on. Each such instruction is illegal.',
    hints: [
      'Which value on this line is a float or a double?',
      'A constant with a decimal point, such as 0.1, makes the whole expression floating point.',
      'Use whole numbers: multiply first, then divide. Keep a fraction as hundredths or thousandths.',
    ],
  },
  'unmapped-device': {
    title: 'A device is not mapped',
    summary: (facts) =>
      facts.isMapped
        ? `The kernel ${touched(facts)}, where the lab's machine has no device that accepts this access.`
        : `The kernel ${touched(facts)}, which belongs to a device that is not mapped in the kernel's page table.`,
    why: "With paging on, a device's registers can be reached only through a mapping, like any other address.",
    hints: [
      "Which devices does the kernel's page table map?",
      'See how kvmmake maps the UART and the disk.',
      "Check the device's address and the size of its registers, and map its page as readable and writable before you use it.",
    ],
  },
  'bad-address': {
    title: 'The kernel used an invalid address',
    summary: (facts) =>
      `The kernel ${touched(facts)}, ${facts.why ? BAD_ADDRESSES[facts.why] : 'which is not a valid address for it'}.`,
    why: 'The kernel has no way to handle its own page fault, so one wrong address stops the machine.',
    hints: [
      'How was this address computed?',
      'Look for an index out of range, a pointer that was never set, and a mix-up of a PTE, a physical address and a virtual address.',
      'Go to this moment and print each part of the address. Check an index against the length of its array before you use it.',
    ],
  },
  'address-too-high': {
    title: 'An address is past MAXVA',
    summary: () => 'walk was given an address at or past MAXVA.',
    why: 'Nothing that a program does should stop the whole machine. At worst that one process should be killed.',
    hints: [
      'Which value did this line use without checking it?',
      'A program chooses the address in stval, and the pointers that it passes.',
      'Before you look an address up, make sure that it is below MAXVA. If not, fail the call or kill the process.',
    ],
  },
  'lock-retaken': {
    title: 'A lock is acquired twice',
    summary: ({ lock, returned }) =>
      returned
        ? `${returned} returned with the lock ${lock} still held, so the next acquire of it failed.`
        : `The lock ${lock} was acquired again by the hart that already holds it.`,
    why: 'A hart that waited for its own spin lock would wait for ever, so acquire panics instead.',
    hints: [
      'Where is this lock released, on each path from the line that takes it?',
      'Look at each return, break and continue after the acquire, and at the functions that are called while the lock is held.',
      'Release the lock on every path. Do not call a function that takes a lock while you hold that lock.',
    ],
  },
  'lock-not-held': {
    title: 'A lock is not held',
    summary: ({ lock }) => `This code must hold the lock ${lock}, but it does not.`,
    why: 'Only its holder may release a lock, pass it to sleep, or use what it protects.',
    hints: [
      'Where was this lock taken, on the path that led here?',
      'Look for a second release, a missing acquire, and a different lock with a similar name.',
      'Pair each release with one acquire of the same lock. Take the lock before you call a function that needs it, such as sleep.',
    ],
  },
  'lock-held-in-switch': {
    title: 'A spin lock is held while sleeping or yielding',
    summary: ({ lock, returned }) => {
      if (lock === null) return 'The process gave up its hart after a push_off with no pop_off.';
      return returned
        ? `${returned} returned with the lock ${lock} still held, and the process later gave up its hart.`
        : `The process went to sleep or yielded while it held the spin lock ${lock}.`;
    },
    why: 'Other harts would spin on the lock, with interrupts off, while its holder is not running. So sched refuses.',
    hints: [
      'Where is this lock released, on each path from the line that takes it?',
      'Look at each early return, and at calls that can sleep: reading the disk, begin_op, ilock, sleep and yield.',
      'Release every spin lock before you return or sleep. The only exception is the lock that you pass to sleep.',
    ],
  },
  'interrupt-state': {
    title: 'Interrupts are in the wrong state',
    summary: () =>
      'Interrupts were turned on while a spin lock was held, or pop_off was called with no push_off.',
    why: 'Interrupts must stay off from a push_off or acquire until its own pop_off or release. An interrupt handler may need the same lock.',
    hints: [
      'Which calls turn interrupts on or off on the way here?',
      'Count the calls of push_off and pop_off on this path, and look for intr_on between an acquire and its release.',
      'Pair each pop_off with one push_off, and never turn interrupts on between them.',
    ],
  },
  'still-running': {
    title: 'A RUNNING process called sched',
    summary: () => 'The process called sched while its state was still RUNNING.',
    why: 'The scheduler chooses only RUNNABLE processes, and wakeup only SLEEPING ones. A RUNNING process that has no hart would never run again.',
    hints: [
      'What should the state of the process be while it waits?',
      'See what yield and sleep do just before they call sched.',
      "Set the new state, under the process's own lock, before you call sched.",
    ],
  },
  remap: {
    title: 'A page is mapped twice',
    summary: ({ address }) =>
      `${page(address)} was mapped again while it was still mapped (remap).`,
    why: 'A second mapping would overwrite the first, and its frame would be lost. So mappages refuses.',
    hints: [
      'Should this address be mapped already at this point?',
      'Compare the two call stacks. Is the address rounded down to a page? If the page was mapped at the end of memory, was the size of the process raised?',
      'Remove the old mapping first, or change the entry in place, or choose an address that is free.',
    ],
  },
  'leaf-left': {
    title: 'A page was never unmapped',
    summary: ({ address }) =>
      `${page(address)} was never unmapped, and was still mapped when its page table was freed.`,
    why: "Only the pages below the process's size, the trapframe and the trampoline are unmapped for you. freewalk refuses a table that maps anything else.",
    hints: [
      'Which code should unmap this page when the process exits or calls exec?',
      'Compare the address with the size of the process, and read proc_freepagetable.',
      'Unmap each extra page before the table is freed. If the page is part of ordinary memory, keep the size of the process up to date.',
    ],
  },
  'not-mapped': {
    title: 'A page is not mapped',
    summary: ({ address }) => `${page(address)} is not mapped, but this code expects it to be.`,
    why: 'uvmunmap and uvmcopy expect every page of their range to be mapped.',
    hints: [
      'Was this page never mapped, or was it unmapped earlier?',
      'Compare the address with the size of the process, and check the start and the number of pages in the call.',
      'Unmap each page once, and only if it was mapped. If pages may be missing on purpose, as with lazy allocation, skip them.',
    ],
  },
  unaligned: {
    title: 'A range is not made of whole pages',
    summary: () => 'A page-table function was given an address or a size that is not whole pages.',
    why: 'A page table maps only whole pages.',
    hints: [
      'Which argument of this call is not a multiple of the page size, or is 0?',
      'An address from stval or from a program can point anywhere in a page.',
      'Round an address down to its page, and a size up.',
    ],
  },
  'bad-free': {
    title: 'kfree got an invalid address',
    summary: ({ address, problem }) => `kfree was given ${hex(address)}, ${BAD_FREES[problem]}.`,
    why: 'kfree takes only the physical address of a whole page that kalloc returned.',
    hints: [
      'Did this exact address come from kalloc?',
      'Look for a virtual address, a PTE, a pointer that was moved or never set, and a page of the kernel itself, such as the trampoline.',
      'Keep the pointer that kalloc returned, and free only that. Unmap a page that you do not own without freeing it.',
    ],
  },
  'init-exited': {
    title: 'init exited',
    summary: ({ fault, wasKilled, failedCall }) => {
      if (fault) return `The first process, init, was killed because it ${programDid(fault)}.`;
      if (wasKilled)
        return 'The first process, init, exited because the kernel marked it as killed.';
      return `The first process, init, exited${failedCall ? ` after its ${failedCall} call failed` : ''}.`;
    },
    why: 'init starts the shell and adopts every orphan, so xv6 cannot run without it.',
    hints: [
      'What was the last thing that init asked of the kernel?',
      'init is the first to use exec, open, fork and wait, and the first to take a page fault. Look at what you changed on those paths.',
      'Go to this moment and step back to the call that failed, or to the code that killed the process.',
    ],
  },
  'disk-full': {
    title: 'The disk is full',
    summary: () => 'The disk is full: the file system has no free block or inode left.',
    why: 'The disk has a fixed size, and the user programs already take much of it. This kernel panics when it is full.',
    hints: [
      'What is using the space on the disk?',
      'Look for a loop that writes without end, and for blocks that are not freed when a file is removed.',
      'Remove files that you no longer need, or raise FSSIZE in param.h.',
    ],
  },
  'no-transaction': {
    title: 'The disk is changed outside a transaction',
    summary: () => 'The file system was changed without a matching begin_op and end_op around it.',
    why: 'Every change goes through the log, so that a crash cannot leave the disk half changed.',
    hints: [
      'Where are begin_op and end_op on this path?',
      'iput, namei and iunlockput can write to the disk too.',
      'Put one begin_op before the first use of the file system, and one end_op on every path out.',
    ],
  },
  'no-free-frames': {
    title: 'No free frame at boot',
    summary: ({ wasFilled }) =>
      wasFilled
        ? 'The free list ran out of frames during boot, so kalloc returned 0.'
        : 'No frame ever reached the free list, so kalloc returned 0 during boot. Look at kfree and freerange.',
    why: 'At boot, kinit calls freerange, which gives every unused frame to kfree. kalloc can return only the frames that kfree has put on the free list.',
    hints: [
      'What does kfree do with a frame that freerange gives it?',
      'These frames never came from kalloc. Follow one through each condition in kfree, and see how it is linked to the list. If kfree lowers a counter, what was that counter before?',
      'Every frame from freerange must end up on the free list. If kfree frees a frame only when its counter falls to 0, set the counter to 1 in freerange first.',
    ],
  },
  'table-full': {
    title: 'A table of the file system is full',
    summary: () => 'Every buffer or in-memory inode is in use, so some were never given back.',
    why: 'These tables have a fixed size. An entry can be used again only after its last user releases it.',
    hints: [
      'Which path takes a buffer or an inode and does not give it back?',
      'The mistake may be in an earlier call. Look at each bread, namei, iget and idup that you added.',
      'Each bread needs one brelse, and each reference to an inode needs one iput, on every path.',
    ],
  },
};
