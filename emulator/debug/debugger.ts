import type { RunResult } from '../machine.ts';
import type { Unhook } from '../view.ts';
import type { Halt } from './halt.ts';
import { HartSteps } from './hart-steps.ts';
import type { History, Coroutine } from './history/history.ts';
import { VirtualHooks } from './virtual-hooks.ts';
import { BackwardStep } from './step-backwards.ts';
import { ForwardStep, type StepRequest, type StepTools } from './step-forwards.ts';
import type { Target } from './target.ts';
import { Triggers, type Watched } from './triggers.ts';

/** A move under way. */
interface Move {
  readonly motion: Coroutine<Halt | 'resume'>;
  /** A `run` has no destination. A `break` is a query that interrupts a run, which then resumes. */
  readonly kind: 'run' | 'break' | 'other';
}

/**
 * Moves a recorded machine in either direction. A request only chooses the move, in place of the
 * one under way; `run` carries it out piece by piece, so that its caller keeps the clock.
 */
export class Debugger {
  readonly triggers: Triggers;
  /** Why and where the machine last stopped. */
  halt: Halt = { reason: 'start', at: 0, hart: 0 };
  /** Called from `run` or `pause` when a move has ended. */
  onHalt: (halt: Halt) => void = () => undefined;
  /** GDB steps off a breakpoint by itself, and wants a hit reported even where a move starts. */
  stopsAtOnce = false;
  private readonly tools: StepTools;
  private move: Move | undefined;
  /** While a search has the machine elsewhere, the moment that the user is still at. */
  private shownMoment: number | undefined;

  constructor(
    readonly target: Target,
    readonly history: History,
  ) {
    const hooks = new VirtualHooks(target, history);
    this.tools = { target, history, hooks, steps: new HartSteps(target, history, hooks) };
    this.triggers = new Triggers(target, history, hooks);
  }

  get isMoving(): boolean {
    return this.move !== undefined;
  }

  /** Also true during a query that has interrupted a run. */
  get isRunningFreely(): boolean {
    return this.move !== undefined && this.move.kind !== 'other';
  }

  /** While this is true, the machine is at a moment that the user should not see. */
  get isSearching(): boolean {
    return this.shownMoment !== undefined;
  }

  get now(): number {
    return this.shownMoment ?? this.history.now;
  }

  /** Whether the machine is making new history, which is to be held to the wall clock. */
  get isLive(): boolean {
    return !this.isSearching && this.history.isLive;
  }

  get time(): number {
    return this.target.machine.time;
  }

  nextEventTime(): number | undefined {
    return this.target.machine.nextEventTime();
  }

  skipTo(time: number): void {
    if (this.isLive && this.isMoving) this.history.give({ kind: 'skipTo', time });
  }

  input(bytes: Uint8Array): void {
    this.history.give({ kind: 'input', bytes });
  }

  /**
   * Does a piece of the move. It returns `budget` only once it has added `maxInstructions` to the
   * run, `idle` only at the present, and otherwise `stopped`.
   */
  run(maxInstructions: number): RunResult {
    const { move, history } = this;
    if (!move) return 'stopped';
    history.liveLimit = history.present + maxInstructions;
    // A move that throws is over.
    this.move = undefined;
    const piece = move.motion.next();
    if (!piece.done) {
      this.move = move;
      return piece.value;
    }
    if (piece.value === 'resume') this.resume();
    else this.onHalt((this.halt = piece.value));
    return 'stopped';
  }

  /** A search first comes back to where it began. */
  pause(): void {
    const { shownMoment, halt } = this;
    if (!this.move) return;
    if (shownMoment !== undefined)
      return this.start(this.arrive(this.pausedAt(shownMoment, halt.hart)));
    this.cancel();
    this.onHalt((this.halt = this.pausedAt(this.history.now, this.busiestHart())));
  }

  resume(): void {
    if (!this.isRunningFreely) this.start(this.forwards(this.runFreely()), 'run');
  }

  step(request: StepRequest, backwards: boolean): void {
    this.start(backwards ? this.stepBackwards(request) : this.forwards(this.stepOn(request)));
  }

  continueBackwards(): void {
    this.start(this.search((now) => this.lastHit(now)));
  }

  /** A moment beyond the present means the present. */
  goTo(at: number, more: Partial<Halt> = {}): void {
    this.start(this.travel([at], more));
  }

  /** Goes to a moment by way of the present, so that observers have seen the whole of a recipe. */
  playThrough(at: number, more: Partial<Halt>): void {
    this.start(this.travel([this.history.present, at], more));
  }

  lastWrite(watched: Watched): void {
    this.start(this.search((now) => this.lastStore(now, watched)));
  }

  /**
   * Runs a query, which may take the machine anywhere in the past, and comes back. `deliver` is
   * called once: with its result, or with null if it was interrupted.
   */
  explore<Result>(query: () => Coroutine<Result>, deliver: (result: Result | null) => void): void {
    const resumes = this.isRunningFreely;
    const motion = this.roundTrip(query, deliver, resumes);
    // A generator that has not begun would skip its `finally` when it is dropped.
    motion.next();
    this.start(motion, resumes ? 'break' : 'other');
    this.shownMoment ??= this.history.now;
  }

  private start(motion: Move['motion'], kind: Move['kind'] = 'other'): void {
    this.cancel();
    this.move = { motion, kind };
  }

