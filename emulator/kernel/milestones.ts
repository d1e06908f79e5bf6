/** Events that come from the kernel's reaching one of its own functions. */

import { A0, callsIn, instructions } from '../inspect/code-scan.ts';
import type { HartView, Unhook } from '../view.ts';
import type { Activity } from './activity.ts';
import { KernelEvent, Watcher } from './watcher.ts';

export class Exits extends Watcher<{ activity: Activity }> {
  /** A process is about to exit, and still has its memory. */
  readonly exiting = new KernelEvent<[hart: HartView]>(this);

  protected start(): Unhook[] {
    return [this.kernel.activity.onExit((hart) => this.exiting.emit(hart))];
  }
}

export class Disk extends Watcher {
  /** `balloc` has returned no block. */
  readonly full = new KernelEvent<[hart: HartView]>(this);

  protected start(): Unhook[] {
    const { elf } = this.kernel;
    const balloc = elf.symbol('balloc');
    const callers = elf.symbols.filter(({ name }) => /^(bmap|writei)/.test(name));
    return callers
      .flatMap((caller) => callsIn(elf, caller))
      .filter(({ callee }) => callee === balloc)
      .flatMap(({ address }) => [...instructions(elf, address, address + 2)])
      .map(([address, { length }]) =>
        this.kernel.onCode(address + length, (hart) => {
          if (hart.register(A0) === 0n) this.full.emit(hart);
        }),
      );
  }
}
