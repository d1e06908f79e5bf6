import type { HartView, Trap, Unhook } from '../../view.ts';
import { backtrace, stackFrame, threadOf } from '../backtrace.ts';
import { CrashWatch } from '../crash-watch.ts';
import type { ElfFile } from '../elf.ts';
import type { Crash } from '../types.ts';
import { Activity, type KernelEntry } from './activity.ts';
import { Allowance, Cost } from './allowance.ts';
import { AuditedKernel, type AuditedMachine } from './audited-kernel.ts';
import { counterAddress, CounterSearch } from './counters.ts';
import type { StoreRecord } from './deeds.ts';
import type {
  Blame,
  CounterLayout,
  CounterMap,
  Discovery,
  Finding,
  FlagDiscovery,
  ForkReport,
  Limit,
  Operation,
} from './findings.ts';
import { ForkWatch } from './fork-watch.ts';
import { Locks } from './locks.ts';
import { PageWatch, type UnansweredFault } from './page-watch.ts';
import { Reporter } from './reporter.ts';
import { Sweeper } from './sweeper.ts';
import { Tracer } from './tracer.ts';

export interface AuditorOptions {
  /** These three are called from inside hooks. */
  readonly onFinding?: (finding: Finding) => void;
  readonly onDiscovery?: (discovery: Discovery) => void;
  readonly onFork?: (report: ForkReport) => void;
  /** Follow every store, whatever it costs. Otherwise the auditor keeps to a share of the time. */
  readonly thorough?: boolean;
  /** What an earlier auditor found in the same kernel, for one that joins a run under way. */
  readonly discovery?: Discovery;
}

/** After so many forks that show no counters, it stops looking. */
const MAX_SEARCHES = 4;
/** Enough to follow a boot, or a program that shares some hundred pages, without a gap. */
const SAVINGS = 12_000_000;
const SAVED_SWEEPS = 2;
const UNEVENTFUL = new Set<Operation>(['read', 'fstat']);

/** Watches an xv6 kernel for mistakes in its copy-on-write. It never changes a run. */
export class Auditor {
  readonly kernel: AuditedKernel;
  discovery: Discovery;
  private readonly reporter: Reporter;
  private readonly activity: Activity;
  private readonly locks: Locks;
  private readonly tracer: Tracer;
  private readonly pages: PageWatch;
  private readonly forks: ForkWatch;
  private readonly sweeper: Sweeper;
  private readonly crashes: CrashWatch;
  private readonly allowances: Record<'tracing' | 'looking' | 'sweeping', Allowance>;
  private readonly unhooks: Unhook[] = [];
  private searches = 0;
  private changed = true;
  private sweepWanted = false;

  constructor(
    machine: AuditedMachine,
    elf: ElfFile,
    private readonly options: AuditorOptions = {},
  ) {
    const kernel = (this.kernel = new AuditedKernel(machine, elf));
    const { tracing, looking } = (this.allowances = {
      tracing: new Allowance(machine, options.thorough ? Infinity : SAVINGS),
      looking: new Allowance(machine, options.thorough ? Infinity : SAVINGS),
      sweeping: new Allowance(machine, SAVED_SWEEPS * Cost.frame * kernel.memory.frameCount),
    });
    const reporter = (this.reporter = new Reporter(kernel, (each) => options.onFinding?.(each)));
    const activity = (this.activity = new Activity(kernel, {
      onBegin: (episode, hart, trap) => this.onBegin(episode, hart, trap),
      onChildFirst: (fork, pid) => this.forks.finish(fork, pid),
      onPause: (idle) => this.onPause(idle),
    }));
    this.locks = new Locks(kernel);
    const tracer = (this.tracer = new Tracer(kernel, activity, this.locks, reporter, tracing));
    tracer.onCountingSite = (deed) => this.onCountingSite(deed);
    this.pages = new PageWatch(kernel, activity, tracer, reporter, looking);
    this.forks = new ForkWatch(kernel, activity, tracer, this.pages, reporter, looking, {
      searchForCounters: () => this.searchForCounters(),
      onCounters: (layout) => this.onCounters(layout),
      onFlag: (flag) => this.onFlag(flag),
      onFork: options.onFork,
    });
    this.sweeper = new Sweeper(kernel, activity, tracer, reporter);
    this.crashes = new CrashWatch(machine, kernel.debug, kernel.memory, (c) => this.onCrash(c));

    const pending = { state: 'pending' } as const;
    this.discovery = {
      flag: pending,
      counters: pending,
      ...options.discovery,
      limits: this.limits(),
    };
    this.pages.noteFlag(this.discovery.flag);
    if (this.counters) tracer.watchCounters(this.counters);
    if (!kernel.processes) return;
    this.unhooks.push(
      machine.onTrap((hart, trap) => activity.onTrap(hart, trap)),
      machine.onTrapReturn((hart) => activity.onReturn(hart)),
    );
    this.sweepIfDue();
  }

