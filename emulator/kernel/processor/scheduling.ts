import { A0 } from '../../inspect/code-scan.ts';
import { type HartView, type Store, type Trap, type Unhook, unhookAll } from '../../view.ts';
import type { Field } from '../layout.ts';
import type { Threads } from '../threads.ts';
import type { Traps } from '../traps.ts';
import type { Variables } from '../variables.ts';
import { KernelEvent, Watcher } from '../watcher.ts';
import type { GuestTime, Instant } from './guest-time.ts';
import { type ProcessState, ScheduledProcess, stateNamed } from './scheduled-process.ts';

/** `preempted` is by the timer, and `interrupted` by a device. `yielded` is outside any interrupt. */
type SwitchReason = 'preempted' | 'interrupted' | 'yielded' | 'slept' | 'exited';

/** One `swtch`. A side is null where it is the hart's scheduler. */
export interface ContextSwitch {
  readonly at: Instant;
  readonly hart: number;
  readonly from: ScheduledProcess | null;
  readonly to: ScheduledProcess | null;
  /** Why `from` gave up the hart. */
  readonly reason: SwitchReason | null;
}

/** What was not recognised. With any of the first three, there are no events at all. */
export type SchedulingLimit =
  | { code: 'noProcesses' | 'noStates' | 'noContextSwitch' }
  /** Processes are not in one array, so each is first seen only after its `fork`. */
  | { code: 'noProcessTable' }
  /** Sleepers have no `chan`. */
  | { code: 'noChannels' }
  /** A process in one of these states counts as asleep on the state's name. */
  | { code: 'unknownStates'; names: string[] };

type Interruption = 'preempted' | 'interrupted' | null;

interface Needs {
  traps: Traps;
  threads: Threads;
  variables: Variables;
  time: GuestTime;
}

/** Kernels from before Sstc get each tick as a software interrupt. */
const TIMER_INTERRUPTS = [1, 5];

/**
 * Follows each process through its states, whatever the scheduler's policy is. Who runs comes from
 * `swtch`, and the other states from the stores to a process's `state` and `pid`.
 */
export class Scheduling extends Watcher<Needs> {
  /** A process has entered `process.state`, at `process.since`. `before` is null for a new one. */
  readonly changed = new KernelEvent<
    [process: ScheduledProcess, before: ProcessState | null, hart: HartView]
  >(this);
  /** Comes after the changes of state that it brings. */
  readonly switched = new KernelEvent<[change: ContextSwitch, hart: HartView]>(this);
  /** A process has a new name, as after `exec`. */
  readonly renamed = new KernelEvent<[process: ScheduledProcess]>(this);
  /** A timer interrupt has come to a hart, with the process that it runs. */
  readonly ticked = new KernelEvent<[hart: HartView, process: ScheduledProcess | null]>(this);

  /** These three are by the address of the `struct proc`. */
  private readonly alive = new Map<number, ScheduledProcess>();
  private readonly watches = new Map<number, Unhook>();
  private readonly savedInterruptions = new Map<number, Interruption>();
  /** These two are by hart. */
  private running: (ScheduledProcess | null)[] = [];
  private interruptions: Interruption[] = [];
  private readonly mayBeRenamed = new Set<ScheduledProcess>();
  private readonly forking = new Set<ScheduledProcess | null>();
  private readonly meanings = new Map<string, ProcessState | undefined>();
  private readonly globalNames = new Map<number, string>();
  private contextOffset = 0;

  /** Whether there will be any events. */
  get isKnown(): boolean {
    return this.obstacle === undefined;
  }

  get limits(): SchedulingLimit[] {
    const { obstacle } = this;
    if (obstacle) return [{ code: obstacle }];
    const limits: SchedulingLimit[] = [];
    if (!this.hasTable) limits.push({ code: 'noProcessTable' });
    if (!this.kernel.layout.processes?.channel) limits.push({ code: 'noChannels' });
    const names = [...this.meanings].flatMap(([name, meaning]) => (meaning ? [] : [name]));
    return names.length > 0 ? [...limits, { code: 'unknownStates', names }] : limits;
  }

  /** Those that are not yet reaped, while this part is held. */
  get processes(): ScheduledProcess[] {
    return [...this.alive.values()];
  }

  processOn(hart: number): ScheduledProcess | null {
    return this.running[hart] ?? null;
  }

  /** Whether a hart is in an interrupt handler, and so does not act for its process. */
  isInInterrupt(hart: number): boolean {
    return Boolean(this.interruptions[hart]);
  }

  protected override onReset(): void {
    this.forget();
    this.watchSlots();
  }

