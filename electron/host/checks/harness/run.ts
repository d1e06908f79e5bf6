/** What a harness is asked to run, and what comes of it. */
import type { Recipe } from '../../../../emulator/debug/recipe.ts';
import type { Recorder } from '../../../../emulator/debug/recorder.ts';
import type { Blame } from '../../../../emulator/kernel/blame.ts';
import type { Discovery } from '../../../../emulator/kernel/design.ts';
import type { Operation } from '../../../../emulator/kernel/kernel-entry.ts';
import type { KernelModel } from '../../../../emulator/kernel/model.ts';
import type { UnhandledFault } from '../../../../emulator/kernel/pages.ts';
import type { ProcessRef } from '../../../../emulator/kernel/process-table.ts';
import type { Machine } from '../../../../emulator/machine.ts';
import type { Finding } from '../../../../emulator/rules/findings.ts';
import type { HartView, Unhook } from '../../../../emulator/view.ts';
import type { GuestReport } from './guest-reports.ts';

export type RunLimit = 'instructions' | 'time' | 'console' | 'stuck';

export type Ending =
  /** `stopped` is by the script, or at a fatal finding. */
  | { readonly kind: 'done' | 'stopped' | 'died' | 'poweroff' | 'not-started' }
  | { readonly kind: 'failed'; readonly problem: string; readonly address: bigint }
  | {
      readonly kind: 'asleep';
      readonly process: ProcessRef;
      readonly operation: Operation | undefined;
    }
  | { readonly kind: 'limit'; readonly limit: RunLimit; readonly where: Blame | null };

/** What one successful fork did with its parent's pages. */
export interface ForkReport {
  readonly childPid: number;
  readonly shared: number;
  readonly copied: number;
  /** The code that mapped the first copy, and the code that mapped the first shared data page. */
  readonly copier: Blame | null;
  readonly sharer: Blame | null;
}

export interface Run {
  readonly ending: Ending;
  /** The instruction count and the hart at the ending. */
  readonly at: number;
  readonly hart: number;
  readonly findings: readonly Finding[];
  /** Empty unless the task is thorough. */
  readonly forks: readonly ForkReport[];
  readonly discovery: Discovery;
  readonly unhandled: UnhandledFault | undefined;
  readonly console: string;
  /** From the machine's start. */
  readonly recipe: Recipe;
}

/** What a script is given. Whatever changes the run must go through `recorder`. */
export interface Controls {
  readonly machine: Machine;
  readonly recorder: Recorder;
  readonly model: KernelModel;
  /** From a hook: does something that needs the machine paused, before the next instruction. */
  readonly pause: (action: () => void) => void;
  readonly end: (ending: Ending) => void;
  /** Removes a hook when the run is over. */
  readonly untilEnd: (unhook: Unhook) => void;
}

export interface Script {
  onNote?(note: GuestReport, hart: HartView): void;
  onFinding?(finding: Finding): void;
  /** For each byte that the console shows. */
  onOutput?(byte: number): void;
  /** Called between slices, in place of waiting for the shell. `reading` is of the console. */
  onSlice?(reading: boolean): void;
}

export interface Task {
  readonly command: string;
  /** The most instructions that it may take. */
  readonly instructions: number;
  /** Whether every store is followed, however long that takes. */
  readonly thorough: boolean;
  /** Whether races, lock order and memory errors are looked for too. */
  readonly sanitize?: boolean;
  readonly script?: (controls: Controls) => Script;
}
