import type { HartView, Unhook } from '../view.ts';
import type { KernelState } from './kernel-state.ts';
import { KernelEvent, Watcher } from './watcher.ts';

class CodeWatcher extends Watcher {
  readonly reached = new KernelEvent<[hart: HartView]>(this);
  private addresses: readonly number[] | undefined;

  constructor(
    private readonly kernel: KernelState,
    private readonly find: () => readonly number[],
  ) {
    super();
  }

  protected start(): Unhook[] {
    this.addresses ??= this.find();
    return this.addresses.map((at) => this.kernel.onCode(at, (hart) => this.reached.emit(hart)));
  }
}

/** An event for a hart that is about to execute any of the instructions that `find` gives. */
export function codeEvent(
  kernel: KernelState,
  find: () => readonly number[],
): KernelEvent<[hart: HartView]> {
  return new CodeWatcher(kernel, find).reached;
}
