import { HookList } from '../../hooks.ts';
import type { Coroutine, Recording, Search } from '../../kernel/past.ts';
import type { Machine, RunResult } from '../../machine.ts';
import { Hasher } from '../../plain-data.ts';
import { RAM_BASE } from '../../view.ts';
import { DebugError } from '../debug-error.ts';
import { InputLog } from '../input-log.ts';
import { applyStimulus, type LoggedStimulus, type Recipe, type Stimulus } from '../recipe.ts';
import { LiveView } from './live-view.ts';
import { MachinePages } from './machine-pages.ts';
import { type SnapshotState, type Snapshot, Snapshots } from './snapshots.ts';
import type { Transcript } from './transcript.ts';

export type { Coroutine };

export interface HistoryOptions {
  /** The machine's own disk, and the transcript that its console prints to. */
  readonly disk?: Uint8Array;
  readonly transcript: Transcript;
  /** What was loaded into RAM. The rest is zero. */
  readonly loaded: readonly { readonly address: number; readonly length: number }[];
  /** A run to repeat before the machine goes live. */
  readonly recipe?: Recipe;
  /** The `outcomeHash` in which the recipe must end. */
  readonly finalHash?: string;
  /** In milliseconds. It decides only where snapshots fall, never the run. */
  readonly stopwatch: () => number;
  readonly budgetBytes?: number;
}

const SNAPSHOT_BUDGET_BYTES = 64 * 1024 * 1024;
/** The longest replay that a step back needs, unless the guest is writing to much of its memory. */
const SNAPSHOT_INTERVAL_MS = 60;
/** A snapshot waits for this much work per changed page: about ten times the cost of packing it. */
const WORK_PER_PAGE_MS = 0.006;
/** After a snapshot did not fit, the next try waits this long. */
const RETRY_MS = 2000;
const PIECE_INSTRUCTIONS = 500_000;
/** A seek leaves a snapshot this far before its destination, as steps back often follow. */
const LEAD_IN_INSTRUCTIONS = 20_000;
/**
 * Hooks on hot code slow a replay a thousandfold, and most hits are recent. So a search first
 * leaves snapshots this far before its start, and then replays little more than it must.
 */
const SEARCH_LEAD_INS = [8_000_000, 400_000, LEAD_IN_INSTRUCTIONS];

/**
 * A machine's whole run. A moment is an instruction count, and its state is the one after all
 * that the machine was given at that count. The past cannot be changed.
 */
export class History implements Recording {
  /** Observers get this view instead of the machine. */
  readonly view: LiveView;
  readonly snapshots: Snapshots;
  /** Called when the machine has been restored, for hooks that depend on its state. */
  readonly onRestore = new HookList<[]>();
  /** The run is not taken beyond this moment for now. Replays ignore it. */
  liveLimit = Infinity;
  /** The furthest moment that observers have seen. */
  frontier = 0;
  private readonly log: InputLog;
  private readonly pages: MachinePages;
  private readonly typedAhead: Uint8Array[] = [];
  private cursor = 0;
  private closed = false;
  private verified = false;
  /** The work done since the last snapshot, and how much makes the next one due. */
  private workMs = 0;
  private dueMs = SNAPSHOT_INTERVAL_MS;

  /** The history begins at the machine's present state. */
  constructor(
    readonly machine: Machine,
    private readonly options: HistoryOptions,
  ) {
    const { disk = new Uint8Array(), loaded, recipe, budgetBytes } = options;
    this.view = new LiveView(machine);
    this.log = new InputLog(recipe?.stimuli);
    this.pages = new MachinePages(machine, disk);
    for (const { address, length } of loaded) this.pages.markBytes(address - RAM_BASE, length);
    this.pages.markBytes(machine.ram.length, disk.length);
    this.snapshots = new Snapshots(
      this.pages,
      budgetBytes ?? SNAPSHOT_BUDGET_BYTES,
      this.currentState(),
    );
    this.applyDueStimuli();
  }

  get now(): number {
    return this.machine.instructions;
  }

  /** The first moment that can be reached. */
  get start(): number {
    return this.snapshots.latestUpTo(0).at;
  }

  /** The last moment of the run so far. */
  get present(): number {
    return Math.max(this.frontier, this.options.recipe?.instructions ?? 0);
  }

  get isLive(): boolean {
    return this.now >= this.present;
  }

  /** At the present of a run that has crashed or powered off. */
  get isAtEnd(): boolean {
    return this.isLive && (this.closed || this.machine.exitCode !== undefined);
  }

  stimuli(first = 0): LoggedStimulus[] {
    return this.log.entries(first);
  }

  /**
   * A digest of what the guest can see. Unlike `stateHash` it leaves out the emulator's own
   * bookkeeping, so that a stored run outlives a change to that.
   */
  outcomeHash(): string {
    const { ram, harts, instructions, time } = this.machine;
    const hasher = new Hasher();
    hasher.add([instructions, time, this.options.transcript.position]);
    for (const hart of harts) {
      const registers = Array.from({ length: 32 }, (_, index) => hart.register(index));
      hasher.add([hart.pc, hart.privilege, ...registers]);
    }
    hasher.addWords(new Int32Array(ram.buffer, ram.byteOffset, ram.length / 4));
    hasher.addWords(this.options.disk ?? []);
    return hasher.digest();
  }

  /** Ends the run at the present. It may be called from a hook. */
  close(): void {
    this.closed = true;
    this.machine.requestStop();
  }

