import { FRAME_BYTES, RAM_BASE } from '../view.ts';
import { type GuestMemory, hasBit, NO_FRAME } from './guest-memory.ts';
import type { FreeList } from './kernel-layout.ts';
import type { Limit } from './types.ts';

const END = -1;
const WILD = -2;
const UNREAD = -3;

/**
 * The frames on the kernel's free lists. Each link lies in another page of RAM, which makes
 * reading it a cache miss, so links are kept here and read again only from frames that were written.
 */
export class FreeFrames {
  /** For each frame, the number of the list that holds it, from 1; or 0. */
  readonly listOf: Uint16Array;
  count = 0;
  /** How the lists are broken, if they are. */
  problem: Limit | null = null;
  /** The frame whose link is wild, or else the one that is on its list `twice`. */
  broken: { frame: number; twice: boolean } | null = null;
  private readonly links = new Map<number, Int32Array>();
  private readonly heads: number[] = [];

  /** `imageFrames` is how many frames the kernel's own code and data take. */
  constructor(
    private readonly memory: GuestMemory,
    private readonly lists: readonly FreeList[],
    private readonly imageFrames: number,
  ) {
    this.listOf = new Uint16Array(memory.frameCount);
    for (const { linkOffset } of lists) {
      if (!this.links.has(linkOffset))
        this.links.set(linkOffset, new Int32Array(memory.frameCount).fill(UNREAD));
    }
  }

  /** True if the set of free frames may have changed. */
  update(written: Uint8Array): boolean {
    let changed = false;
    this.lists.forEach(({ head }, index) => {
      const first = this.follow(head);
      changed ||= first !== this.heads[index];
      this.heads[index] = first;
    });
    for (const links of this.links.values()) changed = this.forget(links, written) || changed;
    if (changed) this.walk();
    return changed;
  }

  private forget(links: Int32Array, written: Uint8Array): boolean {
    const { listOf } = this;
    let touchedList = false;
    for (let byte = 0; byte < written.length; byte++) {
      if (written[byte] === 0) continue;
      for (let frame = byte * 8; frame < Math.min(byte * 8 + 8, links.length); frame++) {
        if (!hasBit(written, frame)) continue;
        links[frame] = UNREAD;
        touchedList ||= listOf[frame] !== 0;
      }
    }
    return touchedList;
  }

  /** A circular list ends at a node among the kernel's variables. */
  private follow(pointer: number): number {
    const address = this.memory.unsigned(pointer);
    const frame = this.memory.frameOf(address);
    if (address === 0 || (frame !== NO_FRAME && frame < this.imageFrames)) return END;
    return frame !== NO_FRAME && address % FRAME_BYTES === 0 ? frame : WILD;
  }

  private walk(): void {
    const { listOf } = this;
    listOf.fill(0);
    this.problem = this.broken = null;
    let count = 0;
    for (const [index, { linkOffset }] of this.lists.entries()) {
      const links = this.links.get(linkOffset) ?? [];
      let last = NO_FRAME;
      let frame = this.heads[index];
      // Two lists may meet while one CPU takes pages from another.
      for (; frame >= 0 && listOf[frame] === 0; last = frame, frame = links[frame]) {
        listOf[frame] = index + 1;
        count++;
        if (links[frame] === UNREAD)
          links[frame] = this.follow(RAM_BASE + frame * FRAME_BYTES + linkOffset);
      }
      if (last === NO_FRAME) continue;
      const address = RAM_BASE + last * FRAME_BYTES;
      if (frame === WILD) {
        this.problem = { code: 'brokenFreeList', address };
        this.broken = { frame: last, twice: false };
      } else if (frame >= 0 && listOf[frame] === index + 1) {
        this.problem = { code: 'circularFreeList', address };
        this.broken = { frame, twice: true };
      }
    }
    this.count = count;
  }
}
