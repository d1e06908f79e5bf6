import type { Machine } from '../../../emulator/machine.ts';

const TICKS_PER_MS = 10_000;

/** How far a busy guest's clock may run ahead. A burst of work, such as booting, is never held. */
const MAX_LEAD_MS = 1000;

/** The longest that the thread works before it looks at its messages: a key waits no longer. */
const TURN_MS = 4;
const SLICE_INSTRUCTIONS = 250_000;

export interface PacerListener {
  /** Called after each turn of work. */
  onTurn(): void;
  onPowerOff(): void;
}

/** Runs a machine on the event loop with its clock held to the wall's, asleep while it idles. */
export class Pacer {
  private readonly machine: Machine;
  private readonly listener: PacerListener;
  private cancelNext: (() => void) | undefined;
  private running = false;
  /** The wall time at which the guest's clock read zero. */
  private origin = 0;

  constructor(machine: Machine, listener: PacerListener) {
    this.machine = machine;
    this.listener = listener;
  }

  /** The guest's clock stands still while the pacer does. */
  setRunning(running: boolean): void {
    if (running === this.running) return;
    this.running = running;
    this.align();
    this.wake();
  }

  /** Takes a turn at once: the guest has something new to look at. */
  wake(): void {
    this.cancelNext?.();
    if (this.running) this.schedule(0);
  }

  private align(): void {
    this.origin = performance.now() - this.machine.time / TICKS_PER_MS;
  }

  private wallTicks(): number {
    return Math.floor((performance.now() - this.origin) * TICKS_PER_MS);
  }

  private schedule(delayMs: number): void {
    this.cancelNext?.();
    if (delayMs > 0) {
      const timer = setTimeout(() => this.turn(), Math.min(Math.ceil(delayMs), MAX_LEAD_MS));
      this.cancelNext = () => clearTimeout(timer);
    } else {
      const immediate = setImmediate(() => this.turn());
      this.cancelNext = () => clearImmediate(immediate);
    }
  }

  private turn(): void {
    const delayMs = this.work();
    this.listener.onTurn();
    if (this.running) this.schedule(delayMs);
  }

  /** Returns how long to sleep afterwards. */
  private work(): number {
    const { machine } = this;
    const deadline = performance.now() + TURN_MS;
    // After the computer itself has slept, the guest does not hurry through the hours that it missed.
    if (this.wallTicks() - machine.time > 2 * MAX_LEAD_MS * TICKS_PER_MS) this.align();
    do {
      machine.skipTo(Math.max(machine.time, this.wallTicks()));
      const outcome = machine.run(SLICE_INSTRUCTIONS);
      if (outcome === 'poweroff') {
        this.running = false;
        this.listener.onPowerOff();
      }
      if (!this.running) return 0;

      const leadMs = (machine.time - this.wallTicks()) / TICKS_PER_MS;
      if (outcome === 'idle') {
        // A lead is forgiven, or the guest's next sleep would be longer by it.
        if (leadMs > 0) this.align();
        const untilEventMs =
          ((machine.nextEventTime() ?? Infinity) - this.wallTicks()) / TICKS_PER_MS;
        // A device's short delay is not worth a timer, which cannot be set finer than this.
        if (untilEventMs > 1) return untilEventMs;
        machine.skipTo(machine.nextEventTime() ?? machine.time);
      } else if (leadMs > MAX_LEAD_MS) {
        return Math.min(leadMs - MAX_LEAD_MS, TURN_MS);
      }
    } while (performance.now() < deadline);
    return 0;
  }
}
