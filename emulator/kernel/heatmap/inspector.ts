import type { WrittenFrames } from '../../view.ts';
import type { FrameCopy } from '../copies.ts';
import type { KernelModel } from '../model.ts';
import { describeFrame, describeProcess, summarise } from './details.ts';
import { FrameRoles } from './frame-roles.ts';
import type { FrameDetail, MemoryScan, ProcessDetail, ViewLimit } from './types.ts';

/** How many copies are saved for the next scan. */
const MAX_COPIES = 256;

/** Reads what the heatmap shows. Make it before the machine runs, so that it counts every copy. */
export class Inspector {
  /** The counts right now, with no scan. */
  readonly cowCounts = { faults: 0, copied: 0 };
  private readonly copies: FrameCopy[] = [];
  private readonly map: FrameRoles;
  private readonly takeWritten: WrittenFrames;
  private readonly limits: ViewLimit[];

  constructor(kernel: KernelModel) {
    this.map = new FrameRoles(kernel);
    this.takeWritten = kernel.machine.trackWrittenFrames();
    kernel.copies.unshared.listen(({ pid, virtualAddress, from, to, faultAt }) => {
      if (faultAt !== undefined) this.cowCounts.faults++;
      if (from === to) return;
      this.cowCounts.copied++;
      if (this.copies.push({ pid, virtualAddress, from, to }) > 2 * MAX_COPIES)
        this.copies.splice(0, MAX_COPIES);
    });
    this.limits = [...kernel.layout.limits];
    if (!kernel.copies.seesCopyout) this.limits.push({ code: 'noCopyout' });
    if (!kernel.elf.symbol('kernel_pagetable')?.address)
      this.limits.push({ code: 'noKernelTable' });
  }

  /** The state of memory at this instant, whatever the kernel is in the middle of. */
  scan(): MemoryScan {
    const { map } = this;
    const written = this.takeWritten();
    map.update(written);
    const { shared, saved } = map.spaces;
    const { faults: cowFaults, copied } = this.cowCounts;
    return {
      roles: map.roles.slice(),
      sharers: map.sharers.slice(),
      written,
      copies: this.copies.splice(0).slice(-MAX_COPIES),
      counters: { free: map.freeCount, shared, copied, cowFaults, saved },
      processes: map.processes.map((process) => summarise(map, process)),
      limits: [...this.limits, ...map.problems],
    };
  }

  /** As of the last scan. Null if there is no such frame. */
  describeFrame(frame: number): FrameDetail | null {
    return describeFrame(this.map, frame);
  }

  /** As of the last scan. Null if there was no such process. */
  describeProcess(pid: number): ProcessDetail | null {
    return describeProcess(this.map, pid);
  }
}
