import type { Transcript } from '../../../emulator/debug/history/transcript.ts';
import { CONSOLE_RESET } from '../../protocol/debug-constants.ts';

/** The guest waits while this much of its output is still on its way to the screen. */
const MAX_UNSHOWN_BYTES = 128 * 1024;
/** How much of the text before a moment is shown after a jump to it. */
const REDRAWN_BYTES = 32 * 1024;

/** Keeps the window's console showing what had been printed at the machine's moment. */
export class ConsoleFeed {
  private sent = 0;
  private unshownBytes = 0;

  constructor(
    private readonly transcript: Transcript,
    private readonly send: (data: Uint8Array) => void,
  ) {}

  get isCongested(): boolean {
    return this.unshownBytes >= MAX_UNSHOWN_BYTES;
  }

  shown(byteCount: number): void {
    this.unshownBytes = Math.max(0, this.unshownBytes - byteCount);
  }

  /** After a jump, only the end of a long output is sent. */
  update(jumped: boolean): void {
    const { transcript, sent } = this;
    const { position } = transcript;
    if (position === sent) return;
    const redraws = position < sent || (jumped && position - sent > REDRAWN_BYTES);
    const text = transcript.slice(redraws ? position - REDRAWN_BYTES : sent, position);
    const data = redraws ? Uint8Array.from([...Buffer.from(CONSOLE_RESET), ...text]) : text;
    this.sent = position;
    this.unshownBytes += data.length;
    if (data.length > 0) this.send(data);
  }
}
