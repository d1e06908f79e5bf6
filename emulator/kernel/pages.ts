import { Pte, USER } from '../cpu/architecture.ts';
import { addressOf, MAXVA, NO_FRAME, pageOf } from '../inspect/guest-memory.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import { FRAME_BYTES, type HartView, type Trap, type Unhook } from '../view.ts';
import type { Activity } from './activity.ts';
import type { Blame, Blamer } from './blame.ts';
import { type Budgets, Cost } from './budget.ts';
import { MARK_BITS } from './cow-marks.ts';
import type { Fault, KernelEntry, PageKind, Process } from './kernel-entry.ts';
import type { ProcessRef } from './process-table.ts';
import type { StoreRecord } from './store-record.ts';
import type { Stores } from './stores.ts';
import { intArgument } from './system-calls.ts';
import { type PageAccess, pageAccessOf, type Traps } from './traps.ts';
import { KernelEvent, Watcher } from './watcher.ts';

/** One page of one process at one moment. */
export interface PageState {
  readonly page: number;
  readonly mapping: number;
  readonly kind: PageKind;
  /** The last store to its PTE, if that was seen. */
  readonly store?: StoreRecord;
}

export interface PageFault extends Fault {
  readonly entry: KernelEntry;
  readonly access: PageAccess;
  readonly pc: bigint;
  readonly before: PageState;
}

export interface PageChange {
  readonly process: Process;
  readonly before: PageState;
  readonly after: PageState;
  /** Who now maps the write-protected frame that it had. Empty if the budget does not allow. */
  readonly sharers: readonly Process[];
  readonly entry: KernelEntry;
  /** What a copy-on-write page held before, if the budget allows. */
  readonly contents: Uint32Array | undefined;
}

/** A store to a copy-on-write page, for which the process was killed. */
export interface UnhandledFault {
  readonly process: ProcessRef;
  readonly virtualAddress: number;
  readonly at: number;
  readonly hart: number;
  /** Whether the page has no flag, and then the code that took its `PTE_W`, if that was seen. */
  readonly isUnmarked: boolean;
  readonly unmarkedBy: Blame | null;
  /** Whether the page had been made writable all the same. */
  readonly wasHandled: boolean;
}

const MAX_VICTIMS = 1000;

