import { USER } from '../../../../emulator/cpu/architecture.ts';
import type { Controls } from './run.ts';

/** Time for a woken hart to take its interrupt, and for the processes to see the tick. */
const MIN_INSTRUCTIONS = 60_000;

/**
 * Brings the next tick forward while programs are only burning time, as if the harts were slower.
 * A tick would take ten million instructions otherwise.
 */
export class FastClock {
  private lastSkip = 0;
  private isServed = true;

  constructor(private readonly controls: Controls) {
    const { model, machine, untilEnd } = controls;
    untilEnd(
      model.scheduling.ticked.listen(() => {
        this.isServed = true;
        this.lastSkip = machine.instructions;
      }),
    );
  }

  get isDue(): boolean {
    return this.isServed && this.controls.machine.instructions - this.lastSkip >= MIN_INSTRUCTIONS;
  }

  /** For a paused machine. It does nothing while the kernel has work to do on any hart. */
  advance(): void {
    const { machine, model } = this.controls;
    const { scheduling } = model;
    const someAreReady = scheduling.processes.some(({ state }) => state === 'ready');
    const isQuiet = machine.harts.every(({ id, privilege }) =>
      scheduling.processOn(id)
        ? privilege === USER
        : machine.activity(id) !== 'running' || !(someAreReady || scheduling.isInInterrupt(id)),
    );
    if (this.isDue && isQuiet) this.tick();
  }

  /** For a paused machine. Moves on to the next timer of any hart. */
  tick(): void {
    const { machine, recorder } = this.controls;
    const next = machine.nextEventTime();
    if (next === undefined) return;
    recorder.skipTo(next);
    this.isServed = false;
  }
}
