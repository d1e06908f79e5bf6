/**
 * Scheduling, system calls and locks. A second machine repeats the run to find them, and works only
 * while these requests keep coming: ask again until `progress` is whole, and as the present grows.
 * Times are the guest's, in units of 100 ns.
 */
import { hartId, moment } from './debug-data.ts';
import { bytes, count, hostPath, z } from './schema.ts';

export const TRACE_EXTENSION = 'json';
export const TIME_PER_SECOND = 10_000_000;
export const MAX_CHART_COLUMNS = 4000;
export const MAX_CHART_LANES = 200;
export const CALLS_PAGE = 200;

const time = z.number();
const ProcessName = z.object({ pid: z.number().int(), name: z.string() });
export type ProcessName = z.infer<typeof ProcessName>;

const TimeSpan = z.object({ from: time, to: time });
export type TimeSpan = z.infer<typeof TimeSpan>;

/** `command` is the shell's last command up to a time, or with null its latest. */
const TimeScope = z.union([TimeSpan, z.literal('whole'), z.object({ command: time.nullable() })]);
export type TimeScope = z.infer<typeof TimeScope>;

const Coverage = z.object({
  /** How much of the run has been repeated, from 0 to 1. */
  progress: z.number(),
  /** What could not be recognised, or has been dropped. */
  limits: z.array(z.string()),
});
export type Coverage = z.infer<typeof Coverage>;

// prettier-ignore
const SliceCause = z.enum([
  'scheduled', 'preempted', 'interrupted', 'yielded', 'slept', 'exited', 'woken', 'created',
]);

/** A stretch of time in one state. `none` is an idle hart. `at` and `hart` are where it began. */
const Slice = TimeSpan.extend({
  lane: count,
  index: count,
  state: z.enum(['running', 'ready', 'asleep', 'none']),
  process: ProcessName.nullable(),
  at: moment,
  hart: hartId,
  cause: SliceCause,
  ending: SliceCause.nullable(),
  sleepsOn: z.string().optional(),
  /** The system call in which it sleeps. */
  call: z.string().nullable().optional(),
  wokenBy: ProcessName.optional(),
});
export type Slice = z.infer<typeof Slice>;

const ChartLane = z.object({
  /** A hart's lane has the hart's id, and no process. */
  id: count,
  process: ProcessName.nullable(),
  /** For each column: its shares of running, ready and asleep out of 255, and a byte of the pid. */
  cells: bytes,
  /** Those that are several columns wide. */
  slices: z.array(Slice),
});
export type ChartLane = z.infer<typeof ChartLane>;

const Chart = Coverage.extend({
  span: TimeSpan,
  whole: TimeSpan,
  /** The harts, and the processes that exist during the span. `lanes` starts at `firstLane`. */
  laneCount: count,
  firstLane: count,
  lanes: z.array(ChartLane),
  /** In the whole run. */
  switches: count,
});
export type Chart = z.infer<typeof Chart>;

const Times = z.object({
  response: time.nullable(),
  waiting: time,
  running: time,
  asleep: time,
  turnaround: time.nullable(),
});
export type Times = z.infer<typeof Times>;

const TracedCall = z.object({
  /** Counted from the start of the run. */
  number: count,
  process: ProcessName,
  at: moment,
  hart: hartId,
  from: time,
  to: time.nullable(),
  name: z.string(),
  args: z.string(),
  result: z.string().nullable(),
});
export type TracedCall = z.infer<typeof TracedCall>;

const LockName = z.object({ kind: z.enum(['spin', 'sleep']), address: count, name: z.string() });
const LockParty = z.object({ hart: hartId.nullable(), process: ProcessName.nullable() });
export type LockParty = z.infer<typeof LockParty>;

const LockRow = LockName.extend({
  /** These three are of the whole run. */
  acquired: count,
  contended: count,
  lastContention: z.object({ at: moment, hart: hartId }).nullable(),
  /** These two are of the moment shown. */
  holder: LockParty.nullable(),
  waiters: z.array(LockParty),
});
export type LockRow = z.infer<typeof LockRow>;

/** The locks of one array, such as `proc[].lock`, or else one lock. */
const LockGroup = z.object({
  total: LockRow,
  count,
  /** The busiest. */
  locks: z.array(LockRow),
});
export type LockGroup = z.infer<typeof LockGroup>;

const words = z.string().max(500);

export const PROCESSOR_REQUESTS = {
  'debug.chart': {
    params: z.object({
      scope: TimeScope,
      columns: count.min(1).max(MAX_CHART_COLUMNS),
      firstLane: count,
      lanes: count.max(MAX_CHART_LANES),
    }),
    result: Chart,
  },
  /** A lane's slice, by its index or by a time. A very short turn within `slack` is preferred. */
  'debug.slice': {
    params: z.object({
      lane: count,
      where: z.union([z.object({ index: z.number().int() }), z.object({ time, slack: time })]),
    }),
    result: Slice.nullable(),
  },
  /** The whole lives of the latest processes that exist during a span. `mean` is of all that have exited. */
  'debug.times': {
    params: z.object({ scope: TimeScope }),
    result: Coverage.extend({
      rows: z.array(
        Times.extend({ lane: count, process: ProcessName, arrival: time, turns: count }),
      ),
      total: count,
      mean: Times.nullable(),
    }),
  },
  /** A page of the calls that match. With a null `start`, it ends soon after the moment `now`. */
  'debug.calls': {
    params: z.object({ processes: words, calls: words, now: moment, start: count.nullable() }),
    result: Coverage.extend({ calls: z.array(TracedCall), start: count, total: count }),
  },
  /** The busiest first. */
  'debug.locks': { params: z.object({}), result: Coverage.extend({ groups: z.array(LockGroup) }) },
  /** Writes the whole run as a trace for Perfetto. The extension is added if missing. */
  'trace.save': {
    params: z.object({ path: hostPath }),
    result: z.object({ path: hostPath, byteCount: count }),
  },
} as const;
