import type { HartView, Unhook } from './view.ts';

/** A read of RAM by an instruction. `address` is physical. */
export interface Load {
  readonly address: number;
  readonly size: number;
}

interface LoadWatch extends Load {
  readonly hook: (hart: HartView, load: Load) => void;
}

interface FetchWatch {
  readonly pc: number;
  readonly hook: (hart: HartView) => void;
}

/** The hooks that only a debugger needs. Like the others, they never change a run. */
export class DebuggerHooks {
  /** `run` stops rather than take a step on a hart for which this is true. */
  stopsBefore: ((hart: HartView) => boolean) | undefined;
  readonly loads = new Set<LoadWatch>();
  readonly fetches = new Set<FetchWatch>();

  /** `clearTlbs` makes compiled code ask `watchesLoads` again. */
  constructor(private readonly clearTlbs: () => void) {}

  /** Called before each load, `lr` or AMO that touches a physical range. */
  onLoad(address: number, size: number, hook: LoadWatch['hook']): Unhook {
    const watch = { address, size, hook };
    this.loads.add(watch);
    this.clearTlbs();
    return () => void this.loads.delete(watch);
  }

  /** Called when a hart is at a virtual address from which it cannot fetch, before the trap. */
  onUnfetchable(pc: number, hook: FetchWatch['hook']): Unhook {
    const watch = { pc, hook };
    this.fetches.add(watch);
    return () => void this.fetches.delete(watch);
  }

  watchesLoads(load: Load): boolean {
    return [...this.loads].some((watch) => overlap(watch, load));
  }

  reportLoad(hart: HartView, load: Load): void {
    for (const watch of [...this.loads]) if (overlap(watch, load)) watch.hook(hart, load);
  }

  watchesFetch(pc: number): boolean {
    for (const watch of this.fetches) if (watch.pc === pc) return true;
    return false;
  }

  reportUnfetchable(hart: HartView, pc: number): void {
    for (const watch of [...this.fetches]) if (watch.pc === pc) watch.hook(hart);
  }
}

function overlap(a: Load, b: Load): boolean {
  return a.address < b.address + b.size && b.address < a.address + a.size;
}
