/** Follows what the library of the checks' programs asks of the lab, and each process's last call. */
import { Pte } from '../../../../emulator/cpu/architecture.ts';
import type { StackFrame } from '../../../../emulator/inspect/backtrace.ts';
import { A0 } from '../../../../emulator/inspect/code-scan.ts';
import { pageOf } from '../../../../emulator/inspect/guest-memory.ts';
import { MARK_BITS } from '../../../../emulator/kernel/cow-marks.ts';
import type { KernelEntry } from '../../../../emulator/kernel/kernel-entry.ts';
import { intArgument } from '../../../../emulator/kernel/system-calls.ts';
import type { HartView } from '../../../../emulator/view.ts';
import { MAX_STEPS, type Span } from './trace.ts';
import type { GuestReport } from './guest-reports.ts';
import type { Controls, Run } from './run.ts';

/** What a program complains of: a call to look into, or a line that is known already. */
export type Complaint =
  | {
      readonly span: Span;
      readonly inside: string;
      readonly failed: boolean;
      readonly isUnmarked?: boolean;
    }
  | { readonly line: StackFrame };

interface PastEntry extends Span {
  readonly entry: KernelEntry;
  readonly result: number;
}

export class ProgramWatch {
  /** The texts of the notes that were made. */
  readonly notes = new Set<string>();
  /** Whether `sbrk` gave a page no frame. The run is then stopped, unless it was told so. */
  isLazy = false;
  /** The two numbers that `require_equal` found to differ. */
  values: { actual: bigint; expected: bigint } | undefined;
  /** The line that ended a process for a fault, with the status 0. */
  private successAfterFault: StackFrame | undefined;
  private readonly last = new Map<number, PastEntry>();
  private readonly lastCalls = new Map<number, PastEntry>();

  constructor(
    private readonly controls: Controls,
    private readonly knowsLazy: boolean,
  ) {
    const { model, machine, untilEnd } = controls;
    const listener = (entry: KernelEntry): void => {
      const [{ pid }, start] = [entry.process, machine.instructions];
      entry.onEnd((hart) => {
        const to = machine.instructions;
        const from = Math.max(start, to - MAX_STEPS);
        if (!hart) return;
        const past = { entry, pid, from, to, result: intArgument(hart, 0) };
        this.last.set(pid, past);
        if (entry.operation !== 'fault') this.lastCalls.set(pid, past);
      });
    };
    untilEnd(model.activity.entered.listen(listener));
    const onExit = (hart: HartView): void => {
      if (model.activity.entryOn(hart.id)?.operation === 'fault' && intArgument(hart, 0) === 0)
        this.successAfterFault = model.blame.hart(hart).backtrace.at(1);
    };
    untilEnd(model.activity.onExit(onExit));
  }

  onNote({ text, first, second }: GuestReport, hart: HartView): void {
    const { model, end } = this.controls;
    this.notes.add(text);
    if (text === 'lab:values')
      this.values = { actual: BigInt.asIntN(64, first), expected: BigInt.asIntN(64, second) };
    if (text === 'lengthen') this.lengthenCopyout(first, second);
    if (text !== 'grown' || model.memory.mapping(model.rootOn(hart), Number(first)) & Pte.W) return;
    this.isLazy = true;
    if (!this.knowsLazy) end({ kind: 'stopped' });
  }

  /** No stock call gives `copyout` more than a block, so the lab changes the length of one call. */
  private lengthenCopyout(target: bigint, length: bigint): void {
    const { model, recorder, untilEnd } = this.controls;
    const { memory, processes } = model;
    const unhook = model.onCode(model.elf.symbol('copyout')?.address, (hart) => {
      if (hart.register(A0 + 1) !== target) return;
      unhook();
      const root = processes.rootAt(processes.current(hart.id));
      // A kernel may copy the pages before it calls copyout, and then knows only the true length.
      const isShared = !(memory.mapping(root, pageOf(Number(target))) & Pte.W);
      const [source, asked] = [Number(hart.register(A0 + 2)), hart.register(A0 + 3)];
      if (isShared && asked < length && memory.contains(source, Number(length)))
        recorder.writeRegister(hart.id, A0 + 3, length);
    });
    untilEnd(unhook);
  }

  /** Call as soon as the run is over, while the machine is still where the program failed. */
  complaintIn({ ending, hart }: Run): Complaint | undefined {
    const { processes, activity, memory } = this.controls.model;
    if (ending.kind !== 'failed') return undefined;
    // A complaint with no address is about a call. Reporting it may have copied the stack.
    const last = (ending.address === 0n ? this.lastCalls : this.last).get(processes.pidOn(hart));
    if (!last) return undefined;
    const { entry, result, ...span } = last;
    const address = Number(ending.address);
    if (entry.operation === 'wait' && this.successAfterFault)
      return { line: this.successAfterFault };
    if (entry.operation === 'failed-fork') return { span, inside: 'uvmcopy', failed: true };
    if (entry.protectedPages.length > 0 || entry.buffers.some(([start]) => start === address)) {
      const isShort = entry.operation === 'read' && result < entry.buffers[0][1];
      const root = activity.rootOf(entry.process);
      const isUnmarked = entry.protectedPages.some(
        (page) => !(memory.mapping(root, page) & (MARK_BITS | Pte.W)),
      );
      return { span, inside: 'copyout', failed: result < 0 || isShort, isUnmarked };
    }
    return undefined;
  }
}