  get findings(): readonly Finding[] {
    return this.reporter.findings;
  }

  /** The frames that the allocator manages, from the first up to the second. */
  get managedFrames(): readonly [first: number, end: number] {
    return this.sweeper.managed;
  }

  /** For a run that has gone wrong: the first copy-on-write fault that its process did not survive. */
  get unansweredFault(): UnansweredFault | undefined {
    return this.pages.firstUnanswered;
  }

  /** Call between slices of a run. A kernel that is stuck takes no traps, so no hook can tell. */
  poll(): void {
    this.crashes.poll();
    const deadlock = this.locks.findDeadlock();
    if (deadlock) {
      const tasks = deadlock.harts.flatMap(({ id }) => this.activity.taskOn(id) ?? []);
      // The hart that is only serving an interrupt is seldom the one at fault.
      const places = deadlock.harts.map((hart) => this.whereIs(hart));
      const place =
        places.find(({ operation }) => operation && operation !== 'interrupt') ?? places[0];
      const facts = { kind: 'deadlock', locks: deadlock.locks } as const;
      this.reporter.report(facts, this.reporter.about(null, null, tasks), place);
    }
    this.sweepIfDue();
  }

  /** Judges all of memory now, and says true, or else at the next settled state. */
  sweep(): boolean {
    this.sweepWanted = true;
    this.sweepIfDue();
    return !this.sweepWanted;
  }

  /** What a hart is in the middle of. */
  whereIs(hart: HartView): Blame {
    const { debug, memory } = this.kernel;
    const frames = backtrace(debug, memory, threadOf(hart, memory)).map(stackFrame);
    const operation = this.activity.taskOn(hart.id)?.episode?.operation ?? null;
    return this.reporter.blamer.blameTrace(frames, operation, hart.id);
  }

  /** Why the process whose `struct proc` is at an address is in the kernel. */
  operationOf(process: number): Operation | undefined {
    return this.activity.operationAt(process);
  }

  /** Where in physical memory a frame's counter is. */
  counterAddress(frame: number): { address: number; size: number } | null {
    const layout = this.counters;
    const [first, end] = this.sweeper.managed;
    if (!layout || !(frame >= first && frame < end)) return null;
    return { address: counterAddress(layout, frame), size: layout.size };
  }

  /** The kernel's counters against the truth, from memory as it is now. */
  counterMap(): CounterMap | null {
    return this.counters ? this.sweeper.counterMap(this.counters) : null;
  }

  /** Removes its hooks from the machine. */
  dispose(): void {
    for (const unhook of this.unhooks.splice(0)) unhook();
    this.activity.dispose();
    this.tracer.stop();
    this.crashes.dispose();
  }

  private get counters(): CounterLayout | undefined {
    const { counters } = this.discovery;
    return counters.state === 'found' ? counters.layout : undefined;
  }

  private limits(): Limit[] {
    if (!this.kernel.processes) return ['no-processes'];
    const limits: Limit[] = this.sweeper.free ? [] : ['no-free-list'];
    return this.locks.areKnown ? limits : [...limits, 'no-locks'];
  }

  private discover(news: Partial<Discovery>): void {
    const discovery = { ...this.discovery, ...news };
    if (JSON.stringify(discovery) === JSON.stringify(this.discovery)) return;
    this.discovery = discovery;
    this.options.onDiscovery?.(discovery);
  }

