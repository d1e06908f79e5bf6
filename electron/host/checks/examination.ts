/** One kernel under the checks: its boot, and the runs that more than one check looks at. */
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import type { CheckId } from '../../protocol/checks.ts';
import type { Board } from '../toolchain/types.ts';
import { nameOnDisk, type Program } from './guest-programs.ts';
import { breakdownOf, type Concern, findingIn } from './judging.ts';
import type { OwnPrograms } from './own-programs.ts';
import type { Place, Verdict } from './reasons.ts';
import { Harness, type Run, type Task } from './harness/harness.ts';

/** A `#define` of a single bit, by which the flag is given its name and its line. */
export interface BitDefinition extends Place {
  readonly name: string;
  readonly bit: number;
}

/** What is known of a tree before it runs. Plain data. */
export interface TreeInfo {
  readonly board: Board;
  readonly own: OwnPrograms;
  readonly bits: readonly BitDefinition[];
  /** For `races`: this one alone, in place of the usual ones. */
  readonly seed: number | undefined;
}

export type Check = (examination: Examination) => Verdict;

/** Fifty times what the longest of the small programs takes on a correct kernel. */
const USUAL_INSTRUCTIONS = 1_000_000_000;
/** Filling all of memory once takes about 9. */
const INSTRUCTIONS_PER_BYTE = 80;

export class Examination {
  readonly harness: Harness;
  private readonly harnesses = new Map<number, Harness>();
  private readonly results = new Map<(examination: Examination) => unknown, unknown>();

  constructor(
    private readonly kernel: ElfFile,
    private readonly disk: Uint8Array,
    readonly tree: TreeInfo,
  ) {
    this.harness = this.harnessWith(tree.board.harts);
  }

  get boot(): Run {
    return this.harness.boot;
  }

  /** Whether the fork that started the shell shared anything. */
  get shares(): boolean {
    return this.boot.forks.some(({ shared }) => shared > 0);
  }

  get seesProcesses(): boolean {
    return !this.boot.discovery.limits.includes('no-processes');
  }

  /** For a program that goes through all of memory. */
  get longRun(): number {
    return this.tree.board.ramBytes * INSTRUCTIONS_PER_BYTE;
  }

  harnessWith(harts: number): Harness {
    const options = { ...this.tree.board, harts, seed: 0 };
    const harness =
      this.harnesses.get(harts) ?? new Harness(this.kernel, Uint8Array.from(this.disk), options);
    this.harnesses.set(harts, harness);
    return harness;
  }

  /** Calls `make` only the first time. */
  once<T>(make: (examination: Examination) => T): T {
    if (!this.results.has(make)) this.results.set(make, make(this));
    return this.results.get(make) as T;
  }

  run(program: Program, task: Partial<Task> & { argument?: string; harness?: Harness } = {}): Run {
    const command = [nameOnDisk(program), task.argument ?? []].flat().join(' ');
    const whole = { command, instructions: USUAL_INSTRUCTIONS, thorough: true, ...task };
    return task.harness ? task.harness.run(whole) : this.type(whole);
  }

  /**
   * A deadlock between harts strikes whichever program happens to be running. It is left to the
   * checks that name a harness, and any other is tried again on one hart.
   */
  type(task: Task): Run {
    const run = this.harness.run(task);
    if (!run.findings.some(({ kind }) => kind === 'deadlock')) return run;
    const alone = this.harnessWith(1);
    return alone.boot.ending.kind === 'done' ? alone.run(task) : run;
  }

  /** Undefined if the run finished, and neither it nor the boot showed anything of concern. */
  failureIn(run: Run, concern: Concern): Verdict | undefined {
    return findingIn([this.boot, run], concern) ?? breakdownOf(run, [this.boot]);
  }

  /** For the checks that a kernel which copies every page passes too. */
  safe(id: CheckId): Verdict {
    const reason = [{ key: 'passed', id }] as const;
    if (this.shares || !this.seesProcesses) return { status: 'pass', reason };
    return { status: 'pass', reason, advice: [{ key: 'no-points-yet' }], unearned: true };
  }
}
