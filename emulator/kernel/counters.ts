import { listTables } from '../inspect/page-tables.ts';
import { type HartView, RAM_BASE, type Store, type Unhook } from '../view.ts';
import type { Activity } from './activity.ts';
import { type CounterLayout, CounterSearch } from './counter-search.ts';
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

export function counterAddress({ base, stride }: CounterLayout, frame: number): number {
  return base + frame * stride;
}

/** What a counter should hold, given what it does. Some schemes have two ways to say "one owner". */
export function expectedCounter(layout: CounterLayout, owners: number, counter: number): number {
  return owners === 1 && counter === layout.fresh ? counter : owners + layout.bias;
}

/** Counters hold small numbers, so one with its top bit set has gone below zero. */
function signed(value: number, size: number): number {
  const spare = 32 - 8 * Math.min(size, 4);
  return (value << spare) >> spare;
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
  private readonly sites = new Set<number>();

  get layout(): CounterLayout | undefined {
    const { counters } = this.kernel.design;
    return counters.state === 'found' ? counters.layout : undefined;
  }

  read(layout: CounterLayout, frame: number): number {
    const size = Math.min(layout.size, 4);
    return signed(this.kernel.memory.unsigned(counterAddress(layout, frame), size), size);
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
      forks.started.listen((entry) => {
        if (!this.layout && this.searchCount++ < MAX_SEARCHES)
          this.searches.set(entry, new CounterSearch(this.kernel, this.kernel.scanner.managed[0]));
      }),
      forks.finished.listen((fork) => this.finishSearch(fork)),
    ];
  }

  private finishSearch({ entry, child, newlyShared, copiedFrames }: Fork): void {
    const search = this.searches.get(entry);
    this.searches.delete(entry);
    if (!search || this.layout) return;
    const { memory, design } = this.kernel;
    const tables = listTables(memory, child.root).tables.map(({ frame }) => frame);
    const fresh = [...tables, memory.frameOf(child.trapframe), ...copiedFrames];
    const layout = search.find(newlyShared, fresh);
    design.learn({ counters: layout ? { state: 'found', layout } : { state: 'absent' } });
    if (!layout) return;
    this.trace();
    // This fork's stores to them were not traced, and its child is about to call exec.
    this.kernel.scanner.request();
  }

  private trace(): void {
    const { layout } = this;
    if (!layout) return;
    const { imageFrames, memory, stores } = this.kernel;
    const start = Math.max(RAM_BASE, counterAddress(layout, imageFrames));
    const length = counterAddress(layout, memory.frameCount) - start;
    stores.traceRange(start, length, (hart, store) => this.onStore(hart, store, layout));
  }

  private onStore(hart: HartView, written: Store, layout: CounterLayout): void {
    const { address, size, value, atomic } = written;
    // An atomic change of a narrow counter stores the whole word around it.
    let frame = Math.ceil((address - layout.base) / layout.stride);
    for (; counterAddress(layout, frame) + layout.size <= address + size; frame++) {
      const shift = BigInt(8 * (counterAddress(layout, frame) - address));
      const after = signed(Number((value >> shift) & 0xffff_ffffn), layout.size);
      const before = this.read(layout, frame);
      if (after === before && (atomic || size > layout.size)) continue;
      const store = this.kernel.stores.record(hart);
      if (!store) return;
      this.kernel.stores.log.noteCount(frame, after - before, store);
      const isNewSite = !this.sites.has(store.stack[0]);
      this.sites.add(store.stack[0]);
      if (isNewSite) this.lookForUnnamedLock(hart);
      this.changing.emit({ layout, frame, before, after, atomic, store, isNewSite });
    }
  }

  private lookForUnnamedLock(hart: HartView): void {
    const { design, locks } = this.kernel;
    const { counters } = design;
    if (counters.state !== 'found' || counters.unnamedLock !== undefined) return;
    design.learn({ counters: { ...counters, unnamedLock: locks.unnamedLock(hart.id) } });
  }
}