  private onBegin(episode: KernelEntry, hart: HartView, trap: Trap): void {
    const { operation, task } = episode;
    this.pages.begin(episode, hart, trap);
    if (UNEVENTFUL.has(operation) && !episode.mayCopy) return;
    this.changed = true;
    this.tracer.begin(episode);
    if (operation === 'fork') this.forks.begin(episode);
    // A call may sleep through a sweep, and change memory afterwards.
    if (operation !== 'fault') episode.endings.push(() => (this.changed = true));
    if (operation !== 'exec') return;
    const former = this.activity.rootOf(task);
    episode.endings.push((returned) => {
      const root = this.activity.rootOf(task);
      if (!returned || root === former) return;
      this.forks.noteProgram(task);
      this.tracer.watchTree(root);
    });
  }

  private onPause(idle: boolean): void {
    if (idle) for (const allowance of Object.values(this.allowances)) allowance.rest();
    this.sweepIfDue();
  }

  private sweepIfDue(): void {
    if (!this.changed && !this.sweepWanted) return;
    const { sweeping } = this.allowances;
    const cost = Cost.frame * this.kernel.memory.frameCount;
    const due = this.sweepWanted || sweeping.has(cost);
    if (!due || this.unhooks.length === 0 || !this.activity.isSettled()) return;
    if (!this.sweepWanted) sweeping.spend(cost);
    this.sweeper.sweep(this.counters);
    this.changed = this.sweepWanted = false;
    if (this.sweeper.sweeps === 1) this.discover({ limits: this.limits() });
    this.tracer.startIfAffordable(this.sweeper.free?.listOf);
  }

  private searchForCounters(): CounterSearch | undefined {
    if (this.counters || this.searches++ >= MAX_SEARCHES) return undefined;
    return new CounterSearch(this.kernel, this.sweeper.managed[0]);
  }

  private onCounters(layout: CounterLayout | null): void {
    if (this.counters) return;
    this.discover({ counters: layout ? { state: 'found', layout } : { state: 'absent' } });
    if (!layout) return;
    this.tracer.watchCounters(layout);
    // The fork that showed them went unwatched, and its child is about to call exec.
    this.sweepWanted = true;
  }

  private onFlag(flag: FlagDiscovery): void {
    if (this.discovery.flag.state === 'found') return;
    this.discover({ flag });
    this.pages.noteFlag(flag);
  }

  private onCountingSite(deed: StoreRecord): void {
    const { counters } = this.discovery;
    if (counters.state !== 'found') return;
    const unnamedLock = counters.unnamedLock ?? this.locks.unnamedLock(deed.hart);
    this.discover({ counters: { ...counters, unnamedLock } });
    const stray = this.strayCounter(counters.layout);
    if (!stray || this.findings.some(({ kind }) => kind === 'counters-overflow')) return;
    const subject = this.reporter.about(stray.frame, null, []);
    this.reporter.reportDeed({ kind: 'counters-overflow', address: stray.address }, subject, deed);
  }

  /** A frame whose counter lies in free memory, or outside the variable that holds the others. */
  private strayCounter(layout: CounterLayout): { frame: number; address: number } | undefined {
    const { elf, memory } = this.kernel;
    const { free, managed } = this.sweeper;
    const [first, last] = [managed[0], managed[1] - 1];
    const home = elf.symbolAt(counterAddress(layout, (first + last) >> 1));
    for (const frame of free ? [last, first] : []) {
      const address = counterAddress(layout, frame);
      const outside = home?.size && (address < home.address || address >= home.address + home.size);
      if (outside || free?.listOf[memory.frameOf(address)]) return { frame, address };
    }
    return undefined;
  }

  private onCrash({ message, cause, facts, hart, backtrace: frames }: Crash): void {
    const task = this.activity.taskOn(hart);
    const episode = task?.episode;
    const fault = episode?.fault ?? null;
    this.reporter.report(
      {
        kind: 'panic',
        message,
        cause,
        facts,
        fault,
        outOfMemory: this.activity.started && this.kernel.isOutOfMemory,
      },
      this.reporter.about(null, null, task ? [task] : []),
      this.reporter.blamer.blameTrace(frames, episode?.operation ?? null, hart),
    );
  }
}
