import { FRAME_BYTES } from '../view.ts';
import { memoryPages, RAM_START, spaceBase } from './layout.ts';

/** The memory of one machine at a time, which can exist before that machine does. */
export class MachineMemory {
  /** Set by a machine that fills the address spaces, as only it knows which entries it used. */
  clearSpaces: (() => void) | undefined;
  private readonly memory: WebAssembly.Memory;
  private taken = false;

  constructor(readonly ramBytes: number) {
    const pages = memoryPages(ramBytes);
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  }

  /** Makes the host back each frame with a page now, and not at the guest's first store. */
  touch(): this {
    if (this.taken) return this;
    const ram = new Uint8Array(this.memory.buffer, RAM_START, this.ramBytes);
    for (let offset = 0; offset < ram.length; offset += FRAME_BYTES) ram[offset] = 0;
    return this;
  }

  take(): WebAssembly.Memory {
    if (this.taken) throw new Error('This memory already belongs to another machine.');
    this.taken = true;
    return this.memory;
  }

  /** Clears the memory for another machine. The previous machine must never be used again. */
  recycle(): this {
    if (!this.taken) return this;
    // The address spaces are large and sparse. Even reading them all would make the host back them.
    this.clearSpaces?.();
    this.clearSpaces = undefined;
    new Uint8Array(this.memory.buffer).fill(0, 0, spaceBase(0)).fill(0, RAM_START);
    this.taken = false;
    return this;
  }
}
