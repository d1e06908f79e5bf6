/** The reasons for verdicts, in English. Each entry's parameter holds that reason's facts. */
import type { Unsupported } from '../../../emulator/view.ts';
import { crashes } from '../explain/inspector.en.ts';
import { hex } from '../../../emulator/hex.ts';
import { FRAME_BYTES } from '../../../emulator/view.ts';
import type { Blame } from '../../../emulator/kernel/blame.ts';
import type { CounterDiscovery, FlagDiscovery } from '../../../emulator/kernel/design.ts';
import type { Operation } from '../../../emulator/kernel/kernel-entry.ts';
import type { ProcessRef } from '../../../emulator/kernel/process-table.ts';
import type { Finding } from '../../../emulator/rules/findings.ts';
import type { UnhandledFault } from '../../../emulator/kernel/pages.ts';
import type { Diagnostic } from '../../protocol/build.ts';
import { english as findings } from '../explain/bugs/summary.en.ts';
import { countersText, flagText } from '../explain/discovery.en.ts';
import { counted, DURING, list, number, processName, where } from '../explain/findings.en.ts';
import type { Pattern } from '../course/manifest-parts.ts';
import type { MismappedPage, RefusedPage } from './harness/heap-watch.ts';
import { callReasons } from './call-reasons.en.ts';
import { scheduleReasons } from './schedule-reasons.en.ts';
import type { RunLimit } from './harness/run.ts';

/** A line of the kernel. */
interface Line {
  readonly function?: string | null;
  readonly file: string | null;
  readonly line: number | null;
}

type Refusal = { fault: UnhandledFault; decided: Line | undefined };
type Typed = { command: string };
type Copied = { copied: number };
type Program = { program: string };
type Share = Program & { pages: number; total: number };

const LIMITS = {
  instructions: 'The kernel was still running long after it should have finished',
  time: 'Nothing happened for two minutes on xv6’s own clock: the kernel hangs',
  console: 'The kernel printed over 2 MB. Remove the messages that it prints for each page',
  stuck: 'Every hart is stuck, and no interrupt can come',
};

const DISOBEYS = {
  freed: 'kfree frees a frame whatever its counter says',
  overwritten: 'kfree fills a frame with junk while it still has an owner',
  'not-lowered': 'kfree keeps a frame that has two owners, but does not lower its counter by one',
};

const EVENTS: Record<string, string> = {
  'page-fault': 'page fault',
  'load-fault': 'load page fault',
  'store-fault': 'store page fault',
  allocation: 'frame allocation',
  free: 'freed frame',
  copy: 'copied page',
  'system-call': 'system call',
  'context-switch': 'context switch',
  preemption: 'preemption',
};

function eventName(event: string, count = 1): string {
  const [kind, name] = event.split(/:(.*)/);
  const noun = EVENTS[event] ?? kind;
  const plural = count === 1 ? noun : noun.replace(/ch$/, 'che') + 's';
  return event in EVENTS ? plural : `${plural} ${kind === 'call' ? 'of' : 'named'} ${name}`;
}

const quoted = (text: string): string => JSON.stringify(text);

function patternName({ text = '', line, regex }: Pattern): string {
  if (regex !== undefined) return `anything that matches /${regex}/`;
  return line === undefined ? quoted(text) : `the line ${quoted(line)}`;
}

const lineName = ({ function: name, file, line }: Line): string =>
  `${name ?? '?'} (${file}${line ? `:${line}` : ''})`;
const killedFor = ({ process, virtualAddress }: UnhandledFault): string =>
  `${processName(process)} wrote to its copy-on-write page at ${hex(virtualAddress)} and was killed`;

function share(pages: number, total: number): string {
  const megabytes = Math.round((pages * FRAME_BYTES) / 2 ** 20);
  return `${counted(pages, 'page')} (${megabytes} MB, ${Math.round((100 * pages) / total)}% of memory)`;
}

