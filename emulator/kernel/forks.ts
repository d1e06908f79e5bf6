import { Pte } from '../cpu/architecture.ts';
import { NO_FRAME, TABLE_ENTRIES } from '../inspect/guest-memory.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import { FRAME_BYTES, type Unhook } from '../view.ts';
import type { Activity } from './activity.ts';
import { type Budgets, Cost } from './budget.ts';
import { MARK_BITS } from './cow-marks.ts';
import type { KernelEntry } from './kernel-entry.ts';
import type { Leaves } from './kernel-state.ts';
import type { ProcessRecord } from './process-table.ts';
import type { Stores } from './stores.ts';
import { intArgument } from './system-calls.ts';
import { KernelEvent, Watcher } from './watcher.ts';

/** What a successful fork did with its parent's pages. */
export interface Fork {
  readonly entry: KernelEntry;
  readonly child: ProcessRecord;
  /** Whether it is the first since boot. */
  readonly isFirst: boolean;
  readonly sharedFrames: number[];
  /** The pages of the first few of those. */
  readonly sharedPages: number[];
  /** The shared frames that were the parent's alone, as far as its PTEs tell. */
  readonly newlyShared: number[];
  readonly copiedFrames: number[];
  firstCopiedPage?: number;
  firstSharedData?: number;
  /** Over the pages that lost `PTE_W`: the spare bits that all have, and the bits that any gained. */
  protectedPages: number;
  marks: number;
  gained: number;
}

/** A page's mapping in the parent before a fork, and on each side after it. 0 is none. */
export interface ForkedPage {
  readonly page: number;
  readonly before: number;
  readonly parent: number;
  readonly child: number;
}

const MAX_SHARED_PAGES = 64;

/** Compares parent and child as a fork ends. A fork that the budget cannot pay for is left out. */
export class Forks extends Watcher<{ activity: Activity; stores: Stores; budgets: Budgets }> {
  readonly started = new KernelEvent<[entry: KernelEntry]>(this);
  /** For each page that both sides have, just before `finished`. */
  readonly pageForked = new KernelEvent<[fork: Fork, page: ForkedPage]>(this);
  /** For each page that one side lacks. */
  readonly pageMissing = new KernelEvent<[fork: Fork, page: ForkedPage]>(this);
  /** The first of the two has reached user mode, so the fork is whole and neither has run. */
  readonly finished = new KernelEvent<[fork: Fork]>(this);
  /** Whether the latest fork made a child that cannot be found. */
  missesChildren = false;
  private readonly before = new WeakMap<KernelEntry, Leaves>();

  protected start(): Unhook[] {
    return [
      this.kernel.stores.hold(),
      this.kernel.activity.entered.listen((entry) => this.begin(entry)),
      this.kernel.activity.childRanFirst.listen((entry, pid) => this.finish(entry, pid)),
    ];
  }

  private begin(entry: KernelEntry): void {
    if (entry.operation !== 'fork' || !this.kernel.budgets.pages.has()) return;
    const leaves = this.kernel.leavesOf(this.kernel.activity.rootOf(entry.process));
    this.kernel.budgets.pages.spend(4 * Cost.table * (leaves.size + 1));
    this.before.set(entry, leaves);
    entry.onEnd((hart) => {
      if (hart && entry.operation === 'fork') this.finish(entry, intArgument(hart, 0));
    });
    this.started.emit(entry);
  }

  private finish(entry: KernelEntry, childPid: number): void {
    const before = this.before.get(entry);
    this.before.delete(entry);
    if (!before) return;
    const child = this.kernel.processes.withPid(childPid);
    this.missesChildren = !child && childPid > 0;
    if (!child || child.root === NO_FRAME) return;
    this.kernel.activity.addChild(child.address, childPid);
    this.kernel.stores.traceTree(child.root);
    const fork: Fork = {
      entry,
      child,
      isFirst: child.pid <= 2,
      sharedFrames: [],
      sharedPages: [],
      newlyShared: [],
      copiedFrames: [],
      protectedPages: 0,
      marks: MARK_BITS,
      gained: 0,
    };
    const parentLeaves = this.kernel.leavesOf(this.kernel.activity.rootOf(entry.process));
    const childLeaves = this.kernel.leavesOf(child.root);
    for (const [start, mappings] of before) {
      const [ours, theirs] = [parentLeaves.get(start), childLeaves.get(start)];
      for (let index = 0; index < TABLE_ENTRIES; index++) {
        if (mappings[index] === 0) continue;
        const page = start + index * FRAME_BYTES;
        const [parent, child] = [ours?.[index] ?? 0, theirs?.[index] ?? 0];
        const forked = { page, before: mappings[index], parent, child };
        if (parent === 0 || child === 0) {
          this.pageMissing.emit(fork, forked);
          continue;
        }
        addPage(fork, forked);
        this.pageForked.emit(fork, forked);
      }
    }
    this.finished.emit(fork);
  }
}

function addPage(fork: Fork, { page, before, parent, child }: ForkedPage): void {
  const frame = mappedFrame(child);
  if (frame !== mappedFrame(parent)) {
    fork.copiedFrames.push(frame);
    fork.firstCopiedPage ??= page;
    return;
  }
  if (fork.sharedFrames.push(frame) <= MAX_SHARED_PAGES) fork.sharedPages.push(page);
  if (before & Pte.W || fork.isFirst) fork.newlyShared.push(frame);
  if (!(before & Pte.W)) return;
  fork.firstSharedData ??= page;
  if (child & Pte.W) return;
  fork.protectedPages++;
  fork.marks &= child;
  fork.gained |= child & ~before;
}
