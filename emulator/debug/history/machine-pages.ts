import type { Machine } from '../../machine.ts';
import { FRAME_BYTES, framesIn, RAM_BASE, type WrittenFrames } from '../../view.ts';
import { PAGE_WORDS, type PageReader } from './page-pack.ts';

/** A machine's RAM and then its disk, as one array of pages, and which have been written. */
export class MachinePages {
  readonly count: number;
  readonly frames: number;
  private readonly changed: Uint8Array;
  private readonly ram: Int32Array;
  private readonly takeWritten: WrittenFrames;
  /** A disk need not be aligned, nor end with a whole page. */
  private readonly diskPage = new Int32Array(PAGE_WORDS);

  constructor(
    private readonly machine: Machine,
    private readonly disk: Uint8Array,
  ) {
    const { ram } = machine;
    this.ram = new Int32Array(ram.buffer, ram.byteOffset, ram.length / 4);
    this.frames = ram.length / FRAME_BYTES;
    this.count = this.frames + Math.ceil(disk.length / FRAME_BYTES);
    this.changed = new Uint8Array(this.count);
    this.takeWritten = machine.trackWrittenFrames();
    this.takeWritten();
    machine.onDiskWrite((offset, length) => this.markBytes(ram.length + offset, length));
  }

  readonly read: PageReader = (page) => {
    if (page < this.frames) return [this.ram, page * PAGE_WORDS];
    const start = (page - this.frames) * FRAME_BYTES;
    const bytes = new Uint8Array(this.diskPage.fill(0).buffer);
    bytes.set(this.disk.subarray(start, start + FRAME_BYTES));
    return [this.diskPage, 0];
  };

  /** Writes only the range that differs, so that code compiled from the rest stays. */
  write(page: number, words: Int32Array): void {
    if (page >= this.frames) {
      const start = (page - this.frames) * FRAME_BYTES;
      const length = Math.min(FRAME_BYTES, this.disk.length - start);
      return this.disk.set(new Uint8Array(words.buffer, 0, length), start);
    }
    const { ram } = this;
    const base = page * PAGE_WORDS;
    let first = 0;
    let end = PAGE_WORDS;
    while (first < end && ram[base + first] === words[first]) first++;
    while (first < end && ram[base + end - 1] === words[end - 1]) end--;
    if (first === end) return;
    const bytes = new Uint8Array(words.buffer, 4 * first, 4 * (end - first));
    this.machine.load(RAM_BASE + 4 * (base + first), bytes);
  }

  /** `offset` counts from the start of RAM, and goes on into the disk. */
  markBytes(offset: number, length: number): void {
    const end = Math.ceil((offset + length) / FRAME_BYTES);
    this.changed.fill(1, Math.floor(offset / FRAME_BYTES), end);
  }

  mark(pages: Int32Array): void {
    for (const page of pages) this.changed[page] = 1;
  }

  /** The pages written or marked since `forgetChanges`, in rising order. */
  changes(): Int32Array {
    const { changed } = this;
    for (const frame of framesIn(this.takeWritten())) changed[frame] = 1;
    const pages: number[] = [];
    for (let page = changed.indexOf(1); page >= 0; page = changed.indexOf(1, page + 1))
      pages.push(page);
    return Int32Array.from(pages);
  }

  forgetChanges(): void {
    this.takeWritten();
    this.changed.fill(0);
  }
}
