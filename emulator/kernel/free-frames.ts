import { addressOf, type GuestMemory, NO_FRAME } from '../inspect/guest-memory.ts';
import { FRAME_BYTES, framesIn } from '../view.ts';
import type { FreeList } from './layout.ts';

const END = -1;
const INVALID = -2;
const UNREAD = -3;

/**
 * The frames on the kernel's free lists. Each link lies in another page of RAM, which makes
 * reading it a cache miss, so links are cached here and read again only from frames that were written.
 */
export class FreeFrames {
  /** For each frame, the number of the list that holds it, from 1; or 0. */
  readonly listOf: Uint16Array;
  count = 0;
  /** The link in `last` is invalid, and `frame` is `last`; or it leads to a `frame` listed `twice`. */
  broken: { last: number; frame: number; twice: boolean } | null = null;
  /** Whether one list runs into another, as it does if a head is really a pointer into a list. */
  meet = false;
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
    for (const frame of framesIn(written)) {
      for (const links of this.links.values()) links[frame] = UNREAD;
      changed ||= this.listOf[frame] !== 0;
    }
    if (changed) this.walk();
    return changed;
  }

  /** A circular list ends at a node among the kernel's variables. */
  private follow(pointer: number): number {
    const address = this.memory.unsigned(pointer);
    const frame = this.memory.frameOf(address);
    if (address === 0 || (frame !== NO_FRAME && frame < this.imageFrames)) return END;
    return frame !== NO_FRAME && address % FRAME_BYTES === 0 ? frame : INVALID;
  }

  private walk(): void {
    const { listOf } = this;
    listOf.fill(0);
    this.broken = null;
    this.meet = false;
    let count = 0;
    for (const [index, { linkOffset }] of this.lists.entries()) {
      const links = this.links.get(linkOffset) ?? [];
      let last = NO_FRAME;
      let frame = this.heads[index];
      // Two lists may meet while one CPU takes pages from another.
      for (; frame >= 0 && listOf[frame] === 0; last = frame, frame = links[frame]) {
        listOf[frame] = index + 1;
        count++;
        if (links[frame] === UNREAD) links[frame] = this.follow(addressOf(frame) + linkOffset);
      }
      this.meet ||= frame >= 0 && listOf[frame] !== index + 1;
      if (last === NO_FRAME) continue;
      if (frame === INVALID) this.broken = { last, frame: last, twice: false };
      else if (frame >= 0 && listOf[frame] === index + 1)
        this.broken = { last, frame, twice: true };
    }
    this.count = count;
  }
}
