import { FRAME_BYTES } from '../view.ts';
import { memoryPages, RAM_START } from './layout.ts';

/** The memory of one machine, before that machine exists. */
export class MachineMemory {
  private memory: WebAssembly.Memory | undefined;

  constructor(readonly ramBytes: number) {
    const pages = memoryPages(ramBytes);
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  }

  /** Makes the host back each frame with a page now, and not at the guest's first store. */
  touch(): this {
    if (!this.memory) return this;
    const ram = new Uint8Array(this.memory.buffer, RAM_START, this.ramBytes);
    for (let offset = 0; offset < ram.length; offset += FRAME_BYTES) ram[offset] = 0;
    return this;
  }

  take(): WebAssembly.Memory {
    const { memory } = this;
    if (!memory) throw new Error('This memory already belongs to another machine.');
    this.memory = undefined;
    return memory;
  }
}
