import { NO_FRAME } from '../inspect/guest-memory.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import { FRAME_BYTES } from '../view.ts';
import { AddressSpaces } from './address-spaces.ts';
import { CowMarks } from './cow-marks.ts';
import { FreeFrames } from './free-frames.ts';
import type { KernelState } from './kernel-state.ts';
import type { ProcessRecord } from './process-table.ts';

export interface FrameMapping {
  readonly process: ProcessRecord;
  readonly virtualAddress: number;
  readonly mapping: number;
}

/** Who has each frame, as of the last update. Readers that update at different moments have one each. */
export class FrameOwners {
  readonly spaces: AddressSpaces;
  /** Null if the kernel's free frames are not on lists that can be read. */
  free: FreeFrames | null;
  processes: readonly ProcessRecord[] = [];

  constructor(
    readonly kernel: KernelState,
    marks = new CowMarks(),
  ) {
    const { memory, layout, imageFrames } = kernel;
    const { freeLists } = layout;
    this.spaces = new AddressSpaces(memory, marks, imageFrames);
    this.free = freeLists.length > 0 ? new FreeFrames(memory, freeLists, imageFrames) : null;
  }

  /** `written` has the frames stored to since the last update. True if an owner may have changed. */
  update(written: Uint8Array): boolean {
    this.processes = this.kernel.processes.read();
    const roots = new Set(this.processes.map(({ root }) => root));
    roots.delete(NO_FRAME);
    return [this.spaces.update(roots, written), this.free?.update(written)].includes(true);
  }

  /** The first `max` entries that map a frame, in order of pid. */
  mappingsOf(frame: number, max = Infinity): FrameMapping[] {
    const found: FrameMapping[] = [];
    for (const process of this.processes) {
      for (const [start, { mappings }] of this.spaces.get(process.root)?.leaves ?? []) {
        mappings.forEach((mapping, index) => {
          if (mappedFrame(mapping) === frame && found.length < max)
            found.push({ process, mapping, virtualAddress: start + index * FRAME_BYTES });
        });
      }
    }
    return found;
  }
}