/** Follows single pages through a page fault, or through a system call that writes to them. */
export class Pages extends Watcher<{
  traps: Traps;
  activity: Activity;
  blame: Blamer;
  stores: Stores;
  budgets: Budgets;
}> {
  /** Short of budget, a copy-on-write fault is left out unless it comes twice in a row. */
  readonly faulted = new KernelEvent<[fault: PageFault]>(this);
  /** The process of such a fault or call is back in user mode, and its page may have changed. */
  readonly returned = new KernelEvent<[change: PageChange]>(this);
  /** The kernel is about to store to the frame of a write-protected page, for a system call. */
  readonly kernelWrites = new KernelEvent<[hart: HartView, entry: KernelEntry, page: PageState]>(
    this,
  );
  firstUnhandled: UnhandledFault | undefined;
  private readonly cowFaults = new WeakMap<KernelEntry, { before: PageState; at: number }>();
  /** The pids that were given to `kill`. */
  private readonly victims = new Set<number>();
  private readonly lastFaults = new WeakMap<Process, number>();

  stateOf(process: Process, page: number): PageState {
    const root = this.kernel.activity.rootOf(process);
    const mapping = this.kernel.memory.mapping(root, page);
    const kind = kindOf(process, page, mapping);
    return { page, mapping, kind, store: this.kernel.stores.lastTo(root, page) };
  }

  protected start(): Unhook[] {
    return [
      this.kernel.stores.hold(),
      this.kernel.activity.onExit((hart) => this.onExit(hart)),
      this.kernel.traps.systemCall.listen((hart, call) => {
        if (call === 'kill' && this.victims.size < MAX_VICTIMS)
          this.victims.add(intArgument(hart, 0));
      }),
      this.kernel.activity.entered.listen((entry, hart, trap) => {
        if (entry.operation === 'fault') this.onFault(entry, hart, trap);
        for (const page of entry.protectedPages)
          if (this.kernel.budgets.pages.has()) this.watch(entry, page);
      }),
    ];
  }

  private onFault(entry: KernelEntry, hart: HartView, trap: Trap): void {
    const access = pageAccessOf(trap);
    if (!access) return;
    const { kernel } = this;
    const { process } = entry;
    const address = Number(trap.tval);
    const before = this.stateOf(process, pageOf(address));
    entry.fault = { address: trap.tval, page: before.kind };
    const isCow = access === 'store' && before.kind === 'cow';
    const inDetail = before.mapping !== 0 && this.kernel.budgets.pages.has();
    const repeats = this.lastFaults.get(process) === address;
    this.lastFaults.set(process, address);
    if (isCow && !repeats && !inDetail) return;

    const frame = isCow && inDetail ? mappedFrame(before.mapping) : NO_FRAME;
    const contents = kernel.memory.wordsOf(frame)?.slice();
    if (isCow && !kernel.isOutOfMemory)
      this.cowFaults.set(entry, { before, at: kernel.machine.instructions });
    entry.onEnd((returned) => returned && this.emitReturn(entry, before, inDetail, contents));
    this.faulted.emit({ ...entry.fault, entry, access, pc: hart.pc, before });
  }

  private onExit(hart: HartView): void {
    const { activity, processes, blame } = this.kernel;
    const entry = activity.entryOn(hart.id);
    const fault = entry && this.cowFaults.get(entry);
    if (!fault || this.firstUnhandled || this.kernel.isOutOfMemory) return;
    const { before, at } = fault;
    const wasHandled = this.stateOf(entry.process, before.page).kind === 'writable';
    const mayBeVictim = this.victims.has(entry.process.pid) || this.victims.size >= MAX_VICTIMS;
    if (wasHandled && (mayBeVictim || entry.process.inherited.usedAddedCall)) return;
    const isUnmarked = !wasHandled && !(before.mapping & MARK_BITS);
    this.firstUnhandled = {
      process: processes.refAt(entry.process.address),
      virtualAddress: before.page,
      at,
      hart: hart.id,
      wasHandled,
      isUnmarked,
      unmarkedBy: isUnmarked && before.store ? blame.store(before.store) : null,
    };
  }

  private watch(entry: KernelEntry, page: number): void {
    const { process } = entry;
    const before = this.stateOf(process, page);
    this.kernel.budgets.pages.spend(Cost.table);
    const frame = mappedFrame(before.mapping);
    const contents = before.kind === 'cow' ? this.kernel.memory.wordsOf(frame)?.slice() : undefined;
    const start = addressOf(frame);
    const unhook: Unhook = this.kernel.machine.onStore(start, FRAME_BYTES, (hart) => {
      unhook();
      if (hart.privilege !== USER && this.kernel.activity.processOn(hart.id) === process)
        this.kernelWrites.emit(hart, entry, before);
    });
    entry.onEnd((returned) => {
      unhook();
      // An added system call may be one that changes permissions on purpose.
      if (returned && entry.operation !== 'added') this.emitReturn(entry, before, true, contents);
    });
  }

  private emitReturn(
    entry: KernelEntry,
    before: PageState,
    inDetail: boolean,
    contents: Uint32Array | undefined,
  ): void {
    const { process } = entry;
    const after = this.stateOf(process, before.page);
    const frame = mappedFrame(before.mapping);
    const sharers: Process[] = [];
    if (inDetail && frame !== NO_FRAME && !(before.mapping & Pte.W)) {
      this.kernel.budgets.pages.spend(Cost.page);
      if (mappedFrame(after.mapping) === frame) sharers.push(process);
      sharers.push(...this.kernel.activity.sharersOf(frame, before.page, process));
    }
    this.returned.emit({ process, before, after, sharers, entry, contents });
  }
}

function kindOf({ inherited }: Process, page: number, mapping: number): PageKind {
  if (page >= MAXVA) return 'above-maxva';
  if (mapping === 0) return 'unmapped';
  if (!(mapping & Pte.U)) return 'kernel-only';
  if (mapping & Pte.W) return 'writable';
  return inherited.readOnly.has(page) ? 'read-only' : 'cow';
}
