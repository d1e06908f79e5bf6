/** A run as plain data. With the same kernel and disk, a recipe gives the same run anywhere. */
import type { Machine, MachineOptions } from '../machine.ts';

const RUN_OPTIONS = [
  'behaviour',
  'ramBytes',
  'harts',
  'seed',
  'virtio',
  'drives',
  'absent',
  'date',
  'quantum',
  'parking',
  'instructionsPerTick',
] as const;

/** The options that decide a run. The others affect only its speed. */
export type RunOptions = Pick<MachineOptions, (typeof RUN_OPTIONS)[number]>;

/** A call of the machine's method of that name, made between two instructions. */
export type Stimulus =
  | { readonly kind: 'input'; readonly bytes: Uint8Array }
  | { readonly kind: 'skipTo'; readonly time: number }
  | { readonly kind: 'setDate'; readonly date: number }
  | { readonly kind: 'switchHart'; readonly hart: number | null }
  | DebuggerWrite;

/** `address` is physical, and `value` is in decimal, since a recipe holds no `bigint`. */
export type DebuggerWrite =
  | { readonly kind: 'load'; readonly address: number; readonly bytes: Uint8Array }
  | {
      readonly kind: 'writeRegister';
      readonly hart: number;
      readonly register: number;
      readonly value: string;
    };

/** `at` is the machine's instruction count. */
export type LoggedStimulus = Stimulus & { readonly at: number };

export interface Recipe {
  readonly options: RunOptions;
  /** In the order in which they came. */
  readonly stimuli: readonly LoggedStimulus[];
  /** How far the run got. */
  readonly instructions: number;
}

export function runOptionsOf(options: RunOptions): RunOptions {
  return Object.fromEntries(RUN_OPTIONS.map((name) => [name, options[name]])) as RunOptions;
}

export function applyStimulus(machine: Machine, stimulus: Stimulus): void {
  if (stimulus.kind === 'input') machine.input(stimulus.bytes);
  else if (stimulus.kind === 'skipTo') machine.skipTo(stimulus.time);
  else if (stimulus.kind === 'load') machine.load(stimulus.address, stimulus.bytes);
  else if (stimulus.kind === 'writeRegister')
    machine.writeRegister(stimulus.hart, stimulus.register, BigInt(stimulus.value));
  else if (stimulus.kind === 'setDate') machine.setDate(stimulus.date);
  else machine.switchHart(stimulus.hart ?? undefined);
}
