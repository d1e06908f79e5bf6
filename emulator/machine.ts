import { Bus } from './bus.ts';
import { Clock } from './clock.ts';
import { readCsr } from './cpu/csrs.ts';
import { Hart, type HartState } from './cpu/hart.ts';
import { Interpreter } from './cpu/interpreter.ts';
import { Mmu } from './cpu/mmu.ts';
import { writeRegister } from './cpu/numbered-registers.ts';
import { Slot } from './cpu/slots.ts';
import { DebuggerHooks } from './debugger-hooks.ts';
import { Board, type BoardState } from './devices/board.ts';
import { FIRMWARE_INFO, ROM_BASE } from './devices/boot-rom.ts';
import { deviceTree, deviceTreeAddress } from './devices/device-tree.ts';
import { hex } from './hex.ts';
import { Hooks } from './hooks.ts';
import { Translator, type Statistics } from './jit/translator.ts';
import { Ram } from './memory/ram.ts';
import { WriteLog } from './memory/write-log.ts';
import { requireInteger, settingsFrom, type MachineOptions, type Settings } from './options.ts';
import { copyOf, Hasher } from './plain-data.ts';
import { IdleProbe, type ProbeState } from './scheduling/idle-probe.ts';
import { PollWatch } from './scheduling/poll-watch.ts';
import { Scheduler, type SchedulerState } from './scheduling/scheduler.ts';
import { Signal, Signals } from './signals.ts';
import {
  type AccessWatch,
  RAM_BASE,
  type HartView,
  type MachineView,
  type Store,
  type Trap,
  type Unhook,
  type WrittenFrames,
} from './view.ts';

export type { MachineMemory } from './memory/machine-memory.ts';
export { prepareMemory, type MachineOptions } from './options.ts';
export { TICKS_PER_SECOND } from './clock.ts';

/**
 * - `budget`: the machine ran exactly the instructions asked for.
 * - `idle`: every hart waits in `wfi` or is parked. No time has been skipped yet.
 * - `stopped`: a hook called `requestStop`.
 * - `poweroff`: the guest used the test finisher; see `exitCode`.
 */
export type RunResult = 'budget' | 'idle' | 'stopped' | 'poweroff';

/** A machine's state apart from options, RAM and disk. Renaming a key in it changes `stateHash`. */
export interface MachineState {
  started: boolean;
  instructions: number;
  skipped: number;
  resetAt: number;
  harts: HartState[];
  board: BoardState;
  scheduler: SchedulerState;
  probe: ProbeState;
}

/** A part of what is in RAM when the machine starts. What follows `bytes` in it is zero. */
interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly length: number;
}

const [A0, A1, A2] = [10, 11, 12];

/** QEMU's `virt` board. A run is a function of the options, what was loaded, and the input. */
export class Machine implements MachineView {
  readonly ram: Uint8Array;
  readonly debuggerHooks = new DebuggerHooks(() => this.translator?.clearSpaces());
  private readonly settings: Settings;
  private readonly memory: Ram;
  private readonly clock: Clock;
  private readonly cores: readonly Hart[];
  private readonly signals = new Signals();
  private readonly hooks: Hooks;
  private readonly board: Board;
  private readonly probe: IdleProbe;
  private readonly scheduler: Scheduler;
  private readonly writeLog: WriteLog;
  private readonly interpreter: Interpreter;
  private readonly translator: Translator | undefined;
  private readonly segments: Segment[] = [];
  private started = false;
  private running = false;
  /** No engine is at work then, so compiled code can be dropped. */
  private isRebooting = false;

