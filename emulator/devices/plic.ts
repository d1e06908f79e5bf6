import type { Device } from '../bus.ts';

/** The board's devices all have numbers below this, so a set of sources is one word. */
const SOURCES = 32;
const PENDING = 0x1000;
const ENABLES = 0x2000;
const ENABLES_STRIDE = 0x80;
const CONTEXTS = 0x20_0000;
const CONTEXT_STRIDE = 0x1000;
const [THRESHOLD, CLAIM] = [0, 4];
const MAX_PRIORITY = 7;

interface PlicState {
  priorities: number[];
  pending: number;
  claimed: number;
  /** By context: twice the hart for its M mode, one more for its S mode. */
  enables: number[];
  thresholds: number[];
}

/**
 * The platform-level interrupt controller. As in QEMU, a request is an event and not a level: xv6
 * never acknowledges the UART's transmit interrupt, and would otherwise get it for ever.
 */
export class Plic implements Device {
  readonly base = 0x0c00_0000;
  readonly length = 0x60_0000;
  readonly sizes = [4];
  state: PlicState;

  constructor(harts: number) {
    const zeros = (count: number): number[] => new Array<number>(count).fill(0);
    this.state = {
      priorities: zeros(SOURCES),
      pending: 0,
      claimed: 0,
      enables: zeros(2 * harts),
      thresholds: zeros(2 * harts),
    };
  }

  request(source: number): void {
    this.state.pending |= 1 << source;
  }

  /** The source that a context would claim, or 0. */
  best(context: number): number {
    const { priorities, pending, claimed, enables, thresholds } = this.state;
    let best = 0;
    let priority = thresholds[context];
    for (let rest = pending & ~claimed & enables[context]; rest !== 0; rest &= rest - 1) {
      const source = 31 - Math.clz32(rest & -rest);
      if (priorities[source] <= priority) continue;
      best = source;
      priority = priorities[source];
    }
    return best;
  }

  read(offset: number): bigint {
    const { state } = this;
    if (offset < PENDING) return BigInt(state.priorities.at(offset >> 2) ?? 0);
    if (offset === PENDING) return BigInt(state.pending);
    const context = this.contextAt(offset);
    if (context < 0) return 0n;
    if (offset < CONTEXTS) return BigInt(state.enables[context]);
    if (offset % CONTEXT_STRIDE === THRESHOLD) return BigInt(state.thresholds[context]);
    const source = this.best(context);
    if (source !== 0) {
      state.pending &= ~(1 << source);
      state.claimed |= 1 << source;
    }
    return BigInt(source);
  }

  write(offset: number, _size: number, bits: bigint): void {
    const { state } = this;
    const value = Number(bits);
    if (offset > 0 && offset < SOURCES * 4) state.priorities[offset >> 2] = value & MAX_PRIORITY;
    const context = this.contextAt(offset);
    if (context < 0) return;
    if (offset < CONTEXTS) state.enables[context] = value & ~1;
    else if (offset % CONTEXT_STRIDE === THRESHOLD)
      state.thresholds[context] = value & MAX_PRIORITY;
    else if (value < SOURCES) state.claimed &= ~(1 << value);
  }

  /** The context whose enable word, threshold or claim register is at `offset`, or -1. */
  private contextAt(offset: number): number {
    let context = -1;
    if (offset >= CONTEXTS) {
      if (offset % CONTEXT_STRIDE <= CLAIM)
        context = Math.floor((offset - CONTEXTS) / CONTEXT_STRIDE);
    } else if (offset >= ENABLES && offset % ENABLES_STRIDE === 0) {
      context = (offset - ENABLES) / ENABLES_STRIDE;
    }
    return context < this.state.enables.length ? context : -1;
  }
}
