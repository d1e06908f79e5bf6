import type { Device } from '../bus.ts';

/** The addresses of a device that only QEMU has. Every access faults, and names it. */
export function absentDevice(name: string, base: number, length: number): Device {
  return {
    base,
    length,
    sizes: [],
    read: () => 0n,
    write: () => undefined,
    lacks: () => ({ kind: 'device', name }),
  };
}
