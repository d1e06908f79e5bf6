import type { Device } from '../bus.ts';
import { TICKS_PER_SECOND, type Clock } from '../clock.ts';

const [DATA, IER, IIR_FCR, LCR, MCR, LSR, MSR, SCRATCH] = [0, 1, 2, 3, 4, 5, 6, 7];
const IER_RECEIVE = 1;
const IER_TRANSMIT = 2;
const [IIR_NONE, IIR_TRANSMIT, IIR_RECEIVE, IIR_FIFO] = [0x01, 0x02, 0x04, 0xc0];
const LCR_DIVISOR_LATCH = 0x80;
const LSR_DATA_READY = 0x01;
const LSR_TRANSMITTER_EMPTY = 0x60;
/** Carrier, data set ready, clear to send. */
const MSR_CONNECTED = 0xb0;

/** Ten bits at 38,400 baud. The gap lets a reader drain its kernel's small buffer. */
export const TICKS_PER_BYTE = Math.round(TICKS_PER_SECOND / 3840);

/** A 16550 that sends at once, and receives each byte only after the guest has read the last. */
export class Uart implements Device {
  readonly base = 0x1000_0000;
  readonly length = 8;
  readonly sizes = [1, 2, 4];
  state = {
    ier: 0,
    lcr: 0,
    mcr: 0,
    scratch: 0,
    divisor: [0, 0],
    fifoEnabled: false,
    transmitInterrupt: false,
    /** Input not yet read, the next byte last. */
    input: [] as number[],
    /** Whether the next byte has arrived; if not, the earliest time it may. */
    dataReady: false,
    nextArrival: 0,
  };

  constructor(
    private readonly clock: Clock,
    private readonly interrupt: () => void,
    private readonly transmit: (byte: number) => void,
  ) {}

  enqueue(bytes: Uint8Array): void {
    this.state.input = [...bytes].reverse().concat(this.state.input);
  }

  /** Lets a byte arrive if one is due. Returns the time at which to be called again. */
  poll(): number {
    const { state } = this;
    if (state.dataReady || state.input.length === 0) return Infinity;
    if (this.clock.time < state.nextArrival) return state.nextArrival;
    state.dataReady = true;
    if (state.ier & IER_RECEIVE) this.interrupt();
    return Infinity;
  }

  read(offset: number): bigint {
    return BigInt(this.readRegister(offset));
  }

  write(offset: number, _size: number, bits: bigint): void {
    const { state } = this;
    const value = Number(bits) & 0xff;
    if (offset <= IER && state.lcr & LCR_DIVISOR_LATCH) {
      state.divisor[offset] = value;
      return;
    }
    switch (offset) {
      case DATA:
        this.transmitterEmptied();
        return this.transmit(value);
      case IER: {
        const enabled = value & ~state.ier;
        state.ier = value & 0x0f;
        if (enabled & IER_TRANSMIT) this.transmitterEmptied();
        if (enabled & IER_RECEIVE && state.dataReady) this.interrupt();
        return;
      }
      // Clearing the FIFO drops nothing, so that input typed during boot is kept.
      case IIR_FCR:
        state.fifoEnabled = (value & 1) !== 0;
        return;
      case LCR:
        state.lcr = value;
        return;
      case MCR:
        state.mcr = value & 0x1f;
        return;
      case SCRATCH:
        state.scratch = value;
    }
  }

  private readRegister(offset: number): number {
    const { state } = this;
    if (offset <= IER && state.lcr & LCR_DIVISOR_LATCH) return state.divisor[offset];
    switch (offset) {
      case DATA:
        if (!state.dataReady) return 0;
        state.dataReady = false;
        state.nextArrival = this.clock.time + TICKS_PER_BYTE;
        return state.input.pop() ?? 0;
      case IER:
        return state.ier;
      case IIR_FCR:
        return this.identifyInterrupt() | (state.fifoEnabled ? IIR_FIFO : 0);
      case LCR:
        return state.lcr;
      case MCR:
        return state.mcr;
      case LSR:
        return LSR_TRANSMITTER_EMPTY | (state.dataReady ? LSR_DATA_READY : 0);
      case MSR:
        return MSR_CONNECTED;
      default:
        return state.scratch;
    }
  }

  private identifyInterrupt(): number {
    const { state } = this;
    if (state.ier & IER_RECEIVE && state.dataReady) return IIR_RECEIVE;
    if (!(state.ier & IER_TRANSMIT && state.transmitInterrupt)) return IIR_NONE;
    state.transmitInterrupt = false;
    return IIR_TRANSMIT;
  }

  private transmitterEmptied(): void {
    this.state.transmitInterrupt = true;
    if (this.state.ier & IER_TRANSMIT) this.interrupt();
  }
}
