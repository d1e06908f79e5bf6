import { Pte, SATP_SV39 } from '../cpu/architecture.ts';
import { FRAME_BYTES, RAM_BASE } from '../view.ts';
import { decodeText } from './byte-reader.ts';

export const TABLE_ENTRIES = 512;
/** A valid entry with any of these maps memory; with none it points to a table. */
export const LEAF_BITS = Pte.R | Pte.W | Pte.X;
export const NO_FRAME = -1;
export const WORDS_PER_FRAME = FRAME_BYTES / 4;
/** The end of the lower half of Sv39's addresses. */
export const MAXVA = 2 ** 38;

export function addressOf(frame: number): number {
  return RAM_BASE + frame * FRAME_BYTES;
}

export function pageOf(address: number): number {
  return address - (address % FRAME_BYTES);
}

/** The bytes that one entry of a table at `level` translates. */
export function entrySpan(level: number): number {
  return FRAME_BYTES * TABLE_ENTRIES ** level;
}

export function hasBit(bitmap: Uint8Array, index: number): boolean {
  return (bitmap[index >> 3] & (1 << (index & 7))) !== 0;
}

/** One step of a page-table walk. */
export interface PageTableEntry {
  readonly level: number;
  /** Where the entry itself is. */
  readonly address: number;
  /** The physical address in it. */
  readonly target: number;
  readonly flags: number;
}

/** Reads memory as some program sees it. Null means that nothing is there. */
export interface AddressSpaceReader {
  bytes(address: number, length: number): Uint8Array | null;
  unsigned(address: number, size: number): bigint | null;
}

const FIRST_PPN = RAM_BASE / FRAME_BYTES;

/** Physical memory and the Sv39 tables in it. No invalid address makes a method throw. */
export class GuestMemory {
  readonly frameCount: number;
  readonly words: Uint32Array;

  constructor(readonly ram: Uint8Array) {
    this.frameCount = Math.floor(ram.length / FRAME_BYTES);
    this.words = new Uint32Array(ram.buffer, ram.byteOffset, ram.length >>> 2);
  }

  contains(address: number, length = 1): boolean {
    return address >= RAM_BASE && address + length <= RAM_BASE + this.ram.length;
  }

  frameOf(address: number): number {
    return this.contains(address) ? (address - RAM_BASE) >>> 12 : NO_FRAME;
  }

  /** The frame that starts exactly at an address. */
  frameAt(address: number): number {
    return (address & (FRAME_BYTES - 1)) === 0 ? this.frameOf(address) : NO_FRAME;
  }

  /** Exact up to 2^53. Outside RAM it is 0. */
  unsigned(address: number, size = 8): number {
    if (!this.contains(address, size)) return 0;
    const offset = address - RAM_BASE;
    if ((size === 4 || size === 8) && (offset & 3) === 0) {
      return this.words[offset >>> 2] + (size === 8 ? this.words[(offset >>> 2) + 1] * 2 ** 32 : 0);
    }
    let value = 0;
    for (let at = offset + size - 1; at >= offset; at--) value = value * 256 + this.ram[at];
    return value;
  }

  /** A view of a frame's contents, not a copy. */
  wordsOf(frame: number): Uint32Array | undefined {
    const start = frame * WORDS_PER_FRAME;
    return frame === NO_FRAME ? undefined : this.words.subarray(start, start + WORDS_PER_FRAME);
  }

  /** A C string of at most `limit` bytes. */
  string(address: number, limit: number): string {
    if (!this.contains(address)) return '';
    const bytes = this.ram.subarray(address - RAM_BASE, address - RAM_BASE + limit);
    const zero = bytes.indexOf(0);
    return decodeText(zero < 0 ? bytes : bytes.subarray(0, zero));
  }

  /** The frame of the root table that a value of `satp` names, if paging is on. */
  rootOf(satp: bigint): number {
    if (Number(satp >> 60n) !== SATP_SV39) return NO_FRAME;
    return this.frameOf(Number(BigInt.asUintN(44, satp)) * FRAME_BYTES);
  }

