import { type GuestMemory, NO_FRAME } from './guest-memory.ts';
import type { Field, ProcessLayout } from './kernel-layout.ts';

/** A process as its `struct proc` describes it. */
export interface ProcessRecord {
  /** Of the structure. */
  readonly address: number;
  readonly pid: number;
  readonly parentPid: number | null;
  readonly name: string;
  readonly state: string;
  /** The frame of its root page table, or `NO_FRAME`. */
  readonly root: number;
  /** Virtual, in the kernel's address space; 0 if it is not known. */
  readonly kernelStack: number;
  readonly trapframe: number;
}

const MAX_PROCESSES = 4096;
const MAX_NAME = 64;

export class ProcessTable {
  constructor(
    private readonly memory: GuestMemory,
    private readonly layout: ProcessLayout,
  ) {}

  /** The processes that exist, in order of pid. */
  read(): ProcessRecord[] {
    // The state cannot tell: older kernels leave a slot UNUSED while fork fills it in.
    const addresses = this.addresses().filter((address) => this.exists(address));
    const records = addresses.map((address) => this.recordAt(address, addresses));
    return records.sort((a, b) => a.pid - b.pid);
  }

  /** The address of the process that a hart runs, or 0. */
  current(hart: number): number {
    const address = this.memory.unsigned(this.layout.current[hart] ?? 0);
    return this.memory.contains(address, this.layout.size) ? address : 0;
  }

  pidAt(address: number): number {
    return this.field(address, this.layout.pid) | 0;
  }

  rootAt(address: number): number {
    return this.memory.frameAt(this.field(address, this.layout.pagetable));
  }

  private exists(address: number): boolean {
    if (this.rootAt(address) !== NO_FRAME) return this.pidAt(address) > 0 || this.isUsed(address);
    return this.pidAt(address) > 0 && this.isUsed(address);
  }

  private isUsed(address: number): boolean {
    const { state } = this.layout;
    const name = this.stateAt(address);
    // A freed structure that a stale pointer leads to is full of junk.
    if (state?.type.kind === 'enum' && this.layout.slots.length === 0 && /^\d/.test(name))
      return false;
    return name !== 'UNUSED' && name !== '0';
  }

  private field(address: number, field: Field | undefined): number {
    return field ? this.memory.unsigned(address + field.offsets[0], field.type.size) : 0;
  }

  private stateAt(address: number): string {
    const { state } = this.layout;
    if (!state) return '';
    const value = this.field(address, state);
    return (state.type.kind === 'enum' ? state.type.names.get(value) : undefined) ?? String(value);
  }

  private addresses(): readonly number[] {
    const { slots, roots, links, size } = this.layout;
    if (slots.length > 0) return slots;
    const found = new Set<number>();
    const follow = (pointer: number): void => {
      const address = this.memory.unsigned(pointer);
      if (this.memory.contains(address, size) && found.size < MAX_PROCESSES) found.add(address);
    };
    roots.forEach(follow);
    for (const address of found) for (const link of links) follow(address + link);
    return [...found];
  }

  private recordAt(address: number, all: readonly number[]): ProcessRecord {
    const { name, parent, kernelStack, trapframe } = this.layout;
    const parentAddress = this.field(address, parent);
    return {
      address,
      pid: this.pidAt(address),
      parentPid: all.includes(parentAddress) ? this.pidAt(parentAddress) : null,
      name: name
        ? this.memory.string(address + name.offsets[0], Math.min(name.type.size, MAX_NAME))
        : '',
      state: this.stateAt(address),
      root: this.rootAt(address),
      kernelStack: this.field(address, kernelStack),
      trapframe: this.field(address, trapframe),
    };
  }
}
