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
  /** A hart stored to a word that a parked hart polls. */
  polledWord = 64,
}

export class Signals {
  raised = 0;
  /** With `contended`, the lock's physical address. */
  lock = 0;
  /** The scheduler knows that the hart spins, so compiled code need not stop for `contended`. */
  isSpinning = false;

  raise(signal: number): void {
    this.raised |= signal;
  }

  take(): number {
    const { raised } = this;
    this.raised = 0;
    return raised;
  }
}
