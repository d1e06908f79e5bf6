import { listTables } from '../inspect/page-tables.ts';
import { type HartView, RAM_BASE, type Store, type Unhook } from '../view.ts';
import type { Activity } from './activity.ts';
import {
  counterAddress,
  type CounterLayout,
  counterRange,
  readCounter,
  signed,
} from './counter-layout.ts';
import { CounterSearch } from './counter-search.ts';
import type { Design } from './design.ts';
import type { Fork, Forks } from './forks.ts';
import type { KernelEntry } from './kernel-entry.ts';
import type { Locks } from './locks.ts';
import { mayChangeMemory, type Scanner } from './scanner.ts';
import type { StoreRecord } from './store-record.ts';
import type { Stores } from './stores.ts';
import { KernelEvent, Watcher } from './watcher.ts';

export interface CounterChange {
  readonly layout: CounterLayout;
  readonly frame: number;
  readonly before: number;
  readonly after: number;
  readonly atomic: boolean;
  readonly store: StoreRecord;
  /** Whether this instruction has not changed a counter before. */
  readonly isNewSite: boolean;
}

/** A frame's verdict, as `CounterMap.verdicts` holds it. */
export enum Verdict {
  unjudged = 0,
  right = 1,
  tooHigh = 2,
  tooLow = 3,
}

export interface CounterMap {
  counters: Uint8Array;
  expected: Uint8Array;
  verdicts: Uint8Array;
  wrong: number;
  instructions: number;
}

/** After so many forks that show no counters, it stops looking. */
const MAX_SEARCHES = 4;

/** What a counter should hold, given what it does. Some schemes have two ways to say "one owner". */
export function expectedCounter(layout: CounterLayout, owners: number, counter: number): number {
  return owners === 1 && counter === layout.fresh ? counter : owners + layout.bias;
}

