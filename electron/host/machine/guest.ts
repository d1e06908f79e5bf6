import type { RunProgress } from '../../../emulator/debug/follower.ts';
import type { Halt } from '../../../emulator/debug/halt.ts';
import type { Recipe, RunOptions } from '../../../emulator/debug/recipe.ts';
import type { Crash } from '../../../emulator/kernel/crashes.ts';
import { type BusyLock, busyLocks } from '../../../emulator/kernel/processor/lock-holders.ts';
import { type MachineMemory, TICKS_PER_SECOND } from '../../../emulator/machine.ts';
import type { AuditOptions } from '../../../emulator/rules/rule.ts';
import type { CounterMap } from '../../protocol/checks.ts';
import type { Breakpoint, DebugStatus, StopOn, Watch } from '../../protocol/debug.ts';
import type { FrameDetail, MemoryUpdate, ProcessDetail } from '../../protocol/memory.ts';
import type { Localized } from '../../protocol/language.ts';
import { currentLanguage } from '../platform/language.ts';
import { type GuestRequest, GuestRequests } from './debugger/guest-requests.ts';
import { describeStop, summariseHarts } from './debugger/stops.ts';
import { type AuditEvent, AuditFeed } from './audit-feed.ts';
import { readKernel } from './boot.ts';
import { ConsoleFeed } from './console-feed.ts';
import { Driver } from './driver.ts';
import { explainCrash } from '../explain/crashes.ts';
import { explain } from '../explain/emulator.ts';
import { MemoryFeed } from './memory-feed.ts';
import { RecordedMachine } from './recorded-machine.ts';
import { messages } from './messages.ts';

const SCAN_INTERVAL_MS = 100;
const STATUS_INTERVAL_MS = 250;

/** A run that has already happened, and the moment of it to show. */
export interface Replay {
  readonly recipe: Recipe;
  /** The `outcomeHash` in which it must end, if that is known. */
  readonly finalHash?: string;
  readonly at: number;
  readonly hart?: number;
  /** Why that moment matters. */
  readonly reason?: Localized;
  /** Whether the auditor follows every store, as it does in a check. */
  readonly thorough?: boolean;
  readonly sanitize?: boolean;
}

export interface GuestImage {
  readonly kernel: Uint8Array;
  /** In shared memory, so that the guest's files outlive its thread. */
  readonly disk: Uint8Array;
  /** The ELF file of each user program, by name. */
  readonly programs: Readonly<Record<string, Uint8Array>>;
  readonly sources?: ReadonlyMap<string, string>;
  readonly options: RunOptions;
  readonly audit?: Omit<AuditOptions, 'programIn'>;
  readonly triggers: TriggerSettings;
  /** With one, the guest stays paused until `replay` is called. */
  readonly replay?: Replay;
}

export interface TriggerSettings {
  readonly breakpoints: readonly Breakpoint[];
  readonly stopOn: StopOn;
}

type GuestState = 'running' | 'paused' | 'crashed' | 'stopped';

export type GuestEvent =
  | AuditEvent
  | { kind: 'output'; data: Uint8Array }
  | { kind: 'memory'; update: MemoryUpdate }
  | { kind: 'status'; state: GuestState; crash: Crash | null; status: DebugStatus }
  /** Where the breakpoints that came with the image stop. */
  | { kind: 'placed'; lines: (number | null)[] };

export interface GuestListener {
  onEvent(event: GuestEvent): void;
}

/** One boot of the window's machine. It lives on a worker thread, which calls its methods. */
export class Guest {
  private readonly run: RecordedMachine;
  private readonly driver: Driver;
  private readonly console: ConsoleFeed;
  private readonly memory: MemoryFeed;
  private readonly audit: AuditFeed;
  private readonly requests: GuestRequests;
  private watching = false;
  private isInvestigating = false;
  private scanTimer: NodeJS.Timeout | undefined;
  /** The halt last sent to the window, or the time of the last status sent during a move. */
  private lastReported: Halt | number | undefined;
  private lastStatus: DebugStatus | undefined;

  constructor(
    image: GuestImage,
    private readonly emit: (event: GuestEvent) => void,
    memory?: MachineMemory,
  ) {
    const { kernel, disk, programs, sources, options, replay } = image;
    const recording = { programs, sources, recipe: replay?.recipe, finalHash: replay?.finalHash };
    const elf = readKernel(kernel, messages.theKernel);
    const run = (this.run = new RecordedMachine(elf, { ...options, disk, memory }, recording));
    this.console = new ConsoleFeed(run.transcript, (data) => emit({ kind: 'output', data }));
    this.memory = new MemoryFeed(run);
    this.audit = new AuditFeed(run, { ...image.audit, thorough: replay?.thorough }, emit);
    this.driver = new Driver(run, {
      onNewHistory: (workMs) => {
        this.memory.considerSample(workMs);
        this.audit.considerPoll(workMs);
        if (run.debug.isRunningFreely) this.investigate();
      },
      onProgress: () => this.showProgress(),
      onHalt: (halt, jumped) => {
        this.showHalt(halt, jumped);
        // Whoever waits for this halt goes first.
        setImmediate(() => this.driver.isMoving || this.investigate());
      },
    });
    this.requests = new GuestRequests(run, this.driver, () => this.status());
    emit({ kind: 'placed', lines: this.setTriggers(image.triggers) });
    if (!replay) this.resume();
  }

  resume(): void {
    void this.driver.start('run', () => this.run.debug.resume());
    this.sendStatus();
  }

  pause(): void {
    this.driver.pause();
  }

  /** Permanent: neither the machine nor its disk changes after this. */
  end(): void {
    this.watching = false;
    clearTimeout(this.scanTimer);
    this.driver.end();
  }

