/** What a process gets from `exec` and passes on through `fork`. */

import { pageOf } from '../inspect/guest-memory.ts';
import { FRAME_BYTES } from '../view.ts';

/** The addresses from `start` up to `end`. */
type Range = readonly [start: number, end: number];

export interface InheritedState {
  /** The pages that its program may never write. */
  readonly readOnly: ReadonlySet<number>;
  /** It made a system call that xv6 lacks, which may have given it memory of another kind. */
  readonly usedAddedCall: boolean;
  /** The memory that came from `exec` and `sbrk`, and that no added call has named since. */
  readonly ordinary: readonly Range[];
}

export const NOTHING_INHERITED: InheritedState = {
  readOnly: new Set(),
  usedAddedCall: false,
  ordinary: [],
};
export const UNKNOWN_INHERITED: InheritedState = { ...NOTHING_INHERITED, usedAddedCall: true };

const MAX_RANGES = 64;

/** Whether a page may be one that a call such as `mmap` shares on purpose. */
export function mayBeSpecial({ usedAddedCall, ordinary }: InheritedState, page: number): boolean {
  return usedAddedCall && !ordinary.some(([start, end]) => page >= start && page < end);
}

export function withoutOrdinary(state: InheritedState, [from, to]: Range): InheritedState {
  const ordinary = state.ordinary
    .flatMap(([start, end]): Range[] => [
      [start, Math.min(end, pageOf(from))],
      [Math.max(start, to), end],
    ])
    .filter(([start, end]) => start < end);
  return { ...state, ordinary: ordinary.slice(0, MAX_RANGES) };
}

/** After an `sbrk` that moved the end of memory from `before` to `after`. */
export function resized(state: InheritedState, before: number, after: number): InheritedState {
  if (after <= before) return withoutOrdinary(state, [after + FRAME_BYTES - 1, before]);
  const last = state.ordinary.at(-1);
  const joins = last !== undefined && last[0] <= before && before <= last[1];
  const others = joins ? state.ordinary.slice(0, -1) : state.ordinary.slice(0, MAX_RANGES);
  return { ...state, ordinary: [...others, [joins ? last[0] : before, after]] };
}
