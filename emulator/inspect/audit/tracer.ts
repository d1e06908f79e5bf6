/** Watches every store to a page table, a counter or the head of a free list, and notes who made it. */

import { Pte } from '../../cpu/architecture.ts';
import { FRAME_BYTES, type HartView, RAM_BASE, type Store, type Unhook } from '../../view.ts';
import { entrySpan, LEAF_BITS, NO_FRAME, TABLE_ENTRIES } from '../guest-memory.ts';
import type { FreeList } from '../kernel-layout.ts';
import { listTables, type Table } from '../page-tables.ts';
import type { Activity, KernelEntry } from './activity.ts';
import { type Allowance, Cost } from './allowance.ts';
import { addressOf, type AuditedKernel, NO_ENTRY, WORDS_PER_FRAME } from './audited-kernel.ts';
import { counterAddress, readCounter, signedCounter } from './counters.ts';
import { type StoreRecord, depthFor, noteDeed } from './deeds.ts';
import type { CounterLayout } from './findings.ts';
import { Ledger } from './ledger.ts';
import type { Locks } from './locks.ts';
import type { Reporter } from './reporter.ts';

type Place = Pick<Table, 'frame' | 'level' | 'virtualAddress'>;

interface WatchedTable {
  readonly unhook: Unhook;
  /** The last store to each entry. */
  readonly deeds: Map<number, StoreRecord>;
}

/** Starting costs much, so it waits until a good stretch can be followed. */
const WORTH_STARTING = 6_000_000;
/** No entry that maps RAM is this large, but the junk that fills a freed table is. */
const JUNK = 2 ** 44;

/**
 * It stops when its allowance runs out, and starts again at a settled state. No finding rests on
 * its having seen everything: a gap only leaves one without a line.
 */
export class Tracer {
  readonly ledger = new Ledger();
  isOn = false;
  /** Called for the first change of a counter by each instruction. */
  onCountingSite: (deed: StoreRecord) => void = () => undefined;
  private counters: CounterLayout | undefined;
  private readonly unhooks: Unhook[] = [];
  private readonly tables = new Map<number, WatchedTable>();
  private readonly isFree: Uint8Array;
  /** Forks whose child's page table has not been found yet. */
  private readonly childless = new Set<KernelEntry>();
  private readonly sites = new Set<number>();
  private readonly judgedStacks = new Set<string>();

  constructor(
    private readonly kernel: AuditedKernel,
    private readonly activity: Activity,
    private readonly locks: Locks,
    private readonly reporter: Reporter,
    private readonly allowance: Allowance,
  ) {
    this.isFree = new Uint8Array(kernel.memory.frameCount);
  }

  /** `listOf` tells the free frames, if they are known. */
  startIfAffordable(listOf: Uint16Array | undefined): void {
    if (this.isOn || !this.allowance.has(WORTH_STARTING)) return;
    const { machine, layout, processes } = this.kernel;
    this.isOn = true;
    if (listOf) this.isFree.set(listOf);
    for (const list of listOf ? layout.freeLists : []) {
      const hook = (hart: HartView, store: Store): void => this.onHead(hart, store, list);
      this.unhooks.push(machine.onStore(list.head, 8, hook));
    }
    for (const { root } of processes?.read() ?? []) this.watchTree(root);
    if (this.counters) this.watchCounters(this.counters);
  }

  stop(): void {
    this.isOn = false;
    for (const unhook of this.unhooks.splice(0)) unhook();
    for (const { unhook } of this.tables.values()) unhook();
    this.tables.clear();
    this.childless.clear();
    this.ledger.forget();
  }

  watchCounters(layout: CounterLayout): void {
    this.counters = layout;
    if (!this.isOn) return;
    const { machine, memory, imageFrames } = this.kernel;
    const start = Math.max(RAM_BASE, counterAddress(layout, imageFrames));
    const length = counterAddress(layout, memory.frameCount) - start;
    const hook = (hart: HartView, store: Store): void => this.onCounter(hart, store, layout);
    this.unhooks.push(machine.onStore(start, length, hook));
  }

