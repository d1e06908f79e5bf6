import type { Slice } from '../../electron/protocol/processor.ts';
import { formatCount, plural } from '../core/ui/format.ts';

export const english = {
  title: 'Processor',
  enlarge: 'Maximise this panel',
  restore: 'Restore this panel',
  noRun: 'Nothing has run yet',
  noRunHint: 'Run the kernel to see its scheduling, system calls and locks.',
  replaying: 'Replaying the run…',
  viewShown: 'View of the processor',
  views: { chart: 'Chart', times: 'Times', calls: 'System calls', locks: 'Locks' },
  scope: 'Part of the run',
  scopes: { command: 'Last command', whole: 'Whole run', zoomed: 'Zoomed in' },
  exporting: 'Writing the trace…',
  exported: (name: string, size: string) => `Saved ${name} (${size}). Perfetto can open it.`,
  units: { s: 's', ms: 'ms', us: 'µs' },

  chart: 'Scheduling chart',
  hint: 'Click to debug there. Drag to pan. Ctrl+scroll to zoom.',
  help: 'W and S zoom, A and D pan, 0 shows the whole run. The arrows select a slice, F zooms to it, and Enter goes to its start in the debugger.',
  zoomIn: 'Zoom in on the chart',
  zoomOut: 'Zoom out on the chart',
  clock: 'Guest time',
  hart: (id: number) => `Hart ${id}`,
  states: { running: 'Running', ready: 'Ready', asleep: 'Asleep' },
  switches: (count: number) => plural(count, 'context switch', 'context switches'),
  idleFor: (hart: number, time: string) => `Hart ${hart} runs no process for ${time}.`,
  runningFor: (process: string, hart: number, time: string) =>
    `${process} runs on hart ${hart} for ${time}.`,
  readyFor: (process: string, time: string) => `${process} is ready, and waits ${time} for a hart.`,
  asleepFor: (process: string, channel: string, time: string) =>
    `${process} sleeps on ${channel} for ${time}.`,
  startsAt: (clock: string) => `From ${clock}.`,
  inCall: (name: string) => `It is in the system call ${name}.`,
  wokenBy: (process: string) => `${process} woke it up.`,
  beginnings: {
    created: 'It is a new process.',
    woken: 'An interrupt handler or the scheduler woke it up.',
    preempted: 'The timer preempted it.',
    interrupted: "A device's interrupt preempted it.",
    yielded: 'It yielded.',
  } as Partial<Record<Slice['cause'], string>>,
  endings: {
    preempted: 'Then the timer preempts it.',
    interrupted: "Then a device's interrupt preempts it.",
    yielded: 'Then it yields.',
    slept: 'Then it goes to sleep.',
    exited: 'Then it exits.',
  } as Partial<Record<Slice['cause'], string>>,

  process: 'Process',
  /** A heading, and what it means. */
  times: {
    turnaround: ['Turnaround', 'From its arrival until it exits'],
    waiting: ['Waiting', 'The time that it was ready, and did not run'],
    response: ['Response', 'From its arrival until it first runs'],
    running: ['Running', 'The time that it had a hart'],
    asleep: ['Asleep', 'The time that it slept'],
    turns: ['Turns', 'How many times it was given a hart'],
    arrival: ['Arrival', 'When it was first ready, counted from the boot'],
  },
  mean: 'Mean',
  showLife: 'Show its life on the chart',
  timesNote: "In milliseconds of the guest's time. The mean covers the processes that have exited.",
  latestOnly: (shown: number, all: number) =>
    `The latest ${formatCount(shown)} of ${formatCount(all)} are listed.`,

  /** A label, and an example. */
  processFilter: ['Process', 'Pids or names, such as: 4, ls'],
  callFilter: ['System call', 'Names, such as: open, read. With !write, all but write.'],
  noCalls: 'No such system calls in this run',
  filterHint: 'A filter lists names or pids. Put ! before one to leave it out.',
  earlier: 'Earlier system calls',
  later: 'Later system calls',
  page: (first: number, last: number, all: number) =>
    `${formatCount(first)}–${formatCount(last)} of ${formatCount(all)}`,
  callDetails: 'Selected system call',
  took: (time: string) => `It took ${time}.`,
  unfinished: 'It has not returned yet.',

  lockColumns: { name: 'Lock', kind: 'Kind', acquired: 'Acquired', contended: 'Contended' },
  lockKinds: { spin: 'spin', sleep: 'sleep' },
  contention: (count: string, percent: string) => `${count} (${percent}%)`,
  goToContention: 'Go to the last time that somebody had to wait for it',
  party: (hart: number | null, process: string | null): string =>
    hart === null
      ? (process ?? '')
      : process === null
        ? `hart ${hart}`
        : `${process} on hart ${hart}`,
  heldBy: (party: string) => `Held by ${party}`,
  waiting: (parties: string) => `Waiting: ${parties}`,
  locksNote: 'The counts cover the whole run. Holders and waiters are those of the moment shown.',
};
