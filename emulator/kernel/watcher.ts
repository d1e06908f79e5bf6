import { HookList } from '../hooks.ts';
import { type Unhook, unhookAll } from '../view.ts';
import type { KernelState } from './kernel-state.ts';

/**
 * A part of the model, which reads the other parts that `Needs` lists. Hooks slow the machine, so
 * it has them only while something holds it.
 */
export abstract class Watcher<Needs = unknown> {
  private holds = 0;
  private stops: Unhook[] = [];
  private stopResets: Unhook = () => undefined;

  constructor(protected readonly kernel: KernelState & Needs) {}

  /** Listening to one of its events holds it too. Hold it to read its state without listening. */
  hold(): Unhook {
    if (this.holds++ === 0) {
      this.stops = this.start();
      // After `start`, so that the parts which it reads are told first.
      this.stopResets = this.kernel.machine.onReset(() => this.onReset?.());
    }
    let held = true;
    return () => {
      if (held && --this.holds === 0) unhookAll([this.stopResets, ...this.stops])();
      held = false;
    };
  }

  /** Sets its hooks, and holds the watchers that it reads. */
  protected abstract start(): Unhook[];

  /** The kernel boots again. A part forgets what it saw of the run, and keeps what it knows of the code. */
  protected onReset?(): void;

  /** For a part that `start` builds anew. */
  protected restart(): void {
    unhookAll(this.stops)();
    this.stops = this.start();
  }
}

/** Listeners are called in the order in which they came, usually from inside a hook. */
export class KernelEvent<Arguments extends unknown[]> {
  private readonly listeners = new HookList<Arguments>();

  constructor(private readonly source: Watcher) {}

  listen(listener: (...all: Arguments) => void): Unhook {
    return unhookAll([this.source.hold(), this.listeners.add(listener)]);
  }

  emit(...all: Arguments): void {
    this.listeners.call(...all);
  }
}
