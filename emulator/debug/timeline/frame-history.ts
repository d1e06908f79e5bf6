import { Pte } from '../../cpu/architecture.ts';
import { type StackFrame, stackFrame } from '../../inspect/backtrace.ts';
import { addressOf, LEAF_BITS, NO_FRAME } from '../../inspect/guest-memory.ts';
import { listTables, mappedFrame, readMappings } from '../../inspect/page-tables.ts';
import { KernelModel } from '../../kernel/model.ts';
import type { ProcessRef } from '../../kernel/process-table.ts';
import { FRAME_BYTES, type HartView, type Store, type Unhook, unhookAll } from '../../view.ts';
import type { History, Coroutine } from '../history/history.ts';
import { stackOf } from '../stack.ts';
import type { Target } from '../target.ts';
import type { Timeline } from './timeline.ts';

export type FrameChange =
  | { code: 'taken'; process: ProcessRef | null | undefined }
  | { code: 'putBack' }
  | { code: 'sharedWith' | 'mappedBy'; process: ProcessRef; page: number; writable: boolean }
  | { code: 'unmapped'; process: ProcessRef; page: number }
  | { code: 'movesToCopy'; process: ProcessRef; page: number; copy: number }
  | { code: 'madeWritable' | 'writeProtected'; process: ProcessRef };

export type FrameHistoryLimit =
  { code: 'inImage' | 'unknownFreeList' | 'neverAllocated' } | { code: 'onlyFirst'; count: number };

const KINDS = {
  taken: 'allocated',
  putBack: 'freed',
  mappedBy: 'mapped',
  sharedWith: 'shared',
  unmapped: 'unmapped',
  movesToCopy: 'copied',
  madeWritable: 'madeWritable',
  writeProtected: 'protected',
} as const;

interface Moment {
  at: number;
  hart: number;
  backtrace: StackFrame[];
}

interface FrameEvent extends Moment {
  kind: (typeof KINDS)[FrameChange['code']];
  pid: number | null;
  what: FrameChange;
}

export interface FrameHistory {
  frame: number;
  entries: FrameEvent[];
  limits: FrameHistoryLimit[];
}

/** A last-level entry that maps the frame. */
interface Mapping extends ProcessRef {
  readonly page: number;
  readonly unhook: Unhook;
  writable: boolean;
  /** Many kernels change an entry by clearing it and then filling it in again. */
  cleared?: FrameEvent;
}

const MAX_ENTRIES = 500;
/** Finding the store that made a mapping takes a replay of its own, so only the first ones get it. */
const MAX_TRACED = 12;
/** A kernel may free a frame a little before it changes the last entry that maps it. */
const INSTRUCTIONS_AFTER_FREE = 100_000;

/** Finds a frame's history, from an allocation to the next free, by replaying it with hooks. */
export class FrameHistoryFinder {
  private readonly entries: FrameEvent[] = [];
  /** By the address of the entry. */
  private readonly mappings = new Map<number, Mapping>();
  /** The processes whose next return to user mode, or a new child's, may show a new mapping. */
  private readonly expecting = new Set<number>();
  /** The entries for new mappings, which are first seen only later, and their PTEs. */
  private readonly untraced: [entry: FrameEvent, pte: number][] = [];
  private readonly address: number;
  /** The run's own model sees only new instructions, so a replay needs another. */
  private readonly kernel: KernelModel;
  private freedAt: number | undefined;

  constructor(
    private readonly target: Target,
    private readonly history: History,
    private readonly timeline: Timeline,
    private readonly frame: number,
  ) {
    this.address = addressOf(frame);
    this.kernel = new KernelModel(target.machine, target.kernel.elf);
  }

  *find(): Coroutine<FrameHistory> {
    const { frame, entries } = this;
    const limit = yield* this.follow();
    return { frame, entries: entries.slice(0, MAX_ENTRIES), limits: limit ? [limit] : [] };
  }

