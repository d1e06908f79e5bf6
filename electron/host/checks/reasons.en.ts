/** The reasons for verdicts, in English. Each entry's parameter holds that reason's facts. */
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
import type { RunLimit } from './harness/run.ts';

type Copied = { copied: number };
type Program = { program: string };
type Share = Program & { pages: number; total: number };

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

export const english = {
  finding: ({ finding }: { finding: Finding }) => findings.summary(finding),
  later: () => 'After that, this also happened:',
  'write-refused': ({ fault }: { fault: UnhandledFault }) =>
    `${processName(fault.process)} wrote to its copy-on-write page at ${hex(fault.virtualAddress)} and never continued: usertrap did not handle the store page fault (scause 15).`,
  died: () => "The check's program was killed before it finished.",
  asleep: ({ process, operation }: { process: ProcessRef; operation: Operation | undefined }) =>
    `Every process is asleep: ${processName(process)} went to sleep${operation ? DURING[operation] : ''}, and nothing woke it.`,
  poweroff: () => 'The kernel switched the machine off.',
  'not-started': () => 'The shell did not start the program that was typed.',
  limit: ({ limit, where: blame }: { limit: RunLimit; where: Blame | null }) =>
    `${LIMITS[limit]}.${blame?.source ? ` The kernel was running${where(blame)}.` : ''}`,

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
  'needs-build': () => 'The tree does not build.',
  'needs-boot': () => 'The kernel does not reach the shell.',
  'needs-sharing': () => 'There is no copy-on-write to test yet: fork shares no page.',
  'needs-debug-info': () =>
    "The kernel's processes cannot be read. It must be built with -g, and have a struct proc for each process.",
  'needs-disk': ({ error }: { error: 'unreadable' | 'full' }): string =>
    error === 'full'
      ? "The disk has no room for the checks' programs. Raise FSSIZE or NINODES."
      : "The checks' programs cannot be added to the disk: it is not laid out as fs.h says.",
  unloadable: ({ message }: { message: string }) => message,
  'no-points-yet': () => 'This check earns its points only after fork shares pages.',

  counters: ({ counters }: { counters: CounterDiscovery }) => countersText(counters),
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
  'own-test-broke': ({ program }: Program) => `${program} did not finish.`,
};
