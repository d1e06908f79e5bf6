import { FRAME_BYTES } from '../view.ts';
import { memoryPages, RAM_START } from './layout.ts';

const FRAME_WORDS = FRAME_BYTES / 4;

/** The memory of one machine at a time, which can exist before that machine does. */
export class MachineMemory {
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

  /** Makes it as new, for another machine. The one that had it must never be used again. */
  recycle(): this {
    if (!this.taken) return this;
    const words = new Int32Array(this.memory.buffer);
    // A page that is still zero is only read, so that the host need not back it.
    for (let index = 0; index < words.length; index++) {
      if (words[index] === 0) continue;
      const pageEnd = index - (index % FRAME_WORDS) + FRAME_WORDS;
      words.fill(0, index, pageEnd);
      index = pageEnd - 1;
    }
    this.taken = false;
    return this;
  }
}