  /** Gives what is missing from the frame's history, if anything is. */
  private *follow(): Coroutine<FrameHistoryLimit | undefined> {
    const { history } = this;
    if (this.frame < this.kernel.imageFrames) return { code: 'inImage' };
    if (this.kernel.layout.freeLists.length === 0) return { code: 'unknownFreeList' };

    const before = history.now + (history.isLive ? 0 : 1);
    const allocation = yield* history.findLast<{ at: number }>(before, {
      listen: (report) => this.onListChange((taken) => taken && report({ at: history.now })),
      // A frame is filled right after it is taken, which may be just after a snapshot.
      canSkip: (from, to) => !history.snapshots.mayHaveWritten(this.frame, from, to + 1),
    });
    if (!allocation) return { code: 'neverAllocated' };

    yield* history.seek(allocation.at);
    const unhook = this.listen();
    try {
      yield* this.replayUntilFreed();
    } finally {
      unhook();
      for (const mapping of this.mappings.values()) mapping.unhook();
    }
    for (const [entry, pte] of this.untraced.slice(0, MAX_TRACED)) yield* this.trace(entry, pte);
    this.entries.sort((a, b) => a.at - b.at);
    return this.entries.length > MAX_ENTRIES
      ? { code: 'onlyFirst', count: MAX_ENTRIES }
      : undefined;
  }

  private *replayUntilFreed(): Coroutine<void> {
    const { history } = this;
    let reached = history.now;
    while (reached < history.present && this.entries.length <= MAX_ENTRIES) {
      if (this.freedAt !== undefined)
        return yield* history.runTo(
          Math.min(history.present, this.freedAt + INSTRUCTIONS_AFTER_FREE),
        );
      const next = history.snapshots.firstAfter(reached);
      if (next && this.entries.length > 0 && this.isQuiet(reached, next.at)) {
        reached = next.at;
        continue;
      }
      if (history.now < reached) history.restore(history.snapshots.latestUpTo(reached));
      const end = next?.at ?? history.present;
      while (history.now < end && this.freedAt === undefined) yield history.advance(end);
      reached = history.now;
    }
  }

  /** Moves an entry back to the store that made the PTE point to the frame. */
  private *trace(entry: FrameEvent, pte: number): Coroutine<void> {
    const { target, history } = this;
    const mapsFrame = (value: bigint): boolean =>
      (value & 1n) === 1n && targetOf(value) === this.address;
    const found = yield* history.findLast<Moment>(entry.at, {
      listen: (report) =>
        target.machine.onStore(pte, 8, (hart, store) => {
          if (mapsFrame(wordAt(target, pte)) || !mapsFrame(storedOver(target, pte, store))) return;
          report(this.locate(hart));
        }),
      canSkip: (from, to) =>
        !history.snapshots.mayHaveWritten(target.memory.frameOf(pte), from, to),
    });
    Object.assign(entry, found);
  }

  private isQuiet(from: number, to: number): boolean {
    const { memory } = this.target;
    const tables = [...this.mappings.keys()].map((entry) => memory.frameOf(entry));
    const pids = new Set([...this.mappings.values()].map(({ pid }) => pid));
    return (
      this.expecting.size === 0 &&
      ![this.frame, ...tables].some((frame) =>
        this.history.snapshots.mayHaveWritten(frame, from, to + 1),
      ) &&
      !this.timeline.mayHaveForked(pids, from, to)
    );
  }

  /** Reports when the frame is taken from the head of a free list, or put there. */
  private onListChange(report: (taken: boolean, hart: HartView) => unknown): Unhook {
    return this.kernel.allocator.changed.listen((hart, { kind, frame }) => {
      if (frame === this.frame) report(kind === 'allocated', hart);
    });
  }

  private listen(): Unhook {
    const { target, expecting } = this;
    const { machine, traps, processes } = this.kernel;
    const known = new Set(processes.read().map(({ pid }) => pid));
    return unhookAll([
      this.onListChange((taken, hart) => {
        if (this.freedAt !== undefined) return;
        const process = target.threadOn(hart);
        const what: FrameChange = taken
          ? { code: 'taken', process: process && { name: process.name, pid: process.pid } }
          : { code: 'putBack' };
        this.add(what, this.locate(hart), process?.pid ?? null);
        if (taken) expecting.add(process?.pid ?? 0);
        else this.freedAt = machine.instructions;
      }),
      traps.systemCall.listen((hart, call) => {
        if (call !== 'fork') return;
        const pid = processes.pidOn(hart.id);
        if ([...this.mappings.values()].some((each) => each.pid === pid)) expecting.add(pid);
      }),
      traps.toUser.listen((hart) => {
        const pid = processes.pidOn(hart.id);
        for (const [entry, mapping] of this.mappings)
          if (mapping.cleared && mapping.pid === pid) this.forget(entry);
        const isNew = !known.has(pid);
        known.add(pid);
        const expected = expecting.delete(pid) || expecting.delete(0);
        if (this.freedAt === undefined && (expected || (isNew && expecting.size > 0)))
          this.findMappings(hart);
      }),
    ]);
  }

