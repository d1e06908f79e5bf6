import { Cause, Pte, USER } from '../cpu/architecture.ts';
import { FRAME_BYTES, type HartView, type MachineView, type Trap, type Unhook } from '../view.ts';
import { A2 } from './code-scan.ts';
import { copySites } from './copy-sites.ts';
import type { CowRule } from './cow-rule.ts';
import { CSR } from './csr-numbers.ts';
import type { DebugInfo } from './dwarf/debug-info.ts';
import { type GuestMemory, NO_FRAME, TABLE_ENTRIES } from './guest-memory.ts';
import { listTables, mappedFrame, readMappings, type Table } from './page-tables.ts';
import type { ProcessTable } from './process-table.ts';
import type { CowEvent, FrameCopy, Limit } from './types.ts';

/** What a process's memory was like when the kernel began work that may end in a copy. */
type Pending = { readonly pid: number; readonly root: number } & (
  | {
      readonly kind: 'fault';
      readonly virtualAddress: number;
      readonly frame: number;
    }
  | { readonly kind: 'otherFault' }
  | { readonly kind: 'copyout'; readonly leaves: readonly [Table, Int32Array][] }
);

/** How many copies are kept for the next survey. */
const MAX_COPIES = 256;

/**
 * Counts COW faults and copies by their effect on the page table, whatever code brought it about.
 * Each is counted by the time that its process returns to user mode.
 */
export class CowWatch {
  faults = 0;
  copied = 0;
  readonly limits: Limit[] = [];
  private copies: FrameCopy[] = [];
  /** By the address of the process, or else by its root. */
  private readonly pending = new Map<number, Pending>();
  private sawProgram = false;
  private readonly unhooks: Unhook[];

  constructor(
    machine: MachineView,
    debug: DebugInfo,
    private readonly memory: GuestMemory,
    private readonly processes: ProcessTable | null,
    private readonly rule: CowRule,
    private readonly onCow?: (event: CowEvent) => void,
  ) {
    this.unhooks = [
      machine.onTrap((hart, trap) => this.onTrap(hart, trap)),
      machine.onTrapReturn((hart) => this.onReturn(hart)),
    ];
    const sites = processes && copySites(debug);
    if (!sites) this.limits.push({ code: 'noCopyout' });
    for (const { address, kind } of sites ?? []) {
      if (address % 2 !== 0 || !memory.contains(address, 2)) continue;
      const hook = (hart: HartView): void => {
        if (kind === 'allocation' || hart.register(A2) === BigInt(FRAME_BYTES))
          this.beforeCopy(hart);
      };
      this.unhooks.push(machine.onExecute(address, hook));
    }
  }

  takeCopies(): FrameCopy[] {
    return this.copies.splice(0).slice(-MAX_COPIES);
  }

  dispose(): void {
    for (const unhook of this.unhooks) unhook();
  }

  private onTrap(hart: HartView, trap: Trap): void {
    if (trap.interrupt || hart.privilege !== USER) return;
    if (!this.sawProgram) this.lookAtProgram(hart);
    if (trap.cause < Cause.fetchPageFault) return;
    const process = this.processes?.current(hart.id) ?? 0;
    const pid = this.processes?.pidAt(process) ?? 0;
    const root = this.rootOf(hart, process);
    const virtualAddress = Math.floor(Number(trap.tval) / FRAME_BYTES) * FRAME_BYTES;
    const mapping = this.memory.mapping(root, virtualAddress);
    if (trap.cause === Cause.storePageFault && (mapping & (Pte.U | Pte.W)) === Pte.U) {
      const frame = mappedFrame(mapping);
      this.pending.set(process || root, { kind: 'fault', pid, root, virtualAddress, frame });
    } else {
      // Lazy allocation shares its code with copyout, and is not to be taken for it.
      this.pending.set(process || root, { kind: 'otherFault', pid, root });
    }
  }