export const english = {
  ...callReasons,
  ...scheduleReasons,
  finding: ({ finding }: { finding: Finding }) => findings.summary(finding),
  later: () => 'After that, this also happened:',
  also: () => 'There is another mistake too:',
  'look-at': ({ location }: { location: Line }) => `Look at ${lineName(location)}.`,
  'earlier-phase': () => 'This is in code from an earlier phase, not in this assignment’s.',
  blocked: ({ by }: { by: string }) =>
    `This could not be tested, because of the mistake that ${by} reports. Fix that first.`,
  'needs-check': ({ id }: { id: string }) => `This is tried only once ${id} passes.`,
  partly: ({ passed, parts }: { passed: number; parts: number }) =>
    `${passed} of this check’s ${parts} parts passed, and earned ${passed === 1 ? 'its' : 'their'} share of the points.`,
  'no-call': ({ name }: { name: string }) =>
    `The kernel has no system call ${name}. Define SYS_${name} in kernel/syscall.h, and put its function in the table in kernel/syscall.c.`,
  'call-unlisted': ({
    name,
    number,
    table,
  }: {
    name: string;
    number: number;
    table: Line | undefined;
  }) =>
    `The system call ${name} has the number ${number}, but the table ${table ? lineName(table) : 'syscalls'} has no function for that number.`,
  'charged-elsewhere': ({ by }: { by: string }) =>
    `The mistake that ${by} reports shows here too. It costs points only there.`,
  'code-kept-from-stores': () => 'Stores to code were refused, and no page gained a permission.',
  'no-leak-seen': () => 'Every frame was freed in the parts of the check that could finish.',
  'cannot-tell': () => 'The lab cannot tell. This is not counted as your mistake.',
  'write-unhandled': ({ fault, decided }: Refusal) =>
    `${killedFor(fault)}: ${decided ? lineName(decided) : 'usertrap'} did not handle the store page fault (scause 15). It must give the process a writable copy of the page.`,
  'write-refused': ({ fault, decided }: Refusal) =>
    `${killedFor(fault)}, though the page is valid and memory was free.${decided ? ` The write was refused by the test in ${lineName(decided)}.` : ''}`,
  'killed-after-copy': ({ fault, decided }: Refusal) =>
    `${killedFor(fault)}, though the page had been made writable. Compare what the handler returns with what usertrap takes for a failure${decided ? `, in ${lineName(decided)}` : ''}.`,
  'handler-misled': ({
    fault,
    decided,
    wrongArgument,
  }: Refusal & { wrongArgument: 'address' | 'table' }) =>
    `${killedFor(fault)}: ${decided ? lineName(decided) : 'usertrap'} did not give its handler ${wrongArgument === 'table' ? "this process's page table" : 'an address in that page. The address of a fault is in stval'}.`,
  'page-unmarked': ({ fault, where: blame }: { fault: UnhandledFault; where: Blame | null }) =>
    `${killedFor(fault)}, because the page has lost PTE_W but has no copy-on-write flag.${blame ? ` Its entry was written${where(blame)}.` : ''}`,
  'page-refused': ({
    page,
    decided,
    wrongArgument,
  }: {
    page: RefusedPage;
    decided: Line | undefined;
    wrongArgument: 'address' | 'table' | undefined;
  }) => {
    const there = decided ? lineName(decided) : 'usertrap';
    const killed = `${processName(page.process)} ${page.access === 'load' ? 'read' : 'wrote to'} ${hex(page.virtualAddress)}, which sbrk had given it, and was killed`;
    if (page.wasHandled)
      return `${killed}, though the page had been mapped. Compare what the handler returns with what usertrap takes for a failure, in ${there}.`;
    if (wrongArgument)
      return `${killed}: ${there} did not give its handler ${wrongArgument === 'table' ? "this process's page table" : 'the address of the fault, which is in stval'}.`;
    return `${killed}. The page has no frame yet, so the ${page.access} page fault (scause ${page.access === 'load' ? 13 : 15}) must map one. Look at ${there}.`;
  },
  'page-mismapped': ({ page: { virtualAddress, lacks, source } }: { page: MismappedPage }) => {
    const fault = `the page fault at ${hex(virtualAddress)}${source ? `, in ${lineName(source)}` : ''}`;
    return lacks
      ? `A page was mapped without PTE_${lacks} for ${fault}. So the same instruction faults again.`
      : `Two pages were mapped for ${fault}, and the second has a frame that was not allocated for it. Round the address down to the start of its page.`;
  },
  'page-skipped': ({ address, location }: { address: number; location: Line }) =>
    `The page at ${hex(address)} was still mapped when its page table was freed, though it lies below the process's size. ${lineName(location)} must go on after a page that has no frame.`,
  died: () => "The check's program was killed before it finished.",
  asleep: ({ process, operation }: { process: ProcessRef; operation: Operation | undefined }) =>
    `Every process is asleep: ${processName(process)} went to sleep${operation ? DURING[operation] : ''}, and nothing woke it.`,
  poweroff: () => 'The kernel switched the machine off.',
  'not-started': () => 'The shell did not start the program that was typed.',
  limit: ({ limit, where: blame }: { limit: RunLimit; where: Blame | null }) =>
    `${LIMITS[limit]}.${blame?.source ? ` The kernel was running${where(blame)}.` : ''}`,

  'event-count': ({ event, count, bound }: { event: string; count: number; bound: number }) =>
    `The lab counted ${number(count)} ${eventName(event, count)}, and expected ${bound === 0 ? 'none' : `at ${count < bound ? 'least' : 'most'} ${number(bound)}`}.`,
  'event-early': ({ event, before }: { event: string; before: string }) =>
    `The first ${eventName(event)} came before the first ${eventName(before)}, and should come after it.`,
  'event-absent': ({ event }: { event: string }) =>
    `The lab waited for a ${eventName(event)}, and saw none.`,
  'event-unseen': ({ event }: { event: string }) =>
    `It cannot count ${eventName(event, 2)} in this kernel.`,
  'mark-absent': ({ mark }: { mark: string }) =>
    `The check's program never made the mark ${quoted(mark)}.`,
  'console-unrecognised': () =>
    'It did not find consoleread, so it cannot see when a command is over.',
  'not-on-disk': ({ program }: Program) =>
    `The shell could not start ${quoted(program)}. Write that program, and add it to UPROGS in the Makefile.`,
  'wants-input': ({ command }: Typed) =>
    `${quoted(command)} kept reading the console after the end of its input.`,
  'command-crashed': ({ command }: Typed) => `${quoted(command)} was killed for a fault.`,
  'output-lacks': ({
    command,
    pattern,
    isMisplaced,
    output,
  }: Typed & { pattern: Pattern; isMisplaced: boolean; output: string }) =>
    `${quoted(command)} did not print ${patternName(pattern)}${isMisplaced ? ' in the right place' : ''}. It printed ${output ? quoted(output) : 'nothing'}.`,
  'output-has': ({ command, text }: Typed & { text: string }) =>
    `${quoted(command)} printed ${quoted(text)}, which it should not.`,
  'wrong-status': ({ command, status, expected }: Typed & { status: number; expected: number }) =>
    `${quoted(command)} exited with status ${status}, not ${expected}.`,

  'build-failed': ({
    diagnostic,
    programs,
  }: {
    diagnostic: Diagnostic | undefined;
    programs: readonly string[];
  }) => {
    const position = [diagnostic?.file, diagnostic?.line].filter(Boolean).join(':');
    const rest = programs.length > 0 ? ` The other checks ran without ${list(programs)}.` : '';
    return `The tree does not build: ${position && `${position}: `}${diagnostic?.message.replace(/\.$/, '') ?? 'the tools gave no reason'}.${rest}`;
  },
  'needs-gcc': () => "The lab's own compiler cannot build this tree, but GCC may.",
  'needs-build': () => 'The tree does not build.',
  'needs-boot': () => 'The kernel does not reach the shell.',
  'needs-sharing': () => 'There is no copy-on-write to test yet: fork shares no page.',
  'needs-debug-info': () =>
    "It did not recognise the kernel's processes. It needs a build with -g, and a struct proc with a pid and a page table for each process.",
  'cannot-fill-memory': () =>
    'This kernel’s sbrk is lazy, and the lab found no way to use up all memory without being killed.',
  'counters-unrecognised': () =>
    'It did not recognise the reference counters: no number goes up by one for each page that a fork shares.',
  'no-sharing-yet': ({ location }: { location: Line | null | undefined }) =>
    `fork still copies every page${location ? `, in ${lineName(location)}` : ''}. It must map the parent's frames into the child instead, without PTE_W and with the copy-on-write flag.`,
  'copyout-not-tried': () =>
    'copyout was not tried with full memory, because it does not copy shared pages yet.',
  'needs-disk': ({ error }: { error: 'unreadable' | 'full' }): string =>
    error === 'full'
      ? "The disk has no room for the checks' programs. Raise FSSIZE or NINODES."
      : "The checks' programs cannot be added to the disk: it is not laid out as fs.h says.",
  unloadable: ({ message }: { message: string }) => message,
  'no-points-yet': () => 'This check earns its points only after fork shares pages.',

  counters: ({ counters }: { counters: CounterDiscovery }) => countersText(counters),
  'boot-frames-uncounted': () =>
    'At boot, freerange gives kfree frames that were never allocated, and kfree does not free them. Each needs a counter of 1 first, so that kfree lowers it to 0.',
  'kfree-misses-zero': ({ where: blame }: { where: Blame }) =>
    `At boot, each frame's counter falls from 1 to 0, but kfree does not free the frame. The counter is lowered${where(blame)}. Check that kfree compares the new value with 0, not the old one.`,
  'copyout-refuses-exec': ({ location }: { location: Line }) =>
    `copyout refused to write the arguments of exec, because of the test in ${lineName(location)}. exec gives it a new page table, which is not yet that of the process.`,
  'kalloc-sets-nothing': () =>
    'kalloc does not set the counter of the frame that it returns, so kfree later finds a frame with no owner. Set it to 1.',
  'lab-lacks': ({ unsupported: { kind, name } }: { unsupported: Unsupported }) =>
    `${crashes.unsupported[kind](name)} ${crashes.labLimit}`,
  'too-slow': ({ where: blame }: { where: Blame }) =>
    `The kernel had not finished when the lab's limit was reached, and may only be slow. It was running${where(blame)}.`,
  'no-counters': () =>
    'No reference counters were found. Give each frame a counter, have kalloc set it to 1, and have kfree lower it and free the frame only at 0.',
  'counters-found': () => 'Each frame has a counter.',
  'counters-elsewhere': ({ where: blame }: { where: Blame }) =>
    `The counters are raised${where(blame)}. They change under a lock or atomically, and each frame was kept until its last owner released it.`,
  'kfree-obeys': () => 'When the lab gave a frame a second owner, kfree kept it.',
  'kfree-disobeys': ({
    outcome,
    where: blame,
  }: {
    outcome: keyof typeof DISOBEYS;
    where: Blame | null;
  }) =>
    `${DISOBEYS[outcome]}. The lab raised a counter to 2, and the frame was then released${blame?.source ? where(blame) : ' by sbrk'}. kfree must lower the counter, and go on only if no owner is left.`,
  'flag-unused': ({ name }: { name: string }) =>
    `${name} is defined, and this check passes once fork puts it on the pages that it shares.`,
  'unnamed-lock': ({ lock }: { lock: string }) =>
    `${lock} is never passed to initlock. It works only because a global starts as zeros.`,
  flag: ({ flag, name }: { flag: FlagDiscovery; name: string | undefined }) => flagText(flag, name),
  'flag-of-hardware': ({ bit }: { bit: number }) =>
    `The hardware itself sets bit ${bit} when a page is ${bit === 6 ? 'used' : 'written'}, so it cannot tell which pages are copy-on-write. Bits 8 and 9 are reserved for software.`,
  'flag-is-global': () =>
    "Bit 5 is the hardware's Global bit, and works only because xv6 flushes the whole TLB at every switch. Bits 8 and 9 are reserved for software.",
  'flag-stays': () =>
    'A page still has the flag after it is copied. Clear the flag when you make the page writable.',
  'fork-copies': ({
    copied,
    pages,
    where: blame,
  }: {
    copied: number;
    pages: number;
    where: Blame | null;
  }) =>
    `There is no copy-on-write: a fork copied ${number(copied)} of ${counted(pages, 'page')}${where(blame)}.`,
  'some-copied': ({ copied }: Copied) =>
    `fork still copies ${counted(copied, 'page')}. Code and stack can be shared like the rest.`,
  'read-copies': ({ copied }: Copied) =>
    `The child had its own copy of ${counted(copied, 'page')} that it had only read.`,
  'write-copies-more': ({ copied }: Copied) =>
    `A write to one page copied ${counted(copied, 'page')}. It should copy only one.`,
  'big-fork-passed': ({ pages, total }: { pages: number; total: number }) =>
    `A process with ${share(pages, total)} forked twice.`,
  'code-always-writable': () =>
    "This kernel's exec maps code writable, as xv6 did before 2022, so this check does not apply.",
  'races-passed': ({ seeds, switches }: { seeds: number; switches: number }) =>
    `Nothing went wrong in ${number(switches)} forced switches between harts, with ${counted(seeds, 'seed')}.`,
  'never-parallel': () =>
    'This kernel never ran two processes at once, so there is no race to test.',
  'race-seed': ({ seed }: { seed: number }) =>
    `This is a race: it happens only when two harts handle the frame at once. Seed ${seed} repeats it.`,
  'even-without-races': () => 'This goes wrong even when the lab forces no switch between harts.',

  'own-test-passed': ({ program, pages, total }: Share) =>
    `${program} held ${share(pages, total)} during a fork, and exited with 0.`,
  'no-own-test': ({ unlisted }: { unlisted: string | undefined }) =>
    unlisted === undefined
      ? 'There is no test of copy-on-write. Write a program that allocates memory and then forks, and add it to UPROGS.'
      : `${unlisted} is not on the disk: add it to UPROGS.`,
  'own-test-too-small': ({ program, pages, total }: Share) =>
    `${program} held only ${share(pages, total)} when it forked, which is too little to prove copy-on-write. Allocate about two thirds of memory. Check the size that its main gives sbrk: in integers, 2 / 3 is 0.`,
  'own-test-never-forks': ({ program }: Program) =>
    `${program}, run with no arguments, never called fork.`,
  'own-test-fork-failed': ({ program }: Program) =>
    `${program} took enough memory, but its fork failed.`,
  'own-test-unclean': ({ program, status }: { program: string; status: number | undefined }) =>
    `${program} forked with enough memory, but ${status === undefined ? 'was killed' : `exited with status ${status}`}.`,
  'own-test-child-failed': ({
    program,
    pid,
    status,
  }: Program & { pid: number; status: number | undefined }) =>
    `${program} exited with 0, but its child (pid ${pid}) ${status === undefined ? 'was killed for a fault' : `exited with status ${status}`}. A test must fail when its child does: check the status that wait gives.`,
  'own-test-broke': ({ program }: Program) => `${program} did not finish.`,
};
