import type { Hooks } from './hooks.ts';
import { Mark, type Ram } from './memory/ram.ts';
import { Signal, type Signals } from './signals.ts';
import { RAM_BASE, type HartView, type Unsupported } from './view.ts';

export type BusAccess = 'read' | 'write' | 'fetch';

/** A block of memory-mapped registers. */
export interface Device {
  readonly base: number;
  readonly length: number;
  /** The access sizes that the device accepts. Any other is an access fault. */
  readonly sizes: readonly number[];
  read(offset: number, size: number): bigint;
  write(offset: number, size: number, value: bigint): void;
  /** Names what QEMU has at an offset, if this access to it cannot be emulated. It then faults. */
  lacks?(offset: number, access: BusAccess): Unsupported | undefined;
}

/** Routes a hart's physical accesses to RAM or to a device. */
export class Bus {
  constructor(
    private readonly ram: Ram,
    private readonly devices: readonly Device[],
    private readonly hooks: Hooks,
    private readonly signals: Signals,
  ) {}

  /** Returns undefined if nothing is mapped there. */
  read(address: number, size: number): bigint | undefined {
    if (this.ram.contains(address, size)) return this.ram.read(address - RAM_BASE, size);
    const device = this.deviceFor(address, size, 'read');
    return device && BigInt.asUintN(size * 8, device.read(address - device.base, size));
  }

  /** Returns false if nothing is mapped there. The access lies within one frame. */
  write(hart: HartView, address: number, size: number, value: bigint, atomic: boolean): boolean {
    const { ram } = this;
    if (ram.contains(address, size)) {
      const offset = (address - RAM_BASE) | 0;
      if (ram.frameMarks[offset >> 12] & Mark.hook)
        this.hooks.reportStore(hart, address, size, value, atomic);
      ram.write(offset, size, value);
      return true;
    }
    const device = this.deviceFor(address, size, 'write');
    if (!device) return false;
    this.hooks.reportStore(hart, address, size, value, atomic);
    device.write(address - device.base, size, BigInt.asUintN(size * 8, value));
    return true;
  }

  /** Why an access faults that would not on QEMU. */
  unsupportedAt(address: number, access: BusAccess): Unsupported | undefined {
    const device = this.deviceAt(address);
    return device?.lacks?.(address - device.base, access);
  }

  private deviceAt(address: number): Device | undefined {
    return this.devices.find(({ base, length }) => address >= base && address < base + length);
  }

  private deviceFor(address: number, size: number, access: BusAccess): Device | undefined {
    const device = this.deviceAt(address);
    if (!device?.sizes.includes(size) || address % size !== 0) return undefined;
    if (device.lacks?.(address - device.base, access)) return undefined;
    this.signals.raise(Signal.external);
    return device;
  }
}