  /** The first real program traps before any fork, so its code has the flags that `exec` gave it. */
  private lookAtProgram(hart: HartView): void {
    const root = this.memory.rootOf(hart.csr(CSR.satp));
    const code = this.memory.leaf(root, Number(hart.pc));
    // `initcode` has one page, which is writable in every era.
    if (!code || !this.memory.leaf(root, FRAME_BYTES)) return;
    this.sawProgram = true;
    if (code.flags & Pte.W) this.rule.noteWritableCode();
  }

  /** Some entry still names the old frame, though it may have lost `PTE_V` for `mappages`' sake. */
  private beforeCopy(hart: HartView): void {
    const process = this.processes?.current(hart.id);
    if (!process || !this.processes) return;
    const pid = this.processes.pidAt(process);
    const root = this.processes.rootAt(process);
    if (root === NO_FRAME) return;
    const earlier = this.pending.get(process);
    if (earlier?.pid === pid) {
      // One system call may copy the same page twice, and even end up in the frame it began with.
      if (earlier.kind === 'copyout' && earlier.root === root) this.compare(hart, earlier);
      return;
    }
    const leaves = listTables(this.memory, root)
      .tables.filter(({ level, superpage }) => level === 0 && !superpage)
      .map((table): [Table, Int32Array] => {
        const mappings = new Int32Array(TABLE_ENTRIES);
        readMappings(this.memory, table, mappings, true);
        return [table, mappings];
      });
    this.pending.set(process, { kind: 'copyout', pid, root, leaves });
  }

  private onReturn(hart: HartView): void {
    if (this.pending.size === 0 || hart.privilege !== USER) return;
    const process = this.processes?.current(hart.id) ?? 0;
    const root = this.rootOf(hart, process);
    const key = process || root;
    const pending = this.pending.get(key);
    if (!pending) return;
    this.pending.delete(key);
    if (pending.kind === 'otherFault') return;
    // The process may have been killed and its slot reused, or it may have called exec.
    const pid = this.processes?.pidAt(process) ?? 0;
    if (pending.pid !== pid || pending.root !== root) return;

    if (pending.kind === 'copyout') {
      this.compare(hart, pending);
      return;
    }
    const mapping = this.memory.mapping(root, pending.virtualAddress);
    if (!(mapping & Pte.W)) return;
    const { virtualAddress, frame: from } = pending;
    this.count({ hart: hart.id, pid, fault: true, virtualAddress, from, to: mappedFrame(mapping) });
  }

  /** Counts the pages that have moved since the last look, and brings `leaves` up to date. */
  private compare(hart: HartView, { pid, leaves }: Pending & { kind: 'copyout' }): void {
    const after = new Int32Array(TABLE_ENTRIES);
    for (const [table, before] of leaves) {
      readMappings(this.memory, table, after, true);
      for (let index = 0; index < TABLE_ENTRIES; index++) {
        if (before[index] === after[index] || !(before[index] & after[index] & Pte.U)) continue;
        const virtualAddress = table.virtualAddress + index * FRAME_BYTES;
        const [from, to] = [mappedFrame(before[index]), mappedFrame(after[index])];
        if (from !== to) this.count({ hart: hart.id, pid, fault: false, virtualAddress, from, to });
      }
      before.set(after);
    }
  }

  /** Reading a CSR is the slower way, kept for a kernel whose processes cannot be read. */
  private rootOf(hart: HartView, process: number): number {
    return process && this.processes
      ? this.processes.rootAt(process)
      : this.memory.rootOf(hart.csr(CSR.satp));
  }

  private count(event: CowEvent): void {
    const { pid, virtualAddress, from, to } = event;
    if (from === NO_FRAME || to === NO_FRAME) return;
    if (event.fault) this.faults++;
    if (from !== to) {
      this.copied++;
      this.copies.push({ pid, virtualAddress, from, to });
      if (this.copies.length > 2 * MAX_COPIES) this.copies.splice(0, MAX_COPIES);
    }
    this.onCow?.(event);
  }
}
