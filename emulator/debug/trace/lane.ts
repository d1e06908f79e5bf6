/** `none` is an idle hart, or a process that has exited. */
export const LANE_STATES = ['running', 'ready', 'asleep', 'none'] as const;
export type LaneState = (typeof LANE_STATES)[number];

// prettier-ignore
const CAUSES = [
  'scheduled', 'preempted', 'interrupted', 'yielded', 'slept', 'exited', 'woken', 'created',
] as const;
/** Why a slice began. */
export type SliceCause = (typeof CAUSES)[number];

/** The start of a slice, which lasts until the next one starts. */
export interface LaneEntry {
  readonly time: number;
  readonly moment: number;
  readonly state: LaneState;
  readonly cause: SliceCause;
  /** Where it was brought about. */
  readonly hart: number;
  /** Below `MAX_DETAIL`. Its meaning is for the lane's owner to decide. */
  readonly detail: number;
}

export const MAX_DETAIL = 2 ** 24;
const FIRST_CAPACITY = 16;
const GROWTH = 1.25;
/** A lane keeps running totals at every so many entries, so that no sum needs more steps. */
const STRIDE = 16;
const TOTALS = 3;

/** The slices of one hart or process, in 22 bytes each. A question costs the logarithm of their number. */
export class Lane {
  length = 0;
  private times = new Float64Array(FIRST_CAPACITY);
  private moments = new Float64Array(FIRST_CAPACITY);
  /** `detail << 8 | cause << 5 | hart << 2 | state` */
  private facts = new Uint32Array(FIRST_CAPACITY);
  /** The time spent running, ready and asleep before each `STRIDE`th entry. */
  private totals = new Float64Array(TOTALS);

  get byteLength(): number {
    const arrays = [this.times, this.moments, this.facts, this.totals];
    return arrays.reduce((sum, { byteLength }) => sum + byteLength, 0);
  }

  add({ time, moment, state, cause, hart, detail }: LaneEntry): void {
    const index = this.length++;
    if (index === this.times.length) this.resize(0, index * GROWTH);
    this.times[index] = time;
    this.moments[index] = moment;
    this.facts[index] =
      (detail << 8) | (CAUSES.indexOf(cause) << 5) | (hart << 2) | LANE_STATES.indexOf(state);
    if (index === 0 || index % STRIDE !== 0) return;
    const sums = [0, 0, 0, 0];
    this.sumUpTo(index - 1, time, sums);
    this.totals.set(sums.slice(0, TOTALS), (TOTALS * index) / STRIDE);
  }

  entry(index: number): LaneEntry {
    const facts = this.facts[index];
    return {
      time: this.times[index],
      moment: this.moments[index],
      state: this.stateAt(index),
      cause: CAUSES[(facts >> 5) & 7],
      hart: (facts >> 2) & 7,
      detail: facts >>> 8,
    };
  }

  stateAt(index: number): LaneState {
    return index < 0 ? 'none' : LANE_STATES[this.facts[index] & 3];
  }

  detailAt(index: number): number {
    return this.facts[index] >>> 8;
  }

  /** Past the last entry, infinity. */
  timeAt(index: number): number {
    return index < this.length ? this.times[index] : Infinity;
  }

  /** The last entry that is not after a time, or -1. It is known not to come before `first`. */
  indexAt(time: number, first = -1): number {
    if (this.timeAt(first + 1) > time) return first;
    let [low, high] = [first + 1, this.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.times[middle] <= time) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /**
   * Fills `sums`, in the order of `LANE_STATES`, with the time spent in each state up to a time
   * within the slice at `index`. Only differences between two such sums have a meaning.
   */
  sumUpTo(index: number, time: number, sums: number[]): void {
    const block = Math.floor(Math.max(0, index) / STRIDE);
    for (let state = 0; state < TOTALS; state++) sums[state] = this.totals[TOTALS * block + state];
    for (let each = block * STRIDE; each <= index; each++)
      sums[this.facts[each] & 3] += (each < index ? this.times[each + 1] : time) - this.times[each];
  }

  /** Drops nearly all the slices that end before a time, and returns how many. */
  dropBefore(time: number): number {
    const count = Math.floor(Math.max(0, this.indexAt(time)) / STRIDE) * STRIDE;
    this.length -= count;
    if (count > 0) this.resize(count, this.length);
    return count;
  }

  private resize(first: number, wanted: number): void {
    const blocks = Math.floor(wanted / STRIDE) + 1;
    const moved = <Cells extends Float64Array | Uint32Array>(
      to: Cells,
      from: Cells,
      width: number,
    ): Cells => {
      to.set(from.subarray((first / STRIDE) * width).subarray(0, to.length));
      return to;
    };
    this.times = moved(new Float64Array(blocks * STRIDE), this.times, STRIDE);
    this.moments = moved(new Float64Array(blocks * STRIDE), this.moments, STRIDE);
    this.facts = moved(new Uint32Array(blocks * STRIDE), this.facts, STRIDE);
    this.totals = moved(new Float64Array(blocks * TOTALS), this.totals, TOTALS);
  }
}
