/** Gathers the UART's bytes, so that they travel in batches. */
export class ConsoleBuffer {
  private bytes: number[] = [];

  readonly push = (byte: number): void => {
    this.bytes.push(byte);
  };

  /** Everything gathered since the last call. */
  take(): Uint8Array {
    const taken = Uint8Array.from(this.bytes);
    this.bytes = [];
    return taken;
  }
}
