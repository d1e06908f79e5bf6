import { Pte } from '../cpu/architecture.ts';
import { A2 } from '../inspect/code-scan.ts';
import { NO_FRAME, pageOf, TABLE_ENTRIES } from '../inspect/guest-memory.ts';
import { listTables, mappedFrame, readMappings, type Table } from '../inspect/page-tables.ts';
import { FRAME_BYTES, type HartView, type Trap, type Unhook } from '../view.ts';
import { copySites } from './copy-sites.ts';
import { CowMarks } from './cow-marks.ts';
import { pageAccessOf, type Traps } from './traps.ts';
import { KernelEvent, Watcher } from './watcher.ts';

/** `from` and `to` are frames; `virtualAddress` is where the page starts. */
export interface FrameCopy {
  pid: number;
  virtualAddress: number;
  from: number;
  to: number;
}

/** A handled store fault, with `from === to` if the frame stayed; or a copy made by `copyout`. */
export interface CowEvent extends FrameCopy {
  hart: number;
  /** The instruction count at the fault. Undefined for `copyout`. */
  faultAt?: number;
}

/** What a process's memory was like when the kernel began work that may end in a copy. */
type Pending = { readonly pid: number; readonly root: number } & (
  | { readonly kind: 'fault'; readonly at: number; readonly page: number; readonly frame: number }
  | { readonly kind: 'otherFault' }
  | { readonly kind: 'copyout'; readonly leaves: readonly [Table, Int32Array][] }
);

/**
 * Sees every COW fault and copy by its effect on the page table, whatever code made it. Unlike
 * `Pages`, it has no budget, and sees the faults even of a kernel whose processes cannot be read.
 */
export class Copies extends Watcher<{ traps: Traps }> {
  /** It comes by the time that the process returns to user mode. */
  readonly unshared = new KernelEvent<[event: CowEvent]>(this);
  readonly marks = new CowMarks();
  /** Whether it found where `copyout` copies pages. It looks when it starts. */
  seesCopyout = false;
  /** By the address of the process, or else by its root. */
  private readonly pending = new Map<number, Pending>();
  private sawProgram = false;

  protected override onReset(): void {
    this.pending.clear();
  }

  protected start(): Unhook[] {
    const { kernel } = this;
    const sites = kernel.layout.processes && copySites(kernel.debug);
    this.seesCopyout = sites !== null;
    return [
      kernel.traps.fromUser.listen((hart, _reason, trap) => this.onTrap(hart, trap)),
      kernel.traps.toUser.listen((hart) => this.onReturn(hart)),
      ...(sites ?? []).map(({ address, kind }) =>
        kernel.onCode(address, (hart) => {
          if (kind === 'allocation' || hart.register(A2) === BigInt(FRAME_BYTES))
            this.beforeCopy(hart);
        }),
      ),
    ];
  }

  private onTrap(hart: HartView, trap: Trap): void {
    if (!this.sawProgram && !trap.interrupt) this.lookAtProgram(hart);
    const access = pageAccessOf(trap);
    if (!access) return;
    const { key, pid, root } = this.ownerOn(hart);
    const page = pageOf(Number(trap.tval));
    const mapping = this.kernel.memory.mapping(root, page);
    if (access === 'store' && (mapping & (Pte.U | Pte.W)) === Pte.U) {
      const at = this.kernel.machine.instructions;
      this.pending.set(key, { kind: 'fault', pid, root, at, page, frame: mappedFrame(mapping) });
    } else {
      // Lazy allocation shares its code with copyout, and must not be mistaken for it.
      this.pending.set(key, { kind: 'otherFault', pid, root });
    }
  }

  /** The first real program traps before any fork, so its code has the flags that `exec` gave it. */
  private lookAtProgram(hart: HartView): void {
    const { memory } = this.kernel;
    const root = this.kernel.rootOn(hart);
    const code = memory.leaf(root, Number(hart.pc));
    // `initcode` has one page, which is writable in every era.
    if (!code || !memory.leaf(root, FRAME_BYTES)) return;
    this.sawProgram = true;
    if (code.flags & Pte.W) this.marks.noteWritableCode();
  }

  /** Some entry still names the old frame, though it may have lost `PTE_V` for `mappages`' sake. */
  private beforeCopy(hart: HartView): void {
    const { processes, memory } = this.kernel;
    const process = processes.current(hart.id);
    const [pid, root] = [processes.pidAt(process), processes.rootAt(process)];
    if (root === NO_FRAME) return;
    const earlier = this.pending.get(process);
    if (earlier?.pid === pid) {
      // One system call may copy the same page twice, and even end up in the frame it began with.
      if (earlier.kind === 'copyout' && earlier.root === root) this.compare(hart, earlier);
      return;
    }
    const leaves = listTables(memory, root)
      .tables.filter(({ level, superpage }) => level === 0 && !superpage)
      .map((table): [Table, Int32Array] => [table, readMappings(memory, table, true)]);
    this.pending.set(process, { kind: 'copyout', pid, root, leaves });
  }

  private onReturn(hart: HartView): void {
    if (this.pending.size === 0) return;
    const { key, pid, root } = this.ownerOn(hart);
    const pending = this.pending.get(key);
    this.pending.delete(key);
    // The process may have been killed and its slot reused, or it may have called exec.
    if (pending?.pid !== pid || pending.root !== root || pending.kind === 'otherFault') return;
    if (pending.kind === 'copyout') return this.compare(hart, pending);
    const { at: faultAt, page: virtualAddress, frame: from } = pending;
    const mapping = this.kernel.memory.mapping(root, virtualAddress);
    if (mapping & Pte.W)
      this.emit({ hart: hart.id, pid, faultAt, virtualAddress, from, to: mappedFrame(mapping) });
  }

  /** Reports the pages that have moved since the last look, and brings `leaves` up to date. */
  private compare(hart: HartView, { pid, leaves }: Pending & { kind: 'copyout' }): void {
    for (const [table, before] of leaves) {
      const after = readMappings(this.kernel.memory, table, true);
      for (let index = 0; index < TABLE_ENTRIES; index++) {
        if (before[index] === after[index] || !(before[index] & after[index] & Pte.U)) continue;
        const virtualAddress = table.virtualAddress + index * FRAME_BYTES;
        const [from, to] = [mappedFrame(before[index]), mappedFrame(after[index])];
        if (from !== to) this.emit({ hart: hart.id, pid, virtualAddress, from, to });
      }
      before.set(after);
    }
  }

  /** Reading a CSR is slower, so it is only for a kernel whose processes cannot be read. */
  private ownerOn(hart: HartView): { key: number; pid: number; root: number } {
    const { processes } = this.kernel;
    const process = processes.current(hart.id);
    const root = process ? processes.rootAt(process) : this.kernel.rootOn(hart);
    return { key: process || root, pid: processes.pidAt(process), root };
  }

  private emit(event: CowEvent): void {
    if (event.from !== NO_FRAME && event.to !== NO_FRAME) this.unshared.emit(event);
  }
}
