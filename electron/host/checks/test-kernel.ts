/** The kernel under test: its boot, and the runs that more than one check looks at. */
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import type { Check } from '../course/assignment.ts';
import type { BoardSettings } from '../toolchain/core/types.ts';
import { nameOnDisk } from './guest-programs.ts';
import { abnormalEnd, type FindingFilter, findingIn } from './failures.ts';
import type { OwnPrograms } from './own-programs.ts';
import type { SourceLine, Verdict } from './verdict.ts';
import { Harness } from './harness/harness.ts';
import type { Run, Task } from './harness/run.ts';

/** A `#define` of a single bit, which gives the flag its name and its line. */
export interface BitDefinition extends SourceLine {
  readonly name: string;
  readonly bit: number;
}

/** What is known of a tree before it runs. Plain data. */
export interface TreeInfo {
  readonly board: BoardSettings;
  readonly own: OwnPrograms;
  readonly bits: readonly BitDefinition[];
  /** For the kind `interleaving`: the only seed to try. */
  readonly seed: number | undefined;
}

/** The code behind one kind of check. It gets that check's entry in the manifest. */
export type CheckKind<Kind extends Check['kind']> = (
  kernel: TestKernel,
  check: Check & { kind: Kind },
) => Verdict;

/** Fifty times what the longest of the small programs takes on a correct kernel. */
const DEFAULT_INSTRUCTIONS = 1_000_000_000;
/** Filling all of memory once takes about 9. */
const INSTRUCTIONS_PER_BYTE = 80;

export class TestKernel {
  readonly harness: Harness;
  private readonly results = new Map<string, unknown>();

  constructor(
    private readonly elf: ElfFile,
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
    const boot = (): Harness => new Harness(this.elf, Uint8Array.from(this.disk), options);
    return this.once(`harts ${harts}`, boot);
  }

  /** For what several checks use: calls `make` only the first time that `key` is given. */
  once<T>(key: string, make: () => T): T {
    if (!this.results.has(key)) this.results.set(key, make());
    return this.results.get(key) as T;
  }

  run(program: string, task: Partial<Task> & { argument?: string; harness?: Harness } = {}): Run {
    const command = [nameOnDisk(program), task.argument ?? []].flat().join(' ');
    const whole = { command, instructions: DEFAULT_INSTRUCTIONS, thorough: true, ...task };
    return task.harness ? task.harness.run(whole) : this.type(whole);
  }

  /**
   * A deadlock between harts hits whichever program happens to be running. It fails only the
   * checks that name a harness; any other is tried again on one hart.
   */
  type(task: Task): Run {
    const run = this.harness.run(task);
    if (!run.findings.some(({ kind }) => kind === 'deadlock')) return run;
    const alone = this.harnessWith(1);
    return alone.boot.ending.kind === 'done' ? alone.run(task) : run;
  }

  /** Undefined if the run finished, and neither it nor the boot has a matching finding. */
  failureIn(run: Run, filter: FindingFilter): Verdict | undefined {
    return findingIn([this.boot, run], filter) ?? abnormalEnd(run, [this.boot]);
  }
}