  constructor(options: MachineOptions) {
    const settings = (this.settings = settingsFrom(options));
    const ram = (this.memory = new Ram(settings.ramBytes, settings.memory.take()));
    this.ram = ram.bytes;
    this.clock = new Clock(settings.instructionsPerTick);
    this.cores = Array.from(
      { length: settings.harts },
      (_, id) => new Hart(id, settings.behaviour, ram.memory.buffer, this.clock, readCsr),
    );
    this.hooks = new Hooks(ram, this.debuggerHooks);
    this.board = new Board(settings, ram, this.cores, this.clock);
    this.probe = new IdleProbe(ram, this.signals);
    const polls = new PollWatch(this.hooks, this.signals);
    this.scheduler = new Scheduler(
      settings,
      this.cores,
      this.clock,
      this.probe,
      this.signals,
      polls,
    );
    this.writeLog = new WriteLog(ram);
    const mmu = new Mmu(ram);
    const bus = new Bus(ram, this.board.devices, this.hooks, this.signals);
    this.interpreter = new Interpreter(ram, mmu, bus, this.hooks, this.signals);
    if (settings.engine === 'translator')
      this.translator = new Translator(
        settings,
        ram,
        mmu,
        this.hooks,
        this.interpreter,
        this.probe,
        this.signals,
      );
    settings.memory.clearSpaces = () => this.translator?.clearSpaces();
  }

  get harts(): readonly HartView[] {
    return this.cores;
  }

  /** A trap counts as one instruction, so each count names one state. */
  get instructions(): number {
    return this.clock.instructions;
  }

  /** In ticks of 100 ns. It is `mtime`, until the guest reboots. */
  get time(): number {
    return this.clock.time;
  }

  /** The host's time as the real-time clock has it, in milliseconds since 1970. */
  get date(): number {
    return this.board.rtc.date;
  }

  /** What was loaded before the start, and the device tree. A reboot loads it again. */
  get image(): readonly Segment[] {
    return this.segments;
  }

  /** Set once the guest has powered off. */
  get exitCode(): number | undefined {
    return this.board.finisher.state.exitCode;
  }

  /** Bytes of input that the guest has not read yet. */
  get pendingInput(): number {
    return this.board.uart.state.input.length;
  }

  /** The hart that takes the next step, unless all are idle. */
  get currentHart(): HartView | undefined {
    return this.scheduler.current;
  }

  /** The translator's counters, if it is the engine. */
  get statistics(): Statistics | undefined {
    return this.translator?.statistics;
  }

  /** `waiting` is in `wfi`; `parked` is in a loop that was proved to have no effect. */
  activity(hart: number): 'running' | 'waiting' | 'parked' {
    requireInteger('hart', hart, 0, this.cores.length - 1);
    if (this.scheduler.isParked(hart)) return 'parked';
    return this.cores[hart].waiting ? 'waiting' : 'running';
  }

  /** Before the start, `length` may cover zeros after the bytes, which a reboot must clear. */
  load(physicalAddress: number, bytes: Uint8Array, length = bytes.length): void {
    this.requirePaused('load');
    if (
      !Number.isInteger(physicalAddress) ||
      !this.memory.contains(physicalAddress, Math.max(length, bytes.length))
    )
      throw new RangeError(
        `Cannot load ${bytes.length} bytes at ${hex(physicalAddress)}: ${this.describeRam()}.`,
      );
    if (this.started) this.scheduler.invalidateProofs();
    else
      this.segments.push({
        address: physicalAddress,
        bytes,
        length: Math.max(length, bytes.length),
      });
    this.memory.writeBytes(physicalAddress - RAM_BASE, bytes);
    if (this.started) this.settle(0);
  }

  /** For a debugger. `cpu/numbered-registers.ts` has the numbers. */
  writeRegister(hart: number, register: number, value: bigint): void {
    this.requirePaused('writeRegister');
    requireInteger('hart', hart, 0, this.cores.length - 1);
    const core = this.cores[hart];
    const { pc } = core;
    this.scheduler.invalidateProofs();
    writeRegister(core, register, value);
    if (core.pc !== pc) this.interpreter.forgetReportedHooks();
    this.settle(Signal.external);
  }

  /**
   * Every hart begins at `entry` in M mode, with its id in `a0` and the device tree in `a1`, as
   * after QEMU's reset vector. There is no firmware: a start there traps at once, and says so.
   */
  start(entry: number | 'firmware'): void {
    if (this.started) throw new Error('The machine has already been started.');
    if (entry !== 'firmware' && (!this.memory.contains(entry, 2) || entry % 2 !== 0))
      throw new RangeError(
        `Cannot start at ${hex(entry)}: it must be even, and ${this.describeRam()}.`,
      );
    this.board.rom.entry = entry === 'firmware' ? ROM_BASE : entry;
    if (this.settings.behaviour > 1) this.loadDeviceTree();
    this.placeHarts();
    this.started = true;
    this.settle(Signal.external);
  }