  protected start(): Unhook[] {
    if (!this.isKnown) return [];
    const { elf, traps, threads, time, machine, processes } = this.kernel;
    this.contextOffset = this.kernel.layout.processes?.context?.offsets[0] ?? 0;
    this.watchSlots();
    for (const { address } of processes.read()) this.adopt(address, machine.harts[0]);
    for (const hart of machine.harts) {
      const process = this.alive.get(threads.processOn(hart));
      if (process && process.state !== 'reaped') this.run(process, hart, time.now);
    }
    return [
      this.kernel.onCode(elf.symbol('swtch')?.address, (hart) => this.onSwitch(hart)),
      traps.fromUser.listen((hart, reason, trap) => {
        if (reason === 'fork') this.forking.add(this.processOn(hart.id));
        this.onTrap(hart, trap);
      }),
      traps.fromKernel.listen((hart, trap) => this.onTrap(hart, trap)),
      traps.toKernel.listen((hart) => (this.interruptions[hart.id] = null)),
      traps.toUser.listen((hart) => this.onUserReturn(hart)),
      () => this.forget(),
    ];
  }

  private get obstacle(): 'noProcesses' | 'noStates' | 'noContextSwitch' | undefined {
    const { seesProcesses, layout, elf } = this.kernel;
    if (!seesProcesses) return 'noProcesses';
    const type = layout.processes?.state?.type;
    const states = type?.kind === 'enum' ? [...type.names.values()].map(stateNamed) : [];
    if (!states.includes('ready')) return 'noStates';
    return elf.symbol('swtch') && layout.processes?.context ? undefined : 'noContextSwitch';
  }

  private get hasTable(): boolean {
    const { processes, layout } = this.kernel;
    return processes.addresses() === layout.processes?.slots;
  }

  private forget(): void {
    unhookAll([...this.watches.values()])();
    for (const each of [this.alive, this.watches, this.savedInterruptions]) each.clear();
    this.mayBeRenamed.clear();
    this.forking.clear();
    [this.running, this.interruptions] = [[], []];
  }

  private watchSlots(): void {
    for (const slot of this.kernel.layout.processes?.slots ?? []) this.watch(slot);
  }

  private watch(address: number): void {
    const { machine, memory, layout } = this.kernel;
    if (!layout.processes || this.watches.has(address)) return;
    const on = (
      field: Field | undefined,
      hook: (hart: HartView, value: number) => void,
    ): Unhook => {
      if (!field) return () => undefined;
      const [start, size] = [address + field.offsets[0], field.type.size];
      return machine.onStore(start, size, (hart, store) =>
        hook(hart, size > 8 ? 0 : afterStore(memory.unsigned(start, size), start, size, store)),
      );
    };
    const { pid, state, name } = layout.processes;
    const hooks = [
      on(pid, (hart, value) => this.onPid(address, value | 0, hart)),
      on(state, (hart, value) => this.onState(address, value, hart)),
      on(name, () => {
        const process = this.alive.get(address);
        if (process) this.mayBeRenamed.add(process);
      }),
    ];
    this.watches.set(address, unhookAll(hooks));
  }

  private onPid(address: number, pid: number, hart: HartView): void {
    const old = this.alive.get(address);
    if (old?.pid === pid) return;
    if (old) this.reap(old, hart);
    if (pid > 0 && this.hasTable) this.add(address, pid, true, hart);
  }

  /** A process keeps its hart until `swtch`, whatever its `state` says before that. */
  private onState(address: number, value: number, hart: HartView): void {
    const process = this.alive.get(address);
    if (!process || process.state === 'running') return;
    const type = this.kernel.layout.processes?.state?.type;
    const name = (type?.kind === 'enum' ? type.names.get(value) : undefined) ?? String(value);
    const state = this.meaningOf(name);
    if (state === 'reaped') this.reap(process, hart);
    else if (state !== 'running') this.settle(process, name, hart, this.kernel.time.now);
  }

  private onSwitch(hart: HartView): void {
    const { processes, time } = this.kernel;
    const next = Number(hart.register(A0 + 1)) - this.contextOffset;
    const from = this.processOn(hart.id);
    const to =
      this.alive.get(next) ?? (next === processes.current(hart.id) ? this.adopt(next, hart) : null);
    if (!from && !to) return;
    const at = time.now;
    let reason: SwitchReason | null = null;
    this.running[hart.id] = null;
    if (from) {
      const interruption = this.interruptions[hart.id] ?? null;
      this.savedInterruptions.set(from.address, interruption);
      this.settle(from, processes.stateAt(from.address), hart, at);
      reason = from.state === 'asleep' ? 'slept' : (interruption ?? 'yielded');
      if (from.state === 'exited' || from.state === 'reaped') reason = 'exited';
    }
    this.interruptions[hart.id] = (to && this.savedInterruptions.get(to.address)) ?? null;
    if (to) this.run(to, hart, at);
    this.switched.emit({ at, hart: hart.id, from, to, reason }, hart);
  }

