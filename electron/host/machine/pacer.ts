import { type Machine, type RunResult, TICKS_PER_SECOND } from '../../../emulator/machine.ts';

const TICKS_PER_MS = TICKS_PER_SECOND / 1000;

/** How far a busy guest's clock may run ahead. A burst of work, such as booting, is not slowed. */
const MAX_LEAD_MS = 1000;

/** The longest that the thread works before it looks at its messages: a key waits no longer. */
const TURN_MS = 4;
const SLICE_INSTRUCTIONS = 250_000;

/** Each skip goes into the run's log, so a clock is left this far behind until an event is due. */
const MAX_LAG_MS = 50;

/**
 * A busy guest does at least this much between two skips. On a slow host it would otherwise be
 * given its next tick as soon as it had served the last, and do nothing else.
 */
const MIN_INSTRUCTIONS_PER_SKIP = 1_000_000;

/** A machine, or a debugger that drives one. */
export interface Drivable extends Pick<
  Machine,
  'time' | 'run' | 'skipTo' | 'nextEventTime' | 'input'
> {
  /** False while it replays the past, which is done at full speed. */
  readonly isLive?: boolean;
  /** False when it has been stopped, and running it would do nothing. */
  readonly isMoving?: boolean;
}

interface PacerListener {
  /** Called in place of the machine's `run`. */
  runSlice?(instructions: number): RunResult;
  /** Called after each turn of work. */
  onTurn(): void;
  onPowerOff?(): void;
}

/** Runs a machine on the event loop at wall-clock speed, and sleeps while it is idle. */
export class Pacer {
  private cancelNext: (() => void) | undefined;
  private running = false;
  /** The wall time at which the guest's clock read zero. */
  private origin = 0;
  /** Instructions that the guest must run before its clock may be moved again, unless it idles. */
  private owed = 0;

  constructor(
    private readonly machine: Drivable,
    private readonly listener: PacerListener,
  ) {}

  /** The guest's clock stops while the pacer is stopped. */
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

  private isLive(): boolean {
    return this.machine.isLive ?? true;
  }

  private catchUp(): void {
    const { machine } = this;
    const wall = this.wallTicks();
    const isDue = wall >= (machine.nextEventTime() ?? Infinity);
    if (!isDue && wall - machine.time <= MAX_LAG_MS * TICKS_PER_MS) return;
    // While every timer waits to be served, nothing would cap the skip, and ticks would pile up.
    machine.skipTo(
      Math.min(wall, machine.nextEventTime() ?? machine.time + MAX_LAG_MS * TICKS_PER_MS),
    );
    this.owed = MIN_INSTRUCTIONS_PER_SKIP;
  }

  /** Returns how long to sleep afterwards. */
  private work(): number {
    const { machine } = this;
    const deadline = performance.now() + TURN_MS;
    // After the computer itself has slept, the guest does not hurry through the hours that it missed.
    if (this.wallTicks() - machine.time > 2 * MAX_LEAD_MS * TICKS_PER_MS) this.align();
    do {
      const wasLive = this.isLive();
      if (wasLive && this.owed <= 0) this.catchUp();
      const outcome =
        this.listener.runSlice?.(SLICE_INSTRUCTIONS) ?? machine.run(SLICE_INSTRUCTIONS);
      if (outcome !== 'stopped')
        this.owed = outcome === 'idle' ? 0 : this.owed - SLICE_INSTRUCTIONS;
      if (outcome === 'poweroff') {
        this.running = false;
        this.listener.onPowerOff?.();
      }
      if (!this.running || machine.isMoving === false) return 0;
      if (!wasLive || !this.isLive()) {
        this.align();
        continue;
      }

      const leadMs = (machine.time - this.wallTicks()) / TICKS_PER_MS;
      if (outcome === 'idle') {
        // Drop the lead, or the guest's next sleep would be longer by it.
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
