import { FRAME_BYTES, RAM_BASE } from '../view.ts';
import { marksStart, RAM_START, WRITTEN_FLAGS } from './layout.ts';

/** Reasons why a store to a doubleword must take the slow path. */
export enum Mark {
  /** Compiled code was made from the doubleword. */
  code = 1,
  /** A cached translation depends on this PTE. */
  pte = 2,
  /** A store hook covers the doubleword. */
  hook = 4,
}
const CACHED = Mark.code | Mark.pte;
const MARKS_PER_FRAME = FRAME_BYTES / 8;

/** Turns a `bigint` into bytes and back, far faster than arithmetic or a `DataView` does. */
const scratch = new BigUint64Array(1);
const scratchWords = new Int32Array(scratch.buffer);
const scratchBytes = new Uint8Array(scratch.buffer);

/** A cache of things derived from RAM. */
export interface RamCache {
  /** A range within one frame, which has `marks`, is about to change. */
  invalidate(offset: number, length: number, marks: number): void;
  /** The frame gained its first mark or lost its last. */
  watchChanged(frame: number): void;
}

/** Physical memory, addressed by offset from `RAM_BASE`. */
export class Ram {
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly words: Int32Array;
  /** The WebAssembly memory below RAM: the mailbox, TLBs and jump caches. */
  readonly belowRam: Int32Array;
  readonly frames: number;
  /** `Mark` bits of each doubleword, and of each frame. */
  readonly marks: Uint8Array;
  readonly frameMarks: Uint8Array;
  /** Nonzero for each frame stored to since `WriteLog` last looked. */
  readonly written: Uint8Array;
  cache: RamCache | undefined;
  /** Called before the interpreter or a device changes a frame. */
  beforeChange: ((frame: number) => void) | undefined;
  /** Called before each read by the interpreter or a device. */
  beforeRead: ((offset: number, size: number) => void) | undefined;
  private readonly doubles: BigUint64Array;
  private readonly markWords: Int32Array;

  constructor(
    readonly size: number,
    readonly memory: WebAssembly.Memory,
  ) {
    const { buffer } = this.memory;
    this.frames = size / FRAME_BYTES;
    this.bytes = new Uint8Array(buffer, RAM_START, size);
    this.halves = new Uint16Array(buffer, RAM_START, size / 2);
    this.words = new Int32Array(buffer, RAM_START, size / 4);
    this.belowRam = new Int32Array(buffer, 0, RAM_START / 4);
    this.doubles = new BigUint64Array(buffer, RAM_START, size / 8);
    this.marks = new Uint8Array(buffer, marksStart(size), size / 8);
    this.markWords = new Int32Array(buffer, marksStart(size), size / 32);
    this.frameMarks = new Uint8Array(this.frames);
    this.written = new Uint8Array(buffer, WRITTEN_FLAGS + RAM_START / FRAME_BYTES, this.frames);
  }

  contains(address: number, length: number): boolean {
    return address >= RAM_BASE && address + length <= RAM_BASE + this.size;
  }

  /** Reads 1 to 8 bytes, unsigned. */
  read(offset: number, size: number): bigint {
    this.beforeRead?.(offset, size);
    if (size === 8 && (offset & 7) === 0) return this.doubles[offset >> 3];
    scratchWords[0] = scratchWords[1] = 0;
    for (let index = 0; index < size; index++) scratchBytes[index] = this.bytes[offset + index];
    return scratch[0];
  }

  /** Writes 1 to 8 bytes within one frame. */
  write(offset: number, size: number, value: bigint): void {
    this.prepare(offset, size, CACHED);
    scratch[0] = value;
    for (let index = 0; index < size; index++) this.bytes[offset + index] = scratchBytes[index];
  }

  writeBytes(offset: number, bytes: Uint8Array): void {
    const end = offset + bytes.length;
    for (let start = offset; start < end;) {
      const stop = Math.min(end, (start | (FRAME_BYTES - 1)) + 1);
      this.prepare(start, stop - start, CACHED);
      start = stop;
    }
    this.bytes.set(bytes, offset);
  }

  /** Sets A or D. No cached translation is made wrong by that, so they all stay. */
  setPteBits(offset: number, bits: number): void {
    this.prepare(offset, 1, Mark.code);
    this.bytes[offset] |= bits;
  }

  /** The union of the marks on a range. */
  marksOn(offset: number, length: number): number {
    let marks = 0;
    for (let index = offset >> 3; index <= (offset + length - 1) >> 3; index++)
      marks |= this.marks[index];
    return marks;
  }

  /** Marks a range within one frame. */
  mark(offset: number, length: number, mark: number): void {
    for (let index = offset >> 3; index <= (offset + length - 1) >> 3; index++)
      this.marks[index] |= mark;
    this.markFrame(offset >> 12, mark);
  }

  /** Marks the doublewords at some offsets in a frame. */
  markEach(frame: number, offsets: Uint16Array, mark: number): void {
    const first = frame * MARKS_PER_FRAME;
    for (let index = 0; index < offsets.length; index++)
      this.marks[first + (offsets[index] >> 3)] |= mark;
    this.markFrame(frame, mark);
  }

  /** The frame stays watched until `unmarkFrame`. */
  unmark(offset: number, length: number, mark: number): void {
    for (let index = offset >> 3; index <= (offset + length - 1) >> 3; index++)
      this.marks[index] &= ~mark;
  }

  unmarkFrame(frame: number, mark: number): void {
    if ((this.frameMarks[frame] & mark) === 0) return;
    this.frameMarks[frame] &= ~mark;
    const [first, count] = [(frame * MARKS_PER_FRAME) / 4, MARKS_PER_FRAME / 4];
    const kept = ~(mark * 0x01010101);
    for (let index = first; index < first + count; index++) this.markWords[index] &= kept;
    if (this.frameMarks[frame] === 0) this.cache?.watchChanged(frame);
  }

  private markFrame(frame: number, mark: number): void {
    const before = this.frameMarks[frame];
    this.frameMarks[frame] |= mark;
    if (before === 0) this.cache?.watchChanged(frame);
  }

  private prepare(offset: number, length: number, relevant: number): void {
    const frame = offset >> 12;
    this.beforeChange?.(frame);
    this.written[frame] = 1;
    if ((this.frameMarks[frame] & relevant) === 0) return;
    const marks = this.marksOn(offset, length) & relevant;
    if (marks !== 0) this.cache?.invalidate(offset, length, marks);
  }
}
