import type { Machine } from '../../machine.ts';
import type { AccessWatch, HartView, MachineView, Store, Trap, Unhook } from '../../view.ts';

/**
 * A machine as its observers see it: their hooks are silent while the past is replayed. So they
 * see each instruction once, in order, and need not know about time travel.
 */
export class LiveView implements MachineView {
  /** Whether the instructions now being run are new. */
  open = true;
  readonly ram: Uint8Array;
  readonly harts: readonly HartView[];

  constructor(private readonly machine: Machine) {
    this.ram = machine.ram;
    this.harts = machine.harts;
  }

  get instructions(): number {
    return this.machine.instructions;
  }

  get time(): number {
    return this.machine.time;
  }

  onTrap(hook: (hart: HartView, trap: Trap) => void): Unhook {
    return this.machine.onTrap((hart, trap) => {
      if (this.open) hook(hart, trap);
    });
  }

  onTrapReturn(hook: (hart: HartView) => void): Unhook {
    return this.machine.onTrapReturn((hart) => {
      if (this.open) hook(hart);
    });
  }

  onExecute(address: number, hook: (hart: HartView) => void): Unhook {
    // A run that stopped in this hook, went back and returned, would report the instruction again.
    let lastCall = -1;
    return this.machine.onExecute(address, (hart) => {
      if (!this.open || lastCall === this.machine.instructions) return;
      lastCall = this.machine.instructions;
      hook(hart);
    });
  }

  onStore(address: number, length: number, hook: (hart: HartView, store: Store) => void): Unhook {
    return this.machine.onStore(address, length, (hart, store) => {
      if (this.open) hook(hart, store);
    });
  }

  onReset(hook: () => void): Unhook {
    return this.machine.onReset(() => {
      if (this.open) hook();
    });
  }

  watchAccesses(watch: AccessWatch): Unhook {
    return this.machine.watchAccesses({
      ignores: (code) => watch.ignores(code),
      onAccess: (hart, code, offset, size, kind) => {
        if (this.open) watch.onAccess(hart, code, offset, size, kind);
      },
    });
  }

  trackWrittenFrames(): () => Uint8Array {
    return this.machine.trackWrittenFrames();
  }
}
