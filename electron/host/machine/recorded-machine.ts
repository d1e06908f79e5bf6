import { Debugger } from '../../../emulator/debug/debugger.ts';
import { History, type HistoryOptions } from '../../../emulator/debug/history/history.ts';
import { Transcript } from '../../../emulator/debug/history/transcript.ts';
import { type Recipe, type RunOptions, runOptionsOf } from '../../../emulator/debug/recipe.ts';
import { Target } from '../../../emulator/debug/target.ts';
import { Timeline } from '../../../emulator/debug/timeline/timeline.ts';
import { Tracer } from '../../../emulator/debug/timeline/tracer.ts';
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import type { Crash } from '../../../emulator/kernel/crashes.ts';
import { Inspector } from '../../../emulator/kernel/heatmap/inspector.ts';
import { KernelModel } from '../../../emulator/kernel/model.ts';
import type { Machine, MachineOptions } from '../../../emulator/machine.ts';
import { settingsFrom } from '../../../emulator/options.ts';
import { bootMachine } from './boot.ts';

export interface RecordingOptions extends Partial<
  Pick<HistoryOptions, 'recipe' | 'finalHash' | 'stopwatch' | 'budgetBytes'>
> {
  /** The ELF file of each user program, by name. */
  readonly programs?: Readonly<Record<string, Uint8Array>>;
}

/** A machine about to run its first instruction, with all that records and debugs it. */
export class RecordedMachine {
  readonly machine: Machine;
  readonly transcript: Transcript;
  readonly history: History;
  /** Its events come only from new history, never from a replay. */
  readonly model: KernelModel;
  readonly inspector: Inspector;
  readonly target: Target;
  readonly debug: Debugger;
  readonly timeline = new Timeline();
  readonly tracer: Tracer;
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
    const loaded = kernel.segments
      .filter(({ data }) => data.length > 0)
      .map(({ physicalAddress, data }) => ({ address: physicalAddress, length: data.length }));
    this.history = new History(this.machine, {
      stopwatch: () => performance.now(),
      ...recording,
      disk: options.disk,
      transcript,
      loaded,
    });
    this.model = new KernelModel(this.history.view, kernel);
    this.model.crashes.crashed.listen((crash) => {
      this.crash = crash;
      this.history.close();
    });
    this.inspector = new Inspector(this.model);
    this.tracer = new Tracer(this.model, this.timeline);
    this.target = new Target(this.machine, this.model, recording.programs);
    this.debug = new Debugger(this.target, this.history);
  }

  /** The run up to the present. */
  recipe(): Recipe {
    const { history, runOptions } = this;
    return { options: runOptions, stimuli: history.stimuli(), instructions: history.present };
  }
}