  run(maxInstructions: number): RunResult {
    this.requirePaused('run');
    if (!this.started) throw new Error('The machine cannot run before start().');
    if (!(maxInstructions >= 0))
      throw new RangeError(`Cannot run ${maxInstructions} instructions.`);
    this.running = true;
    try {
      return this.runUntil(this.clock.instructions + Math.floor(maxInstructions));
    } finally {
      this.running = false;
    }
  }

  /** From a hook: `run` returns at the next instruction boundary. The run itself is unchanged. */
  requestStop(): void {
    if (this.running) this.signals.raise(Signal.stop);
  }

  /**
   * Ends the running hart's turn at the next instruction boundary, and gives the next one to
   * `hart` unless it waits in `wfi`. Unlike everything else an observer can do, it changes the run.
   */
  switchHart(hart?: number): void {
    if (hart !== undefined) requireInteger('hart', hart, 0, this.cores.length - 1);
    this.scheduler.state.requested = hart ?? -1;
    if (this.running) this.signals.raise(Signal.endTurn);
    else if (this.started) this.settle(Signal.endTurn);
  }

  /** When a timer expires or a byte of input arrives, if either ever will. */
  nextEventTime(): number | undefined {
    return this.board.nextEvent === Infinity ? undefined : this.board.nextEvent;
  }

  /**
   * Lets time pass without work, up to the next event at most. Like `input`, it is part of what
   * decides a run, whether or not the harts are idle.
   */
  skipTo(time: number): void {
    this.requirePaused('skipTo');
    if (Number.isNaN(time)) throw new RangeError('Cannot skip to a time that is not a number.');
    const target = Math.min(Math.floor(time), this.board.nextEvent);
    if (!this.started || target > this.clock.horizon) return;
    this.clock.skipTo(target);
    this.settle(0);
  }

  /** Queues console input. From a hook, it arrives at the next instruction boundary. */
  input(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    this.board.uart.enqueue(bytes);
    if (this.running) this.signals.raise(Signal.external);
    else if (this.started) this.settle(Signal.external);
  }

  /** Corrects the real-time clock, which stands still while the machine is paused. */
  setDate(date: number): void {
    this.requirePaused('setDate');
    requireInteger('date', date, 0, Number.MAX_SAFE_INTEGER);
    this.board.rtc.date = date;
    this.board.update();
    if (this.started) this.settle(0);
  }

  onTrap(hook: (hart: HartView, trap: Trap) => void): Unhook {
    return this.hooks.trap.add(hook);
  }

  onTrapReturn(hook: (hart: HartView) => void): Unhook {
    return this.hooks.trapReturn.add(hook);
  }

  onExecute(address: number, hook: (hart: HartView) => void): Unhook {
    return this.hooks.onExecute(address, hook);
  }

  onStore(address: number, length: number, hook: (hart: HartView, store: Store) => void): Unhook {
    return this.hooks.onStore(address, length, hook);
  }

  onReset(hook: () => void): Unhook {
    return this.hooks.reset.add(hook);
  }

  watchAccesses(watch: AccessWatch): Unhook {
    if (!this.isRebooting) this.requirePaused('watchAccesses');
    if (this.hooks.access) throw new Error('The accesses of this machine are already watched.');
    const set = (access?: AccessWatch): void => {
      this.hooks.access = access;
      this.translator?.dropKernelCode();
    };
    set(watch);
    return () => void (this.hooks.access === watch && set());
  }

  /** Called before the guest writes `data` to a range of `disk`, which lies within one drive. */
  onDiskWrite(hook: (offset: number, length: number, data: Uint8Array) => void): Unhook {
    return this.board.beforeDiskWrite.add(hook);
  }

  trackWrittenFrames(): WrittenFrames {
    return this.writeLog.newReader();
  }

  saveState(): MachineState {
    this.requirePaused('saveState');
    return {
      started: this.started,
      instructions: this.clock.instructions,
      skipped: this.clock.skipped,
      resetAt: this.clock.resetAt,
      harts: this.cores.map((hart) => hart.save()),
      board: this.board.save(),
      scheduler: copyOf(this.scheduler.state),
      probe: this.probe.save(),
    };
  }

