/** The checks in English. */
import { hex } from '../../../../emulator/hex.ts';
import { FRAME_BYTES } from '../../../../emulator/view.ts';
import type { CheckId } from '../../../protocol/checks.ts';
import { type Catalogue, type PhraseCatalogue, phraseIn } from './catalogue.ts';
import { summaryIn } from '../../explain/catalogue.ts';
import { countersText, flagText } from '../../explain/discovery.en.ts';
import {
  counted,
  DURING,
  FINDINGS,
  list,
  number,
  party,
  where,
} from '../../explain/findings.en.ts';
import { isProblem, PROBLEMS } from './english-problems.ts';

const CHECKS: Catalogue['checks'] = {
  build: { title: 'It builds', description: 'The kernel and every program compile and link.' },
  boot: { title: 'It boots', description: 'The kernel reaches the shell.' },
  kref: {
    title: 'References are counted',
    description: "Each frame has a counter that follows the frame's mappings, under a lock.",
  },
  'cow-flag': {
    title: 'Shared pages are marked',
    description: 'A page that loses PTE_W to a fork gets a flag on a spare bit.',
  },
  'no-copy': {
    title: 'fork copies nothing',
    description: 'Parent and child share their frames, and a write copies only its own page.',
  },
  'big-fork': {
    title: 'A large process can fork',
    description: 'A process that holds two thirds of memory forks, twice.',
  },
  isolation: {
    title: 'Writes stay private',
    description: 'With two sharers or three, in any order, nobody sees what another writes.',
  },
  'own-test': {
    title: 'Your test proves it',
    description:
      'A program of yours holds about two thirds of memory across a fork, and ends cleanly.',
  },
  copyout: {
    title: "The kernel's writes stay private",
    description: 'read, wait, pipe and fstat put their results in shared pages.',
  },
  'read-only-text': {
    title: 'Code stays read-only',
    description: 'No page gains a permission through a fork, a fault or a system call.',
  },
  'bad-address': {
    title: 'Wild addresses are survived',
    description: 'A wild address kills its program or fails its call, and the kernel goes on.',
  },
  'out-of-memory': {
    title: 'Running out of memory is survived',
    description: 'fork, a fault and copyout each find no free frame.',
  },
  'no-leak': {
    title: 'No frame is lost',
    description: 'Shared frames come back after exit, kill, exec, sbrk and a failed fork.',
  },
  races: {
    title: 'Harts do not race',
    description: 'Two harts copy, share and free the same frames, switched at the worst moments.',
  },
  regression: {
    title: 'The rest still works',
    description: 'Files, pipes, sbrk, exec, wait, kill and sleep do what they did before.',
  },
};

const PASSED: Partial<Record<CheckId, string>> = {
  build: 'The tree builds.',
  boot: 'The shell is waiting for a command.',
  'no-copy': 'fork shared the pages, reading copied none, and a write copied only its own.',
  isolation: 'No process saw a write of another.',
  copyout: 'Each result reached its caller and nobody else.',
  'read-only-text': 'Stores to code were refused, and no page gained a permission.',
  'bad-address': 'Each wild access ended its process or failed its call.',
  'out-of-memory': 'With no free frame, nothing crashed, leaked or reached another process.',
  'no-leak': 'Every frame came back.',
  regression: 'Files, pipes, memory, processes and exec work.',
};

const LIMITS = {
  instructions: 'The kernel was still at work long after it should have finished',
  time: 'Nothing more happened for two minutes of its own time: it hangs',
  console: 'The kernel printed over 2 MB. Take out the messages that it prints for each page',
  stuck: 'Every hart is stuck, and no interrupt can come',
};

function share(pages: number, total: number): string {
  const megabytes = Math.round((pages * FRAME_BYTES) / 2 ** 20);
  return `${counted(pages, 'page')} (${megabytes} MB, ${Math.round((100 * pages) / total)}% of memory)`;
}