  begin(episode: KernelEntry): void {
    if (!this.isOn) return;
    if (this.counters) this.ledger.open(episode);
    if (episode.operation !== 'fork') return;
    this.childless.add(episode);
    episode.endings.push(() => this.childless.delete(episode));
  }

  /** The last store to the entry for an address, if it was seen. */
  deedAt(root: number, virtualAddress: number): StoreRecord | undefined {
    const entry = this.isOn ? this.kernel.entryOf(root, virtualAddress) : NO_ENTRY;
    if (entry === NO_ENTRY) return undefined;
    const table = this.tables.get(Math.floor(entry / WORDS_PER_FRAME));
    return table?.deeds.get((entry / 2) % TABLE_ENTRIES);
  }

  watchTree(root: number): void {
    if (!this.isOn || root === NO_FRAME) return;
    for (const table of listTables(this.kernel.memory, root).tables)
      if (!table.superpage) this.watchTable(table);
  }

  private watchTable(place: Place): void {
    if (this.tables.has(place.frame)) return;
    this.allowance.spend(Cost.table);
    const hook = (hart: HartView, store: Store): void => this.onEntry(hart, store, place);
    const unhook = this.kernel.machine.onStore(addressOf(place.frame), FRAME_BYTES, hook);
    this.tables.set(place.frame, { unhook, deeds: new Map() });
  }

  private dropTable(frame: number): void {
    this.tables.get(frame)?.unhook();
    this.tables.delete(frame);
  }

  /** Undefined when this store has used up the allowance. */
  private witness(hart: HartView): StoreRecord | undefined {
    this.allowance.spend(Cost.hook);
    if (this.allowance.has())
      return noteDeed(this.kernel, hart, this.activity.taskOn(hart.id)?.episode ?? null);
    this.stop();
    return undefined;
  }

  private onEntry(hart: HartView, store: Store, { frame, level, virtualAddress }: Place): void {
    const { memory } = this.kernel;
    const value = Number(store.value);
    if (store.size !== 8 || value >= JUNK) return this.dropTable(frame);
    const index = (store.address % FRAME_BYTES) / 8;
    const address = virtualAddress + index * entrySpan(level);
    const target = (entry: number): number =>
      entry & Pte.V ? memory.frameOf(Math.floor(entry / 1024) * FRAME_BYTES) : NO_FRAME;
    const [from, to] = [target(memory.unsigned(store.address)), target(value)];
    if (level > 0) {
      if (to !== NO_FRAME && !(value & LEAF_BITS))
        this.watchTable({ frame: to, level: level - 1, virtualAddress: address });
      return;
    }
    const deed = this.witness(hart);
    if (!deed) return;
    this.tables.get(frame)?.deeds.set(index, deed);
    if (from === to) return;
    if (from !== NO_FRAME) this.ledger.noteUnmap(from, deed);
    if (to !== NO_FRAME) this.ledger.noteMap(to, address, deed);
  }

  private onHead(hart: HartView, store: Store, { head, linkOffset }: FreeList): void {
    const { memory } = this.kernel;
    const deed = this.witness(hart);
    if (!deed) return;
    const [was, is] = [memory.unsigned(head), Number(store.value)];
    const [taken, given] = [memory.frameAt(was), memory.frameAt(is)];
    if (given !== NO_FRAME && memory.unsigned(is + linkOffset) === was) {
      this.onFree(given, taken, linkOffset, deed);
    } else if (taken !== NO_FRAME && memory.unsigned(was + linkOffset) === is) {
      this.isFree[taken] = 0;
      this.ledger.noteAllocation(taken, deed);
      if (deed.episode && this.childless.has(deed.episode)) this.lookForChild(deed.episode);
    }
  }

