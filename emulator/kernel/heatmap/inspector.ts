import type { WrittenFrames } from '../../view.ts';
import type { KernelModel } from '../model.ts';
import { describeFrame, describeProcess, summarise } from './details.ts';
import { FrameRoles } from './frame-roles.ts';
import type { FrameDetail, MemoryScan, ProcessDetail, ViewLimit } from './types.ts';

/** Reads what the heatmap shows. Make it before the machine runs, so that it sees the first program. */
export class Inspector {
  private readonly map: FrameRoles;
  private readonly takeWritten: WrittenFrames;
  private readonly limits: ViewLimit[];

  constructor(kernel: KernelModel) {
    this.map = new FrameRoles(kernel);
    this.takeWritten = kernel.machine.trackWrittenFrames();
    // It learns the kernel's copy-on-write marks.
    kernel.copies.hold();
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
    return {
      roles: map.roles.slice(),
      sharers: map.sharers.slice(),
      written,
      counters: { free: map.freeCount, shared, saved },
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