const PHRASES: PhraseCatalogue = {
  passed: ({ id }) => PASSED[id] ?? CHECKS[id].description,
  finding: ({ finding }) => summaryIn(FINDINGS, finding),
  'and-later': ({ later }) => `Later: ${phraseIn(PHRASES, later)}`,
  'guest-failed': ({ problem, address }) =>
    isProblem(problem)
      ? PROBLEMS[problem].replace('@', address === 0n ? '' : `, at ${hex(address)}`)
      : "The check's program failed, and its own memory was too damaged for it to say how.",
  'write-refused': ({ fault }) =>
    `${party(fault.process)} wrote to its copy-on-write page at ${hex(fault.virtualAddress)} and never came back: usertrap did not mend the store page fault (scause 15).`,
  died: () => "The check's program was killed before it finished.",
  asleep: ({ process, operation }) =>
    `Every process is asleep: ${party(process)} went to sleep${operation ? DURING[operation] : ''}, and nothing woke it.`,
  poweroff: () => 'The kernel switched the machine off.',
  'not-started': () => 'The shell did not start the program that was typed.',
  limit: ({ limit, where: place }) =>
    `${LIMITS[limit]}.${place?.source ? ` It was${where(place)}.` : ''}`,

  'build-failed': ({ diagnostic, programs }) => {
    const place = [diagnostic?.file, diagnostic?.line].filter(Boolean).join(':');
    const rest = programs.length > 0 ? ` The other checks ran without ${list(programs)}.` : '';
    return `The tree does not build: ${place && `${place}: `}${diagnostic?.message.replace(/\.$/, '') ?? 'the tools gave no reason'}.${rest}`;
  },
  'needs-build': () => 'The tree does not build.',
  'needs-boot': () => 'The kernel does not reach the shell.',
  'needs-sharing': () => 'There is no copy-on-write to try yet: fork shares no page.',
  'needs-debug-info': () =>
    "The kernel's processes cannot be read. It must be built with -g, and have a struct proc for each.",
  'needs-disk': ({ trouble }) =>
    trouble === 'full'
      ? "The disk has no room for the checks' programs. Raise FSSIZE or NINODES."
      : "The checks' programs cannot be added to the disk: it is not laid out as fs.h says.",
  unloadable: ({ message }) => message,
  'no-points-yet': () => 'This earns its points once fork shares pages.',

  counters: ({ counters }) => countersText(counters),
  'unnamed-lock': ({ lock }) =>
    `${lock} never goes through initlock. It works only because a global starts as zeros.`,
  flag: ({ flag, name }) => flagText(flag, name),
  'flag-of-hardware': ({ bit }) =>
    `The hardware itself sets bit ${bit} when a page is ${bit === 6 ? 'used' : 'written'}, so it cannot tell which pages are copy-on-write. Bits 8 and 9 are the software's.`,
  'flag-is-global': () =>
    "Bit 5 is the hardware's Global bit, and works only because xv6 flushes the whole TLB at every switch. Bits 8 and 9 are the software's.",
  'flag-stays': () =>
    'The flag stays on a page after its copy has been made writable. Clear it then.',
  'fork-copies': ({ copied, pages, where: place }) =>
    `There is no copy-on-write: a fork copied ${number(copied)} of ${counted(pages, 'page')}${where(place)}.`,
  'some-copied': ({ copied }) =>
    `fork still copies ${counted(copied, 'page')}. Code and stack can be shared like the rest.`,
  'read-copies': ({ copied }) =>
    `The child had its own copy of ${counted(copied, 'page')} that it had only read.`,
  'write-copies-more': ({ copied }) => `A write to one page copied ${number(copied)}.`,
  'big-fork-passed': ({ pages, total }) => `A process with ${share(pages, total)} forked twice.`,
  'code-always-writable': () =>
    "This kernel's exec maps code writable, as xv6 did before 2022, so a fork cannot make it so.",
  'races-passed': ({ seeds, switches }) =>
    `Nothing went wrong in ${number(switches)} forced changes of hart, from ${counted(seeds, 'seed')}.`,
  'never-parallel': () =>
    'This kernel never ran two processes at once, so there is no race to try.',
  'race-seed': ({ seed }) =>
    `This is a race: it happens only when two harts handle the frame at once. Seed ${seed} repeats it.`,
  'even-without-races': () => 'This goes wrong even when the harts are left to themselves.',

  'own-test-passed': ({ program, pages, total }) =>
    `${program} held ${share(pages, total)} across a fork, and ended cleanly.`,
  'no-own-test': ({ unlisted }) =>
    unlisted === undefined
      ? 'There is no test of copy-on-write: no new program on the disk takes memory and forks.'
      : `${unlisted} is not on the disk: add it to UPROGS.`,
  'own-test-too-small': ({ program, pages, total }) =>
    `${program} held only ${share(pages, total)} when it forked, not two thirds, so it would pass without copy-on-write. Check the size that its main gives sbrk: in integers, 2 / 3 is 0.`,
  'own-test-never-forks': ({ program }) => `${program}, run with no arguments, never called fork.`,
  'own-test-fork-failed': ({ program }) => `${program} took enough memory, but its fork failed.`,
  'own-test-unclean': ({ program, status }) =>
    `${program} forked with enough memory, but ${status === undefined ? 'was killed' : `exited with status ${status}`}.`,
  'own-test-broke': ({ program }) => `${program} did not finish.`,
};

export const ENGLISH: Catalogue = {
  checks: CHECKS,
  phrases: PHRASES,
};
