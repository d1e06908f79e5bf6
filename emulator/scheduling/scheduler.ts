import type { Hart } from '../cpu/hart.ts';
import { Slot } from '../cpu/slots.ts';
import type { Settings } from '../options.ts';
import { copyOf } from '../plain-data.ts';
import type { Clock } from './clock.ts';
import { fingerprintOf, SHORT_LOOP, type IdleProbe, type Input } from './idle-probe.ts';
import { Signal } from './signals.ts';

/** Room for xv6's scheduler to scan its table twice. A hart that was idle starts with this. */
const SHORTEST_PROBING_TURN = 40_000;
/** The mean turn of a hart that has the machine to itself. */
const LONGEST_TURN = 1_000_000;
/** With a quantum too short to probe in, a hart gets a longer turn after this many steps. */
const STEPS_BETWEEN_PROBING_TURNS = 2_000_000;
/** A parked hart looks again once others have worked for this many rounds of its loop. */
const POLL_ROUNDS = 128;
/** That wait doubles while it finds nothing, up to a sixth of xv6's tick. */
const LONGEST_POLL_WAIT = 16_000_000;
/** After a failed proof, which is costly, a hart is left alone for up to this many turns. */
const MAX_TURNS_UNPROBED = 32;
/** How close two turns must start for a short loop to be suspected. */
const NEARBY = 64;
const NOBODY = -1;

interface Seat {
  /** The length of the loop in which the hart is parked, or 0 if it is not. */
  period: number;
  /** `mip` and the machine's `epoch` when it was parked. */
  pending: number;
  epoch: number;
  inputs: Input[];
  pollWait: number;
  pollAt: number;
  /** The mean length of its next turn, which grows while it stays busy. */
  stint: number;
  lastProbingTurn: number;
  lastFingerprint: number;
  turnsUnprobed: number;
  probeBackoff: number;
}

export interface SchedulerState {
  random: number;
  /** The hart whose turn it is, or -1 when all are idle. */
  current: number;
  previous: number;
  /** The hart that an observer wants next, or -1. */
  requested: number;
  turnStart: number;
  turnEnd: number;
  /** The hart met a taken lock, so its turn ends with the probe. */
  contended: boolean;
  /** Counts the turns that may have changed RAM. */
  epoch: number;
  seats: Seat[];
}

/**
 * Gives the harts turns on the one thread. Every decision is made at an exact instruction count
 * from architectural state and the seed, so it is the same whatever runs the instructions.
 */
