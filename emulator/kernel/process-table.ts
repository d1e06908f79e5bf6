import { type GuestMemory, NO_FRAME } from '../inspect/guest-memory.ts';
import type { WrittenFrames } from '../view.ts';
import type { Field, ProcessLayout } from './layout.ts';
import { ProcessSearch } from './process-search.ts';

export interface ProcessRef {
  readonly pid: number;
  readonly name: string;
}

/** A process as its `struct proc` describes it. */
export interface ProcessRecord extends ProcessRef {
  /** The address of the structure. */
  readonly address: number;
  readonly parentPid: number | null;
  readonly state: string;
  /** The frame of its root page table, or `NO_FRAME`. */
  readonly root: number;
  /** Virtual, in the kernel's address space; 0 if it is not known. */
  readonly kernelStack: number;
  readonly trapframe: number;
}

const MAX_PROCESSES = 4096;
const MAX_NAME = 64;

/** Reads the kernel's `struct proc`s. With no layout, it finds no process. */
export class ProcessTable {
  private search: ProcessSearch | undefined;

  constructor(
    private readonly memory: GuestMemory,
    private readonly layout: ProcessLayout | null,
    private readonly trackWrittenFrames: () => WrittenFrames,
  ) {}

  /** The processes that exist, in order of pid. */
  read(): ProcessRecord[] {
    const addresses = this.addresses().filter((address) => this.exists(address));
    const records = addresses.map((address) => this.recordAt(address, addresses));
    return records.sort((a, b) => a.pid - b.pid);
  }

  withPid(pid: number): ProcessRecord | undefined {
    return this.read().find((each) => each.pid === pid);
  }

  /** The address of the process that a hart runs, or 0. */
  current(hart: number): number {
    const address = this.memory.unsigned(this.layout?.current[hart] ?? 0);
    return this.memory.contains(address, this.layout?.size) ? address : 0;
  }

  /** The pid of the process that a hart runs, or 0. */
  pidOn(hart: number): number {
    return this.pidAt(this.current(hart));
  }

  pidAt(address: number): number {
    return this.field(address, this.layout?.pid) | 0;
  }

  rootAt(address: number): number {
    return this.memory.frameAt(this.field(address, this.layout?.pagetable));
  }

  parentAt(address: number): number {
    return this.field(address, this.layout?.parent);
  }

  /** What a process sleeps on, if it is asleep. */
  channelAt(address: number): number {
    return this.field(address, this.layout?.channel);
  }

  /** As the kernel's enumeration spells it, or else as a number. Empty if there is no such field. */
  stateAt(address: number): string {
    const state = this.layout?.state;
    if (!state) return '';
    const value = this.field(address, state);
    return (state.type.kind === 'enum' ? state.type.names.get(value) : undefined) ?? String(value);
  }

  refAt(address: number): ProcessRef {
    const name = this.layout?.name;
    const text =
      name && this.memory.string(address + name.offsets[0], Math.min(name.type.size, MAX_NAME));
    return { pid: this.pidAt(address), name: text ?? '' };
  }

  /** The kernel stack of each slot of the process table, in use or not. */
  slotStacks(): number[] {
    return this.layout?.slots.map((slot) => this.field(slot, this.layout?.kernelStack)) ?? [];
  }

  /** Every `struct proc` that is in use, and perhaps some that are not. */
  addresses(): readonly number[] {
    if (!this.layout) return [];
    const { slots, roots, links, size } = this.layout;
    if (this.isTable(this.layout)) return slots;
    this.search ??= new ProcessSearch(this.memory, this.layout, this.trackWrittenFrames());
    const found = new Set(this.search.find());
    const follow = (pointer: number): void => {
      const address = this.memory.unsigned(pointer);
      if (this.memory.contains(address, size) && found.size < MAX_PROCESSES) found.add(address);
    };
    roots.forEach(follow);
    for (const address of found) for (const link of links) follow(address + link);
    return [...found];
  }

  /** An array of processes may be a mere log of them. The real table holds those that run. */
  private isTable({ slots, current, first }: ProcessLayout): boolean {
    const isInside = (pointer: number): boolean => {
      const address = this.memory.unsigned(pointer);
      return !this.memory.contains(address) || slots.includes(address);
    };
    return slots.length > 0 && isInside(first) && current.every(isInside);
  }

  /** The state alone cannot tell: older kernels leave a slot UNUSED while fork fills it in. */
  private exists(address: number): boolean {
    if (this.rootAt(address) !== NO_FRAME) return this.pidAt(address) > 0 || this.isUsed(address);
    return this.pidAt(address) > 0 && this.isUsed(address);
  }

  private isUsed(address: number): boolean {
    const { layout } = this;
    const name = this.stateAt(address);
    // A freed structure that a stale pointer leads to is full of junk.
    if (layout?.state?.type.kind === 'enum' && layout.slots.length === 0 && /^\d/.test(name))
      return false;
    return name !== 'UNUSED' && name !== '0';
  }

  private field(address: number, field: Field | undefined): number {
    return field ? this.memory.unsigned(address + field.offsets[0], field.type.size) : 0;
  }

  private recordAt(address: number, all: readonly number[]): ProcessRecord {
    const parent = this.parentAt(address);
    return {
      address,
      ...this.refAt(address),
      parentPid: all.includes(parent) ? this.pidAt(parent) : null,
      state: this.stateAt(address),
      root: this.rootAt(address),
      kernelStack: this.field(address, this.layout?.kernelStack),
      trapframe: this.field(address, this.layout?.trapframe),
    };
  }
}