  /** In the past, input waits for the present, and anything else is dropped. */
  give(stimulus: Stimulus): void {
    if (this.isAtEnd) return;
    if (this.isLive) {
      this.log.record(this.machine, stimulus);
      this.cursor = this.log.length;
    } else if (stimulus.kind === 'input') this.typedAhead.push(stimulus.bytes);
  }

  /**
   * Runs one piece of the way to a moment. `idle` and `budget` come only at the present: the
   * machine needs a stimulus, or has reached `liveLimit`. `poweroff` means that the run is over.
   */
  advance(limit: number): RunResult {
    if (this.isAtEnd) return 'poweroff';
    const { machine, now, present, options } = this;
    const wasLive = this.isLive;
    const bound = now < this.frontier ? this.frontier : wasLive ? this.liveLimit : present;
    const passed = wasLive ? Infinity : (this.snapshots.firstAfter(now)?.at ?? Infinity);
    const nextStimulus = this.log.momentOf(this.cursor);
    const end = Math.min(limit, bound, passed, nextStimulus, now + PIECE_INSTRUCTIONS);

    this.view.open = now >= this.frontier;
    const started = options.stopwatch();
    const outcome = machine.run(Math.max(0, end - now));
    this.workMs += options.stopwatch() - started;
    this.frontier = Math.max(this.frontier, this.now);
    if (this.now < end && !wasLive && (outcome === 'idle' || outcome === 'poweroff'))
      throw new DebugError({ code: 'replayStandsStill', done: this.now, total: present });
    this.applyDueStimuli();

    if (this.now === passed) this.startInterval();
    else if (this.workMs >= this.dueMs) this.considerSnapshot();
    if (!wasLive || this.isAtEnd) return 'stopped';
    if (!machine.currentHart) return 'idle';
    return this.now >= this.liveLimit ? 'budget' : 'stopped';
  }

  /** Goes to a moment that is not after the present. */
  *seek(moment: number): Coroutine<void> {
    const nearest = this.snapshots.latestUpTo(moment);
    if (this.now > moment || this.now < nearest.at) this.restore(nearest);
    const leadIn = moment - LEAD_IN_INSTRUCTIONS;
    if (leadIn - this.now > 10 * LEAD_IN_INSTRUCTIONS) {
      yield* this.runTo(leadIn);
      this.takeSnapshot(this.pages.changes());
    }
    yield* this.runTo(moment);
  }

  /** Executes every instruction up to a moment, so that hooks miss none. */
  *runTo(moment: number): Coroutine<void> {
    while (this.now < moment) yield this.advance(moment);
  }

  /** Finds the last hit before `moment`, by replaying earlier and earlier intervals. */
  *findLast<Hit extends { readonly at: number }>(
    moment: number,
    search: Search<Hit>,
  ): Coroutine<Hit | undefined> {
    yield* this.addSearchSnapshots();
    let last: Hit | undefined;
    let end = moment;
    const unhook = search.listen((hit) => {
      if (hit.at < moment && hit.at >= (last?.at ?? 0)) last = hit;
    });
    try {
      // A hit may be reported before the replay reaches it, and must then not hide a later one.
      while (end > this.start && (last?.at ?? -1) < end) {
        const start = this.snapshots.latestUpTo(end - 1);
        if (!search.canSkip?.(start.at, end)) {
          this.restore(start);
          const isLastInterval = search.isTooEarly?.();
          yield* this.runTo(end);
          if (isLastInterval) break;
        }
        end = start.at;
      }
      return last;
    } finally {
      unhook();
    }
  }

  restore(snapshot: Snapshot): void {
    this.snapshots.restorePages(snapshot);
    this.machine.restoreState(snapshot.state);
    this.cursor = snapshot.cursor;
    this.options.transcript.position = snapshot.printed;
    this.startInterval();
    this.applyDueStimuli();
    this.onRestore.call();
  }

  private *addSearchSnapshots(): Coroutine<void> {
    const { now } = this;
    const nearest = this.snapshots.latestUpTo(now - 1);
    if (now - nearest.at <= 4 * LEAD_IN_INSTRUCTIONS) return;
    this.restore(nearest);
    for (const distance of SEARCH_LEAD_INS.filter((each) => now - nearest.at > 2 * each)) {
      yield* this.runTo(now - distance);
      this.takeSnapshot(this.pages.changes());
    }
    yield* this.runTo(now);
  }

  private applyDueStimuli(): void {
    while (this.log.momentOf(this.cursor) <= this.now)
      applyStimulus(this.machine, this.log.entry(this.cursor++));
    if (!this.isLive) return;
    if (!this.verified) this.verify();
    while (this.typedAhead.length > 0)
      this.give({ kind: 'input', bytes: this.typedAhead.shift() as Uint8Array });
  }

  private verify(): void {
    const { finalHash } = this.options;
    this.verified = true;
    if (finalHash === undefined) return;
    const hash = this.outcomeHash();
    if (hash !== finalHash)
      throw new DebugError({ code: 'replayDiffers', hash, wanted: finalHash });
  }

  private currentState(): SnapshotState {
    const printed = this.options.transcript.position;
    return { state: this.machine.saveState(), cursor: this.cursor, printed };
  }

  private startInterval(): void {
    this.workMs = 0;
    this.dueMs = SNAPSHOT_INTERVAL_MS;
  }

  private considerSnapshot(): void {
    const changes = this.pages.changes();
    this.dueMs = changes.length * WORK_PER_PAGE_MS;
    if (this.workMs >= this.dueMs) this.takeSnapshot(changes);
  }

  private takeSnapshot(changes: Int32Array): void {
    if (this.snapshots.take(this.currentState(), changes, this.workMs)) this.startInterval();
    else this.dueMs = this.workMs + RETRY_MS;
  }
}
