/** Hangs, in English. */
import type { KindCatalogue } from '../catalogue.ts';
import { list, number, processName } from '../findings.en.ts';

export type HangCatalogue = KindCatalogue<
  | 'deadlock'
  | 'lock-never-released'
  | 'endless-loop'
  | 'long-call'
  | 'starved'
  | 'endless-sleep'
  | 'lost-wakeup'
  | 'open-transaction'
>;

const HOLDERS = {
  self: 'that same process holds it',
  cycle: 'its holder waits for a sleep lock too, in a circle',
  exited: 'the process that took it has exited without releasing it',
  other: 'its holder never releases it',
  freed: 'its page has been freed, and the junk in it looks like a held lock',
  uninitialised: 'it was never initialised with initlock, and only looks held',
};
const AWAITED = {
  child: 'for a child that never exits',
  pipe: 'on a pipe whose other end is still open but is never used',
  interrupts: 'for the disk: its interrupt is pending, but the idle harts never turn interrupts on',
  disk: 'for a disk interrupt that never comes',
};

export const HANGS: HangCatalogue = {
  deadlock: {
    title: 'Deadlock',
    summary: ({ locks }) =>
      `The harts wait for each other for ever: a deadlock. The locks are ${list(locks)}.`,
    why: 'Each holds the lock that the other needs, with interrupts off, so neither can ever go on.',
    hints: [
      'Which lock does each hart hold, and which does it want?',
      'Find the places that hold both locks at once, also through a call such as kalloc or wakeup.',
      'Take the two locks in the same order everywhere, or release one before taking the other.',
    ],
  },
  'lock-never-released': {
    title: 'Deadlock: a lock is never released',
    summary: ({ lock, holder, processes }) =>
      `Deadlock: ${processes.length > 0 ? processName(processes[0]) : 'a hart'} will never get the lock ${lock}, because ${HOLDERS[holder]}.`,
    why: 'Only its holder can release a lock. Nothing releases it when a function returns or a process exits.',
    hints: [
      'Where is this lock released, on each path from the line that takes it?',
      'Look at each early return. bread and ilock take sleep locks, which brelse and iunlock release.',
      'Release the lock on every path. If two locks are needed, always take them in the same order. A lock in a new page needs initlock.',
    ],
  },
  'endless-loop': {
    title: 'A loop in the kernel never ends',
    summary: ({ variables }) =>
      `A loop in the kernel never ends: ${variables.length > 0 ? `it waits for a change of ${list(variables)}, and nothing can make that change` : 'nothing that its condition reads ever changes'}.`,
    why: 'A process cannot be killed while it is in the kernel. If the loop holds a spin lock, interrupts are off too, and others wait for that lock.',
    hints: [
      'What must change for this loop to end, and which code changes it?',
      'Look for a missing step to the next element, a list that forms a circle, an unsigned counter that can never go below 0, and a lock that keeps the other code out.',
      'Make sure that each round changes what the condition tests. To wait for something, use sleep, which gives up the lock and the hart.',
    ],
  },
  'long-call': {
    title: 'The kernel has been busy for a long time',
    summary: ({ seconds }) =>
      `The kernel has worked for ${number(seconds)} seconds without returning to the program. The lab cannot tell whether it will finish.`,
    why: 'Most system calls take less than a millisecond. A process cannot be killed while it is in the kernel.',
    hints: [
      'How many rounds should this loop take?',
      'Pause the machine, and look at the counter of the loop and its limit.',
      'Check that the counter moves towards the limit and cannot step over it.',
    ],
  },
  starved: {
    title: 'A process is never chosen',
    summary: ({ processes, state }) =>
      state === 'RUNNABLE'
        ? `The scheduler never chooses ${processName(processes[0])}, though it is runnable and the harts are idle.`
        : `The scheduler never chooses ${processName(processes[0])}, because it was left in the state ${state} and never made runnable.`,
    why: 'A process runs only when the scheduler chooses it. It cannot even exit before that, so its parent waits for ever too.',
    hints: [
      'What must be true of a process for the scheduler to choose it?',
      "Compare each test in the scheduler with this process's fields. Check the limits of the loop, and the first value of any best-so-far variable.",
      'Whenever some process is runnable, the scheduler must choose one. Set every field that it reads when a process is created or woken.',
    ],
  },
  'endless-sleep': {
    title: 'A process sleeps for ever',
    summary: ({ processes, channel, waitsFor }) =>
      waitsFor === 'other'
        ? `No process is left that can wake ${processName(processes[0])}, which sleeps on ${channel}.`
        : `No process is left that can wake ${processName(processes[0])}, which waits ${AWAITED[waitsFor]}.`,
    why: 'A sleeping process runs again only after a wakeup on the same channel. All processes are asleep, so none can make that call.',
    hints: [
      'Which code should wake this process, and why does it not run?',
      'Compare the channel of the sleep with that of the wakeup. For a pipe, count the open ends in every process, the reader included.',
      'Call wakeup on the same channel when the condition changes. Close each end of a pipe that a process does not use.',
    ],
  },
  'open-transaction': {
    title: 'end_op is missing',
    summary: ({ opener }) =>
      `${opener ?? 'A function'} called begin_op and returned with no end_op, so the log has no room left and begin_op now sleeps for ever.`,
    why: 'The log keeps room for each transaction that is open, and writes to the disk only when all have ended.',
    hints: [
      'Where is end_op called, on each path from this begin_op?',
      'Look at each early return, such as the one for a file that does not exist.',
      'Call end_op once on every path out of the function, also when it fails.',
    ],
  },
  'lost-wakeup': {
    title: 'Lost wakeup',
    summary: ({ processes, channel, variable, woken }) =>
      `Lost wakeup: ${processName(processes[0])} still sleeps on ${channel}, because ${variable ?? 'its condition'} was changed ${woken ? `and then wakeup was called on another channel, ${woken}` : 'with no wakeup on that channel after it'}.`,
    why: 'sleep does not watch the condition. The sleeper tests it again only after a wakeup on the same channel.',
    hints: [
      'Which wakeup follows the line that changes the condition?',
      'Compare the channel of that wakeup with the channel of the sleep. See whether both sides hold the same lock.',
      'Test the condition and sleep under one lock. Change the condition under that lock too, then call wakeup on the same channel.',
    ],
  },
};