export class Scheduler {
  state: SchedulerState;
  private onStage: Hart | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly harts: readonly Hart[],
    private readonly clock: Clock,
    private readonly probe: IdleProbe,
  ) {
    const seat: Seat = {
      period: 0,
      pending: 0,
      epoch: 0,
      inputs: [],
      pollWait: 0,
      pollAt: 0,
      stint: SHORTEST_PROBING_TURN,
      lastProbingTurn: 0,
      lastFingerprint: 0,
      turnsUnprobed: 0,
      probeBackoff: 0,
    };
    this.state = {
      random: (settings.seed | 0) ^ Math.floor(settings.seed / 2 ** 32),
      current: NOBODY,
      previous: harts.length - 1,
      requested: NOBODY,
      turnStart: 0,
      turnEnd: 0,
      contended: false,
      epoch: 0,
      seats: harts.map(() => copyOf(seat)),
    };
  }

  get current(): Hart | undefined {
    return this.state.current === NOBODY ? undefined : this.onStage;
  }

  /** The instruction count at which `settle` must next be called. */
  get deadline(): number {
    const { phase, deadline } = this.probe.state;
    if (phase === 'short') return this.clock.instructions + 1;
    return phase === 'proving' ? deadline : this.state.turnEnd;
  }

  isParked(id: number): boolean {
    return this.state.seats[id].period !== 0;
  }

  /** RAM was changed from outside, which voids every proof. */
  disturb(): void {
    this.state.epoch++;
    this.probe.stop();
  }

  /** Acts on the signals of the last step, and on deadlines. Calling it again changes nothing. */
  settle(signals: number): void {
    const hart = this.current;
    if (hart && !this.continuesTurn(hart, signals)) this.state.current = NOBODY;
    if (this.state.current === NOBODY) this.beginTurn();
  }

  restore(state: SchedulerState): void {
    this.state = copyOf(state);
    this.stage(this.harts[state.previous]);
  }

  private continuesTurn(hart: Hart, signals: number): boolean {
    const { state, probe } = this;
    const seat = state.seats[hart.id];
    const verdict = probe.observe(hart, signals);
    if (verdict === 'idle' && !hart.waiting) {
      this.park(hart, seat);
      return false;
    }
    if (verdict === 'busy') this.giveUpProbe(seat);
    if (signals & Signal.contended && !state.contended) {
      state.contended = true;
      if (this.settings.parking) probe.lookForShortLoop(hart);
    }

    // A proof under way may outlast the turn.
    const due = state.contended || this.clock.instructions >= state.turnEnd;
    // Devices are how the world sees a run, so a hart that was released catches up there.
    const overtakes =
      (signals & Signal.external) !== 0 &&
      state.seats.some((other) => probe.haveChanged(other.inputs));
    if ((signals & Signal.endTurn) === 0 && !overtakes && (!due || probe.isJournaling)) return true;
    probe.stop();
    state.epoch++;
    seat.pollWait = 0;
    if (!state.contended) seat.stint = Math.min(2 * seat.stint, LONGEST_TURN);
    return false;
  }

  private giveUpProbe(seat: Seat): void {
    if (this.probe.state.phase === 'short') return this.probe.lookForLongLoop();
    this.probe.stop();
    seat.turnsUnprobed = seat.probeBackoff;
    seat.probeBackoff = Math.min(2 * seat.probeBackoff + 1, MAX_TURNS_UNPROBED);
  }

  private park(hart: Hart, seat: Seat): void {
    const { state } = this;
    const now = this.clock.instructions;
    const { anchoredAt } = this.probe.state;
    seat.inputs = this.probe.inputs();
    this.probe.stop();
    // A turn that was nothing but the loop changed nothing, so other harts' proofs still hold.
    if (anchoredAt !== state.turnStart) state.epoch++;
    seat.period = now - anchoredAt;
    // A short loop is woken by its inputs. Only changed code or page tables need a poll.
    const wait =
      seat.period <= SHORT_LOOP
        ? LONGEST_POLL_WAIT
        : Math.max(2 * seat.pollWait, POLL_ROUNDS * seat.period);
    seat.pending = hart.pending;
    seat.epoch = state.epoch;
    seat.pollWait = Math.min(wait, LONGEST_POLL_WAIT);
    seat.pollAt = now + seat.pollWait;
    seat.probeBackoff = 0;
    if (!state.contended) seat.stint = SHORTEST_PROBING_TURN;
  }

  private beginTurn(): void {
    const { state } = this;
    const hart = this.choose();
    if (!hart) return;
    // Another hart's store would break the reservation, and the specification lets it go anyway.
    if (hart.id !== state.previous) this.harts[state.previous].setLow(Slot.reservation, 0);
    this.stage(hart);
    hart.waiting = false;
    state.current = state.previous = hart.id;
    state.requested = NOBODY;
    state.contended = false;

    const seat = state.seats[hart.id];
    const mean = this.meanTurn(hart, seat);
    state.turnStart = this.clock.instructions;
    state.turnEnd = state.turnStart + Math.ceil(mean * (0.5 + this.draw()));
    if (this.settings.parking) this.startProbe(hart, seat, mean);
    seat.period = 0;
    seat.inputs.length = 0;
  }

  private meanTurn(hart: Hart, seat: Seat): number {
    const { quantum } = this.settings;
    if (this.harts.length === 1) return seat.stint;
    if (quantum >= SHORTEST_PROBING_TURN) {
      const alone = this.harts.every((other) => other === hart || !this.isReady(other));
      return alone ? seat.stint : Math.min(seat.stint, quantum);
    }
    const probeDue =
      this.settings.parking && hart.steps - seat.lastProbingTurn >= STEPS_BETWEEN_PROBING_TURNS;
    return probeDue ? 2 * SHORTEST_PROBING_TURN : quantum;
  }

  private startProbe(hart: Hart, seat: Seat, mean: number): void {
    if (seat.period !== 0 && hart.pending === seat.pending)
      return this.probe.proveAgain(hart, seat.period);
    if (mean >= SHORTEST_PROBING_TURN) seat.lastProbingTurn = hart.steps;
    // In a short loop, fingerprints differ by no more than the program counter does.
    const fingerprint = fingerprintOf(hart);
    const nearby = Math.abs(fingerprint - seat.lastFingerprint) <= NEARBY;
    seat.lastFingerprint = fingerprint;
    if (seat.turnsUnprobed > 0) seat.turnsUnprobed--;
    else if (nearby) this.probe.lookForShortLoop(hart);
    else this.probe.lookForLongLoop();
  }

  /** The next hart that has work, or failing that, one whose proof of idleness is out of date. */
  private choose(): Hart | undefined {
    const { harts, state } = this;
    if (state.requested !== NOBODY && !isAsleep(harts[state.requested]))
      return harts[state.requested];
    let stale: Hart | undefined;
    for (let distance = 1; distance <= harts.length; distance++) {
      const hart = harts[(state.previous + distance) % harts.length];
      if (this.isReady(hart)) return hart;
      if (this.isParked(hart.id) && state.seats[hart.id].epoch !== state.epoch) stale ??= hart;
    }
    return stale;
  }

  private isReady(hart: Hart): boolean {
    const seat = this.state.seats[hart.id];
    if (seat.period === 0) return !isAsleep(hart);
    if (hart.pending !== seat.pending || this.probe.haveChanged(seat.inputs)) return true;
    return seat.epoch !== this.state.epoch && this.clock.instructions >= seat.pollAt;
  }

  private stage(hart: Hart): void {
    if (hart === this.onStage) return;
    this.onStage?.moveTo('home');
    hart.moveTo('stage');
    this.onStage = hart;
  }

  /** A number from 0 up to 1: a counter, scrambled. */
  private draw(): number {
    let bits = (this.state.random = (this.state.random + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
}

function isAsleep(hart: Hart): boolean {
  return hart.waiting && (hart.pending & hart.low(Slot.mie)) === 0;
}
