import type { Machine } from '../machine.ts';
import { DebugError } from './debug-error.ts';
import { applyStimulus, type LoggedStimulus } from './recipe.ts';

/** What a run has been given, from its stimulus number `first` on, and how far it has got. */
export interface RunProgress {
  readonly first: number;
  readonly stimuli: readonly LoggedStimulus[];
  readonly present: number;
}

/**
 * Repeats a run on a second machine, which starts as the first did. Its observers see the whole
 * run however late they come, and however slow their hooks are, the first machine never waits.
 */
export class Follower {
  /** The moment that the first machine is known to have reached. */
  present = 0;
  /** How many stimuli it has been told of. */
  known = 0;
  private waiting: LoggedStimulus[] = [];
  private next = 0;

  constructor(readonly machine: Machine) {}

  get isBehind(): boolean {
    const now = this.machine.instructions;
    return now < this.present || this.waiting.at(this.next)?.at === now;
  }

  /** News that it has had before does no harm. */
  learn({ first, stimuli, present }: RunProgress): void {
    const fresh = stimuli.slice(this.known - first);
    this.present = Math.max(this.present, present);
    if (fresh.length === 0) return;
    this.waiting = this.waiting.slice(this.next).concat(fresh);
    this.next = 0;
    this.known += fresh.length;
  }

  /** Runs a piece of the way to the present. */
  advance(maxInstructions: number): void {
    const { machine, waiting, present } = this;
    const now = machine.instructions;
    const end = Math.min(present, now + maxInstructions, waiting.at(this.next)?.at ?? Infinity);
    const outcome = machine.run(end - now);
    if (machine.instructions < end && (outcome === 'idle' || outcome === 'poweroff'))
      throw new DebugError({
        code: 'replayStandsStill',
        done: machine.instructions,
        total: present,
      });
    while (waiting.at(this.next)?.at === machine.instructions)
      applyStimulus(machine, waiting[this.next++]);
  }
}