  async replay({ at, hart, reason }: Pick<Replay, 'at' | 'hart' | 'reason'>): Promise<DebugStatus> {
    const { debug } = this.run;
    const detail = reason && (() => reason[currentLanguage()]);
    await this.driver.start('jump', () => debug.playThrough(at, { hart, detail }));
    return this.status();
  }

  /** The run so far, and the moment that the user is at. Null if a move gets in the way. */
  record(): Promise<Required<Omit<Replay, 'reason' | 'thorough' | 'sanitize'>> | null> {
    const { run } = this;
    return this.driver.explore('record', function* () {
      const { now: at, halt } = run.debug;
      yield* run.history.seek(run.history.present);
      return { recipe: run.recipe(), finalHash: run.history.outcomeHash(), at, hart: halt.hart };
    });
  }

  input(data: Uint8Array): void {
    this.driver.input(data);
  }

  shown(byteCount: number): void {
    this.console.shown(byteCount);
    this.driver.hold(this.console.isCongested);
  }

  async watchMemory(on: boolean): Promise<void> {
    this.watching = on;
    this.memory.restart();
    if (on) await this.driver.whenStable(() => this.sendMemory(false));
  }

  describeFrame(frame: number): Promise<FrameDetail | null> {
    return this.driver.whenStable(() => {
      const detail = this.run.inspector.describeFrame(frame);
      return detail && { ...detail, use: detail.use && explain(detail.use) };
    });
  }

  describeProcess(pid: number): Promise<ProcessDetail | null> {
    return this.driver.whenStable(() => this.run.inspector.describeProcess(pid));
  }

  busyLocks(): Promise<BusyLock[]> {
    return this.driver.whenStable(() => busyLocks(this.run.model));
  }

  /** For a `Follower` that knows the first so many stimuli. */
  progressSince(first: number): RunProgress {
    const { history } = this.run;
    return { first, stimuli: history.stimuli(first), present: history.present };
  }

  auditState(): ReturnType<AuditFeed['state']> {
    return this.audit.state();
  }

  counterMap(): Promise<CounterMap | null> {
    return this.driver.whenStable(() => this.run.model.counters.map());
  }

  /** Returns the line at which each breakpoint stops. */
  setTriggers({ breakpoints, stopOn }: TriggerSettings): (number | null)[] {
    const { triggers } = this.run.debug;
    triggers.setStopOn(stopOn);
    return triggers.setBreakpoints(breakpoints);
  }

  watches(): Watch[] {
    return this.requests.listWatches();
  }

  debug(request: GuestRequest): Promise<unknown> {
    return this.requests.answer(request);
  }

  /** During a query the machine is at another moment, so the previous status is returned. */
  status(): DebugStatus {
    const { debug, history, target } = this.run;
    if (debug.isSearching && !this.driver.isJumping && this.lastStatus) return this.lastStatus;
    const clock = {
      now: debug.now,
      present: history.present,
      seconds: debug.time / TICKS_PER_SECOND,
    };
    if (this.driver.isMoving) {
      const moving = debug.isSearching ? 'searching' : history.isLive ? 'running' : 'replaying';
      return (this.lastStatus = { ...clock, moving, stop: null, harts: [] });
    }
    const crash = history.isAtEnd && this.run.crash ? explainCrash(this.run.crash) : null;
    const stop = describeStop(target, debug.halt, crash);
    const harts = summariseHarts(target, debug.halt);
    return (this.lastStatus = { ...clock, moving: null, stop, harts });
  }

  /** Traces new findings back through the past. If a move interrupts that, the next halt resumes it. */
  private investigate(): void {
    if (!this.audit.needsPast || this.isInvestigating) return;
    this.isInvestigating = true;
    void this.driver
      .explore('investigate', () => this.audit.investigate())
      .finally(() => (this.isInvestigating = false));
  }

  private state(): GuestState {
    if (this.driver.isMoving) return 'running';
    if (!this.run.history.isAtEnd) return 'paused';
    const { crash } = this.run;
    return crash && !('unsupported' in crash.facts.end) ? 'crashed' : 'stopped';
  }

  private sendStatus(): void {
    const state = this.state();
    this.lastReported = state === 'running' ? performance.now() : this.run.debug.halt;
    const crash = state === 'crashed' || state === 'stopped' ? (this.run.crash ?? null) : null;
    this.emit({ kind: 'status', state, crash, status: this.status() });
  }

  private showProgress(): void {
    const { lastReported } = this;
    if (typeof lastReported !== 'number' || performance.now() - lastReported > STATUS_INTERVAL_MS)
      this.sendStatus();
    if (this.run.debug.isSearching) return;
    this.sendOutput(this.driver.isJumping);
    if (!this.watching) return;
    this.scanTimer ??= setTimeout(() => {
      this.scanTimer = undefined;
      if (!this.run.debug.isSearching) this.sendMemory(this.driver.isJumping);
    }, SCAN_INTERVAL_MS);
  }

  private showHalt(halt: Halt, jumped: boolean): void {
    // A query ends where it began.
    if (halt === this.lastReported) return;
    this.sendOutput(jumped);
    if (this.watching) this.sendMemory(jumped);
    else this.memory.scan();
    this.sendStatus();
  }

  private sendOutput(jumped: boolean): void {
    this.console.update(jumped);
    this.driver.hold(this.console.isCongested);
  }

  private sendMemory(jumped: boolean): void {
    clearTimeout(this.scanTimer);
    this.scanTimer = undefined;
    if (this.watching) this.emit({ kind: 'memory', update: this.memory.update(jumped) });
  }
}
