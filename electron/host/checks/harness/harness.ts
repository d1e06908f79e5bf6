import { History } from '../../../../emulator/debug/history/history.ts';
import { Transcript } from '../../../../emulator/debug/history/transcript.ts';
import type { RunOptions } from '../../../../emulator/debug/recipe.ts';
import { Recorder } from '../../../../emulator/debug/recorder.ts';
import type { ElfFile } from '../../../../emulator/inspect/elf.ts';
import { KernelModel } from '../../../../emulator/kernel/model.ts';
import { finish } from '../../../../emulator/kernel/past.ts';
import type { Machine } from '../../../../emulator/machine.ts';
import type { TreeFacts } from '../../../../emulator/rules/rule.ts';
import { RAM_BASE } from '../../../../emulator/view.ts';
import { bootMachine } from '../../machine/boot.ts';
import { Execution } from './execution.ts';
import type { Run, Task } from './run.ts';
import { Snapshot } from './snapshot.ts';

/** Booting 128 MB takes 430 million. */
const BOOT_INSTRUCTIONS_PER_BYTE = 24;

/** Boots a kernel once, and runs each command from the state in which it first waited for one. */
export class Harness {
  readonly boot: Run;
  /** How many frames lie below the top of the memory that the kernel uses, and how many it hands out. */
  readonly frames: { readonly total: number; readonly managed: number };
  private readonly machine: Machine;
  private readonly snapshot: Snapshot | undefined;
  private execution: Execution | undefined;

  /** The machine writes into `disk`. */
  constructor(
    private readonly elf: ElfFile,
    private readonly disk: Uint8Array,
    private readonly options: RunOptions,
    private readonly tree: TreeFacts,
  ) {
    const onConsole = (byte: number): void => this.execution?.print(byte);
    this.machine = bootMachine(elf, { ...options, disk, onConsole });
    const reset = { state: this.machine.saveState(), disk: Uint8Array.from(disk) };
    const model = new KernelModel(this.machine, elf);
    const task: Task = {
      command: '',
      instructions: options.ramBytes * BOOT_INSTRUCTIONS_PER_BYTE,
      thorough: true,
      script: ({ end }) => ({ onSlice: (reading) => reading && end({ kind: 'done' }) }),
    };
    this.boot = this.execute(model, task, () => {
      this.machine.load(RAM_BASE, new Uint8Array(options.ramBytes));
      for (const { address, bytes } of this.machine.image) this.machine.load(address, bytes);
      disk.set(reset.disk);
      this.machine.restoreState(reset.state);
    });
    const [first, end] = model.scanner.managed;
    this.frames = { total: end, managed: end - first };
    if (this.boot.ending.kind === 'done') this.snapshot = new Snapshot(this.machine, disk);
  }

  run(task: Task): Run {
    if (!this.snapshot) throw new Error('A kernel that does not boot can run no command.');
    this.snapshot.restore();
    // A model cannot go back with its machine, so each run has a new one.
    const model = new KernelModel(this.machine, this.elf);
    model.design.learn(this.boot.discovery);
    const run = this.execute(model, task, () => this.snapshot?.restore());
    const stimuli = [...this.boot.recipe.stimuli, ...run.recipe.stimuli];
    return { ...run, recipe: { ...run.recipe, stimuli } };
  }

  /** `rewind` puts the machine back as it was before the task, for the search for a finding's cause. */
  private execute(model: KernelModel, task: Task, rewind: () => void): Run {
    const { machine, options, disk } = this;
    this.execution = new Execution(machine, new Recorder(machine, options), model, task, this.tree);
    let history: History | undefined;
    const run = this.execution.run((recipe) => {
      this.execution = undefined;
      rewind();
      const loaded = [{ address: RAM_BASE, length: options.ramBytes }];
      const stopwatch = (): number => performance.now();
      return (history = new History(machine, {
        disk,
        loaded,
        recipe,
        stopwatch,
        transcript: new Transcript(),
      }));
    });
    if (history) finish(history.seek(history.present));
    return run;
  }
}
