import { Pte, USER } from '../cpu/architecture.ts';
import { addressOf, NO_FRAME } from '../inspect/guest-memory.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import { FRAME_BYTES, type HartView, type Unhook } from '../view.ts';
import { type Budgets, Cost } from './budget.ts';
import type { Fork, Forks } from './forks.ts';
import { KernelEvent, Watcher } from './watcher.ts';

/** Watches the first frames that each fork shares without `PTE_W`, until something writes to them. */
export class SharedFrames extends Watcher<{ forks: Forks; budgets: Budgets }> {
  /** The kernel is about to make the first store to such a frame. It may have one owner by now. */
  readonly written = new KernelEvent<[hart: HartView, frame: number, page: number]>(this);
  private readonly watched = new Map<number, Unhook>();

  protected override onReset(): void {
    for (const frame of this.watched.keys()) this.forget(frame);
  }

  protected start(): Unhook[] {
    return [
      this.kernel.forks.finished.listen((fork) => this.watch(fork)),
      () => this.watched.forEach((_, frame) => this.forget(frame)),
    ];
  }

  private watch({ child, sharedPages }: Fork): void {
    const { machine, memory, budgets } = this.kernel;
    for (const page of sharedPages) {
      const mapping = memory.mapping(child.root, page);
      const frame = mappedFrame(mapping);
      if (mapping & Pte.W || frame === NO_FRAME || this.watched.has(frame)) continue;
      if (!budgets.pages.has()) return;
      budgets.pages.spend(Cost.table);
      const unhook = machine.onStore(addressOf(frame), FRAME_BYTES, (hart) => {
        this.forget(frame);
        if (hart.privilege !== USER) this.written.emit(hart, frame, page);
      });
      this.watched.set(frame, unhook);
    }
  }

  private forget(frame: number): void {
    this.watched.get(frame)?.();
    this.watched.delete(frame);
  }
}
