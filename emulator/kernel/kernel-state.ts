import { CSR } from '../inspect/csr-numbers.ts';
import { DebugInfo } from '../inspect/dwarf/debug-info.ts';
import { type ElfFile, type ElfSection, SHF_WRITE } from '../inspect/elf.ts';
import { GuestMemory } from '../inspect/guest-memory.ts';
import { listTables, readMappings } from '../inspect/page-tables.ts';
import { FRAME_BYTES, type HartView, type MachineView, RAM_BASE, type Unhook } from '../view.ts';
import { USER_TOP } from './address-spaces.ts';
import { findKernelLayout, type KernelLayout } from './layout.ts';
import { ProcessTable } from './process-table.ts';

/** A copy of each last-level table in a program's half of memory, by its first address. */
export type Leaves = Map<number, Int32Array>;

const parsed = new WeakMap<ElfFile, { debug: DebugInfo; layout: KernelLayout }>();

/** What a kernel's memory holds now. It remembers nothing, so it is right in the past too. */
export class KernelState {
  readonly debug: DebugInfo;
  readonly layout: KernelLayout;
  readonly memory: GuestMemory;
  readonly processes: ProcessTable;
  /** How many frames the kernel's code and data reach over. */
  readonly imageFrames: number;

  constructor(
    readonly machine: MachineView,
    readonly elf: ElfFile,
  ) {
    let known = parsed.get(elf);
    if (!known) {
      const debug = new DebugInfo(elf);
      parsed.set(elf, (known = { debug, layout: findKernelLayout(debug) }));
    }
    this.debug = known.debug;
    this.layout = known.layout;
    this.memory = new GuestMemory(machine.ram);
    this.processes = new ProcessTable(this.memory, this.layout.processes, () =>
      machine.trackWrittenFrames(),
    );
    const end = Math.max(RAM_BASE, ...elf.segments.map((s) => s.physicalAddress + s.memoryBytes));
    this.imageFrames = Math.min(this.memory.frameCount, Math.ceil((end - RAM_BASE) / FRAME_BYTES));
  }

  /** Whether it can tell which process a hart runs. */
  get seesProcesses(): boolean {
    return Boolean(this.layout.processes?.current.length);
  }

  get isOutOfMemory(): boolean {
    const lists = this.layout.freeLists;
    return lists.length > 0 && lists.every(({ head }) => this.memory.unsigned(head) === 0);
  }

  /** The frame of the kernel's own root page table, or `NO_FRAME`. */
  get kernelRoot(): number {
    const { memory, elf } = this;
    return memory.frameAt(memory.unsigned(elf.symbol('kernel_pagetable')?.address ?? 0));
  }

  /** The sections that hold the kernel's variables. */
  get dataSections(): ElfSection[] {
    return this.elf.sections.filter(
      ({ flags, address, size }) => flags & SHF_WRITE && this.memory.contains(address, size),
    );
  }

  /** The frame of the root page table that a hart is using. */
  rootOn(hart: HartView): number {
    return this.memory.rootOf(hart.csr(CSR.satp));
  }

  /** The frame behind an address in the kernel's address space, such as that of a stack. */
  kernelFrameOf(virtualAddress: number): number {
    return this.memory.frameOf(this.memory.translate(this.kernelRoot, virtualAddress) ?? 0);
  }

  leavesOf(root: number): Leaves {
    const leaves: Leaves = new Map();
    for (const table of listTables(this.memory, root).tables) {
      if (table.level > 0 || table.virtualAddress >= USER_TOP) continue;
      leaves.set(table.virtualAddress, readMappings(this.memory, table));
    }
    return leaves;
  }

  /** Hooks the kernel's code. A missing or damaged symbol gives a hook that is never called. */
  onCode(address: number | undefined, hook: (hart: HartView) => void): Unhook {
    if (address === undefined || address % 2 !== 0 || !this.memory.contains(address, 2))
      return () => undefined;
    return this.machine.onExecute(address, hook);
  }
}
