/** Remembers what may explain a program's failure: each process's last call, and the last one killed. */
import { pageOf } from '../../../../emulator/inspect/guest-memory.ts';
import type { KernelEntry } from '../../../../emulator/kernel/kernel-entry.ts';
import type { ProcessRef } from '../../../../emulator/kernel/process-table.ts';
import { argument, intArgument } from '../../../../emulator/kernel/system-calls.ts';
import { pageAccessOf } from '../../../../emulator/kernel/traps.ts';
import type { HartView, Trap } from '../../../../emulator/view.ts';
import { readGuestReport } from './guest-reports.ts';
import type { Controls, Run } from './run.ts';
import { MAX_STEPS, type Span } from './trace.ts';

/** A first use of memory that `sbrk` had given, for which the process was killed. */
export interface RefusedPage {
  readonly process: ProcessRef;
  readonly virtualAddress: number;
  readonly access: 'load' | 'store';
  readonly at: number;
  readonly hart: number;
  /** Whether the page had been mapped all the same. */
  readonly wasHandled: boolean;
}

export class LastSteps {
  private refusedPage: RefusedPage | undefined;
  /** By pid. The reports to the lab are left out. */
  private readonly calls = new Map<number, Span>();
  private readonly begun = new Map<number, number>();
  private readonly faults = new WeakMap<KernelEntry, Omit<RefusedPage, 'wasHandled'>>();
  private heapStart = Infinity;

  constructor(private readonly controls: Controls) {
    const { model, machine, untilEnd } = controls;
    const { traps, processes, activity } = model;
    untilEnd(
      traps.systemCall.listen((hart, call) => {
        if (call !== 'getpid' || !readGuestReport(hart, model))
          this.begun.set(processes.pidOn(hart.id), machine.instructions);
      }),
    );
    untilEnd(traps.toUser.listen((hart) => this.onReturn(processes.pidOn(hart.id))));
    untilEnd(activity.entered.listen((entry, hart, trap) => this.onEntry(entry, hart, trap)));
    untilEnd(activity.onExit((hart) => this.onExit(hart)));
  }

  /** Call as soon as the run is over, while the machine is still where the program failed. */
  before({ hart }: Run): { refusedPage?: RefusedPage; lastCall?: Span } {
    const pid = this.controls.model.processes.pidOn(hart);
    return { refusedPage: this.refusedPage, lastCall: this.calls.get(pid) };
  }

  private onReturn(pid: number): void {
    const [start, to] = [this.begun.get(pid), this.controls.machine.instructions];
    if (start !== undefined)
      this.calls.set(pid, { pid, from: Math.max(start, to - MAX_STEPS), to });
    this.begun.delete(pid);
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
    const size = model.threads.offset('proc', 'sz');
    // An added call may have taken pages away on purpose.
    if (!access || access === 'fetch' || size === undefined || process.inherited.usedAddedCall)
      return;
    const address = Number(trap.tval);
    const isInHeap =
      address >= this.heapStart && address < model.memory.unsigned(process.address + size);
    if (!isInHeap || this.isMapped(entry, address)) return;
    this.faults.set(entry, {
      process: model.processes.refAt(process.address),
      virtualAddress: address,
      access,
      at: machine.instructions,
      hart: hart.id,
    });
  }

  private onExit(hart: HartView): void {
    const { model } = this.controls;
    const entry = model.activity.entryOn(hart.id);
    if (entry?.operation !== 'fault') return;
    const fault = model.isOutOfMemory ? undefined : this.faults.get(entry);
    this.refusedPage = fault && {
      ...fault,
      wasHandled: this.isMapped(entry, fault.virtualAddress),
    };
  }

  private isMapped({ process }: KernelEntry, address: number): boolean {
    const { memory, activity } = this.controls.model;
    return memory.mapping(activity.rootOf(process), pageOf(address)) !== 0;
  }
}
