import { History, type HistoryOptions } from '../../../emulator/debug/history/history.ts';
import { Transcript } from '../../../emulator/debug/history/transcript.ts';
import { type Recipe, type RunOptions, runOptionsOf } from '../../../emulator/debug/recipe.ts';
import { Target } from '../../../emulator/debug/target.ts';
import type { DebugInfo } from '../../../emulator/inspect/dwarf/debug-info.ts';
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import type { Crash } from '../../../emulator/kernel/crashes.ts';
import { KernelModel } from '../../../emulator/kernel/model.ts';
import type { Machine, MachineOptions } from '../../../emulator/machine.ts';
import { settingsFrom } from '../../../emulator/options.ts';
import { bootMachine } from './boot.ts';

/** A busy guest's clock may be a second ahead, and each correction goes into the run's log. */
const MAX_DATE_ERROR_MS = 2000;

export interface RecordingOptions extends Partial<
  Pick<HistoryOptions, 'recipe' | 'finalHash' | 'stopwatch' | 'budgetBytes'>
> {
  /** The ELF file of each user program, by name. */
  readonly programs?: Readonly<Record<string, Uint8Array>>;
  /** The text of each source file, by its path in the tree. */
  readonly sources?: ReadonlyMap<string, string>;
}

/** A machine about to run its first instruction, with a history and a model of its kernel. */
export class HistoryMachine {
  readonly machine: Machine;
  readonly transcript: Transcript;
  readonly history: History;
  /** Its events come only from new history, never from a replay. */
  readonly model: KernelModel;
  readonly target: Target;
  /** What ended the run at its present. */
  crash: Crash | undefined;
  private readonly runOptions: RunOptions;

  /** `options.onConsole` gets each byte once, however often it is replayed. */
  constructor(kernel: ElfFile, options: MachineOptions, recording: RecordingOptions = {}) {
    const transcript = (this.transcript = new Transcript(options.onConsole));
    const settings = settingsFrom({ ...options, onConsole: transcript.print });
    // With the defaults filled in, since those of a later release may differ.
    this.runOptions = runOptionsOf(settings);
    this.machine = bootMachine(kernel, settings);
    this.history = new History(this.machine, {
      stopwatch: () => performance.now(),
      ...recording,
      disk: options.disk,
      transcript,
      loaded: this.machine.image,
    });
    this.model = new KernelModel(this.history.view, kernel);
    this.target = new Target(this.machine, this.model, recording.programs, recording.sources);
  }

  /** For `AuditOptions`. */
  readonly programIn = (root: number): DebugInfo | undefined => this.target.programIn(root)?.debug;

  /** Makes a crash the end of the run. */
  endAtCrash(): void {
    this.model.crashes.crashed.listen((crash) => {
      this.crash = crash;
      this.history.close();
    });
  }

  /** For a run in real time, whose clock has stood still during each pause. */
  correctDate(): void {
    const date = Date.now();
    if (this.runOptions.behaviour !== 1 && Math.abs(date - this.machine.date) > MAX_DATE_ERROR_MS)
      this.history.give({ kind: 'setDate', date });
  }

  /** The run up to the present. */
  recipe(): Recipe {
    const { history, runOptions } = this;
    return { options: runOptions, stimuli: history.stimuli(), instructions: history.present };
  }
}
