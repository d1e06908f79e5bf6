import type { MachineState } from '../../machine.ts';
import { FRAME_BYTES } from '../../view.ts';
import type { MachinePages } from './machine-pages.ts';
import { PAGE_WORDS, packPages, type PagePack } from './page-pack.ts';

/** All of a snapshot except its pages. */
export interface SnapshotState {
  readonly state: MachineState;
  /** How many entries of the input log had been applied, and how many bytes printed. */
  readonly cursor: number;
  readonly printed: number;
}

export interface Snapshot extends SnapshotState {
  readonly at: number;
  /** At least the pages that differ from the snapshot before. In the first, the rest are zero. */
  pack: PagePack;
  /** The work of getting here from the snapshot before, in milliseconds. */
  cost: number;
}

const MAX_SNAPSHOTS = 600;
/** About what a hart's registers take as `bigint`s, with its share of the devices. */
const HART_BYTES = 4096;
/** Keeps the thinning from dividing by zero next to the moment in view. */
const NEAR_MS = 200;

/**
 * Moments to which a machine can be restored. They are dense around the moment in view and the
 * newest one, and thinned with distance to stay within a budget. The first is always kept.
 */
export class Snapshots {
  private readonly all: Snapshot[] = [];
  /** The machine's pages are this snapshot's, apart from `pages.changes()`. */
  private base: Snapshot;

  constructor(
    private readonly pages: MachinePages,
    private readonly budgetBytes: number,
    first: SnapshotState,
  ) {
    const pack = packPages(pages.changes(), pages.read, Infinity) as PagePack;
    this.base = { ...first, at: first.state.instructions, pack, cost: 0 };
    this.all.push(this.base);
    pages.forgetChanges();
  }

  get count(): number {
    return this.all.length;
  }

  /** Excludes the first snapshot, which is the kernel and the disk. */
  get byteLength(): number {
    return this.all.slice(1).reduce((sum, each) => sum + bytesOf(each), 0);
  }

  latestUpTo(moment: number): Snapshot {
    return this.latestWhere(({ at }) => at <= moment);
  }

  latestWhere(holds: (snapshot: Snapshot) => boolean): Snapshot {
    return this.all.findLast(holds) ?? this.all[0];
  }

  firstAfter(moment: number): Snapshot | undefined {
    return this.all.find(({ at }) => at > moment);
  }

  /** False only if it is certain that no instruction from `from` up to `to` wrote to the frame. */
  mayHaveWritten(frame: number, from: number, to: number): boolean {
    for (const { at, pack } of this.all) {
      if (at <= from) continue;
      if (pack.indexOf(frame) >= 0) return true;
      if (at >= to) return false;
    }
    return true;
  }

  /** Adds the machine as it is, unless its memory is too full of data to fit the budget. */
  take(current: SnapshotState, changes: Int32Array, cost: number): boolean {
    const { all } = this;
    const at = current.state.instructions;
    const before = this.latestUpTo(at);
    if (before.at === at) return true;
    const pack = packPages(changes, this.pages.read, this.budgetBytes / 2);
    if (!pack) return false;
    const snapshot = { ...current, at, pack, cost };
    const index = all.indexOf(before) + 1;
    const overflows = this.byteLength + bytesOf(snapshot) > this.budgetBytes;
    if (overflows && this.minBytes([...all.slice(1, index), snapshot]) > this.budgetBytes * 0.75)
      return false;

    if (index < all.length) all[index].cost = Math.max(0, all[index].cost - cost);
    all.splice(index, 0, snapshot);
    this.base = snapshot;
    this.pages.forgetChanges();
    while (all.length > MAX_SNAPSHOTS || this.byteLength > this.budgetBytes) {
      const spare = this.leastUseful();
      if (spare === undefined) break;
      this.drop(spare);
    }
    return true;
  }

  /** Restores RAM and the disk. */
  restorePages(snapshot: Snapshot): void {
    const { all, pages } = this;
    const [from, to] = [all.indexOf(this.base), all.indexOf(snapshot)];
    for (let index = Math.min(from, to) + 1; index <= Math.max(from, to); index++)
      pages.mark(all[index].pack.pages);

    const wanted = new Set(pages.changes());
    const words = new Int32Array(PAGE_WORDS);
    for (let index = to; index >= 0 && wanted.size > 0; index--) {
      const { pack } = all[index];
      const put = (page: number, slot: number): void => {
        if (slot < 0 || !wanted.delete(page)) return;
        pack.unpack(slot, words);
        pages.write(page, words);
      };
      if (pack.pages.length < 4 * wanted.size) pack.pages.forEach(put);
      else for (const page of wanted) put(page, pack.indexOf(page));
    }
    words.fill(0);
    for (const page of wanted) pages.write(page, words);
    this.base = snapshot;
    pages.forgetChanges();
  }

  /** The bytes that the last snapshot would take if all the others were dropped. */
  private minBytes(snapshots: readonly Snapshot[]): number {
    const counted = new Uint8Array(this.pages.count);
    let bytes = 0;
    for (const { pack } of snapshots.toReversed()) {
      pack.pages.forEach((page, index) => {
        if (counted[page] === 0) bytes += pack.bytesAt(index);
        counted[page] = 1;
      });
    }
    return bytes;
  }

  /** The snapshot that leaves the smallest gap for its distance from where the user may go. */
  private leastUseful(): number | undefined {
    const { all } = this;
    let total = 0;
    const elapsed = all.map(({ cost }) => (total += cost));
    const inView = elapsed[all.indexOf(this.base)];
    let [best, minLoss] = [0, Infinity];
    for (let index = 1; index < all.length; index++) {
      if (all[index] === this.base) continue;
      const distance = Math.min(Math.abs(elapsed[index] - inView), total - elapsed[index]);
      const gap = index + 1 < all.length ? all[index].cost + all[index + 1].cost : Infinity;
      const loss = gap / (distance + NEAR_MS);
      if (loss <= minLoss) [best, minLoss] = [index, loss];
    }
    return best === 0 ? undefined : best;
  }

  private drop(index: number): void {
    const [dropped] = this.all.splice(index, 1);
    const next = this.all.at(index);
    if (!next) return;
    next.pack = next.pack.over(dropped.pack);
    next.cost += dropped.cost;
  }
}

function bytesOf({ pack, state }: Snapshot): number {
  const { harts, probe, board } = state;
  const extras = probe.journal.length * FRAME_BYTES + 8 * board.uart.input.length;
  return pack.byteLength + harts.length * HART_BYTES + extras;
}
