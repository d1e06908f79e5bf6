import type { TimelineKind } from '../../electron/protocol/debug-data.ts';
import { formatCount, plural } from '../core/ui/format.ts';

export const english = {
  timeline: 'Timeline',
  help: 'Drag to travel in time; scroll to zoom. Arrows move, the square brackets go from event to event, plus and minus zoom, 0 resets the zoom.',
  empty: 'Every run is recorded. Run the kernel, then drag here to go back in time.',
  position: (now: number, present: number) =>
    `Instruction ${formatCount(now)} of ${formatCount(present)}`,
  zoomIn: 'Zoom in on the timeline',
  zoomOut: 'Zoom out on the timeline',
  fit: 'Show the run since its first program',
  free: 'Free',
  shared: 'Shared',
  instructions: 'Instructions',
  lanes: { processes: 'Processes', cow: 'COW', frees: 'Frees' },
  sample: (free: number, shared: number) =>
    `${formatCount(free)} free, ${formatCount(shared)} shared`,
  kinds: {
    fork: 'Fork',
    exec: 'Exec',
    exit: 'Exit',
    cowFault: 'COW fault',
    copy: 'Copy',
    free: 'Free',
  } satisfies Record<TimelineKind, string>,
  counts: {
    fork: (count) => plural(count, 'fork'),
    exec: (count) => plural(count, 'exec'),
    exit: (count) => plural(count, 'exit'),
    cowFault: (count) => plural(count, 'COW fault'),
    copy: (count) => plural(count, 'copy', 'copies'),
    free: (count) => plural(count, 'free'),
  } satisfies Record<TimelineKind, (count: number) => string>,

  events: 'Events',
  kindsShown: 'Kinds of event to list',
  noEvents: 'No such events in this run',
  noEventsHint: 'Forks, execs, exits, COW faults, copies and frees are listed here as they happen.',
  boot: (events: number) => `Boot: ${plural(events, 'event')}`,
  earlier: 'Earlier events',
  later: 'Later events',
  page: (first: number, last: number, all: number) =>
    `${formatCount(first)}–${formatCount(last)} of ${formatCount(all)}`,

  walk: 'Page-table walk of the fault',
  walking: 'Replaying the fault…',
  storeTo: (address: string) => `Store to ${address}`,
  entryHint: (address: string, value: string) => `The entry at ${address} holds ${value}`,
  before: 'before',
  after: 'after',
  invalid: 'not valid',
  copied: 'The kernel copied the frame, and mapped the copy writable.',
  reused: 'No copy was needed: the kernel made the same frame writable.',
  goToHandled: 'Go to the end of the fault handler',

  history: 'Frame history',
  showHistory: 'History of this frame',
  noFrameHint: 'Click a frame in the map to see who allocated, shared, copied and freed it.',
  replaying: 'Replaying the history of this frame…',
  interrupted: 'The replay was interrupted',
  again: 'Retry',
  historyOf: (address: string) => `History of frame ${address}`,
  noHistory: 'Nothing has happened to this frame',
};
