import { Pte } from '../cpu/architecture.ts';
import { addressOf, type GuestMemory, MAXVA, NO_FRAME } from '../inspect/guest-memory.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import { FRAME_BYTES, framesIn, RAM_BASE, type WrittenFrames } from '../view.ts';
import type { Field, ProcessLayout } from './layout.ts';

const MAX_PID = 2 ** 22;
const TRAMPOLINE = MAXVA - FRAME_BYTES;
/** Threads that share a page table have their trapframes one below another. */
const MAX_TRAPFRAMES = 256;

/**
 * Finds each `struct proc` by what it holds, so that it does not matter how the kernel keeps them:
 * a pid, a trapframe, and a page table that maps that trapframe below the trampoline. After the
 * first search, only the frames that were written are read again.
 */
export class ProcessSearch {
  private readonly candidates = new Set<number>();

  constructor(
    private readonly memory: GuestMemory,
    private readonly layout: ProcessLayout,
    private readonly takeWritten: WrittenFrames,
  ) {}

  find(): number[] {
    for (const frame of framesIn(this.takeWritten())) this.search(frame);
    // A structure that was freed but not cleared may name the frames of a newer process.
    const byTrapframe = new Map<number, number>();
    for (const address of this.candidates) {
      if (!this.hasFields(address)) this.candidates.delete(address);
      else if (this.hasAddressSpace(address)) {
        const key = this.read(address, this.layout.trapframe) || address;
        const rival = byTrapframe.get(key);
        if (!rival || this.pidAt(rival) < this.pidAt(address)) byTrapframe.set(key, address);
      }
    }
    return [...byTrapframe.values()];
  }

  /** Tries every structure that has a part in the frame. */
  private search(frame: number): void {
    const { words } = this.memory;
    const { size, pagetable } = this.layout;
    const start = addressOf(frame) - RAM_BASE;
    const end = Math.min(words.length, (start + FRAME_BYTES + size) >>> 2);
    for (let word = (Math.max(0, start - size) >>> 3) * 2; word < end; word += 2) {
      if (words[word] < RAM_BASE || (words[word] & (FRAME_BYTES - 1)) !== 0) continue;
      const address = RAM_BASE + word * 4 - pagetable.offsets[0];
      if (this.hasFields(address)) this.candidates.add(address);
    }
  }

  private hasFields(address: number): boolean {
    const { memory, layout } = this;
    const { pagetable, trapframe, kernelStack, state } = layout;
    const pid = this.pidAt(address);
    if (pid < 1 || pid > MAX_PID || memory.frameAt(this.read(address, pagetable)) === NO_FRAME)
      return false;
    if (trapframe && !memory.contains(this.read(address, trapframe))) return false;
    if (kernelStack && this.read(address, kernelStack) < RAM_BASE) return false;
    return state?.type.kind !== 'enum' || state.type.names.has(this.read(address, state));
  }

  private hasAddressSpace(address: number): boolean {
    const { memory, layout } = this;
    const root = memory.frameAt(this.read(address, layout.pagetable));
    if (!(memory.mapping(root, TRAMPOLINE) & Pte.X)) return false;
    if (!layout.trapframe) return true;
    const trapframe = memory.frameOf(this.read(address, layout.trapframe));
    for (let below = 1; below <= MAX_TRAPFRAMES; below++) {
      if (mappedFrame(memory.mapping(root, TRAMPOLINE - below * FRAME_BYTES)) === trapframe)
        return true;
    }
    return false;
  }

  private pidAt(address: number): number {
    return this.read(address, this.layout.pid);
  }

  private read(address: number, field: Field | undefined): number {
    return field ? this.memory.unsigned(address + field.offsets[0], field.type.size) : 0;
  }
}
