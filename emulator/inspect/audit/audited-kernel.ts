import { Pte } from '../../cpu/architecture.ts';
import { FRAME_BYTES, type MachineView, RAM_BASE } from '../../view.ts';
import { FormatError } from '../byte-reader.ts';
import { DebugInfo } from '../dwarf/debug-info.ts';
import type { CType } from '../dwarf/types.ts';
import type { ElfFile } from '../elf.ts';
import { GuestMemory, LEAF_BITS, NO_FRAME, TABLE_ENTRIES } from '../guest-memory.ts';
import { findKernelLayout, type KernelLayout } from '../kernel-layout.ts';
import { listTables, readMappings } from '../page-tables.ts';
import { ProcessTable } from '../process-table.ts';
import type { ProcessRef } from './findings.ts';

export interface AuditedMachine extends MachineView {
  trackWrittenFrames(): () => Uint8Array;
}

/** xv6's `MAXVA`. */
export const ADDRESS_LIMIT = 2 ** 38;
export const WORDS_PER_FRAME = FRAME_BYTES / 4;
export const NO_ENTRY = -1;

export function addressOf(frame: number): number {
  return RAM_BASE + frame * FRAME_BYTES;
}

export function pageOf(address: number): number {
  return address - (address % FRAME_BYTES);
}

/** Damaged debug information only makes the auditor see less. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

export function offsetOf(type: CType | undefined, name: string): number | undefined {
  if (type?.kind !== 'struct') return undefined;
  return type.members().find((member) => member.name === name)?.offset;
}

const described = new WeakMap<ElfFile, { debug: DebugInfo; layout: KernelLayout }>();

/** A running kernel, and quick ways to read it. Hooks call these, so few of them allocate. */
export class AuditedKernel {
  readonly debug: DebugInfo;
  readonly layout: KernelLayout;
  readonly memory: GuestMemory;
  readonly processes: ProcessTable | null;
  /** How many frames the kernel's code and data reach over. */
  readonly imageFrames: number;

  constructor(
    readonly machine: AuditedMachine,
    readonly elf: ElfFile,
  ) {
    let known = described.get(elf);
    if (!known) {
      const debug = new DebugInfo(elf);
      described.set(elf, (known = { debug, layout: findKernelLayout(debug) }));
    }
    this.debug = known.debug;
    this.layout = known.layout;
    this.memory = new GuestMemory(machine.ram);
    const { processes } = this.layout;
    this.processes = processes?.current.length ? new ProcessTable(this.memory, processes) : null;
    const end = Math.max(RAM_BASE, ...elf.segments.map((s) => s.physicalAddress + s.memoryBytes));
    this.imageFrames = Math.min(this.memory.frameCount, Math.ceil((end - RAM_BASE) / FRAME_BYTES));
  }

  /** Where in `memory.words` the last-level entry for an address is, valid or not. */
  entryOf(root: number, virtualAddress: number): number {
    if (!(virtualAddress >= 0 && virtualAddress < ADDRESS_LIMIT)) return NO_ENTRY;
    const page = Math.floor(virtualAddress / FRAME_BYTES);
    for (let level = 2, table = root; table !== NO_FRAME; level--) {
      const entry = table * WORDS_PER_FRAME + ((page >> (9 * level)) & (TABLE_ENTRIES - 1)) * 2;
      if (level === 0) return entry;
      if ((this.memory.words[entry] & (Pte.V | LEAF_BITS)) !== Pte.V) break;
      table = this.memory.targetFrame(entry);
    }
    return NO_ENTRY;
  }

  /** Packed as `readMappings` packs it; 0 if nothing is mapped. */
  mappingOf(root: number, virtualAddress: number): number {
    const entry = this.entryOf(root, virtualAddress);
    const low = entry === NO_ENTRY ? 0 : this.memory.words[entry];
    if (!(low & Pte.V && low & LEAF_BITS)) return 0;
    return ((this.memory.targetFrame(entry) + 1) << 10) | (low & 0x3ff);
  }

  /** A copy of each last-level table in the program's half of memory, by its first address. */
  leavesOf(root: number): Map<number, Int32Array> {
    const leaves = new Map<number, Int32Array>();
    for (const table of root === NO_FRAME ? [] : listTables(this.memory, root).tables) {
      if (table.level > 0 || table.virtualAddress >= ADDRESS_LIMIT / 2) continue;
      const mappings = new Int32Array(TABLE_ENTRIES);
      readMappings(this.memory, table, mappings);
      leaves.set(table.virtualAddress, mappings);
    }
    return leaves;
  }

  /** As the kernel's enumeration spells it, or empty. */
  stateAt(process: number): string {
    const state = this.layout.processes?.state;
    if (state?.type.kind !== 'enum') return '';
    const value = this.memory.unsigned(process + state.offsets[0], state.type.size);
    return state.type.names.get(value) ?? '';
  }

  partyAt(process: number): ProcessRef {
    const name = this.layout.processes?.name;
    return {
      pid: this.processes?.pidAt(process) ?? 0,
      name: name ? this.memory.string(process + name.offsets[0], name.type.size) : '',
    };
  }

  get isOutOfMemory(): boolean {
    const lists = this.layout.freeLists;
    return lists.length > 0 && lists.every(({ head }) => this.memory.unsigned(head) === 0);
  }
}
