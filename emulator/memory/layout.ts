/**
 * The map of the one `WebAssembly.Memory`. Most of it is never touched, and so costs only
 * address space.
 *
 *     running hart | other harts | mailbox | written flags | address spaces | RAM | marks
 */

export const MAX_HARTS = 8;
/** Keeps every offset below 2^31, and so a small integer. */
export const MAX_RAM_BYTES = 1 << 30;

export const RUNNING_HART = 0;

/** Where a hart's registers are saved while another hart runs. */
export function savedHart(id: number): number {
  return 768 * (id + 1);
}

/** 32-bit words that compiled code and the translator pass to each other. */
export enum Mailbox {
  /** A `SieExit`. */
  sieExit = 0x1c00,
  fingerprint = 0x1c04,
  /** The table index of the region that ran last. */
  region = 0x1c08,
  /** For `Exit.sweep`, the frame's address. */
  swept = 0x1c0c,
  /** `Signals.isSpinning`. */
  spinning = 0x1c10,
}

/** A byte for each 4 KiB of this memory, set by every store to the RAM there. */
export const WRITTEN_FLAGS = 0x2000;

/** One entry for each page of 128 MiB, so a kernel's direct map never evicts itself. */
export const TLB_ENTRIES = 1 << 15;
export const TLB_ENTRY_BYTES = 32;
/**
 * A tag is the page's last virtual address, so zeroed memory matches nothing. The write tag of a
 * frame with marks has bit 0 cleared, which sends stores to it down the slow path.
 */
export enum TlbEntry {
  readTag = 0,
  writeTag = 8,
  /** The low half of a virtual address plus this is its offset in this memory. */
  addend = 16,
  /** Writable entries of the same frame form a list. */
  next = 20,
  previous = 24,
  frame = 28,
}

/** One entry for each instruction of 32 KiB, which is about the size of xv6's kernel. */
export const JUMP_ENTRIES = 1 << 14;
export const JUMP_ENTRY_BYTES = 16;
/** The tag is `pc | 1`. */
export enum JumpEntry {
  tag = 0,
  region = 8,
}
/** An address space is its TLB, then its jump cache. */
export const JUMP_CACHE = TLB_ENTRIES * TLB_ENTRY_BYTES;

/** A process needs two: its own, and the one in which the kernel runs on its page table. */
export const SPACE_COUNT = 64;
const SPACES = 1 << 20;
/** Five extra cache lines keep the spaces' hottest entries in different cache sets. */
const SPACE_BYTES = JUMP_CACHE + JUMP_ENTRIES * JUMP_ENTRY_BYTES + 5 * 64;

export function spaceBase(index: number): number {
  return SPACES + index * SPACE_BYTES;
}

const WASM_PAGE = 1 << 16;
export const RAM_START = Math.ceil(spaceBase(SPACE_COUNT) / WASM_PAGE) * WASM_PAGE;

/** Marks have one byte for each eight of RAM. */
export function marksStart(ramBytes: number): number {
  return RAM_START + ramBytes;
}

export function memoryPages(ramBytes: number): number {
  return Math.ceil((marksStart(ramBytes) + ramBytes / 8) / WASM_PAGE);
}
