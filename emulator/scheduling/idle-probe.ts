import type { Hart } from '../cpu/hart.ts';
import { Slot } from '../cpu/slots.ts';
import type { Ram } from '../memory/ram.ts';
import { copyOf } from '../plain-data.ts';
import { Signal, type Signals } from '../signals.ts';
import { FRAME_BYTES } from '../view.ts';

/** `sp` and the saved registers: a loop that calls functions keeps its variables in these. */
export const FINGERPRINT_REGISTERS = [2, 8, 9, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27];

/** When compiled code must exit, so that the interpreter sets `sstatus.SIE`. */
export enum SieExit {
  never = 0,
  onFingerprint = 1,
  always = 2,
}

/** The longest loop that is looked for step by step. */
export const SHORT_LOOP = 24;
/** An idle scheduler writes to its process table, its stack and little else. */
const JOURNAL_FRAMES = 24;
const FRAME_WORDS = FRAME_BYTES / 4;
/** The first rounds of a loop may still be overwriting what came before it. */
const ATTEMPTS = 3;

/**
 * - `short`: compares the hart with the anchor after every step, and keeps a journal.
 * - `anchoring`: waits for the hart to enable interrupts, to take that as the anchor.
 * - `searching`: compares whenever it enables interrupts again.
 * - `proving`: the same once more, with a journal.
 */
type Phase = 'off' | 'short' | 'anchoring' | 'searching' | 'proving';

export type ProbeState = IdleProbe['state'];

/** A word of RAM, and what a loop found in it. */
export interface Input {
  index: number;
  value: number;
}

type Verdict = 'undecided' | 'idle' | 'busy';

/**
 * Proves that a hart loops without effect: it came back to the same registers with RAM as it was,
 * and used no device and no clock on the way. It will then do so for ever, until another hart or
 * an interrupt changes something.
 *
 * A long loop is anchored where it enables interrupts, since a kernel holds no spin lock there and
 * so can be parked. All that the probe sees is architectural, so both engines agree on it.
 */
export class IdleProbe {
  state = {
    phase: 'off' as Phase,
    /** The hart's slots at the start of a suspected loop, their fingerprint, and when that was. */
    anchor: new Int32Array(0),
    fingerprint: 0,
    anchoredAt: 0,
    /** The instruction count at which a proof is given up. */
    deadline: 0,
    attempts: 0,
    /** Gives up at the first store, which spares most busy code the rest of the steps. */
    readOnly: false,
    /** The frames written since the anchor, with what they held then. */
    journal: [] as { frame: number; words: Int32Array }[],
    /** The 32-bit words of RAM that a short loop has read, by index. */
    reads: [] as number[],
  };
  /** Changes whenever the journal is emptied. Compiled code must then ask again for each frame. */
  journalVersion = 0;
  private readonly spareCopies: Int32Array[] = [];

  constructor(
    private readonly ram: Ram,
    private readonly signals: Signals,
  ) {}

  get isJournaling(): boolean {
    return this.state.phase === 'short' || this.state.phase === 'proving';
  }

  get sieExit(): number {
    const { phase } = this.state;
    if (phase === 'off') return SieExit.never;
    return phase === 'anchoring' ? SieExit.always : SieExit.onFingerprint;
  }

  hasJournaled(frame: number): boolean {
    return this.state.journal.some((entry) => entry.frame === frame);
  }

  /** What the loop just proved idle is waiting on. Known only for a short one. */
  inputs(): Input[] {
    return this.state.reads.map((index) => ({ index, value: this.ram.words[index] }));
  }

  haveChanged(inputs: readonly Input[]): boolean {
    return inputs.some(({ index, value }) => this.ram.words[index] !== value);
  }

  stop(): void {
    this.enter('off');
  }

  lookForLongLoop(): void {
    this.enter('anchoring');
    this.state.attempts = ATTEMPTS;
  }

  lookForShortLoop(hart: Hart): void {
    this.state.attempts = ATTEMPTS;
    this.anchor(hart, 'short', SHORT_LOOP);
  }

