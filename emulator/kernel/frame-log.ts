import type { KernelEntry } from './kernel-entry.ts';
import type { StoreRecord } from './store-record.ts';

/**
 * How a frame's counter came to differ from its mappings, within one entry to the kernel:
 * - `spare-increment`: the counter rose with no new mapping.
 * - `missing-decrement`: a mapping was removed and the counter stayed.
 * - `missing-increment`: a mapping was added and the counter stayed.
 * - `spare-decrement`: the counter fell with no mapping removed.
 * - `overwritten`: a store to the counter undid another hart's.
 *
 * With `wrong-start`, every change was right, but `kalloc` had not set the counter to 1. With
 * `read-again`, two harts each lowered it, and then both read 0.
 */
export type RefcountError =
  | 'overwritten'
  | 'spare-increment'
  | 'missing-decrement'
  | 'missing-increment'
  | 'spare-decrement'
  | 'wrong-start'
  | 'read-again';

export interface Mismatch {
  readonly error: RefcountError;
  readonly store: StoreRecord;
  /** The store's own function is to blame, even if it is in the allocator. */
  readonly isExact?: boolean;
  /** A decrement that the same entry had made already. The call that led to both is to blame. */
  readonly earlier?: StoreRecord;
}

/** The last store of each kind that concerned a frame, since it was last allocated. */
interface FrameRecord {
  allocated?: StoreRecord;
  freed?: StoreRecord;
  counted?: StoreRecord;
  unmapped?: StoreRecord;
  /** From the first entry that changed its counter and its mappings by different amounts. */
  mismatch?: Mismatch;
  /** The last store that lowered its counter, and where one entry did so twice. */
  lowered?: StoreRecord;
  loweredTwice?: Mismatch;
  /** Where the entry that allocated it raised its counter further. That may be meant. */
  raisedWhenNew?: Mismatch;
  virtualAddress?: number;
  forked?: boolean;
}

type Change = 'map' | 'unmap' | 'increment' | 'decrement' | 'overwrite' | 'leap';

/** What one entry did to one frame. A `leap` is a store that moves the counter by more than one. `excess` is the counter's change less the mappings'. */
type Tally = Partial<Record<Change, StoreRecord>> & { excess: number; allocatedOrFreed: boolean };

/** Remembers which code last did what to each frame, so that a bad state can be traced to a line. */
export class FrameLog {
  private readonly records = new Map<number, FrameRecord>();
  private readonly tallies = new Map<KernelEntry, Map<number, Tally>>();

  of(frame: number): FrameRecord {
    let record = this.records.get(frame);
    if (!record) this.records.set(frame, (record = {}));
    return record;
  }

  /** Looks for mismatches when an entry ends. It must be followed from its start. */
  tally(entry: KernelEntry): void {
    const byFrame = new Map<number, Tally>();
    this.tallies.set(entry, byFrame);
    entry.onEnd(() => {
      this.settle(entry);
      this.tallies.delete(entry);
    });
  }

  /** Looks for mismatches in what an entry has done so far. */
  settle(entry: KernelEntry): void {
    const byFrame = this.tallies.get(entry);
    for (const [frame, tally] of byFrame ?? []) {
      const record = this.of(frame);
      const mismatch = mismatchIn(tally);
      const isTwice = mismatch && mismatch.store === record.loweredTwice?.store;
      record.mismatch ??= isTwice ? record.loweredTwice : mismatch;
    }
    byFrame?.clear();
  }

  /** Where an entry that is still going on mapped a frame, if it has not counted that yet. */
  uncounted(frame: number, entry: KernelEntry | null): Mismatch | undefined {
    const tally = entry && this.tallies.get(entry)?.get(frame);
    const mismatch = tally ? mismatchIn(tally) : undefined;
    return mismatch?.error === 'missing-increment' ? mismatch : undefined;
  }

  clear(): void {
    this.records.clear();
    this.tallies.clear();
  }

  noteAllocator(frame: number, kind: 'allocated' | 'freed', store: StoreRecord): void {
    if (kind === 'allocated') this.records.delete(frame);
    else this.of(frame).mismatch ??= this.uncounted(frame, store.entry);
    this.of(frame)[kind] = store;
    const tally = this.tallyOf(frame, store);
    if (tally) tally.allocatedOrFreed = true;
  }

  noteCount(frame: number, before: number, after: number, store: StoreRecord): void {
    const step = after - before;
    const record = this.of(frame);
    const { counted, lowered } = record;
    const followsAnother =
      counted !== undefined &&
      counted.entry !== store.entry &&
      counted.at > (store.entry?.startedAt ?? 0);
    // A value worked out from an earlier load is no longer one step from the counter.
    if (followsAnother && Math.abs(step) !== 1) this.add(frame, 'overwrite', 0, store);
    if (step === 0) return;
    record.counted = store;
    if (Math.abs(step) > 1 && before > 0 && after > 0) this.add(frame, 'leap', 0, store);
    if (step > 0 && before > 0 && store.entry && record.allocated?.entry === store.entry)
      record.raisedWhenNew = { error: 'spare-increment', store };
    if (step < 0 && store.entry && lowered?.entry === store.entry)
      record.loweredTwice = { error: 'spare-decrement', store, earlier: lowered };
    if (step < 0) record.lowered = store;
    this.add(frame, step > 0 ? 'increment' : 'decrement', step, store);
  }

  noteMap(frame: number, virtualAddress: number, store: StoreRecord): void {
    const record = this.of(frame);
    record.virtualAddress = virtualAddress;
    record.forked ||= store.entry?.operation === 'fork';
    this.add(frame, 'map', -1, store);
  }

  noteUnmap(frame: number, store: StoreRecord): void {
    this.of(frame).unmapped = store;
    this.add(frame, 'unmap', 1, store);
  }

  private add(frame: number, change: Change, excess: number, store: StoreRecord): void {
    const tally = this.tallyOf(frame, store);
    if (!tally) return;
    tally[change] = store;
    tally.excess += excess;
  }

  private tallyOf(frame: number, { entry }: StoreRecord): Tally | undefined {
    const byFrame = entry && this.tallies.get(entry);
    let tally = byFrame?.get(frame);
    if (!tally) byFrame?.set(frame, (tally = { excess: 0, allocatedOrFreed: false }));
    return tally;
  }
}

function mismatchIn(tally: Tally): Mismatch | undefined {
  const { excess, allocatedOrFreed, map, unmap, increment, decrement, overwrite, leap } = tally;
  // Kernels differ in how they count a frame's first and last owner.
  if (allocatedOrFreed || excess === 0) return undefined;
  if (overwrite) return { error: 'overwritten', store: overwrite };
  if (leap && leap === (excess > 0 ? increment : decrement))
    return {
      error: excess > 0 ? 'spare-increment' : 'spare-decrement',
      store: leap,
      isExact: true,
    };
  if (excess > 0 && unmap && !decrement) return { error: 'missing-decrement', store: unmap };
  if (excess > 0) return increment && { error: 'spare-increment', store: increment };
  if (map && !increment) return { error: 'missing-increment', store: map };
  return decrement && { error: 'spare-decrement', store: decrement };
}
