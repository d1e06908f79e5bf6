/** Sums up a `ScheduleLog` for a screen, at a cost that depends on its pixels and not on the run. */
import { LANE_STATES } from './lane.ts';
import { endOf, type ScheduleLog, type Slice, type Track } from './schedule-log.ts';

/** In the guest's time. */
export interface TimeSpan {
  readonly from: number;
  readonly to: number;
}

export interface LanePicture {
  /**
   * Four bytes for each column: how much of it is running, ready and asleep, out of 255, and the
   * low byte of the pid that runs in it.
   */
  readonly cells: Uint8Array;
  /** The slices that are wide enough to tell apart. */
  readonly slices: Slice[];
}

const CELL_BYTES = 4;
const FULL = 255;
/** A column with no more slices than this shows just its busiest state, so that a short turn is seen. */
const FEW_SLICES = 6;
const MIN_SLICE_COLUMNS = 8;
const MARGIN = 0.03;

/** The harts, and the processes that existed during a span. */
export function tracksIn(log: ScheduleLog, { from, to }: TimeSpan): Track[] {
  return [...log.tracks.values()].filter(
    (track) => !track.process || (track.lane.timeAt(0) <= to && endOf(track) >= from),
  );
}

/** From the first process that is still in the log until the present. */
export function wholeSpan(log: ScheduleLog, present: number): TimeSpan {
  const first = [...log.tracks.values()].find(({ process }) => process);
  const from = Math.max(log.completeFrom, first?.lane.timeAt(0) ?? 0);
  return { from, to: Math.max(present, from + 1) };
}

/** The life of the shell's last child up to a time, and of all that it started. Else the whole run. */
export function commandSpan(log: ScheduleLog, time: number, present: number): TimeSpan {
  const tracks = [...log.tracks.values()].filter(({ process }) => process);
  const shells = new Set<number | null>();
  let [family, span] = [new Set<number | null>(), wholeSpan(log, present)];
  for (const track of tracks) {
    const { pid = 0, parentPid = null } = track.process ?? {};
    const [from, to] = [track.lane.timeAt(0), Math.min(present, endOf(track))];
    if (parentPid === 1) shells.add(pid);
    else if (shells.has(parentPid) && from <= time) [family, span] = [new Set([pid]), { from, to }];
    else if (family.has(parentPid)) {
      family.add(pid);
      span = { from: span.from, to: Math.max(span.to, to) };
    }
  }
  if (family.size === 0) return span;
  const margin = Math.ceil((span.to - span.from + 1) * MARGIN);
  return { from: Math.max(log.completeFrom, span.from - margin), to: span.to + margin };
}

export function pictureOf(
  log: ScheduleLog,
  track: Track,
  { from, to }: TimeSpan,
  columns: number,
  present: number,
): LanePicture {
  const { lane } = track;
  const cells = new Uint8Array(columns * CELL_BYTES);
  const slices: Slice[] = [];
  const width = (to - from) / columns;
  const [before, after] = [0, 1].map(() => LANE_STATES.map(() => 0));
  let first = lane.indexAt(from);
  for (let column = 0; column < columns; column++) {
    const start = from + column * width;
    if (start >= present) break;
    const end = Math.min(present, start + width);
    const last = lane.indexAt(end, first);
    const cell = column * CELL_BYTES;
    let busiest = first;
    if (last - first < FEW_SLICES) {
      const rank = (index: number): number => LANE_STATES.indexOf(lane.stateAt(index));
      for (let index = first + 1; index <= last; index++)
        if (rank(index) < rank(busiest)) busiest = index;
      if (lane.stateAt(busiest) !== 'none') cells[cell + rank(busiest)] = FULL;
    } else {
      lane.sumUpTo(first, start, before);
      lane.sumUpTo(last, end, after);
      for (let state = 0; state < 3; state++)
        cells[cell + state] = Math.ceil((FULL * (after[state] - before[state])) / width - 1e-6);
      busiest = lane.stateAt(last) === 'running' ? last : last - 1;
    }
    if (!track.process) cells[cell + 3] = log.ownerOf(track, busiest)?.pid ?? 0;
    const isNew = lane.stateAt(first) !== 'none' && slices.at(-1)?.index !== first;
    if (isNew && Math.min(lane.timeAt(first + 1), present) - start >= MIN_SLICE_COLUMNS * width)
      slices.push(log.sliceOf(track, first, present));
    first = last;
  }
  return { cells, slices };
}

/** The slice at a time. A turn that is within `slack` of it is taken instead, if it is too short to hit. */
export function indexNear({ lane }: Track, time: number, slack: number): number {
  const index = lane.indexAt(time);
  const isShortTurn = (each: number): boolean =>
    lane.stateAt(each) === 'running' &&
    lane.timeAt(each + 1) - lane.timeAt(each) < 2 * slack &&
    lane.timeAt(each) <= time + slack &&
    lane.timeAt(each + 1) >= time - slack;
  return (
    [0, 1, -1, 2, -2]
      .map((step) => index + step)
      .find((each) => each < lane.length && isShortTurn(each)) ?? index
  );
}
