import type { ElfSymbol } from '../../inspect/elf.ts';
import type { KernelState } from '../kernel-state.ts';

/** When something happened, by three clocks. */
export interface Instant {
  /** The instructions that all harts have executed. */
  readonly moment: number;
  /** The guest's time, in units of 100 ns. It runs on through a reboot. */
  readonly time: number;
  /** The kernel's own `ticks`, or null if it has no such variable. */
  readonly ticks: number | null;
}

export class GuestTime {
  private readonly ticks: ElfSymbol | undefined;

  constructor(private readonly kernel: KernelState) {
    this.ticks = kernel.elf.symbol('ticks');
  }

  get now(): Instant {
    const { machine, memory } = this.kernel;
    const { ticks } = this;
    return {
      moment: machine.instructions,
      time: machine.time,
      ticks: ticks ? memory.unsigned(ticks.address, Math.min(ticks.size, 8)) : null,
    };
  }
}
