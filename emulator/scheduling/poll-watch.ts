import type { Hooks } from '../hooks.ts';
import { Signal, type Signals } from '../signals.ts';
import { RAM_BASE, type Unhook } from '../view.ts';
import type { Input } from './idle-probe.ts';

/** Signals each store to a word that a parked hart polls. The scheduler's state says which. */
export class PollWatch {
  /** By hart. */
  private readonly unhooks: (Unhook[] | undefined)[] = [];

  constructor(
    private readonly hooks: Hooks,
    private readonly signals: Signals,
  ) {}

  watch(hart: number, inputs: readonly Input[]): void {
    this.forget(hart);
    this.unhooks[hart] = inputs.map(({ index }) =>
      this.hooks.onStore(RAM_BASE + 4 * index, 4, () => this.signals.raise(Signal.polledWord)),
    );
  }

  forget(hart: number): void {
    for (const unhook of this.unhooks[hart]?.splice(0) ?? []) unhook();
  }
}