  private findMappings(hart: HartView): void {
    const { machine, memory, processes } = this.kernel;
    for (const { pid, name, root } of processes.read()) {
      for (const table of listTables(memory, root).tables) {
        if (table.level !== 0 || table.superpage) continue;
        for (const [index, mapping] of readMappings(memory, table).entries()) {
          if (mappedFrame(mapping) !== this.frame) continue;
          const entry = addressOf(table.frame) + 8 * index;
          if (this.mappings.get(entry)?.cleared) this.forget(entry);
          if (this.mappings.has(entry)) continue;

          const writable = (mapping & Pte.W) !== 0;
          const page = table.virtualAddress + index * FRAME_BYTES;
          const isShared = [...this.mappings.values()].some(({ cleared }) => !cleared);
          const code = isShared ? 'sharedWith' : 'mappedBy';
          const what: FrameChange = { code, process: { name, pid }, page, writable };
          const seen = { at: this.history.now, hart: hart.id, backtrace: [] };
          this.untraced.push([this.add(what, seen, pid), entry]);
          const unhook = machine.onStore(entry, 8, (by, store) => this.onEntry(entry, by, store));
          this.mappings.set(entry, { pid, name, page, writable, unhook });
        }
      }
    }
  }

  private onEntry(entry: number, hart: HartView, store: Store): void {
    const mapping = this.mappings.get(entry);
    if (!mapping) return;
    const { pid, name, page, cleared } = mapping;
    const process = { name, pid };
    const value = storedOver(this.target, entry, store);
    const flags = Number(value & 0x3ffn);
    const isLeaf = flags & Pte.V && flags & LEAF_BITS;
    if (cleared && (!isLeaf || store.size < 8 || this.target.pidOn(hart) !== cleared.pid)) {
      // The table itself is being freed or reused.
      if (value !== 0n) this.forget(entry);
      return;
    }
    if (!isLeaf) {
      mapping.cleared = this.add({ code: 'unmapped', process, page }, this.locate(hart), pid);
      return;
    }
    if (cleared) this.entries.splice(this.entries.indexOf(cleared), 1);
    mapping.cleared = undefined;

    const target = targetOf(value);
    const writable = (flags & Pte.W) !== 0;
    if (target !== this.address) {
      this.add({ code: 'movesToCopy', process, page, copy: target }, this.locate(hart), pid);
      this.forget(entry);
    } else if (writable !== mapping.writable) {
      mapping.writable = writable;
      const code = writable ? 'madeWritable' : 'writeProtected';
      this.add({ code, process }, this.locate(hart), pid);
    }
  }

  private forget(entry: number): void {
    this.mappings.get(entry)?.unhook();
    this.mappings.delete(entry);
  }

  private locate(hart: HartView): Moment {
    const backtrace = stackOf(this.target, hart).map(stackFrame);
    return { at: this.history.now, hart: hart.id, backtrace };
  }

  private add(what: FrameChange, moment: Moment, pid: number | null): FrameEvent {
    const entry = { kind: KINDS[what.code], ...moment, pid, what };
    this.entries.push(entry);
    return entry;
  }
}

function targetOf(pte: bigint): number {
  return Number(BigInt.asUintN(44, pte >> 10n)) * FRAME_BYTES;
}

function wordAt({ memory }: Target, address: number): bigint {
  return memory.through(NO_FRAME).unsigned(address, 8) ?? 0n;
}

/** The doubleword at `address` as it will be after a store that touches it. */
function storedOver(target: Target, address: number, store: Store): bigint {
  const old = wordAt(target, address);
  const shift = BigInt(8 * (store.address - address));
  const mask = BigInt.asUintN(8 * store.size, -1n) << shift;
  return BigInt.asUintN(64, (old & ~mask) | (store.value << shift));
}
