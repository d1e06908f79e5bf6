/** Events after which an engine must return to the machine before it takes another step. */
export enum Signal {
  /** A device, the time or something else outside the hart and RAM was used. */
  external = 1,
  /** A CSR instruction in S mode turned `sstatus.SIE` on. */
  enabledInterrupts = 2,
  /** An `amoswap` found the nonzero value that it was storing: a lock is taken. */
  contended = 4,
  /** The hart entered `wfi`, or an observer ended its turn. */
  endTurn = 8,
  /** The idle probe has no room in its journal. */
  journalFull = 16,
  stop = 32,
}

export class Signals {
  raised = 0;

  raise(signal: number): void {
    this.raised |= signal;
  }

  take(): number {
    const { raised } = this;
    this.raised = 0;
    return raised;
  }
}
