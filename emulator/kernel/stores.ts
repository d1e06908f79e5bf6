import { Pte } from '../cpu/architecture.ts';
import { addressOf, entrySpan, LEAF_BITS, NO_FRAME } from '../inspect/guest-memory.ts';
import { listTables, type Table } from '../inspect/page-tables.ts';
import { FRAME_BYTES, type HartView, type Store, type Unhook } from '../view.ts';
import type { Activity } from './activity.ts';
import type { Allocator, ListChange } from './allocator.ts';
import { type Budgets, Cost } from './budget.ts';
import { FrameLog } from './frame-log.ts';
import type { KernelEntry } from './kernel-entry.ts';
import type { Scanner } from './scanner.ts';
import { fromCaller, recordStore, type StoreRecord } from './store-record.ts';
import { intArgument } from './system-calls.ts';
import { KernelEvent, Watcher } from './watcher.ts';

type TableLocation = Pick<Table, 'frame' | 'level' | 'virtualAddress'>;

interface WatchedTable {
  readonly unhook: Unhook;
  /** The last store to each PTE, by its address. */
  readonly stores: Map<number, StoreRecord>;
}

/** Starting is costly, so tracing waits until it can afford a good stretch. */
const MIN_BUDGET_TO_START = 6_000_000;
/** No PTE that maps RAM is this large, but the junk that fills a freed table is. */
const JUNK = 2 ** 44;

/**
 * Traces the stores to page tables and free lists, and records which code made each. It stops when
 * its budget runs out, and starts again after a scan. So no rule may depend on its having seen
 * everything: a gap may only leave a finding without a line.
 */
