import { addressOf, NO_FRAME } from '../inspect/guest-memory.ts';
import type { HartView, Unhook } from '../view.ts';
import type { FreeList } from './layout.ts';
import { KernelEvent, Watcher } from './watcher.ts';

/** A store to the head of a free list. Memory still holds the old head. */
export interface ListChange {
  /** `relinked` is any other change, such as one CPU taking over the list of another. */
  readonly kind: 'allocated' | 'freed' | 'relinked';
  /** The frame that is allocated, or else the new head, which may be `NO_FRAME`. */
  readonly frame: number;
  readonly list: FreeList;
}

/** Sees `kalloc` and `kfree` by their effect on the free lists, whatever they are called. */
export class Allocator extends Watcher {
  readonly changed = new KernelEvent<[hart: HartView, change: ListChange]>(this);

  isOnList(wanted: number, { head, linkOffset }: FreeList): boolean {
    const { memory } = this.kernel;
    let frame = memory.frameAt(memory.unsigned(head));
    for (let steps = 0; frame !== NO_FRAME && steps < memory.frameCount; steps++) {
      if (frame === wanted) return true;
      frame = memory.frameAt(memory.unsigned(addressOf(frame) + linkOffset));
    }
    return false;
  }

  protected start(): Unhook[] {
    const { machine, layout } = this.kernel;
    return layout.freeLists.map((list) =>
      machine.onStore(list.head, 8, (hart, { value }) =>
        this.changed.emit(hart, this.decode(list, Number(value))),
      ),
    );
  }

  private decode(list: FreeList, newHead: number): ListChange {
    const { memory } = this.kernel;
    const oldHead = memory.unsigned(list.head);
    const links = (from: number, to: number): boolean =>
      memory.frameAt(from) !== NO_FRAME && memory.unsigned(from + list.linkOffset) === to;
    const frame = memory.frameAt(newHead);
    if (links(newHead, oldHead)) return { kind: 'freed', frame, list };
    if (links(oldHead, newHead)) return { kind: 'allocated', frame: memory.frameAt(oldHead), list };
    return { kind: 'relinked', frame, list };
  }
}
