import type { Device } from '../bus.ts';
import type { Ram } from '../memory/ram.ts';
import type { Settings } from '../options.ts';
import { copyOf } from '../plain-data.ts';
import type { Unsupported } from '../view.ts';
import { QueueError, serveQueue, usedRingOffset } from './virtqueue.ts';

enum Register {
  magic = 0x00,
  version = 0x04,
  deviceId = 0x08,
  vendorId = 0x0c,
  deviceFeatures = 0x10,
  deviceFeaturesSelect = 0x14,
  guestPageSize = 0x28,
  queueSelect = 0x30,
  queueSizeMax = 0x34,
  queueSize = 0x38,
  queueAlign = 0x3c,
  queuePfn = 0x40,
  queueReady = 0x44,
  queueNotify = 0x50,
  interruptStatus = 0x60,
  interruptAcknowledge = 0x64,
  status = 0x70,
  descriptors = 0x80,
  available = 0x90,
  used = 0xa0,
  configuration = 0x100,
}

/** "virt" and "QEMU": xv6 checks both. */
const MAGIC = 0x74726976;
const VENDOR = 0x554d4551;
const BLOCK_DEVICE = 2;
const MAX_QUEUE_SIZE = 1024;
const DEFAULT_ALIGNMENT = 4096;
const STATUS_NEEDS_RESET = 0x40;
const [USED_BUFFER, CONFIGURATION_CHANGED] = [1, 2];

const SECTOR_BYTES = 512;
const HEADER_BYTES = 16;
const [READ_SECTORS, WRITE_SECTORS, FLUSH] = [0, 1, 4];
const [OK, IO_ERROR, UNSUPPORTED] = [0, 1, 2];

/** Where the fields of a disk's configuration are, and its size. */
const [CAPACITY, MAX_SEGMENTS, BLOCK_SIZE, CONFIGURATION_BYTES] = [0, 12, 20, 57];
const FEATURE_READ_ONLY = 1 << 5;

export interface Disk {
  readonly bytes: Uint8Array;
  readonly readOnly: boolean;
  readonly beforeWrite: (offset: number, data: Uint8Array) => void;
}

const RESET_STATE = {
  status: 0,
  interruptStatus: 0,
  featuresSelect: 0,
  queueSelect: 0,
  pageSize: 1,
  alignment: 0,
  pfn: 0,
  ready: false,
  queue: { size: 0, descriptors: 0, available: 0, used: 0, served: 0 },
};

/**
 * A slot of virtio's MMIO transport, and the disk in it, if any. A request completes within the
 * store to `queueNotify`.
 */
export class VirtioBlock implements Device {
  readonly base: number;
  readonly length = 0x200;
  readonly sizes: readonly number[];
  state = copyOf(RESET_STATE);

  constructor(
    private readonly ram: Ram,
    private readonly settings: Settings,
    private readonly slot: number,
    private readonly disk: Disk | undefined,
    private readonly interrupt: () => void,
  ) {
    this.base = 0x1000_1000 + 0x1000 * slot;
    this.sizes = settings.behaviour === 1 ? [4] : [1, 2, 4, 8];
  }

  lacks(): Unsupported | undefined {
    const device = this.settings.absent.find(
      ({ bus, slot }) => bus === 'virtio' && slot === this.slot,
    );
    return device && { kind: 'device', name: device.name };
  }

  /** Only the configuration can be read in pieces smaller than a word. */
  read(offset: number, size: number): bigint {
    if (size === 8) return (this.read(offset + 4, 4) << 32n) | this.read(offset, 4);
    if (this.isEmpty && offset > Register.vendorId) return 0n;
    if (offset < Register.configuration) return size === 4 ? BigInt(this.readRegister(offset)) : 0n;
    return BigInt(this.readConfiguration(offset - Register.configuration, size));
  }

  write(offset: number, size: number, bits: bigint): void {
    if (size === 8) {
      this.write(offset, 4, BigInt.asUintN(32, bits));
      this.write(offset + 4, 4, bits >> 32n);
    } else if (size === 4 && !this.isEmpty) this.writeRegister(offset, Number(bits));
  }

  /** In behaviour 1, a slot with no disk still has a disk's registers. */
  private get isEmpty(): boolean {
    return !this.disk && this.settings.behaviour > 1;
  }

  private readConfiguration(offset: number, size: number): number {
    const sectors = Math.floor((this.disk?.bytes.length ?? 0) / SECTOR_BYTES);
    if (this.settings.behaviour === 1) return offset === CAPACITY ? sectors : 0;
    if (offset + size > CONFIGURATION_BYTES) return 0xffff_ffff;
    const words: Partial<Record<number, number>> = {
      [CAPACITY]: sectors,
      [MAX_SEGMENTS]: 254,
      [BLOCK_SIZE]: SECTOR_BYTES,
    };
    return (words[offset & ~3] ?? 0) >>> (8 * (offset & 3));
  }

