/** Follows the heap's pages that get a frame at their first use. What it notes only explains a failure. */
import { Pte } from '../../../../emulator/cpu/architecture.ts';
import type { StackFrame } from '../../../../emulator/inspect/backtrace.ts';
import { pageOf } from '../../../../emulator/inspect/guest-memory.ts';
import { mappedFrame } from '../../../../emulator/inspect/page-tables.ts';
import type { KernelEntry, Operation } from '../../../../emulator/kernel/kernel-entry.ts';
import type { ProcessRef } from '../../../../emulator/kernel/process-table.ts';
import { argument, intArgument } from '../../../../emulator/kernel/system-calls.ts';
import { pageAccessOf } from '../../../../emulator/kernel/traps.ts';
import { FRAME_BYTES, type HartView, type Trap } from '../../../../emulator/view.ts';
import { readGuestReport } from './guest-reports.ts';
import type { Controls } from './run.ts';

/** A page fault in memory that `sbrk` has given, but that has no frame. */
interface FirstUse {
  readonly process: ProcessRef;
  readonly virtualAddress: number;
  readonly access: 'load' | 'store';
  readonly at: number;
  readonly hart: number;
}

/** Its process was killed for it. */
export interface RefusedPage extends FirstUse {
  /** Whether the page had been mapped all the same. */
  readonly wasHandled: boolean;
}

/** It got a mapping that lacks a permission, or that runs on into the next frame. */
export interface MismappedPage extends FirstUse {
  readonly lacks: 'U' | 'R' | 'W' | undefined;
  readonly source: StackFrame | null;
}

export interface HeapFacts {
  /** Set if the last process to be killed for a fault was killed for this. */
  refused?: RefusedPage;
  mismapped?: MismappedPage;
  /** The line that mapped the page at which the program failed, in a fault or a call of its own. */
  mapper?: StackFrame;
  /** The size of the last address space that the kernel began to free. */
  freedBytes?: number;
}

const MAPS_MANY: readonly Operation[] = ['exec', 'fork', 'sbrk'];

export class HeapWatch {
  readonly facts: HeapFacts = {};
  private readonly uses = new WeakMap<KernelEntry, FirstUse>();
  private heapStart = Infinity;

  constructor(private readonly controls: Controls) {
    const { model, untilEnd } = controls;
    untilEnd(model.activity.entered.listen((entry, hart, trap) => this.onEntry(entry, hart, trap)));
    untilEnd(
      model.traps.systemCall.listen((hart, call) => call === 'getpid' && this.onReport(hart)),
    );
    untilEnd(model.activity.onExit((hart) => this.onExit(hart)));
    untilEnd(
      model.onCode(model.elf.symbol('uvmfree')?.address, (hart) => {
        this.facts.freedBytes = Number(argument(hart, 1));
      }),
    );
  }

  private onEntry(entry: KernelEntry, hart: HartView, trap: Trap): void {
    const { model, machine } = this.controls;
    const { process } = entry;
    if (entry.operation === 'sbrk')
      entry.onEnd((returned) => {
        if (returned && intArgument(returned, 0) !== -1)
          this.heapStart = Math.min(this.heapStart, Number(argument(returned, 0)));
      });
    const access = pageAccessOf(trap);
    // An added call may have taken pages away on purpose.
    if (!access || access === 'fetch' || process.inherited.usedAddedCall) return;
    const sizeAt = model.threads.offset('proc', 'sz');
    const size = sizeAt === undefined ? 0 : model.memory.unsigned(process.address + sizeAt);
    const virtualAddress = Number(trap.tval);
    const isInHeap = virtualAddress >= this.heapStart && virtualAddress < size;
    if (!isInHeap || this.mappingOf(entry, virtualAddress) !== 0) return;
    const moment = { at: machine.instructions, hart: hart.id };
    const use = {
      process: model.processes.refAt(process.address),
      virtualAddress,
      access,
      ...moment,
    };
    this.uses.set(entry, use);
    entry.onEnd((returned) => returned && this.onHandled(entry, use));
  }

  private onHandled(entry: KernelEntry, use: FirstUse): void {
    const { stores, blame, activity } = this.controls.model;
    const page = pageOf(use.virtualAddress);
    const mapping = this.mappingOf(entry, page);
    if (mapping === 0 || this.facts.mismapped) return;
    const needed = use.access === 'store' ? (['U', 'R', 'W'] as const) : (['U', 'R'] as const);
    const lacks = needed.find((permission) => !(mapping & Pte[permission]));
    const [store, next] = [page, page + FRAME_BYTES].map((each) =>
      stores.lastTo(activity.rootOf(entry.process), each),
    );
    const runsOn =
      page !== use.virtualAddress &&
      next?.entry === entry &&
      mappedFrame(this.mappingOf(entry, page + FRAME_BYTES)) === mappedFrame(mapping) + 1;
    if (lacks ?? runsOn)
      this.facts.mismapped = { ...use, lacks, source: blame.store(store).source };
  }

  private onReport(hart: HartView): void {
    const { model } = this.controls;
    const report = readGuestReport(hart, model);
    if (report?.kind !== 'failure' || report.first === 0n) return;
    const [root, page] = [model.rootOn(hart), pageOf(Number(report.first))];
    const store = model.stores.lastTo(root, page);
    const mapping = model.memory.mapping(root, page);
    // A call that only changed the page's permissions did not map it.
    if (
      mapping === 0 ||
      model.stores.log.of(mappedFrame(mapping)).allocated?.entry !== store?.entry
    )
      return;
    const entry = store?.entry;
    const isOwn = entry?.process === model.activity.processOn(hart.id);
    if (entry && isOwn && !MAPS_MANY.includes(entry.operation))
      this.facts.mapper = model.blame.store(store).source ?? undefined;
  }

  private onExit(hart: HartView): void {
    const { model } = this.controls;
    const entry = model.activity.entryOn(hart.id);
    if (entry?.operation !== 'fault') return;
    const use = model.isOutOfMemory ? undefined : this.uses.get(entry);
    this.facts.refused = use && {
      ...use,
      wasHandled: this.mappingOf(entry, use.virtualAddress) !== 0,
    };
  }

  private mappingOf({ process }: KernelEntry, address: number): number {
    const { memory, activity } = this.controls.model;
    return memory.mapping(activity.rootOf(process), pageOf(address));
  }
}
