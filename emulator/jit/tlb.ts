import { RAM_START, TLB_ENTRIES, TLB_ENTRY_BYTES, TlbEntry } from '../memory/layout.ts';
import type { Ram } from '../memory/ram.ts';
import { FRAME_BYTES } from '../view.ts';

const READ_TAG = TlbEntry.readTag / 4;
const WRITE_TAG = TlbEntry.writeTag / 4;
const ADDEND = TlbEntry.addend / 4;
const NEXT = TlbEntry.next / 4;
const PREVIOUS = TlbEntry.previous / 4;
/** One more than the frame; 0 in an entry that has not been used since it was last reset. */
const FRAME = TlbEntry.frame / 4;

/**
 * The entries of all address spaces' TLBs, each named by its index in 32-bit words. The writable
 * ones are linked by frame, so that a frame can be watched through every mapping at once.
 */
export class Tlb {
  private readonly words: Int32Array;
  private readonly writers: Int32Array;

  constructor(private readonly ram: Ram) {
    this.words = ram.belowRam;
    this.writers = new Int32Array(ram.frames);
  }

  /** `vpn` is signed. */
  entryOf(spaceBase: number, vpn: number): number {
    return (spaceBase + (vpn & (TLB_ENTRIES - 1)) * TLB_ENTRY_BYTES) >> 2;
  }

  isUsed(entry: number): boolean {
    return this.words[entry + FRAME] !== 0;
  }

  holds(entry: number, vpn: number): boolean {
    return (
      this.words[entry + READ_TAG] === lowTag(vpn) && this.words[entry + READ_TAG + 1] === vpn >> 20
    );
  }

  isWritable(entry: number): boolean {
    return this.words[entry + WRITE_TAG] !== 0;
  }

  set(entry: number, vpn: number, frame: number, writable: boolean): void {
    const { words } = this;
    this.forbidWrites(entry);
    words[entry + READ_TAG] = lowTag(vpn);
    words[entry + READ_TAG + 1] = vpn >> 20;
    words[entry + ADDEND] = RAM_START + frame * FRAME_BYTES - (vpn << 12);
    words[entry + FRAME] = frame + 1;
    if (!writable) return;
    words[entry + WRITE_TAG] = lowTag(vpn) ^ (this.ram.frameMarks[frame] === 0 ? 0 : 1);
    words[entry + WRITE_TAG + 1] = vpn >> 20;
    const next = this.writers[frame];
    words[entry + NEXT] = next;
    words[entry + PREVIOUS] = 0;
    if (next !== 0) words[next + PREVIOUS] = entry;
    this.writers[frame] = entry;
  }

  forbidWrites(entry: number): void {
    const { words } = this;
    if (!this.isWritable(entry)) return;
    words[entry + WRITE_TAG] = 0;
    const next = words[entry + NEXT];
    const previous = words[entry + PREVIOUS];
    if (next !== 0) words[next + PREVIOUS] = previous;
    if (previous !== 0) words[previous + NEXT] = next;
    else this.writers[words[entry + FRAME] - 1] = next;
  }

  invalidate(entry: number): void {
    this.forbidWrites(entry);
    this.words[entry + READ_TAG] = 0;
  }

  reset(entry: number): void {
    this.invalidate(entry);
    this.words[entry + FRAME] = 0;
  }

  /** Makes every write tag of a frame say whether it has marks. */
  updateWatch(frame: number): void {
    const { words } = this;
    const open = this.ram.frameMarks[frame] === 0 ? 1 : 0;
    for (let entry = this.writers[frame]; entry !== 0; entry = words[entry + NEXT])
      words[entry + WRITE_TAG] = (words[entry + WRITE_TAG] & ~1) | open;
  }
}

function lowTag(vpn: number): number {
  return (vpn << 12) | (FRAME_BYTES - 1);
}
