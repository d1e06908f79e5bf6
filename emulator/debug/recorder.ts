import type { Machine, RunResult } from '../machine.ts';
import { InputLog } from './input-log.ts';
import { type Recipe, type RunOptions, runOptionsOf, type Stimulus } from './recipe.ts';

/**
 * Drives a machine from its start, and keeps the recipe of the run. Once there is one, `run`,
 * `input`, `skipTo` and `switchHart` must be called here and not on the machine.
 */
export class Recorder {
  private readonly log = new InputLog();
  private deferred: Stimulus[] | undefined;

  /** `options` are those that the machine was made with. */
  constructor(
    private readonly machine: Machine,
    private readonly options: RunOptions,
  ) {}

  /** A stimulus from a hook ends the call early, with `stopped`. */
  run(maxInstructions: number): RunResult {
    const deferred: Stimulus[] = (this.deferred = []);
    try {
      return this.machine.run(maxInstructions);
    } finally {
      this.deferred = undefined;
      for (const stimulus of deferred) this.give(stimulus);
    }
  }

  input(bytes: Uint8Array): void {
    this.give({ kind: 'input', bytes });
  }

  skipTo(time: number): void {
    this.give({ kind: 'skipTo', time });
  }

  switchHart(hart?: number): void {
    this.give({ kind: 'switchHart', hart: hart ?? null });
  }

  writeRegister(hart: number, register: number, value: bigint): void {
    this.give({ kind: 'writeRegister', hart, register, value: `${value}` });
  }

  /** The run so far. */
  recipe(): Recipe {
    const { instructions } = this.machine;
    return { options: runOptionsOf(this.options), stimuli: this.log.entries(), instructions };
  }

  /** A replay has no hooks, so it can repeat only what is done between two runs. */
  private give(stimulus: Stimulus): void {
    if (!this.deferred) return this.log.record(this.machine, stimulus);
    this.deferred.push(stimulus);
    this.machine.requestStop();
  }
}