  /** Returns to a saved state. Put back RAM, with `load`, and the disk before calling this. */
  restoreState(state: MachineState): void {
    this.requirePaused('restoreState');
    if (state.harts.length !== this.cores.length)
      throw new RangeError(
        `The state has ${state.harts.length} harts, but the machine has ${this.cores.length}.`,
      );
    this.started = state.started;
    this.clock.instructions = state.instructions;
    this.clock.skipped = state.skipped;
    this.clock.resetAt = state.resetAt;
    this.cores.forEach((hart, id) => hart.restore(state.harts[id]));
    this.board.restore(state.board);
    this.scheduler.restore(state.scheduler);
    this.probe.restore(state.probe);
    this.interpreter.forgetReportedHooks();
  }

  /** A digest of the state, RAM and the disk. */
  stateHash(): string {
    const hasher = new Hasher();
    hasher.add(this.saveState());
    hasher.addWords(this.memory.words);
    hasher.add(this.settings.disk);
    return hasher.digest();
  }

  private runUntil(end: number): RunResult {
    const { clock, scheduler, board } = this;
    for (let signals = 0; ;) {
      if (this.exitCode !== undefined) return 'poweroff';
      if (signals & Signal.stop) return 'stopped';
      const hart = scheduler.current;
      if (!hart) return 'idle';
      if (clock.instructions >= end) return 'budget';
      if (this.debuggerHooks.stopsBefore?.(hart)) return 'stopped';
      const limit = Math.min(end, scheduler.deadline, clock.instructionsAt(board.nextEvent));
      (this.translator ?? this.interpreter).run(hart, limit);
      signals = this.signals.take();
      if (board.finisher.state.wantsReset) signals |= this.reboot();
      else this.settle(signals);
    }
  }

  /** RAM that is too small or too full to hold a tree gets none, and `a1` is then 0. */
  private loadDeviceTree(): void {
    const { harts, ramBytes } = this.settings;
    const tree = deviceTree(this.board, harts, ramBytes);
    const start = deviceTreeAddress(ramBytes, tree.length);
    const isTaken = this.segments.some(
      ({ address, length }) => address < start + tree.length && start < address + length,
    );
    if (start <= RAM_BASE || isTaken) return;
    this.load(start, tree);
    this.board.rom.deviceTree = start;
  }

  private placeHarts(): void {
    const { entry, deviceTree } = this.board.rom;
    for (const { slots, id } of this.cores) {
      slots[Slot.pc] = BigInt(entry);
      slots[A0] = BigInt(id);
      slots[A1] = BigInt(deviceTree);
      slots[A2] = deviceTree === 0 ? 0n : BigInt(FIRMWARE_INFO);
    }
  }

  /** As on QEMU, the rest of RAM and the disks keep what they hold. Returns the hooks' signals. */
  private reboot(): number {
    this.scheduler.reset();
    for (const { address, bytes, length } of this.segments) {
      this.memory.writeBytes(address - RAM_BASE, new Uint8Array(length));
      this.memory.writeBytes(address - RAM_BASE, bytes);
    }
    for (const hart of this.cores) hart.reset();
    this.placeHarts();
    this.clock.resetAt = this.clock.time;
    this.board.reset();
    this.settle(0);
    this.isRebooting = true;
    this.hooks.reset.call();
    this.isRebooting = false;
    const signals = this.signals.take();
    if (signals !== 0) this.settle(signals);
    return signals;
  }

  /** Updates devices and scheduler between two instructions, so a pause finds nothing half done. */
  private settle(signals: number): void {
    if (signals & Signal.external || this.clock.time >= this.board.nextEvent) this.board.update();
    this.scheduler.settle(signals);
  }

  private requirePaused(method: string): void {
    if (this.running)
      throw new Error(`${method}() cannot be called from a hook: use requestStop() first.`);
  }

  private describeRam(): string {
    return `RAM runs from ${hex(RAM_BASE)} to ${hex(RAM_BASE + this.memory.size)}`;
  }
}
