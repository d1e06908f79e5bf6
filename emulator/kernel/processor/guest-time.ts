import { CSR } from '../../inspect/csr-numbers.ts';
import type { Unhook } from '../../view.ts';
import { Watcher } from '../watcher.ts';

/** When something happened, by three clocks. */
export interface Instant {
  /** The instructions that all harts have executed. */
  readonly moment: number;
  /** The guest's time, in units of 100 ns. It runs on through a reboot. */
  readonly time: number;
  /** The kernel's own `ticks`, or null if it has no such variable. */
  readonly ticks: number | null;
}

/** Reads the guest's clocks. Hold it to keep `time` from going back at a reboot. */
export class GuestTime extends Watcher {
  private readonly ticks = this.kernel.elf.symbol('ticks');
  private latest = 0;
  private bootedAt = 0;

  get now(): Instant {
    const { machine, memory } = this.kernel;
    const { ticks } = this;
    this.latest = this.bootedAt + Number(machine.harts[0].csr(CSR.time));
    return {
      moment: machine.instructions,
      time: this.latest,
      ticks: ticks ? memory.unsigned(ticks.address, Math.min(ticks.size, 8)) : null,
    };
  }

  protected override onReset(): void {
    this.bootedAt = this.latest;
  }

  protected start(): Unhook[] {
    return [];
  }
}
