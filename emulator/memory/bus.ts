import type { Hooks } from '../hooks.ts';
import { Signal, type Signals } from '../scheduling/signals.ts';
import { RAM_BASE, type HartView } from '../view.ts';
import { Mark, type Ram } from './ram.ts';

/** A block of memory-mapped registers. */
export interface Device {
  readonly base: number;
  readonly length: number;
  /** The access sizes that it answers to. Any other is an access fault. */
  readonly sizes: readonly number[];
  read(offset: number, size: number): bigint;
  write(offset: number, size: number, value: bigint): void;
}

/** Takes a hart's physical accesses to RAM or to a device. */
export class Bus {
  constructor(
    private readonly ram: Ram,
    private readonly devices: readonly Device[],
    private readonly hooks: Hooks,
    private readonly signals: Signals,
  ) {}

  /** Gives nothing where nothing answers. */
  read(address: number, size: number): bigint | undefined {
    if (this.ram.contains(address, size)) return this.ram.read(address - RAM_BASE, size);
    const device = this.reach(address, size);
    return device && BigInt.asUintN(size * 8, device.read(address - device.base, size));
  }

  /** Says whether anything answered. The access lies within one frame. */
  write(hart: HartView, address: number, size: number, value: bigint, atomic: boolean): boolean {
    const { ram } = this;
    if (ram.contains(address, size)) {
      const offset = (address - RAM_BASE) | 0;
      if (ram.frameMarks[offset >> 12] & Mark.hook)
        this.hooks.reportStore(hart, address, size, value, atomic);
      ram.write(offset, size, value);
      return true;
    }
    const device = this.reach(address, size);
    if (!device) return false;
    this.hooks.reportStore(hart, address, size, value, atomic);
    device.write(address - device.base, size, BigInt.asUintN(size * 8, value));
    return true;
  }

  private reach(address: number, size: number): Device | undefined {
    const device = this.devices.find(
      ({ base, length }) => address >= base && address < base + length,
    );
    if (!device?.sizes.includes(size) || address % size !== 0) return undefined;
    this.signals.raise(Signal.external);
    return device;
  }
}
