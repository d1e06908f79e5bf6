import type { MachineView } from '../view.ts';
import { CowRule } from './cow-rule.ts';
import { CowWatch } from './cow-watch.ts';
import { CrashWatch } from './crash-watch.ts';
import { describeFrame, describeProcess, summarise } from './details.ts';
import { DebugInfo } from './dwarf/debug-info.ts';
import type { ElfFile } from './elf.ts';
import { FrameCensus } from './frame-census.ts';
import { GuestMemory } from './guest-memory.ts';
import { findKernelLayout, type KernelLayout } from './kernel-layout.ts';
import { ProcessTable } from './process-table.ts';
import type { CowEvent, Crash, FrameDetail, Limit, ProcessDetail, Survey } from './types.ts';

export * from './types.ts';

export interface InspectorOptions {
  /** Called at most once, usually from inside a hook. */
  readonly onCrash?: (crash: Crash) => void;
  /** Called from inside a hook, once the counts include the event. */
  readonly onCow?: (event: CowEvent) => void;
}

/**
 * A read-only view into an xv6 kernel. Make it before the machine runs. It must be the only
 * caller of the machine's `takeWrittenFrames`.
 */
export class Inspector {
  readonly debug: DebugInfo;
  readonly memory: GuestMemory;
  readonly layout: KernelLayout;
  readonly processes: ProcessTable | null;
  private readonly census: FrameCensus;
  private readonly cow: CowWatch;
  private readonly crashes: CrashWatch | null;
  private readonly limits: readonly Limit[];
  private readonly kernelTablePointer: number;

  constructor(
    private readonly machine: MachineView,
    kernel: ElfFile,
    { onCrash, onCow }: InspectorOptions = {},
  ) {
    const debug = (this.debug = new DebugInfo(kernel));
    const memory = (this.memory = new GuestMemory(machine.ram));
    const layout = (this.layout = findKernelLayout(debug));
    const rule = new CowRule();
    this.processes = layout.processes && new ProcessTable(memory, layout.processes);
    this.census = new FrameCensus(memory, kernel, layout.freeLists, rule);
    this.cow = new CowWatch(machine, debug, memory, this.processes, rule, onCow);
    this.crashes = onCrash ? new CrashWatch(machine, debug, memory, onCrash) : null;
    this.kernelTablePointer = kernel.symbol('kernel_pagetable')?.address ?? 0;
    this.limits = [
      ...layout.limits,
      ...this.cow.limits,
      ...(this.kernelTablePointer ? [] : [{ code: 'noKernelTable' } as const]),
    ];
  }

  /** The counts right now, with no survey. */
  get cowCounts(): { faults: number; copied: number } {
    return { faults: this.cow.faults, copied: this.cow.copied };
  }

  /** The state of memory at this instant, whatever the kernel is in the middle of. */
  survey(): Survey {
    const { census, memory, cow } = this;
    this.crashes?.poll();
    const written = this.machine.takeWrittenFrames().slice();
    const kernelRoot = memory.frameAt(memory.unsigned(this.kernelTablePointer));
    census.update(this.processes?.read() ?? [], kernelRoot, written);
    const { shared, saved } = census.spaces;
    return {
      roles: census.roles.slice(),
      sharers: census.sharers.slice(),
      written,
      copies: cow.takeCopies(),
      counters: { free: census.free, shared, copied: cow.copied, cowFaults: cow.faults, saved },
      processes: census.processes.map((process) => summarise(census, process)),
      limits: [...this.limits, ...census.problems],
    };
  }

  /** As of the last survey. Null if there is no such frame. */
  describeFrame(frame: number): FrameDetail | null {
    return describeFrame(this.census, frame);
  }

  /** As of the last survey. Null if there was no such process. */
  describeProcess(pid: number): ProcessDetail | null {
    return describeProcess(this.census, pid);
  }

  /** Removes its hooks from the machine. */
  dispose(): void {
    this.cow.dispose();
    this.crashes?.dispose();
  }
}