  /** The frame that the entry at an index of `words` points to. */
  targetFrame(word: number): number {
    const frame = (this.words[word] >>> 10) - FIRST_PPN;
    const inRam = frame >= 0 && frame < this.frameCount && (this.words[word + 1] & 0x3f_ffff) === 0;
    return inRam ? frame : NO_FRAME;
  }

  /** The entries that translating an address reads, the root's first. The last may be invalid. */
  walk(root: number, virtualAddress: number): PageTableEntry[] {
    const steps: PageTableEntry[] = [];
    if (!(virtualAddress >= 0 && virtualAddress < MAXVA)) return steps;
    const page = Math.floor(virtualAddress / FRAME_BYTES);
    for (let level = 2, table = root; level >= 0 && table !== NO_FRAME; level--) {
      const word = table * WORDS_PER_FRAME + ((page >> (9 * level)) & (TABLE_ENTRIES - 1)) * 2;
      const flags = this.words[word] & 0x3ff;
      const ppn = (this.words[word] >>> 10) + (this.words[word + 1] & 0x3f_ffff) * 2 ** 22;
      steps.push({ level, address: RAM_BASE + word * 4, target: ppn * FRAME_BYTES, flags });
      table = (flags & (Pte.V | LEAF_BITS)) === Pte.V ? this.targetFrame(word) : NO_FRAME;
    }
    return steps;
  }

  /**
   * What `leaf` finds, packed as a mapping (see page-tables.ts), or 0. It makes no objects, as hooks
   * call it on every page fault.
   */
  mapping(root: number, virtualAddress: number): number {
    if (!(virtualAddress >= 0 && virtualAddress < MAXVA)) return 0;
    const page = (virtualAddress / FRAME_BYTES) | 0;
    for (let shift = 18, table = root; shift >= 0 && table !== NO_FRAME; shift -= 9) {
      const word = (table << 10) + ((page >> shift) & (TABLE_ENTRIES - 1)) * 2;
      const flags = this.words[word] & 0x3ff;
      if (!(flags & Pte.V)) return 0;
      table = this.targetFrame(word);
      if (!(flags & LEAF_BITS)) continue;
      const frame = table === NO_FRAME ? NO_FRAME : table + (page & ((1 << shift) - 1));
      return ((frame < this.frameCount ? frame + 1 : 0) << 10) | flags;
    }
    return 0;
  }

  /** The entry that maps an address, if one does. */
  leaf(root: number, virtualAddress: number): PageTableEntry | undefined {
    const entry = this.walk(root, virtualAddress).at(-1);
    return entry && entry.flags & Pte.V && entry.flags & LEAF_BITS ? entry : undefined;
  }

  /** With no root, paging is off. Permissions are not checked. */
  translate(root: number, virtualAddress: number): number | null {
    if (root === NO_FRAME) return virtualAddress;
    const entry = this.leaf(root, virtualAddress);
    return entry ? entry.target + (virtualAddress % entrySpan(entry.level)) : null;
  }

  /** Reads through the tables at `root`. Only RAM is read, since reading a device can change it. */
  through(root: number): AddressSpaceReader {
    const bytes = (address: number, length: number): Uint8Array | null => {
      if (!(length >= 0 && length <= this.ram.length)) return null;
      const copy = new Uint8Array(length);
      for (let done = 0; done < length;) {
        const physical = this.translate(root, address + done);
        if (physical === null || !this.contains(physical)) return null;
        const step = Math.min(length - done, FRAME_BYTES - (physical % FRAME_BYTES));
        copy.set(this.ram.subarray(physical - RAM_BASE, physical - RAM_BASE + step), done);
        done += step;
      }
      return copy;
    };
    const unsigned = (address: number, size: number): bigint | null =>
      bytes(address, size)?.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n) ?? null;
    return { bytes, unsigned };
  }
}
