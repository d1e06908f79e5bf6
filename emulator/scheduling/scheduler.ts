import type { Clock } from '../clock.ts';
import { Interrupt } from '../cpu/architecture.ts';
import type { Hart } from '../cpu/hart.ts';
import { Slot } from '../cpu/slots.ts';
import type { Settings } from '../options.ts';
import { copyOf } from '../plain-data.ts';
import { Signal, type Signals } from '../signals.ts';
import { type LockHistory, noteCollision } from './contention.ts';
import { fingerprintOf, SHORT_LOOP, type IdleProbe, type Input } from './idle-probe.ts';
import type { PollWatch } from './poll-watch.ts';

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
/**
 * When one hart ends another's poll, as at a barrier, code may count on both going on at the same
 * speed. So turns become this short, and grow again as a fraction of the time since that meeting.
 */
const MEETING_TURN = 2000;
const MEETING_FRACTION = 1 / 32;
/**
 * An idle hart looks for work at each tick, in which a kernel gets far less done on QEMU than here.
 * Where collisions are counted, it looks this often, or a short test would run on one hart alone.
 */
const COUNTING_POLL_WAIT = 1_000_000;
const NO_HART = -1;

/** What the scheduler keeps for each hart, as it is at reset. */
const FIRST_SCHEDULE = {
  /** The length of the loop in which the hart is parked, or 0 if it is not. */
  period: 0,
  /** `mip` and the machine's `epoch` when it was parked. */
  pending: 0,
  epoch: 0,
  inputs: [] as Input[],
  /** It is parked on its inputs, and they are not a lock. */
  polls: false,
  pollWait: 0,
  pollAt: 0,
  /** The instruction count at which its last turn ended. */
  stoppedAt: 0,
  /** The mean length of its next turn, which grows while it stays busy. */
  stint: SHORTEST_PROBING_TURN,
  lastProbingTurn: 0,
  lastFingerprint: 0,
  turnsUnprobed: 0,
  probeBackoff: 0,
};
type Schedule = typeof FIRST_SCHEDULE;

export interface SchedulerState {
  random: number;
  /** The hart whose turn it is, or -1 when all are idle. */
  current: number;
  previous: number;
  /** The hart that an observer wants next, or -1. */
  requested: number;
  turnStart: number;
  turnEnd: number;
  /**
   * - `contended`: the hart found a lock held, so its turn ends with the probe.
   * - `spinning`: its loop there has an effect, so it runs until `turnEnd`.
   * - `closing`: the turn is over, and the probe looks whether the hart only polls.
   */
  phase: 'working' | 'contended' | 'spinning' | 'closing';
  /** The lock that was found held, and how far into the turn. */
  collision: { lock: number; gap: number };
  locks: LockHistory[];
  /** The instruction count at which harts last met: at the end of a poll, or at a busy lock. */
  metAt: number;
  /** Counts the turns that may have changed RAM. */
  epoch: number;
  /** By hart. */
  seats: Schedule[];
}

/**
 * Gives the harts turns on the one thread. Every decision is made at an exact instruction count
 * from architectural state and the seed, so it is the same whatever runs the instructions.
 */
export class Scheduler {
  state: SchedulerState;
  private running: Hart | undefined;
  /** Nothing is done to make the harts seem to run at once. */
  private readonly takesTurnsOnly: boolean;

  constructor(
    private readonly settings: Settings,
    private readonly harts: readonly Hart[],
    private readonly clock: Clock,
    private readonly probe: IdleProbe,
    private readonly signals: Signals,
    private readonly polls: PollWatch,
  ) {
    this.takesTurnsOnly = settings.behaviour === 1 || harts.length === 1;
    this.state = {
      random: (settings.seed | 0) ^ Math.floor(settings.seed / 2 ** 32),
      current: NO_HART,
      previous: harts.length - 1,
      requested: NO_HART,
      turnStart: 0,
      turnEnd: 0,
      phase: 'working',
      collision: { lock: 0, gap: 0 },
      locks: [],
      metAt: -Infinity,
      epoch: 0,
      seats: harts.map(() => copyOf(FIRST_SCHEDULE)),
    };
  }