  private onTrap(hart: HartView, { interrupt, cause }: Trap): void {
    const isTimer = interrupt && TIMER_INTERRUPTS.includes(cause);
    this.interruptions[hart.id] = isTimer ? 'preempted' : interrupt ? 'interrupted' : null;
    if (isTimer) this.ticked.emit(hart, this.processOn(hart.id));
  }

  private onUserReturn(hart: HartView): void {
    const process = this.processOn(hart.id);
    this.interruptions[hart.id] = null;
    if (process) this.readName(process);
    if (!this.forking.delete(process) || this.hasTable) return;
    for (const { address } of this.kernel.processes.read())
      if (!this.alive.has(address)) this.adopt(address, hart);
  }

  private add(address: number, pid: number, isWhole: boolean, hart: HartView): ScheduledProcess {
    const process = new ScheduledProcess(address, pid, this.kernel.time.now, isWhole);
    if (isWhole) process.parentPid = this.processOn(hart.id)?.pid ?? null;
    this.alive.set(address, process);
    this.savedInterruptions.delete(address);
    this.mayBeRenamed.add(process);
    this.changed.emit(process, null, hart);
    return process;
  }

  /** For a process whose creation was not seen. */
  private adopt(address: number, hart: HartView): ScheduledProcess {
    const { processes } = this.kernel;
    this.watch(address);
    const process = this.add(address, processes.pidAt(address), false, hart);
    process.parentPid = processes.pidAt(processes.parentAt(address)) || null;
    const name = processes.stateAt(address);
    if (this.meaningOf(name) !== 'reaped') this.settle(process, name, hart, process.since);
    return process;
  }

  private run(process: ScheduledProcess, hart: HartView, now: Instant): void {
    this.running[hart.id] = process;
    process.hart = hart.id;
    this.enter(process, 'running', hart, now);
  }

  /** Gives a process that is on no hart the state that the kernel has named. */
  private settle(process: ScheduledProcess, name: string, hart: HartView, now: Instant): void {
    const { processes } = this.kernel;
    const meaning = this.meaningOf(name);
    if (meaning === 'reaped') return this.reap(process, hart);
    const state = meaning === 'running' ? 'ready' : (meaning ?? 'asleep');
    if (state === process.state) return;
    if (state === 'asleep') {
      process.channel = meaning ? processes.channelAt(process.address) : 0;
      process.sleepsOn = process.channel ? this.channelName(process.channel) : name;
    }
    this.enter(process, state, hart, now);
  }

  private reap(process: ScheduledProcess, hart: HartView): void {
    const { address } = process;
    this.alive.delete(address);
    this.mayBeRenamed.delete(process);
    if (!this.kernel.layout.processes?.slots.includes(address)) {
      this.watches.get(address)?.();
      this.watches.delete(address);
    }
    if (process.state !== 'reaped') this.enter(process, 'reaped', hart, this.kernel.time.now);
  }

  private enter(process: ScheduledProcess, state: ProcessState, hart: HartView, at: Instant): void {
    const before = process.state;
    if (before === 'reaped') return;
    this.readName(process);
    process.enter(state, at);
    if (state !== 'asleep') [process.channel, process.sleepsOn] = [0, ''];
    this.changed.emit(process, before, hart);
  }

  private readName(process: ScheduledProcess): void {
    if (!this.mayBeRenamed.delete(process)) return;
    const { name } = this.kernel.processes.refAt(process.address);
    if (!name || name === process.name) return;
    process.name = name;
    this.renamed.emit(process);
  }

  /** Only the names of the kernel's variables are kept, since a page may be used for something else. */
  private channelName(channel: number): string {
    const { variables, memory } = this.kernel;
    const name = this.globalNames.get(channel) ?? variables.targetName(channel);
    if (memory.contains(channel) && variables.isGlobal(channel))
      this.globalNames.set(channel, name);
    return name;
  }

  private meaningOf(name: string): ProcessState | undefined {
    if (!this.meanings.has(name)) this.meanings.set(name, stateNamed(name));
    return this.meanings.get(name);
  }
}

/** The value that a field will have, after a store that may cover more or less than all of it. */
function afterStore(old: number, start: number, size: number, store: Store): number {
  if (store.address === start && store.size === size) return Number(store.value);
  const shift = BigInt(8 * (store.address - start));
  const mask = ((1n << BigInt(8 * store.size)) - 1n) << shift;
  return Number(BigInt.asUintN(8 * size, (BigInt(old) & ~mask) | (store.value << shift)));
}