  private writeRegister(offset: number, value: number): void {
    const { state } = this;
    switch (offset) {
      case Register.deviceFeaturesSelect:
        state.featuresSelect = value;
        return;
      case Register.guestPageSize:
        state.pageSize = value;
        return;
      case Register.queueSelect:
        state.queueSelect = value;
        return;
      case Register.queueNotify:
        return value === 0 ? this.serve() : undefined;
      case Register.interruptAcknowledge:
        state.interruptStatus &= ~value;
        return;
      case Register.status:
        if (value === 0) this.state = { ...copyOf(RESET_STATE), pageSize: state.pageSize };
        else state.status = (value & 0xff) | (state.status & STATUS_NEEDS_RESET);
        return;
    }
    if (state.queueSelect !== 0) return;
    if (offset === Register.queueSize && value <= MAX_QUEUE_SIZE) state.queue.size = value;
    if (this.settings.virtio === 'legacy') this.setLegacyQueue(offset, value);
    else this.setModernQueue(offset, value);
  }

  private readRegister(offset: number): number {
    const { state } = this;
    const modern = this.settings.virtio === 'modern';
    const selected = state.queueSelect === 0;
    switch (offset) {
      case Register.magic:
        return MAGIC;
      case Register.version:
        return modern ? 2 : 1;
      case Register.deviceId:
        return this.disk ? BLOCK_DEVICE : 0;
      case Register.vendorId:
        return VENDOR;
      case Register.deviceFeatures:
        if (state.featuresSelect === 0) return this.disk?.readOnly ? FEATURE_READ_ONLY : 0;
        // Bit 32, VIRTIO_F_VERSION_1.
        return Number(modern && state.featuresSelect === 1);
      case Register.queueSizeMax:
        return selected ? MAX_QUEUE_SIZE : 0;
      case Register.queuePfn:
        return selected ? state.pfn : 0;
      case Register.queueReady:
        return Number(modern && selected && state.ready);
      case Register.interruptStatus:
        return state.interruptStatus;
      case Register.status:
        return state.status;
      default:
        return 0;
    }
  }

  private setLegacyQueue(offset: number, value: number): void {
    const { state } = this;
    const { queue } = state;
    if (offset === Register.queueAlign) state.alignment = value;
    if (offset !== Register.queuePfn) return;
    state.pfn = value;
    state.ready = value !== 0;
    queue.descriptors = value * state.pageSize;
    queue.available = queue.descriptors + 16 * queue.size;
    queue.used =
      queue.descriptors + usedRingOffset(queue.size, state.alignment || DEFAULT_ALIGNMENT);
  }

  private setModernQueue(offset: number, value: number): void {
    const { queue } = this.state;
    if (offset === Register.queueReady) this.state.ready = value !== 0;
    for (const part of ['descriptors', 'available', 'used'] as const) {
      const low = queue[part] % 2 ** 32;
      if (offset === Register[part]) queue[part] += value - low;
      if (offset === Register[part] + 4) queue[part] = value * 2 ** 32 + low;
    }
  }

  private serve(): void {
    const { state, disk } = this;
    if (!disk || !state.ready || state.status & STATUS_NEEDS_RESET) return;
    try {
      const notify = serveQueue(this.ram, state.queue, (request, reply) => {
        if (request.length < HEADER_BYTES || reply.length === 0)
          throw new QueueError('A request lacks its header or its status byte.');
        reply[reply.length - 1] = this.transfer(disk, request, reply.subarray(0, -1));
      });
      if (!notify) return;
      state.interruptStatus |= USED_BUFFER;
    } catch (error) {
      if (!(error instanceof QueueError)) throw error;
      state.status |= STATUS_NEEDS_RESET;
      state.interruptStatus |= CONFIGURATION_CHANGED;
    }
    this.interrupt();
  }

  private transfer(disk: Disk, request: Uint8Array, reply: Uint8Array): number {
    const header = new DataView(request.buffer, request.byteOffset, HEADER_BYTES);
    const type = header.getUint32(0, true);
    if (type === FLUSH) return OK;
    if (type !== READ_SECTORS && type !== WRITE_SECTORS) return UNSUPPORTED;
    const start = Number(header.getBigUint64(8, true)) * SECTOR_BYTES;
    const data = type === READ_SECTORS ? reply : request.subarray(HEADER_BYTES);
    if (data.length % SECTOR_BYTES !== 0 || start + data.length > disk.bytes.length)
      return IO_ERROR;
    if (type === READ_SECTORS) {
      data.set(disk.bytes.subarray(start, start + data.length));
    } else {
      if (disk.readOnly) return IO_ERROR;
      disk.beforeWrite(start, data);
      disk.bytes.set(data, start);
    }
    return OK;
  }
}