  /** Looks for a short loop that only reads, and that the hart has been in for a while. */
  lookForPoll(hart: Hart): void {
    this.state.attempts = 1;
    this.anchor(hart, 'short', SHORT_LOOP);
    this.state.readOnly = true;
  }

  /** Checks that a hart, which has not moved since it was parked, is still idle. */
  proveAgain(hart: Hart, period: number): void {
    if (period <= SHORT_LOOP) return this.lookForShortLoop(hart);
    this.state.attempts = ATTEMPTS;
    this.anchor(hart, 'proving', 2 * period);
  }

  /** Processes the signals of the hart's last step. After a verdict the probe must be stopped. */
  observe(hart: Hart, signals: number): Verdict {
    const { state } = this;
    const now = hart.clock.instructions;
    if (state.phase === 'off') return 'undecided';
    if (this.isJournaling && signals & (Signal.external | Signal.journalFull)) return 'busy';
    const enabled = (signals & Signal.enabledInterrupts) !== 0;
    if (state.phase === 'anchoring') {
      if (enabled) this.anchor(hart, 'searching', 0);
      return 'undecided';
    }

    const period = now - state.anchoredAt;
    const comparable = period > 0 && (enabled || state.phase === 'short');
    if (!comparable || fingerprintOf(hart) !== state.fingerprint)
      return this.isJournaling && now >= state.deadline ? 'busy' : 'undecided';
    const same = equal(state.anchor, hart.halves, 0);
    if (same && state.phase === 'searching') {
      this.anchor(hart, 'proving', 2 * period);
      return 'undecided';
    }
    if (
      same &&
      state.journal.every(({ frame, words }) => equal(words, this.ram.words, frame * FRAME_WORDS))
    )
      return 'idle';
    if (--state.attempts === 0) return 'busy';
    this.anchor(hart, state.phase, state.deadline - state.anchoredAt);
    return 'undecided';
  }

  save(): ProbeState {
    return copyOf(this.state);
  }

  restore(state: ProbeState): void {
    this.state = copyOf(state);
    this.hookRam();
  }

  private anchor(hart: Hart, phase: Phase, timeout: number): void {
    const { state } = this;
    this.enter(phase);
    if (state.anchor.length === 0) state.anchor = hart.halves.slice();
    else state.anchor.set(hart.halves);
    state.fingerprint = fingerprintOf(hart);
    state.anchoredAt = hart.clock.instructions;
    state.deadline = state.anchoredAt + timeout;
  }

  private enter(phase: Phase): void {
    const { journal } = this.state;
    this.state.phase = phase;
    this.state.readOnly = false;
    for (let entry = journal.pop(); entry; entry = journal.pop())
      this.spareCopies.push(entry.words);
    this.state.reads.length = 0;
    this.hookRam();
  }

  private hookRam(): void {
    this.journalVersion++;
    this.ram.beforeChange = this.isJournaling ? this.record : undefined;
    this.ram.beforeRead = this.state.phase === 'short' ? this.noteRead : undefined;
  }

  private readonly noteRead = (offset: number, size: number): void => {
    for (let index = offset >> 2; index <= (offset + size - 1) >> 2; index++)
      this.state.reads.push(index);
  };

  private readonly record = (frame: number): void => {
    if (this.hasJournaled(frame)) return;
    if (this.state.readOnly || this.state.journal.length === JOURNAL_FRAMES)
      return this.signals.raise(Signal.journalFull);
    const words = this.spareCopies.pop() ?? new Int32Array(FRAME_WORDS);
    words.set(this.ram.words.subarray(frame * FRAME_WORDS, (frame + 1) * FRAME_WORDS));
    this.state.journal.push({ frame, words });
  };
}

/** A sum cheap enough for compiled code to make. Equal states have equal fingerprints. */
export function fingerprintOf(hart: Hart): number {
  let sum = hart.low(Slot.pc);
  for (const register of FINGERPRINT_REGISTERS) sum = (sum + hart.low(register)) | 0;
  return sum;
}

function equal(part: Int32Array, whole: Int32Array, start: number): boolean {
  for (let index = 0; index < part.length; index++)
    if (part[index] !== whole[start + index]) return false;
  return true;
}
