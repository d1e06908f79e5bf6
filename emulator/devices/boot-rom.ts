import type { BusAccess, Device } from '../bus.ts';
import type { Unsupported } from '../view.ts';

export const ROM_BASE = 0x1000;

/** The reset vector: it sets `a0`, `a1` and `a2`, and jumps. `Machine.start` does that in its place. */
const CODE = [0x00000297, 0x02828613, 0xf1402573, 0x0202b583, 0x0182b283, 0x00028067];
/** Where `a2` points: the start of a record for OpenSBI, which is its magic number and version. */
export const FIRMWARE_INFO = ROM_BASE + 0x28;
const [FIRMWARE_MAGIC, FIRMWARE_VERSION] = [0x4942534f, 2];

/** QEMU's boot ROM, which can be read but not run. */
export class BootRom implements Device {
  readonly base = ROM_BASE;
  readonly length = 0xf000;
  readonly sizes = [1, 2, 4, 8];
  entry = 0;
  deviceTree = 0;

  read(offset: number): bigint {
    const words = [...CODE, this.entry, 0, this.deviceTree, 0, FIRMWARE_MAGIC, 0, FIRMWARE_VERSION];
    const [low, high] = [0, 1].map((half) => BigInt(words.at(2 * (offset >> 3) + half) ?? 0));
    return ((high << 32n) | low) >> BigInt(8 * (offset & 7));
  }

  write(): void {
    // QEMU ignores it too.
  }

  /** The harts start here only if the kernel is one that firmware must start. */
  lacks(offset: number, access: BusAccess): Unsupported | undefined {
    const wantsFirmware = this.entry === ROM_BASE && offset === 0 && access === 'fetch';
    return wantsFirmware ? { kind: 'firmware', name: 'OpenSBI' } : undefined;
  }
}
