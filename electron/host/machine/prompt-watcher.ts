import type { HartView, MachineView } from '../../../emulator/view.ts';

const ECALL_FROM_USER = 8;
const SYS_READ = 5n;
const SATP = 0x180;
const [A0, A2, A7] = [10, 12, 17];
const [DOLLAR, SPACE] = [0x24, 0x20];

/**
 * Tells when xv6's shell is waiting for a command. The text `$ ` is not enough: a program can print
 * it, and a background job can print after it. So a process must be reading its standard input too.
 */
export class PromptWatcher {
  private lastByte = 0;
  private promptPrinted = false;
  private endsWithPrompt = false;
  private sawSystemCall = false;
  /** The address space whose latest system call was `read(0, …)`. */
  private reader: { satp: bigint; oneByte: boolean } | undefined;
  private active = true;

  constructor(machine: MachineView) {
    machine.onTrap((hart, trap) => {
      if (!trap.interrupt && trap.cause === ECALL_FROM_USER) this.noteSystemCall(hart);
    });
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
   * run: a wait counts once it has stood for a whole slice, or at once when the machine is idle.
   */
  poll(idle: boolean): 'shell' | 'program' | undefined {
    const settled = idle || !this.active;
    this.active = false;
    if (!settled) return undefined;
    // A guest that makes no system calls has only its text to go by.
    if (!this.reader) return this.endsWithPrompt && !this.sawSystemCall ? 'shell' : undefined;
    return this.endsWithPrompt || (this.promptPrinted && this.reader.oneByte) ? 'shell' : 'program';
  }

  private noteSystemCall(hart: HartView): void {
    this.sawSystemCall = true;
    if (hart.register(A7) === SYS_READ && hart.register(A0) === 0n) {
      this.reader = { satp: hart.csr(SATP), oneByte: hart.register(A2) === 1n };
      this.active = true;
    } else if (this.reader?.satp === hart.csr(SATP)) {
      this.reader = undefined;
    }
  }
}