  private cancel(): void {
    const { move } = this;
    this.move = undefined;
    move?.motion.return(this.halt);
  }

  private pausedAt(at: number, hart: number): Halt {
    return at === this.halt.at ? this.halt : { reason: 'pause', at, hart };
  }

  /** The hart that is running, or else one that has a process. */
  private busiestHart(): number {
    const { machine } = this.target;
    const busy = machine.currentHart ?? machine.harts.find((hart) => this.target.threadOn(hart));
    return busy?.id ?? 0;
  }

  private lineShownFor(hart: number): Halt['line'] {
    const { halt } = this;
    return halt.hart === hart && halt.at === this.history.now ? halt.line : undefined;
  }

  /** Undoes what an abandoned search did. */
  private *comeBack(): Coroutine<void> {
    if (this.shownMoment !== undefined) yield* this.history.seek(this.shownMoment);
    this.shownMoment = undefined;
  }

  private *arrive(halt: Halt): Coroutine<Halt> {
    this.shownMoment = halt.at;
    yield* this.comeBack();
    return halt;
  }

  private *travel(moments: readonly number[], more: Partial<Halt>): Coroutine<Halt> {
    const { history } = this;
    this.shownMoment = undefined;
    for (const moment of moments) yield* history.seek(Math.min(moment, history.present));
    return { reason: 'moved', ...more, at: history.now, hart: more.hart ?? this.busiestHart() };
  }

  private *runFreely(): Coroutine<Halt> {
    for (;;) yield this.history.advance(Infinity);
  }

  private *stepOn(request: StepRequest): Coroutine<Halt> {
    return yield* new ForwardStep(this.tools, request, this.lineShownFor(request.hart)).run();
  }

  private stepBackwards(request: StepRequest): Coroutine<Halt> {
    return this.search(() => {
      const shown = this.lineShownFor(request.hart);
      return new BackwardStep(this.tools, this.triggers, request, shown).run();
    });
  }

  /** Runs a motion until it ends, a trigger is hit or the run is over. */
  private *forwards(motion: Coroutine<Halt>): Coroutine<Halt> {
    yield* this.comeBack();
    const { history, triggers } = this;
    const start = history.now;
    let hit: Halt | undefined;
    const unhook = this.listenFrom(start, (halt) => {
      if (!hit || halt.at < hit.at) hit = halt;
      this.target.machine.requestStop();
    });
    try {
      for (;;) {
        const piece = motion.next();
        for (const known of triggers.knownHalts)
          if (known.at > start && known.at <= Math.min(history.now, hit?.at ?? Infinity))
            hit = known;
        if (hit) break;
        if (piece.done) return piece.value;
        if (piece.value === 'poweroff')
          return { reason: 'end', at: history.now, hart: this.busiestHart() };
        yield piece.value;
      }
    } finally {
      unhook();
      motion.return(this.halt);
    }
    // A store or a trap is known only once it is under way, so it takes a step back to show it.
    return yield* this.arrive(hit);
  }

  /** Passes on all hits but that of the instruction at which the user has already stopped. */
  private listenFrom(start: number, report: (halt: Halt) => void): Unhook {
    const { machine } = this.target;
    const hart = machine.harts[this.halt.hart];
    let ownPc = machine.currentHart !== hart && this.halt.at === start ? hart.pc : undefined;
    return this.triggers.listen((halt) => {
      const isOwn = halt.hart === hart.id && halt.reason !== 'finding';
      const repeats = isOwn && (halt.at === start || hart.pc === ownPc);
      if (isOwn) ownPc = undefined;
      if (!repeats || this.stopsAtOnce) report(halt);
    });
  }

  private *search(find: (now: number) => Coroutine<Halt>): Coroutine<Halt> {
    yield* this.comeBack();
    this.shownMoment = this.history.now;
    return yield* this.arrive(yield* find(this.shownMoment));
  }

  private *lastHit(now: number): Coroutine<Halt> {
    const hit = yield* this.history.findLast<Halt>(now, {
      listen: (report) => {
        this.triggers.knownHalts.forEach(report);
        return this.triggers.listen(report);
      },
      canSkip: (from, to) => !this.triggers.mayHit(from, to),
    });
    return hit ?? { reason: 'start', at: 0, hart: 0 };
  }

  private *lastStore(now: number, watched: Watched): Coroutine<Halt> {
    const hit = yield* this.history.findLast<Halt>(now, {
      listen: (report) => this.triggers.onWrite(watched, report),
      canSkip: (from, to) => !this.triggers.mayWrite(watched, from, to),
    });
    const detail = { code: 'neverWritten', label: watched.label } as const;
    return hit ?? { ...this.pausedAt(now, this.halt.hart), reason: 'pause', detail };
  }

  private *roundTrip<Result>(
    query: () => Coroutine<Result>,
    deliver: (result: Result | null) => void,
    resumes: boolean,
  ): Coroutine<Halt | 'resume'> {
    let result: Result | null = null;
    try {
      yield 'stopped';
      const halt = this.pausedAt(this.now, this.halt.hart);
      yield* this.history.seek(halt.at);
      const found = yield* query();
      yield* this.comeBack();
      result = found;
      return resumes ? 'resume' : halt;
    } finally {
      deliver(result);
    }
  }
}
