import type { BusAccess, Device } from '../bus.ts';
import type { AbsentDevice } from '../options.ts';
import type { Unsupported } from '../view.ts';

/** What a read gives where no card answers. */
const NOBODY = -1n;
const SIZES = [1, 2, 4, 8];

/**
 * An address in configuration space:
 *
 *     | bus 27..20 | slot 19..15 | function 14..12 | register 11..0 |
 */
const SLOT_BYTES = 1 << 15;
const HEADER_BYTES = 256;
enum Register {
  id = 0x00,
  command = 0x04,
  class = 0x08,
  bar0 = 0x10,
  bar1 = 0x14,
  subsystem = 0x2c,
  interrupt = 0x3c,
}
const MEMORY_ENABLED = 2;

/** For each word of a card's header: its value at reset, and the bits that can be written. */
type Header = Partial<Record<number, readonly [value: number, writable: number]>>;

const COMMON: Header = { [Register.command]: [0, 0x507], [Register.subsystem]: [0x1100_1af4, 0] };
const HOST_BRIDGE: Header = {
  ...COMMON,
  [Register.id]: [0x0008_1b36, 0],
  [Register.class]: [0x0600_0000, 0],
  [Register.interrupt]: [0, 0xff],
};
const E1000_BYTES = 0x2_0000;
const E1000: Header = {
  ...COMMON,
  [Register.id]: [0x100e_8086, 0],
  [Register.class]: [0x0200_0003, 0],
  [Register.bar0]: [0, -E1000_BYTES],
  [Register.bar1]: [1, -0x40],
  [Register.interrupt]: [0x100, 0xff],
};

/**
 * The configuration space of the PCI bus, which holds only its host bridge.
 *
 * Kernels of the network lab set up an e1000 at every boot. If one is asked for, it can be found
 * and written to, so that they boot. Only its use, which begins with a read, is refused.
 */
export class Pci implements Device {
  readonly base = 0x3000_0000;
  readonly length = 0x1000_0000;
  readonly sizes = SIZES;
  /** What has been written to each word of configuration space, by its offset. */
  state: Partial<Record<number, number>> = {};
  /** The ranges of addresses in which cards' ports and memory can be placed. */
  readonly windows: readonly Device[];
  private readonly headers = new Map([[0, HOST_BRIDGE]]);

  constructor(private readonly absent: readonly AbsentDevice[]) {
    for (const { name, slot } of absent) if (name === 'e1000') this.headers.set(slot, E1000);
    const window = (base: number, length: number): Device => ({
      base,
      length,
      sizes: SIZES,
      read: (offset) => (this.e1000Register(base + offset) === undefined ? NOBODY : 0n),
      write: () => undefined,
      // A driver reads the first register to reset the card.
      lacks: (offset: number, access: BusAccess) =>
        access === 'read' && this.e1000Register(base + offset)
          ? { kind: 'device', name: 'e1000' }
          : undefined,
    });
    this.windows = [window(0x300_0000, 0x1_0000), window(0x4000_0000, 0x4000_0000)];
  }

  lacks(offset: number): Unsupported | undefined {
    const slot = Math.floor(offset / SLOT_BYTES);
    const card = this.headers.has(slot)
      ? undefined
      : this.absent.find((each) => each.slot === slot);
    return card && { kind: 'device', name: card.name };
  }

  read(offset: number, size: number): bigint {
    if (size === 8) return (this.read(offset + 4, 4) << 32n) | this.read(offset, 4);
    return BigInt(this.word(offset & ~3) >>> (8 * (offset & 3)));
  }

  write(offset: number, size: number, value: bigint): void {
    if (size === 8) this.write(offset + 4, 4, value >> 32n);
    const [start, shift] = [offset & ~3, 8 * (offset & 3)];
    const bytes = size < 4 ? ((1 << (8 * size)) - 1) << shift : -1;
    const writable = (this.headerAt(start)?.[start % SLOT_BYTES]?.[1] ?? 0) & bytes;
    const bits = Number(BigInt.asIntN(32, value)) << shift;
    if (writable !== 0) this.state[start] = (this.word(start) & ~writable) | (bits & writable);
  }

  private headerAt(offset: number): Header | undefined {
    const header = this.headers.get(Math.floor(offset / SLOT_BYTES));
    return offset % SLOT_BYTES < HEADER_BYTES ? header : undefined;
  }

  private word(offset: number): number {
    const header = this.headerAt(offset);
    return header ? (this.state[offset] ?? header[offset % SLOT_BYTES]?.[0] ?? 0) : -1;
  }

  /** How far into an e1000's registers an address lies, if it does. */
  private e1000Register(address: number): number | undefined {
    for (const [slot, header] of this.headers) {
      const start = slot * SLOT_BYTES;
      if (header !== E1000 || (this.word(start + Register.command) & MEMORY_ENABLED) === 0)
        continue;
      const offset = address - (this.word(start + Register.bar0) >>> 0);
      if (offset >= 0 && offset < E1000_BYTES) return offset;
    }
    return undefined;
  }
}
