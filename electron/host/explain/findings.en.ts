/** The auditor's findings in English. */
import { REGISTER_NAMES } from '../../../emulator/cpu/disassemble.ts';
import { hex } from '../../../emulator/hex.ts';
import { addressOf } from '../../../emulator/inspect/guest-memory.ts';
import type { Blame } from '../../../emulator/kernel/blame.ts';
import type { RefcountError } from '../../../emulator/kernel/frame-log.ts';
import type { Operation, PageKind } from '../../../emulator/kernel/kernel-entry.ts';
import type { ProcessRef } from '../../../emulator/kernel/process-table.ts';
import type { Finding } from '../../../emulator/rules/findings.ts';
import { allocates, callerIn, type FindingCatalogue } from './catalogue.ts';

// Not through Intl.ListFormat, whose first use would add tens of milliseconds to every boot.
export const list = (items: readonly string[]): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
export const number = (value: number): string => value.toLocaleString('en-US');
export const counted = (value: number, noun: string): string =>
  `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

export function processName(process: ProcessRef | undefined): string {
  if (!process) return 'a process';
  return process.name ? `${process.name} (pid ${process.pid})` : `pid ${process.pid}`;
}

export const DURING: Record<Operation, string> = {
  fork: ' during fork',
  'failed-fork': ' during a fork that failed',
  exit: ' during exit',
  wait: ' during wait',
  pipe: ' during pipe',
  read: ' during read',
  exec: ' during exec',
  fstat: ' during fstat',
  sbrk: ' during sbrk',
  call: ' during a system call',
  added: ' during an added system call',
  fault: ' during a page fault',
  interrupt: ' during an interrupt',
};

/** Such as ` in uvmcopy (kernel/vm.c:236), called from fork`; empty if the code was not seen. */
export function where(blame: Blame | null): string {
  if (!blame?.source) return '';
  const { source, operation } = blame;
  const position = source.file ? ` (${source.file}${source.line ? `:${source.line}` : ''})` : '';
  const caller = callerIn(blame);
  const from = caller ? `, called from ${caller}` : '';
  const during = operation && !DURING[operation].endsWith(` ${caller}`) ? DURING[operation] : '';
  return ` in ${source.function ?? source.address}${position}${from}${from && during && ','}${during}`;
}

/** A sentence that names the code to blame; empty if that was not seen. */
const sourceSentence = (what: string, blame: Blame): string =>
  blame.source ? ` ${what}${where(blame)}.` : '';
const frameOf = ({ frame }: Finding): string =>
  frame === null ? 'a frame' : `frame ${hex(addressOf(frame))}`;
const pageOf = ({ virtualAddress }: Finding): string =>
  virtualAddress === null ? 'a page' : `the page at ${hex(virtualAddress)}`;
const processNames = (processes: readonly ProcessRef[]): string =>
  processes.length > 4
    ? `${processes.slice(0, 3).map(processName).join(', ')} and ${processes.length - 3} more`
    : list(processes.map(processName));
const capital = (text: string): string => text[0].toUpperCase() + text.slice(1);

const ERRORS: Record<RefcountError, string> = {
  overwritten: "Another hart's change to its counter was overwritten",
  'spare-increment': 'Its counter was raised for a mapping that was never made',
  'missing-decrement': 'A mapping was removed with no decrement of its counter',
  'missing-increment': 'The frame was mapped again with no increment of its counter',
  'spare-decrement': 'Its counter was lowered though no mapping was removed',
  'read-again': 'Its counter was lowered in one critical section, and read again in another',
  'wrong-start': 'Its counter was not 1 when the frame was allocated',
};
const mistakeOr = (otherwise: string, { error }: { error?: RefcountError | null }): string =>
  error ? `${ERRORS[error]}. The mistake is` : otherwise;

export const PAGES: Record<PageKind, string> = {
  'above-maxva': 'is at or past MAXVA',
  unmapped: 'has no valid PTE',
  'kernel-only': 'is not a user page',
  'read-only': 'is read-only and not copy-on-write',
  cow: 'is a copy-on-write page',
  writable: 'is a writable page',
};

const PERMISSIONS = {
  W: 'was read-only, and has become writable',
  X: 'was not executable, and has gained PTE_X',
  U: 'was not accessible in user mode, and has gained PTE_U',
};

export const FINDINGS: FindingCatalogue = {
  'writable-shared': {
    title: 'A shared frame is writable',
    summary: (finding) => {
      const [writer, ...others] = finding.processes;
      const what = finding.operation === 'fork' ? 'It was shared' : 'It was made writable';
      const verb = others.length === 1 ? 'maps' : 'map';
      return `${capital(frameOf(finding))} is writable in ${processName(writer)} while ${processNames(others)} still ${verb} it.${sourceSentence(mistakeOr(what, finding), finding)}`;
    },
    why: 'A store to a page with PTE_W takes no fault, so nothing is copied and every process that maps the frame sees the change.',
    hints: [
      'Which page-table entries point to this frame, and which of them has PTE_W?',
      'After a fork, either side may write first. After a fault, more than one process may be left on the old frame.',
      'An entry may have PTE_W only while it is the only one for its frame. A fork must take the permission from both sides, and a fault may give it only to the process that faulted, on a frame that is its own.',
    ],
  },
  'gained-permission': {
    title: 'A page gained a permission',
    summary: (finding) =>
      `In ${processName(finding.processes[0])}, ${pageOf(finding)} ${PERMISSIONS[finding.permission]}.` +
      sourceSentence(
        finding.marked ? 'This read-only page was marked copy-on-write' : 'Its entry was written',
        finding,
      ),
    why: 'Copy-on-write must be invisible: a program may do exactly what it could before the fork. Code that can be written, or data that can be run, hides bugs and helps attacks.',
    hints: [
      'What could the program do with this page before the fork?',
      'A page can lack PTE_W for two reasons. How does your fault handler tell them apart, and where do the flags of the new entry come from?',
      'The flag should mean "this page used to be writable". Give it only to such pages, refuse a write to any other, and let a copy keep the rest of the flags that it had.',
    ],
  },
  'kernel-write': {
    title: 'The kernel wrote to a shared frame',
    summary: (finding) => {
      const [caller, ...others] = finding.processes;
      const what = finding.readOnly ? 'shared read-only code' : 'a shared copy-on-write page';
      return `The kernel wrote to ${what}. The result was meant for ${processName(caller)}, but ${frameOf(finding)} also belongs to ${processNames(others)}.${sourceSentence('The mistake is', finding)}`;
    },
    why: "The kernel reaches user memory by its physical address, so the user's PTE_W is never consulted and no fault is taken. So another process's memory changes without its knowledge.",
    hints: [
      "Which page table is in use while the kernel writes a system call's result?",
      'Follow read, wait or pipe to the place where bytes reach user memory. What does that code know about the page?',
      'Before it writes to a page, the kernel must do the same work as the fault handler: copy a copy-on-write page, and refuse a page that is simply read-only. The physical address is different afterwards.',
    ],
  },
  'wrong-copy': {
    title: 'A copy differs from its original',
    summary: (finding) =>
      `${capital(pageOf(finding))} in ${processName(finding.processes[0])} was copied, and no longer holds the bytes that it held.${sourceSentence('It was mapped', finding)}`,
    why: 'The program stores to one place in the page, and relies on all the rest being as it was.',
    hints: [
      'What is in a frame that kalloc has just returned, or that kfree has just taken?',
      'Look at the source, the destination and the length of the copy, and at what happens to the old frame before it.',
      'Copy the whole page, from the old physical address to the new one, while you still hold a reference to the old frame.',
    ],
  },
  'wrong-result': {
    title: 'copyout did not deliver its bytes',
    summary: (finding) => {
      const target = `${hex(finding.virtualAddress ?? 0)} in ${processName(finding.processes[0])}`;
      const problem = finding.overruns
        ? `A copy to ${target} runs past the end of its frame, into memory that is not the next page.`
        : finding.isMapped
          ? `copyout returned 0, but the bytes that it was given are not at ${target}.`
          : `copyout returned 0, though there is no user page at ${target}.`;
      return `${problem}${sourceSentence('The mistake is', finding)}`;
    },
    why: 'The program is told that the call worked, and then reads something else.',
    hints: [
      'Which physical address does each byte belong at, after the page has been copied?',
      'Look at the frame, the offset in the page and the length of each part, and at what is returned for an invalid page.',
      'Handle one page at a time: find its frame, copy up to the end of that page, then advance both addresses. Return -1 for a page that cannot be written.',
    ],
  },
  'lost-permission': {
    title: 'A page lost a permission',
    summary: (finding) =>
      finding.permission === 'V'
        ? `In ${processName(finding.processes[0])}, ${pageOf(finding)} is missing: it was mapped before the fork or the copy, and is not now.${sourceSentence('The pages were mapped', finding)}`
        : `In ${processName(finding.processes[0])}, ${pageOf(finding)} has lost PTE_${finding.permission}.${sourceSentence('Its entry was written', finding)}`,
    why: 'Copy-on-write must be invisible: a program must still have every page, and may do with it all that it could before.',
    hints: [
      'Which flags did the entry have before, and which does it have now?',
      'Look at how the flags of the new entry are put together, and at which pages the loop of fork covers.',
      'Share every page below the size of the process. Start from the old flags, and change only PTE_W and the copy-on-write flag.',
    ],
  },
  'shared-frame-changed': {
    title: 'A frame in use was overwritten',
    summary: (finding) =>
      `The kernel overwrote ${frameOf(finding)}${where(finding)}, while ${processNames(finding.processes)} still ${finding.processes.length === 1 ? 'maps' : 'map'} it.`,
    why: 'The other owners of a shared frame go on reading it. They now find junk, or the bytes of another page, in their code or data.',
    hints: [
      'How many owners did the frame have when this line ran?',
      'kfree fills a frame with junk, and memmove writes to its first argument. Which frame does each of them get here?',
      'Write to a frame only when it has no other owner. kfree must lower the counter first, and do nothing more unless that leaves no owner.',
    ],
  },
  'wrong-registers': {
    title: 'A program resumes with wrong registers',
    summary: (finding) => {
      const name = finding.register === 0 ? 'epc' : REGISTER_NAMES[finding.register];
      const who = processName(finding.processes[0]);
      if (finding.inChild)
        return `The child ${who} started with a wrong value in ${name}.${sourceSentence('It was set up', finding)}`;
      return finding.isSkip
        ? `After a page fault in ${who}, epc is moved past the instruction that faulted, so that instruction never runs.${sourceSentence('It is moved', finding)}`
        : `After a page fault, ${who} resumed with another value in ${name}.${sourceSentence('It was changed', finding)}`;
    },
    why: 'A program does not know that it took a page fault. The instruction that faulted has not run yet, so it must run again with the same registers. After a fork, only a0 differs between parent and child.',
    hints: [
      'When the fault is taken, has the instruction done its work yet?',
      'Compare what usertrap does to the trapframe for a system call with what it does for a page fault.',
      'Only a system call moves epc forward and puts a result in a0. A page fault must leave the trapframe as it is.',
    ],
  },
  'mapped-and-free': {
    title: 'A frame was freed while in use',
    summary: (finding) =>
      `${capital(frameOf(finding))} is on the free list while ${processNames(finding.processes)} still ${finding.processes.length === 1 ? 'maps' : 'map'} it.` +
      sourceSentence(mistakeOr('The frame was freed', finding), finding),
    why: 'A freed frame is filled with junk and handed to the next caller of kalloc, while its other owners go on using it.',
    hints: [
      'How many entries pointed to this frame, and what did its counter say?',
      'Find every place where a mapping of a frame is made or removed, and see what each does to the counter.',
      'Each new mapping adds one and each removal takes one away, exactly once. Only the call that takes away the last may free the frame.',
    ],
  },
  'double-free': {
    title: 'A frame was freed twice',
    summary: (finding) =>
      `${capital(frameOf(finding))} was freed twice${finding.processes.length > 1 ? `, by ${processNames(finding.processes)}` : ''}.${sourceSentence(mistakeOr('The second time was', finding), finding)}`,
    why: 'The free list now has a loop, and kalloc will give the same frame to two owners.',
    hints: [
      'Can two callers both conclude that they were the last owner?',
      'See whether the lock is released between changing the counter and testing it, and whether one path drops the same reference twice.',
      'The change and the test must be one step: decide from the value that your own decrement produced, not from reading the counter again.',
    ],
  },
  'broken-free-list': {
    title: 'A free frame was written',
    summary: (finding) =>
      `The free list is corrupt at ${frameOf(finding)}, which was written while it was free.${sourceSentence('It had been freed', finding)}`,
    why: 'A free frame holds the link to the next one. Without that link, the rest of memory is lost, or kalloc returns an invalid address.',
    hints: [
      'Who could still have had the address of this frame?',
      'Look for a use of a frame after kfree, and for an array index that runs past its end.',
      'A frame must not be touched after its reference has been dropped, and every index must be inside its array.',
    ],
  },
  leak: {
    title: 'Frames are leaked',
    summary: (finding) =>
      `${finding.frames === 1 ? `${capital(frameOf(finding))} is` : `${counted(finding.frames, 'frame')}, such as ${frameOf(finding)}, are`} neither free nor in use: a leak.` +
      (finding.parties.length > 0
        ? ''
        : sourceSentence(
            mistakeOr(`The frame was ${allocates(finding) ? 'allocated' : 'last used'}`, finding),
            finding,
          )),
    why: 'Nothing points to such a frame, so nothing can ever free it. The machine runs out of memory little by little.',
    hints: [
      'Who had a pointer or a mapping to this frame, and what became of it?',
      'A process stops using a frame in exit, exec and sbrk, after a copy, and in a fork that fails halfway. A frame from kalloc is also lost if its only pointer is overwritten, or if a function returns early.',
      'Every reference that is taken must be dropped on every path, including those that fail, and whoever drops the last one must free the frame.',
    ],
  },
  'wrong-count': {
    title: 'A counter is wrong',
    summary: (finding) =>
      `The counter of ${frameOf(finding)} is ${finding.counter} but should be ${finding.expected}: it is mapped by ${processNames(finding.processes)}.` +
      sourceSentence(mistakeOr('The counter was last changed', finding), finding),
    why: 'A counter that is too high keeps its frame from ever being freed. One that is too low frees it while it is in use.',
    hints: [
      'Which mappings of this frame were made and removed, and which of them changed the counter?',
      'Look at fork and its failure path, the fault handler, and the code that unmaps pages. If each is right by itself, ask what two harts can do together.',
      'The counter must follow the mappings one for one, on every path, and each change must be made under the same lock.',
    ],
  },
  'unlocked-count': {
    title: 'A counter is changed without a lock',
    summary: (finding) =>
      `The counter of ${finding.frame === null ? 'a shared frame' : `shared ${frameOf(finding)}`} was changed with no lock around it and no atomic instruction${where(finding)}.`,
    why: 'Changing a counter is a load, an addition and a store. Two harts can both load the old value, and one change is lost.',
    hints: [
      'What if two processes that share this frame get here at the same moment, on two harts?',
      "A process's own lock does not help: the other process holds a different one.",
      'Every change of a shared counter, with any test that depends on it, belongs inside one critical section, under a lock that all sharers use.',
    ],
  },
  'late-stval': {
    title: 'stval is read with interrupts on',
    summary: (finding) =>
      `The address of a page fault was read from stval after interrupts had been turned on.${sourceSentence('It was read', finding)}`,
    why: 'Every trap overwrites stval. If an interrupt comes first, the handler gets a wrong address, and a correct program is killed.',
    hints: [
      'What is in stval after a timer interrupt?',
      'Look at the order of intr_on and r_stval in the code for a page fault.',
      'Copy stval and scause to local variables before you turn interrupts on.',
    ],
  },
  'counters-overflow': {
    title: 'A counter is in the wrong place',
    summary: (finding) =>
      finding.sharedWith !== undefined
        ? `The index gives ${frameOf(finding)} and frame ${hex(addressOf(finding.sharedWith))} the same counter, at ${hex(finding.address)}. Each frame needs its own.${sourceSentence('The index is computed', finding)}`
        : `The counter of ${frameOf(finding)} is at ${hex(finding.address)}, outside the array of counters: the index runs past its end.${sourceSentence('Counters are written', finding)}`,
    why: 'Each change of such a counter overwrites something else, and whatever owns that memory overwrites the counter.',
    hints: [
      'What is the largest index that your code computes, and how long is the array?',
      'RAM does not start at address 0. Do the length of the array and the index both take that into account?',
      'If the length of the array counts frames from KERNBASE, subtract KERNBASE in the index too.',
    ],
  },
  'endless-fault': {
    title: 'The same fault repeats for ever',
    summary: (finding) =>
      `In ${processName(finding.processes[0])}, the same fault repeats for ever: a ${finding.access} at ${hex(finding.address)}, which ${PAGES[finding.page]}. The kernel returns to the program without fixing the fault.${sourceSentence('The fault is handled', finding)}`,
    why: 'Returning from a fault runs the same instruction again. If the page table is as it was, it faults again, and the program hangs with no message.',
    hints: [
      'What does your handler do with a fault that it cannot fix?',
      'Follow each path through the handler: for a page without the flag, for no page, and for no memory.',
      'Every fault must end in one of two ways: the access is now allowed, or the process is killed.',
    ],
  },
};
