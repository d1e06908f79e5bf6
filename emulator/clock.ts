/** `mtime` runs at this rate on the `virt` board. */
export const TICKS_PER_SECOND = 10_000_000;

/** Guest time: the work that all harts have done, plus the idle time skipped. */
export class Clock {
  instructions = 0;
  /** In instructions, so that time is one sum. */
  skipped = 0;
  /** The `time` of the last reboot. */
  resetAt = 0;

  constructor(private readonly instructionsPerTick: number) {}

  /** In ticks. It runs on through a reboot. */
  get time(): number {
    return Math.floor((this.instructions + this.skipped) / this.instructionsPerTick);
  }

  get mtime(): number {
    return this.time - this.resetAt;
  }

  /** The latest time that can be counted exactly. A deadline beyond it never comes. */
  get horizon(): number {
    return Math.floor(Number.MAX_SAFE_INTEGER / 2 / this.instructionsPerTick);
  }

  /** The instruction count at which `time` comes, if nothing is skipped. */
  instructionsAt(time: number): number {
    return time * this.instructionsPerTick - this.skipped;
  }

  skipTo(time: number): void {
    this.skipped += Math.max(0, this.instructionsAt(time) - this.instructions);
  }
}