/** Finds the kernel's reference counters, reads them, and traces the stores to them. */
export class Counters extends Watcher<{
  activity: Activity;
  scanner: Scanner;
  stores: Stores;
  forks: Forks;
  locks: Locks;
  design: Design;
}> {
  /** A counter is about to change. Like all traced stores, some may be missed. */
  readonly changing = new KernelEvent<[change: CounterChange]>(this);
  private readonly searches = new WeakMap<KernelEntry, CounterSearch>();
  private searchCount = 0;
  private tracedSince = 0;
  private readonly sites = new Set<number>();

  get layout(): CounterLayout | undefined {
    const { counters } = this.kernel.design;
    return counters.state === 'found' ? counters.layout : undefined;
  }

  read(layout: CounterLayout, frame: number): number {
    return readCounter(this.kernel, layout, frame);
  }

  /** Gives up the layout if a frame was allocated and nothing was stored where its counter should be. */
  isDisprovedBy(frame: number): boolean {
    const { layout } = this;
    const { allocated, counted } = this.kernel.stores.log.of(frame);
    if (!layout || layout.fresh === 0 || layout.overflow !== undefined) return !layout;
    if (!allocated || counted || allocated.at < this.tracedSince || this.read(layout, frame) !== 0)
      return false;
    this.searchCount = MAX_SEARCHES;
    this.kernel.design.learn({ counters: { state: 'absent' } });
    return true;
  }

  /** Where in physical memory a frame's counter is. */
  locate(frame: number): { address: number; size: number } | null {
    const { layout } = this;
    const [first, end] = this.kernel.scanner.managed;
    if (!layout || !(frame >= first && frame < end)) return null;
    return { address: counterAddress(layout, frame), size: layout.size };
  }

  /** The counters against the true number of owners, from memory as it is now, settled or not. */
  map(): CounterMap | null {
    const { layout } = this;
    if (!layout) return null;
    const { memory, machine, scanner } = this.kernel;
    scanner.update();
    const [counters, expected, verdicts] = [0, 1, 2].map(() => new Uint8Array(memory.frameCount));
    const clamp = (value: number): number => Math.max(0, Math.min(255, value));
    let wrong = 0;
    for (let frame = scanner.managed[0]; frame < scanner.managed[1]; frame++) {
      const owners = scanner.owners.spaces.sharers[frame];
      const counter = this.read(layout, frame);
      const isLost = scanner.isLost(frame) && counter > 0;
      const truth = owners > 0 ? expectedCounter(layout, owners, counter) : isLost ? 0 : counter;
      counters[frame] = clamp(counter);
      expected[frame] = clamp(truth);
      if (counter === truth) verdicts[frame] = owners > 0 ? Verdict.right : Verdict.unjudged;
      else verdicts[frame] = counter > truth ? Verdict.tooHigh : Verdict.tooLow;
      if (counter !== truth) wrong++;
    }
    return { counters, expected, verdicts, wrong, instructions: machine.instructions };
  }

  protected start(): Unhook[] {
    const { stores, forks } = this.kernel;
    this.trace();
    return [
      this.kernel.design.hold(),
      stores.tracingStarted.listen(() => this.trace()),
      this.kernel.activity.entered.listen((entry) => {
        if (this.layout && stores.isTracing && mayChangeMemory(entry)) stores.log.tally(entry);
      }),
      // A process that is killed never returns, and its parent is about to free its frames.
      this.kernel.activity.onExit((hart) => {
        const entry = this.kernel.activity.entryOn(hart.id);
        if (entry) stores.log.settle(entry);
      }),
      forks.started.listen((entry) => {
        if (this.layout || this.searchCount++ >= MAX_SEARCHES) return;
        const search = new CounterSearch(this.kernel, this.kernel.scanner.managed[0]);
        this.searches.set(entry, search);
        entry.onEnd(search.watchLeaps(entry));
      }),
      forks.finished.listen((fork) => this.finishSearch(fork)),
    ];
  }

  private finishSearch(fork: Fork): void {
    const { entry, child, newlyShared, copiedFrames } = fork;
    const search = this.searches.get(entry);
    this.searches.delete(entry);
    if (!search || this.layout) return;
    const { memory, design } = this.kernel;
    const tables = listTables(memory, child.root).tables.map(({ frame }) => frame);
    const fresh = [...tables, memory.frameOf(child.trapframe), ...copiedFrames];
    this.kernel.scanner.update();
    const layout = search.find(newlyShared, fresh);
    // Numbers that only kalloc raises may not be counters, so they serve only to lay blame.
    const likely = layout ?? (newlyShared.length > 0 ? search.find([], fresh) : null);
    if (likely) this.noteMiscounts(fork, search, likely);
    design.learn({ counters: layout ? { state: 'found', layout } : { state: 'absent' } });
    if (!layout) return;
    this.trace();
    // This fork's stores to them were not traced, and its child is about to call exec.
    this.kernel.scanner.request();
  }

  /** The fork that shows where the counters are is over before its stores to them can be traced. */
  private noteMiscounts(fork: Fork, search: CounterSearch, layout: CounterLayout): void {
    const { log } = this.kernel.stores;
    const expected = layout.bias + 2 - layout.fresh;
    for (const frame of fork.newlyShared) {
      const record = log.of(frame);
      const rise = search.riseOf(layout, frame);
      const store = this.kernel.stores.lastTo(fork.child.root, record.virtualAddress ?? -1);
      const error = rise < expected ? 'missing-increment' : 'spare-increment';
      const leap = rise > expected ? search.leapOf(layout, frame) : undefined;
      if (leap) record.mismatch ??= { error, store: leap, isExact: true };
      if (store && rise !== expected) record.mismatch ??= { error, store };
    }
  }

  private trace(): void {
    const { layout } = this;
    if (!layout) return;
    const { imageFrames, memory, stores } = this.kernel;
    this.tracedSince = this.kernel.machine.instructions;
    const [lowest, span] = counterRange(layout, imageFrames, memory.frameCount);
    const start = Math.max(RAM_BASE, lowest);
    const length = lowest + span - start;
    stores.traceRange(start, length, (hart, store) => this.onStore(hart, store, layout));
  }

  private onStore(hart: HartView, written: Store, layout: CounterLayout): void {
    if (!this.layout) return;
    const { address, size, value, atomic } = written;
    // An atomic change of a narrow counter stores the whole word around it.
    for (let at = address; at + layout.size <= address + size; at++) {
      const frame = (at - layout.base) / layout.stride;
      if (!Number.isInteger(frame)) continue;
      const shift = BigInt(8 * (at - address));
      const after = signed(Number((value >> shift) & 0xffff_ffffn), layout.size);
      const before = this.read(layout, frame);
      if (after === before && (atomic || size > layout.size)) continue;
      const store = this.kernel.stores.record(hart);
      if (!store) return;
      this.noteAllocator(layout, frame, before, after, store);
      this.kernel.stores.log.noteCount(frame, before, after, store);
      const isNewSite = !this.sites.has(store.stack[0]);
      this.sites.add(store.stack[0]);
      if (isNewSite) this.lookForUnnamedLock(hart);
      this.changing.emit({ layout, frame, before, after, atomic, store, isNewSite });
    }
  }

  /** Where free frames are on no list, only its counter shows that a frame begins or ends a life. */
  private noteAllocator(
    layout: CounterLayout,
    frame: number,
    before: number,
    after: number,
    store: StoreRecord,
  ): void {
    const { scanner, stores } = this.kernel;
    if (scanner.owners.free || layout.fresh === 0) return;
    if (before <= 0 && after === layout.fresh) stores.log.noteAllocator(frame, 'allocated', store);
    else if (after === 0) stores.log.noteAllocator(frame, 'freed', store);
  }

  private lookForUnnamedLock(hart: HartView): void {
    const { design, locks } = this.kernel;
    const { counters } = design;
    if (counters.state !== 'found' || counters.unnamedLock !== undefined) return;
    design.learn({ counters: { ...counters, unnamedLock: locks.unnamedLock(hart.id) } });
  }
}
