import type { KernelModel } from '../../../emulator/kernel/model.ts';
import { argument, type SystemCall } from '../../../emulator/kernel/system-calls.ts';
import type { HartView, Unhook } from '../../../emulator/view.ts';

const [DOLLAR, SPACE] = [0x24, 0x20];

/**
 * Detects when xv6's shell waits for a command. The text `$ ` is not enough: a program can print
 * it, and a background job can print after it. So a process must be reading its standard input too.
 */
export class PromptWatcher {
  readonly dispose: Unhook;
  private lastByte = 0;
  private promptPrinted = false;
  private endsWithPrompt = false;
  private sawSystemCall = false;
  /** The address space whose latest system call was `read(0, …)`. */
  private reader: { root: number; oneByte: boolean } | undefined;
  private active = true;

  constructor(private readonly model: KernelModel) {
    this.dispose = model.traps.systemCall.listen((hart, call) => this.noteSystemCall(hart, call));
  }

  noteOutput(byte: number): void {
    this.endsWithPrompt = this.lastByte === DOLLAR && byte === SPACE;
    this.promptPrinted ||= this.endsWithPrompt;
    this.lastByte = byte;
    this.active ||= this.endsWithPrompt;
  }

  /** Call on typing a line, to wait for what follows it. */
  expectNext(): void {
    this.promptPrinted = this.endsWithPrompt = false;
    this.reader = undefined;
  }

  /**
   * Who is waiting for a line: the shell at its prompt, or another program. Call between slices of a
   * run: a wait counts once it has lasted for a whole slice, or at once when the machine is idle.
   */
  poll(idle: boolean): 'shell' | 'program' | undefined {
    const settled = idle || !this.active;
    this.active = false;
    if (!settled) return undefined;
    // If a guest makes no system calls, only its text can be used.
    if (!this.reader) return this.endsWithPrompt && !this.sawSystemCall ? 'shell' : undefined;
    return this.endsWithPrompt || (this.promptPrinted && this.reader.oneByte) ? 'shell' : 'program';
  }

  private noteSystemCall(hart: HartView, call: SystemCall): void {
    this.sawSystemCall = true;
    if (call === 'read' && argument(hart, 0) === 0n) {
      this.reader = { root: this.model.rootOn(hart), oneByte: argument(hart, 2) === 1n };
      this.active = true;
    } else if (this.reader && this.reader.root === this.model.rootOn(hart)) {
      this.reader = undefined;
    }
  }
}
