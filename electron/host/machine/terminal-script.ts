import { TICKS_PER_BYTE } from '../../../emulator/devices/uart.ts';
import type { Machine, RunResult } from '../../../emulator/machine.ts';
import type { Drivable } from './pacer.ts';

const [DOLLAR, SPACE] = [0x24, 0x20];
const LINE_ENDS = [0x0a, 0x0d];
/** The wait at a prompt. It halves with each one that gets no answer, down to none. */
const PATIENCE_MS = 256;
/** Enough for the interrupt that reads one byte and echoes it. */
const BURST_SLICE = 2000;
/** After so many of those with no byte read, the guest is taken not to be reading. */
const MAX_BURST_SLICES = 100;
/** xv6's buffer. Longer input keeps the gaps that let a program read it meanwhile. */
const MAX_BURST_BYTES = 128;

/**
 * Lets a script that answers prompts see what it would on QEMU, which is slow beside it. There the
 * answer is typed and echoed before the guest gets far. Here the guest would print on, and the echo
 * would land inside a line that the script looks for. So the guest waits at each prompt, and then
 * gets the answer in one burst, as from a UART's FIFO.
 */
export class ScriptPace {
  private patienceMs = PATIENCE_MS;
  private lastByte = 0;
  private timer: NodeJS.Timeout | undefined;
  private burstSlices = 0;

  constructor(
    private readonly machine: Machine,
    private readonly driven: Drivable,
    private readonly onResume: () => void,
  ) {}

  get isWaiting(): boolean {
    return this.timer !== undefined;
  }

  noteOutput(byte: number): void {
    const isPrompt = this.lastByte === DOLLAR && byte === SPACE;
    this.lastByte = byte;
    if (!isPrompt || this.isWaiting || this.patienceMs === 0 || this.machine.pendingInput > 0)
      return;
    this.timer = setTimeout(() => this.resume(), this.patienceMs);
    this.patienceMs >>= 1;
    this.machine.requestStop();
  }

  noteInput(data: Uint8Array): void {
    this.patienceMs = PATIENCE_MS;
    this.burstSlices = this.machine.pendingInput <= MAX_BURST_BYTES ? MAX_BURST_SLICES : 0;
    if (LINE_ENDS.some((end) => data.includes(end))) this.resume();
  }

  run(instructions: number): RunResult {
    const { machine, driven } = this;
    const pending = machine.pendingInput;
    if (pending === 0 || this.burstSlices === 0 || driven.isLive === false)
      return driven.run(instructions);
    const outcome = driven.run(BURST_SLICE);
    this.burstSlices--;
    if (machine.pendingInput < pending) {
      this.burstSlices = MAX_BURST_SLICES;
      driven.skipTo(machine.time + TICKS_PER_BYTE);
    }
    return outcome === 'poweroff' || outcome === 'idle' ? outcome : 'stopped';
  }

  resume(): void {
    if (!this.isWaiting) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.onResume();
  }
}