  /** A child's root is in its slot before the tables that will hold its pages are allocated. */
  private lookForChild(fork: KernelEntry): void {
    const { layout, processes } = this.kernel;
    const slots = layout.processes?.slots ?? [];
    for (const slot of slots.length > 0 ? slots : (processes?.read() ?? []).map((p) => p.address)) {
      const root = processes?.rootAt(slot) ?? NO_FRAME;
      if (root === NO_FRAME || this.ledger.lifeOf(root).allocated?.episode !== fork) continue;
      this.watchTree(root);
      this.childless.delete(fork);
    }
  }

  private onFree(frame: number, next: number, linkOffset: number, deed: StoreRecord): void {
    const { ledger, reporter } = this;
    const life = ledger.lifeOf(frame);
    const { virtualAddress, suspect } = life;
    const self = deed.episode?.task;
    if (this.isFree[frame] && this.listReaches(next, frame, linkOffset)) {
      const tasks = [life.freed?.episode?.task, self].filter((task) => task !== undefined);
      const subject = reporter.about(frame, virtualAddress ?? null, [...new Set(tasks)]);
      reporter.reportDeed({ kind: 'double-free' }, subject, deed);
    } else if (life.forked && virtualAddress !== undefined) {
      // The kernel may not live to see a settled state, so this cannot wait for one.
      const users = this.activity.sharersOf(frame, virtualAddress, self);
      if (users.length > 0) {
        reporter.reportDeed(
          { kind: 'mapped-and-free', slip: suspect?.slip ?? null },
          reporter.about(frame, virtualAddress, users),
          suspect?.deed ?? deed,
          depthFor(suspect?.slip),
        );
      }
    }
    this.isFree[frame] = 1;
    this.dropTable(frame);
    ledger.noteFree(frame, deed);
  }

  private listReaches(first: number, wanted: number, linkOffset: number): boolean {
    const { memory } = this.kernel;
    let frame = first;
    for (let steps = 0; frame !== NO_FRAME && steps < memory.frameCount; steps++) {
      if (frame === wanted) return true;
      frame = memory.frameAt(memory.unsigned(addressOf(frame) + linkOffset));
    }
    return false;
  }

  private onCounter(hart: HartView, store: Store, layout: CounterLayout): void {
    const { memory } = this.kernel;
    const end = store.address + store.size;
    // An atomic change of a narrow counter stores the whole word around it.
    let frame = Math.ceil((store.address - layout.base) / layout.stride);
    this.allowance.spend(Cost.hook / 4);
    for (; counterAddress(layout, frame) + layout.size <= end; frame++) {
      const shift = BigInt(8 * (counterAddress(layout, frame) - store.address));
      const is = signedCounter(Number((store.value >> shift) & 0xffff_ffffn), layout.size);
      const was = readCounter(memory, layout, frame);
      if (is === was && (store.atomic || store.size > layout.size)) continue;
      const deed = this.witness(hart);
      if (!deed) return;
      this.ledger.noteCount(frame, is - was, deed);
      if (this.sites.size < this.sites.add(deed.stack[0]).size) this.onCountingSite(deed);
      // A frame's only owner needs no lock: nobody else can reach its counter.
      const isShared = Math.abs(is - was) === 1 && Math.max(is, was) - layout.bias >= 2;
      if (isShared && !store.atomic) this.judgeLocking(frame, deed);
    }
  }

  /** The same chain of calls takes the same locks, so each is judged once. */
  private judgeLocking(frame: number, deed: StoreRecord): void {
    const task = deed.episode?.task;
    const { judgedStacks } = this;
    if (
      !task ||
      judgedStacks.size ===
        judgedStacks.add(`${deed.stack[0]} ${deed.stack[1]} ${deed.stack[2]}`).size
    )
      return;
    if (this.locks.mayGuard(deed, task.pid)) return;
    const subject = this.reporter.about(frame, null, [task]);
    this.reporter.reportDeed({ kind: 'unlocked-count' }, subject, deed);
  }
}
