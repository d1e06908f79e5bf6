/** Older output is forgotten, so that a guest that prints forever takes bounded memory. */
const TRANSCRIPT_BYTES = 4 * 1024 * 1024;

/** What a machine has printed. A replay moves along it, and adds nothing. */
export class Transcript {
  /** How many bytes had been printed at the machine's moment. */
  position = 0;
  /** How many bytes the whole run has printed. */
  length = 0;
  private readonly ring = new Uint8Array(TRANSCRIPT_BYTES);

  constructor(private readonly onNewByte?: (byte: number) => void) {}

  /** For the machine's `onConsole`. */
  readonly print = (byte: number): void => {
    if (this.position++ < this.length) return;
    this.ring[this.length++ % TRANSCRIPT_BYTES] = byte;
    this.onNewByte?.(byte);
  };

  /** The part of the range that is still in the buffer. */
  slice(from: number, to: number): Uint8Array {
    const start = Math.max(from, 0, this.length - TRANSCRIPT_BYTES);
    const bytes = new Uint8Array(Math.max(0, to - start));
    for (let at = start; at < to; at++) bytes[at - start] = this.ring[at % TRANSCRIPT_BYTES];
    return bytes;
  }
}
