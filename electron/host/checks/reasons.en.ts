/** The reasons for verdicts, in English. */
import { hex } from '../../../emulator/hex.ts';
import { FRAME_BYTES } from '../../../emulator/view.ts';
import type { ReasonCatalogue } from './verdict.ts';
import { summaryIn } from '../explain/catalogue.ts';
import { countersText, flagText } from '../explain/discovery.en.ts';
import {
  counted,
  DURING,
  FINDINGS,
  list,
  number,
  processName,
  where,
} from '../explain/findings.en.ts';

const LIMITS = {
  instructions: 'The kernel was still running long after it should have finished',
  time: 'Nothing happened for two minutes on xv6’s own clock: the kernel hangs',
  console: 'The kernel printed over 2 MB. Remove the messages that it prints for each page',
  stuck: 'Every hart is stuck, and no interrupt can come',
};

function share(pages: number, total: number): string {
  const megabytes = Math.round((pages * FRAME_BYTES) / 2 ** 20);
  return `${counted(pages, 'page')} (${megabytes} MB, ${Math.round((100 * pages) / total)}% of memory)`;
}

export const english: ReasonCatalogue = {
  finding: ({ finding }) => summaryIn(FINDINGS, finding),
  later: () => 'After that, this also happened:',
  'write-refused': ({ fault }) =>
    `${processName(fault.process)} wrote to its copy-on-write page at ${hex(fault.virtualAddress)} and never continued: usertrap did not handle the store page fault (scause 15).`,
  died: () => "The check's program was killed before it finished.",
  asleep: ({ process, operation }) =>
    `Every process is asleep: ${processName(process)} went to sleep${operation ? DURING[operation] : ''}, and nothing woke it.`,
  poweroff: () => 'The kernel switched the machine off.',
  'not-started': () => 'The shell did not start the program that was typed.',
  limit: ({ limit, where: blame }) =>
    `${LIMITS[limit]}.${blame?.source ? ` The kernel was running${where(blame)}.` : ''}`,

  'build-failed': ({ diagnostic, programs }) => {
    const position = [diagnostic?.file, diagnostic?.line].filter(Boolean).join(':');
    const rest = programs.length > 0 ? ` The other checks ran without ${list(programs)}.` : '';
    return `The tree does not build: ${position && `${position}: `}${diagnostic?.message.replace(/\.$/, '') ?? 'the tools gave no reason'}.${rest}`;
  },
  'needs-build': () => 'The tree does not build.',
  'needs-boot': () => 'The kernel does not reach the shell.',
  'needs-sharing': () => 'There is no copy-on-write to test yet: fork shares no page.',
  'needs-debug-info': () =>
    "The kernel's processes cannot be read. It must be built with -g, and have a struct proc for each process.",
  'needs-disk': ({ error }) =>
    error === 'full'
      ? "The disk has no room for the checks' programs. Raise FSSIZE or NINODES."
      : "The checks' programs cannot be added to the disk: it is not laid out as fs.h says.",
  unloadable: ({ message }) => message,
  'no-points-yet': () => 'This check earns its points only after fork shares pages.',

  counters: ({ counters }) => countersText(counters),
  'unnamed-lock': ({ lock }) =>
    `${lock} is never passed to initlock. It works only because a global starts as zeros.`,
  flag: ({ flag, name }) => flagText(flag, name),
  'flag-of-hardware': ({ bit }) =>
    `The hardware itself sets bit ${bit} when a page is ${bit === 6 ? 'used' : 'written'}, so it cannot tell which pages are copy-on-write. Bits 8 and 9 are reserved for software.`,
  'flag-is-global': () =>
    "Bit 5 is the hardware's Global bit, and works only because xv6 flushes the whole TLB at every switch. Bits 8 and 9 are reserved for software.",
  'flag-stays': () =>
    'A page still has the flag after it is copied. Clear the flag when you make the page writable.',
  'fork-copies': ({ copied, pages, where: blame }) =>
    `There is no copy-on-write: a fork copied ${number(copied)} of ${counted(pages, 'page')}${where(blame)}.`,
  'some-copied': ({ copied }) =>
    `fork still copies ${counted(copied, 'page')}. Code and stack can be shared like the rest.`,
  'read-copies': ({ copied }) =>
    `The child had its own copy of ${counted(copied, 'page')} that it had only read.`,
  'write-copies-more': ({ copied }) =>
    `A write to one page copied ${counted(copied, 'page')}. It should copy only one.`,
  'big-fork-passed': ({ pages, total }) => `A process with ${share(pages, total)} forked twice.`,
  'code-always-writable': () =>
    "This kernel's exec maps code writable, as xv6 did before 2022, so this check does not apply.",
  'races-passed': ({ seeds, switches }) =>
    `Nothing went wrong in ${number(switches)} forced switches between harts, with ${counted(seeds, 'seed')}.`,
  'never-parallel': () =>
    'This kernel never ran two processes at once, so there is no race to test.',
  'race-seed': ({ seed }) =>
    `This is a race: it happens only when two harts handle the frame at once. Seed ${seed} repeats it.`,
  'even-without-races': () => 'This goes wrong even when the lab forces no switch between harts.',

  'own-test-passed': ({ program, pages, total }) =>
    `${program} held ${share(pages, total)} during a fork, and exited with 0.`,
  'no-own-test': ({ unlisted }) =>
    unlisted === undefined
      ? 'There is no test of copy-on-write. Write a program that allocates memory and then forks, and add it to UPROGS.'
      : `${unlisted} is not on the disk: add it to UPROGS.`,
  'own-test-too-small': ({ program, pages, total }) =>
    `${program} held only ${share(pages, total)} when it forked, which is too little to prove copy-on-write. Allocate about two thirds of memory. Check the size that its main gives sbrk: in integers, 2 / 3 is 0.`,
  'own-test-never-forks': ({ program }) => `${program}, run with no arguments, never called fork.`,
  'own-test-fork-failed': ({ program }) => `${program} took enough memory, but its fork failed.`,
  'own-test-unclean': ({ program, status }) =>
    `${program} forked with enough memory, but ${status === undefined ? 'was killed' : `exited with status ${status}`}.`,
  'own-test-broke': ({ program }) => `${program} did not finish.`,
};
