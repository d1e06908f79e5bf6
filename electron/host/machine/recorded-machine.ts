import { Debugger } from '../../../emulator/debug/debugger.ts';
import { Timeline } from '../../../emulator/debug/timeline/timeline.ts';
import { Tracer } from '../../../emulator/debug/timeline/tracer.ts';
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import { Inspector } from '../../../emulator/kernel/heatmap/inspector.ts';
import type { MachineOptions } from '../../../emulator/machine.ts';
import { HistoryMachine, type RecordingOptions } from './history-machine.ts';

/** A machine with all that shows and debugs it. */
export class RecordedMachine extends HistoryMachine {
  readonly inspector: Inspector;
  readonly debug: Debugger;
  readonly timeline = new Timeline();
  readonly tracer: Tracer;

  constructor(kernel: ElfFile, options: MachineOptions, recording: RecordingOptions = {}) {
    super(kernel, options, recording);
    this.endAtCrash();
    this.inspector = new Inspector(this.model);
    this.tracer = new Tracer(this.model, this.timeline);
    this.debug = new Debugger(this.target, this.history);
  }
}