export class Stores extends Watcher<{
  activity: Activity;
  allocator: Allocator;
  scanner: Scanner;
  budgets: Budgets;
}> {
  readonly tracingStarted = new KernelEvent<[]>(this);
  /** A frame is about to go on a free list. `log` does not have this store yet. */
  readonly freeing = new KernelEvent<[frame: number, store: StoreRecord, wasFree: boolean]>(this);
  readonly log = new FrameLog();
  isTracing = false;
  private readonly whileTracing: Unhook[] = [];
  private readonly tables = new Map<number, WatchedTable>();
  private readonly isFree = new Uint8Array(this.kernel.memory.frameCount);
  /** Forks whose child's page table has not been found yet. */
  private readonly childless = new Set<KernelEntry>();
  /** For each hart, whether its last call of `uvmunmap` asked not to free. */
  private readonly keepsFrames: boolean[] = [];

  /** The last store to the PTE for an address, if it was seen. */
  lastTo(root: number, virtualAddress: number): StoreRecord | undefined {
    const { memory } = this.kernel;
    const pte = this.isTracing ? memory.walk(root, virtualAddress).at(2) : undefined;
    return pte && this.tables.get(memory.frameOf(pte.address))?.stores.get(pte.address);
  }

  traceTree(root: number): void {
    if (!this.isTracing) return;
    for (const table of listTables(this.kernel.memory, root).tables)
      if (!table.superpage) this.traceTable(table);
  }

  /** Traces more memory, until tracing next stops. `hook` calls `record` for what matters. */
  traceRange(start: number, length: number, hook: (hart: HartView, store: Store) => void): void {
    if (!this.isTracing) return;
    const unhook = this.kernel.machine.onStore(start, length, (hart, store) => {
      this.kernel.budgets.stores.spend(Cost.hook / 4);
      hook(hart, store);
    });
    this.whileTracing.push(unhook);
  }

  /** Undefined if this store uses up the budget, which stops tracing. */
  record(hart: HartView): StoreRecord | undefined {
    const { budgets, activity } = this.kernel;
    budgets.stores.spend(Cost.hook);
    if (budgets.stores.has()) return recordStore(this.kernel, hart, activity.entryOn(hart.id));
    this.stopTracing();
    return undefined;
  }

  protected override onReset(): void {
    this.stopTracing();
  }

  protected start(): Unhook[] {
    const { activity } = this.kernel;
    return [
      this.kernel.scanner.scanned.listen(() => this.startTracing()),
      activity.entered.listen((entry) => {
        if (entry.operation === 'exec')
          activity.onExec(entry, () => this.traceTree(activity.rootOf(entry.process)));
        if (entry.operation !== 'fork' || !this.isTracing) return;
        this.childless.add(entry);
        entry.onEnd(() => this.childless.delete(entry));
      }),
      this.kernel.onCode(this.kernel.elf.symbol('uvmcopy')?.address, () => this.traceEveryTree()),
      this.kernel.onCode(this.kernel.elf.symbol('uvmunmap')?.address, (hart) => {
        this.keepsFrames[hart.id] = intArgument(hart, 3) === 0;
      }),
      () => this.stopTracing(),
    ];
  }

  private startTracing(): void {
    if (this.isTracing || !this.kernel.budgets.stores.has(MIN_BUDGET_TO_START)) return;
    this.isTracing = true;
    const { free, processes } = this.kernel.scanner.owners;
    if (free) {
      this.isFree.set(free.listOf);
      this.whileTracing.push(
        this.kernel.allocator.changed.listen((hart, change) => this.onListChange(hart, change)),
      );
    }
    for (const { root } of processes) this.traceTree(root);
    this.tracingStarted.emit();
  }

  /** Without a free list, no allocation tells when a child gets its page table. */
  private traceEveryTree(): void {
    if (!this.isTracing || this.kernel.scanner.owners.free) return;
    for (const { root } of this.kernel.processes.read()) this.traceTree(root);
  }

  private stopTracing(): void {
    this.isTracing = false;
    for (const unhook of this.whileTracing.splice(0)) unhook();
    for (const frame of this.tables.keys()) this.dropTable(frame);
    this.childless.clear();
    // After a gap, an old record could blame the wrong line.
    this.log.clear();
  }

  private traceTable(table: TableLocation): void {
    if (this.tables.has(table.frame)) return;
    this.kernel.budgets.stores.spend(Cost.table);
    const hook = (hart: HartView, store: Store): void => this.onPteStore(hart, store, table);
    const unhook = this.kernel.machine.onStore(addressOf(table.frame), FRAME_BYTES, hook);
    this.tables.set(table.frame, { unhook, stores: new Map() });
  }

  private dropTable(frame: number): void {
    this.tables.get(frame)?.unhook();
    this.tables.delete(frame);
  }

  private onPteStore(hart: HartView, { address, size, value }: Store, table: TableLocation): void {
    const { memory } = this.kernel;
    const { frame, level } = table;
    const pte = Number(value);
    if (size !== 8 || pte >= JUNK) return this.dropTable(frame);
    const virtualAddress = table.virtualAddress + ((address % FRAME_BYTES) / 8) * entrySpan(level);
    const target = (each: number): number =>
      each & Pte.V ? memory.frameOf(Math.floor(each / 1024) * FRAME_BYTES) : NO_FRAME;
    const [from, to] = [target(memory.unsigned(address)), target(pte)];
    if (level > 0) {
      if (to !== NO_FRAME && !(pte & LEAF_BITS))
        this.traceTable({ frame: to, level: level - 1, virtualAddress });
      return;
    }
    const store = this.record(hart);
    if (!store) return;
    this.tables.get(frame)?.stores.set(address, store);
    if (from === to) return;
    if (from !== NO_FRAME) this.log.noteUnmap(from, this.unmapper(store));
    if (to !== NO_FRAME) this.log.noteMap(to, virtualAddress, store);
  }

  /** If `uvmunmap` is told to keep a frame, its caller answers for that. */
  private unmapper(store: StoreRecord): StoreRecord {
    const isTold = this.keepsFrames[store.hart] && store.stack.length > 1;
    return isTold && this.kernel.elf.symbolAt(store.stack[0])?.name === 'uvmunmap'
      ? fromCaller(store, 1)
      : store;
  }

  private onListChange(hart: HartView, { kind, frame, list }: ListChange): void {
    const store = this.record(hart);
    if (!store || kind === 'relinked') return;
    if (kind === 'freed') {
      const wasFree = this.isFree[frame] !== 0 && this.kernel.allocator.isOnList(frame, list);
      this.freeing.emit(frame, store, wasFree);
      this.dropTable(frame);
    }
    this.isFree[frame] = Number(kind === 'freed');
    this.log.noteAllocator(frame, kind, store);
    if (kind === 'allocated' && store.entry && this.childless.has(store.entry))
      this.lookForChild(store.entry);
  }

  /** A child's root is in its slot before the tables that will hold its pages are allocated. */
  private lookForChild(fork: KernelEntry): void {
    const { processes } = this.kernel;
    for (const address of processes.addresses()) {
      const root = processes.rootAt(address);
      if (root === NO_FRAME || this.log.of(root).allocated?.entry !== fork) continue;
      this.traceTree(root);
      this.childless.delete(fork);
    }
  }
}
