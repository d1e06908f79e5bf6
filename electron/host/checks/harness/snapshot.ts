import type { Machine, MachineState } from '../../../../emulator/machine.ts';
import { FRAME_BYTES, framesIn, RAM_BASE, type WrittenFrames } from '../../../../emulator/view.ts';

/** A free page is junk except for its link, so only this much of one is saved. */
const HEAD_BYTES = 16;

/** A moment to which one machine can be returned again and again. */
export class Snapshot {
  private readonly state: MachineState;
  private readonly takeWritten: WrittenFrames;
  /** For each frame, its first bytes and then the byte that fills the rest... */
  private readonly heads: Buffer;
  /** ...unless it is here. */
  private readonly whole = new Map<number, Uint8Array>();
  private readonly diskUndo: [offset: number, bytes: Uint8Array][] = [];

  constructor(
    private readonly machine: Machine,
    private readonly disk: Uint8Array,
  ) {
    const ram = Buffer.from(machine.ram.buffer, machine.ram.byteOffset, machine.ram.length);
    const frames = ram.length / FRAME_BYTES;
    this.heads = Buffer.alloc(frames * (HEAD_BYTES + 1));
    for (let frame = 0; frame < frames; frame++) {
      const [start, end] = [frame * FRAME_BYTES, (frame + 1) * FRAME_BYTES];
      const rest = start + HEAD_BYTES;
      // Bytes are all alike if moving them along by one changes nothing.
      if (ram.compare(ram, rest, end - 1, rest + 1, end) === 0)
        ram.copy(this.heads, frame * (HEAD_BYTES + 1), start, rest + 1);
      else this.whole.set(frame, machine.ram.slice(start, end));
    }
    this.state = machine.saveState();
    this.takeWritten = machine.trackWrittenFrames();
    this.takeWritten();
    machine.onDiskWrite((offset, length) => {
      this.diskUndo.push([offset, Uint8Array.from(disk.subarray(offset, offset + length))]);
    });
  }

  restore(): void {
    const { machine, heads } = this;
    const page = Buffer.alloc(FRAME_BYTES);
    for (const frame of framesIn(this.takeWritten())) {
      const head = frame * (HEAD_BYTES + 1);
      const whole = this.whole.get(frame);
      if (!whole) heads.copy(page.fill(heads[head + HEAD_BYTES]), 0, head, head + HEAD_BYTES);
      machine.load(RAM_BASE + frame * FRAME_BYTES, whole ?? page);
    }
    for (const [offset, bytes] of this.diskUndo.splice(0).reverse()) this.disk.set(bytes, offset);
    machine.restoreState(this.state);
    this.takeWritten();
  }
}