  get current(): Hart | undefined {
    return this.state.current === NO_HART ? undefined : this.running;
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

  /** RAM was changed from outside, so no hart is known to be idle any more. */
  invalidateProofs(): void {
    this.state.epoch++;
    this.probe.stop();
  }

  /** Acts on the signals of the last step, and on deadlines. Calling it again changes nothing. */
  settle(signals: number): void {
    const hart = this.current;
    if (hart && !this.continuesTurn(hart, signals)) {
      this.state.seats[hart.id].stoppedAt = this.clock.instructions;
      this.state.current = NO_HART;
    }
    if (this.state.current === NO_HART) this.beginTurn();
    this.signals.isSpinning = this.state.phase === 'spinning';
  }

  restore(state: SchedulerState): void {
    this.state = copyOf(state);
    this.switchTo(this.harts[state.previous]);
    this.signals.isSpinning = state.phase === 'spinning';
    state.seats.forEach(({ polls, inputs }, id) => this.polls.watch(id, polls ? inputs : []));
  }

  /** Forgets what the harts were doing. Call `settle` next. */
  reset(): void {
    const seats = this.harts.map(() => copyOf(FIRST_SCHEDULE));
    this.probe.stop();
    this.restore({ ...this.state, current: NO_HART, requested: NO_HART, locks: [], seats });
  }

  private continuesTurn(hart: Hart, signals: number): boolean {
    const { state, probe } = this;
    const schedule = state.seats[hart.id];
    const verdict = probe.observe(hart, signals);
    if (verdict === 'idle' && !hart.waiting) {
      this.park(hart, schedule);
      return false;
    }
    if (verdict === 'busy') this.giveUpProbe(schedule);
    if (signals & Signal.contended && !this.isContended) this.collide(hart);
    if (signals & Signal.polledWord) this.meet();

    const due = state.phase === 'contended' || this.clock.instructions >= state.turnEnd;
    // Device accesses are visible outside, so a parked hart whose wait is over runs next.
    const yields =
      (signals & Signal.external) !== 0 &&
      state.seats.some((other) => probe.haveChanged(other.inputs));
    // A proof under way may outlast the turn.
    const mayGoOn = (signals & Signal.endTurn) === 0 && !yields;
    if (mayGoOn && (!due || probe.isJournaling || this.lookForPoll(hart))) return true;
    probe.stop();
    state.epoch++;
    schedule.pollWait = 0;
    if (!this.isContended) schedule.stint = Math.min(2 * schedule.stint, LONGEST_TURN);
    return false;
  }

  private get isContended(): boolean {
    return this.state.phase === 'contended' || this.state.phase === 'spinning';
  }

  private collide(hart: Hart): void {
    const { state } = this;
    state.phase = 'contended';
    state.collision = { lock: this.signals.lock, gap: this.clock.instructions - state.turnStart };
    if (this.settings.parking) this.probe.lookForShortLoop(hart);
    else if (!this.takesTurnsOnly) this.spin();
  }

  private spin(): void {
    const { state } = this;
    const { lock, gap } = state.collision;
    const { wait, isInDoubt } = noteCollision(
      state.locks,
      lock,
      gap,
      state.turnEnd - state.turnStart,
    );
    // Short turns soon show whether it was chance.
    if (isInDoubt) state.metAt = this.clock.instructions;
    this.probe.stop();
    state.phase = 'spinning';
    state.turnEnd = this.clock.instructions + wait;
  }

  private meet(): void {
    const { state } = this;
    if (!state.seats.some(({ polls, inputs }) => polls && this.probe.haveChanged(inputs))) return;
    state.metAt = this.clock.instructions;
    state.turnEnd = Math.min(state.turnEnd, state.metAt + MEETING_TURN);
  }

  /** A hart that polls must be parked before the next one runs, or their meeting goes unseen. */
  private lookForPoll(hart: Hart): boolean {
    const { state } = this;
    if (this.takesTurnsOnly || !this.settings.parking || state.phase !== 'working') return false;
    if (state.turnEnd - state.turnStart < 2 * MEETING_TURN || this.isAlone(hart)) return false;
    state.phase = 'closing';
    this.probe.lookForPoll(hart);
    return true;
  }

  private giveUpProbe(schedule: Schedule): void {
    if (this.state.phase === 'closing') return this.probe.stop();
    if (this.state.phase === 'contended' && !this.takesTurnsOnly) return this.spin();
    if (this.probe.state.phase === 'short') return this.probe.lookForLongLoop();
    this.probe.stop();
    schedule.turnsUnprobed = schedule.probeBackoff;
    schedule.probeBackoff = Math.min(2 * schedule.probeBackoff + 1, MAX_TURNS_UNPROBED);
  }

  private park(hart: Hart, schedule: Schedule): void {
    const { state } = this;
    const now = this.clock.instructions;
    const { anchoredAt } = this.probe.state;
    schedule.inputs = this.probe.inputs();
    this.probe.stop();
    // A turn that was nothing but the loop changed nothing, so other harts' proofs still hold.
    if (anchoredAt !== state.turnStart) state.epoch++;
    schedule.period = now - anchoredAt;
    // A short loop is woken by its inputs. Only changed code or page tables need a poll.
    const wait =
      schedule.period <= SHORT_LOOP
        ? LONGEST_POLL_WAIT
        : Math.max(2 * schedule.pollWait, POLL_ROUNDS * schedule.period);
    schedule.pending = hart.pending;
    schedule.epoch = state.epoch;
    schedule.pollWait = Math.min(wait, LONGEST_POLL_WAIT);
    schedule.pollAt = now + schedule.pollWait;
    schedule.probeBackoff = 0;
    if (this.isContended) return;
    schedule.stint = SHORTEST_PROBING_TURN;
    schedule.polls = !this.takesTurnsOnly && schedule.inputs.length > 0;
    if (schedule.polls) this.polls.watch(hart.id, schedule.inputs);
  }

  private beginTurn(): void {
    const { state } = this;
    const hart = this.choose();
    if (!hart) return;
    // Another hart's store would break the reservation, and the specification allows dropping it.
    if (hart.id !== state.previous) this.harts[state.previous].setLow(Slot.reservation, 0);
    this.switchTo(hart);
    hart.waiting = false;
    state.current = state.previous = hart.id;
    state.requested = NO_HART;
    state.phase = 'working';

    const schedule = state.seats[hart.id];
    const mean = this.meanTurn(hart, schedule);
    state.turnStart = this.clock.instructions;
    state.turnEnd = state.turnStart + Math.ceil(mean * (0.5 + this.random()));
    if (this.settings.parking) this.startProbe(hart, schedule, mean);
    schedule.period = 0;
    schedule.inputs.length = 0;
    if (schedule.polls) this.polls.forget(hart.id);
    schedule.polls = false;
  }

  private meanTurn(hart: Hart, schedule: Schedule): number {
    const { quantum } = this.settings;
    if (this.harts.length === 1) return schedule.stint;
    if (quantum >= SHORTEST_PROBING_TURN) {
      if (this.isAlone(hart)) return schedule.stint;
      const sinceMeeting = MEETING_FRACTION * (this.clock.instructions - this.state.metAt);
      return Math.min(schedule.stint, quantum, Math.max(MEETING_TURN, sinceMeeting));
    }
    const probeDue =
      this.settings.parking && hart.steps - schedule.lastProbingTurn >= STEPS_BETWEEN_PROBING_TURNS;
    return probeDue ? 2 * SHORTEST_PROBING_TURN : quantum;
  }

  private startProbe(hart: Hart, schedule: Schedule, mean: number): void {
    if (schedule.period !== 0 && hart.pending === schedule.pending)
      return this.probe.proveAgain(hart, schedule.period);
    if (mean >= SHORTEST_PROBING_TURN) schedule.lastProbingTurn = hart.steps;
    // In a short loop, fingerprints differ by no more than the program counter does.
    const fingerprint = fingerprintOf(hart);
    const nearby = Math.abs(fingerprint - schedule.lastFingerprint) <= NEARBY;
    schedule.lastFingerprint = fingerprint;
    if (schedule.turnsUnprobed > 0) schedule.turnsUnprobed--;
    else if (nearby) this.probe.lookForShortLoop(hart);
    else this.probe.lookForLongLoop();
  }

  /** The next hart that has work, or failing that, one whose proof of idleness is out of date. */
  private choose(): Hart | undefined {
    const { harts, state } = this;
    if (state.requested !== NO_HART && !isAsleep(harts[state.requested]))
      return harts[state.requested];
    let stale: Hart | undefined;
    for (let distance = 1; distance <= harts.length; distance++) {
      const hart = harts[(state.previous + distance) % harts.length];
      if (this.isReady(hart)) return hart;
      if (this.isParked(hart.id) && state.seats[hart.id].epoch !== state.epoch) stale ??= hart;
    }
    return stale;
  }

  private isAlone(hart: Hart): boolean {
    return this.harts.every((other) => other === hart || !this.isReady(other));
  }

  private isReady(hart: Hart): boolean {
    const schedule = this.state.seats[hart.id];
    if (schedule.period === 0)
      return !isAsleep(hart) || (awaitsTick(hart) && this.isOverdue(schedule));
    if (hart.pending !== schedule.pending || this.probe.haveChanged(schedule.inputs)) return true;
    return (
      schedule.epoch !== this.state.epoch &&
      (this.clock.instructions >= schedule.pollAt ||
        (schedule.period > SHORT_LOOP && this.isOverdue(schedule)))
    );
  }

  private isOverdue({ stoppedAt }: Schedule): boolean {
    return this.state.locks.length > 0 && this.clock.instructions >= stoppedAt + COUNTING_POLL_WAIT;
  }

  private switchTo(hart: Hart): void {
    if (hart === this.running) return;
    this.running?.moveTo('saved');
    hart.moveTo('running');
    this.running = hart;
  }

  /** A pseudo-random number in [0, 1), made by hashing a counter. */
  private random(): number {
    let bits = (this.state.random = (this.state.random + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
}

/** The specification lets any `wfi` end early, and code that a timer would wake is ready for that. */
function awaitsTick(hart: Hart): boolean {
  return (hart.low(Slot.mie) & (Interrupt.MTI | Interrupt.STI)) !== 0;
}

function isAsleep(hart: Hart): boolean {
  return hart.waiting && hart.pendingEnabled === 0;
}
