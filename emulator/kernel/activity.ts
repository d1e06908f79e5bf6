import { Pte, USER } from '../cpu/architecture.ts';
import { MAXVA, NO_FRAME, pageOf } from '../inspect/guest-memory.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import { FRAME_BYTES, type HartView, type Trap, type Unhook } from '../view.ts';
import { MARK_BITS } from './cow-marks.ts';
import {
  type InheritedState,
  NOTHING_INHERITED,
  resized,
  UNKNOWN_INHERITED,
  withoutOrdinary,
} from './inherited-state.ts';
import { KernelEntry, type Operation, operationOf, type Process } from './kernel-entry.ts';
import { argument, intArgument, outputBuffers, systemCallNamed } from './system-calls.ts';
import type { TrapReason, Traps } from './traps.ts';
import { KernelEvent, Watcher } from './watcher.ts';

/** Operations that leave the page table half-changed while the process sleeps. */
const RESHAPING = new Set<Operation>(['fork', 'exec', 'sbrk', 'fault']);
/** Operations that may have given up a frame while the page table still maps it. */
const RELEASING = new Set<Operation>(['exec', 'sbrk', 'fault', 'exit', 'added']);
const NOT_RUNNING = new Set(['SLEEPING', 'RUNNABLE', 'ZOMBIE', 'UNUSED']);
const DEVICE_INTERRUPT = 9;
const TRAPFRAME_A7 = 168;
/** Far more children than can be waiting for their first turn. */
const MAX_NEW_CHILDREN = 4096;
const MAX_BUFFER_BYTES = 64 * FRAME_BYTES;

/** Follows each process into and out of the kernel. It is silent if processes cannot be read. */
export class Activity extends Watcher<{ traps: Traps }> {
  /** A process enters the kernel, other than for an `interrupt` or a plain `call`. */
  readonly entered = new KernelEvent<[entry: KernelEntry, hart: HartView, trap: Trap]>(this);
  /** A fork's child has reached user mode before its parent. */
  readonly childRanFirst = new KernelEvent<[fork: KernelEntry, childPid: number]>(this);
  /** A hart has returned to user mode, or was interrupted with no process. `idle`: so are all. */
  readonly paused = new KernelEvent<[idle: boolean]>(this);
  /** Whether any process has reached user mode. */
  hasBooted = false;
  /** By the address of the `struct proc`. */
  private readonly known = new Map<number, Process>();
  /** By pid, for children that have not run yet. */
  private readonly newChildren = new Map<number, InheritedState>();
  private readonly lastOnHart: (Process | undefined)[] = [];

  processOn(hart: number): Process | undefined {
    // Every trap comes here twice, so it usually avoids the map.
    const { processes } = this.kernel;
    const address = processes.current(hart);
    const pid = processes.pidAt(address);
    let process = this.lastOnHart[hart];
    if (process?.address !== address || process.pid !== pid)
      process = this.lastOnHart[hart] = this.known.get(address);
    return process?.pid === pid ? process : undefined;
  }

  entryOn(hart: number): KernelEntry | null {
    return this.processOn(hart)?.entry ?? null;
  }

  inheritedBy({ address, pid }: Pick<Process, 'address' | 'pid'>): InheritedState {
    const process = this.known.get(address);
    if (process?.pid === pid) return process.inherited;
    return this.newChildren.get(pid) ?? UNKNOWN_INHERITED;
  }

  /** Why the process whose `struct proc` is at an address is in the kernel. */
  operationAt(address: number): Operation | undefined {
    return this.known.get(address)?.entry?.operation;
  }

  rootOf({ address }: Process): number {
    return this.kernel.processes.rootAt(address);
  }

  /** Calls `listener` if an `exec` that is just beginning returns into a new program. */
  onExec(entry: KernelEntry, listener: (hart: HartView) => void): void {
    const before = this.rootOf(entry.process);
    entry.onEnd((hart) => {
      if (hart && this.rootOf(entry.process) !== before) listener(hart);
    });
  }

  /** Calls `hook` as the kernel's `exit` is entered, which a killed process does with no call. */
  onExit(hook: (hart: HartView) => void): Unhook {
    const { elf } = this.kernel;
    return this.kernel.onCode((elf.symbol('kexit') ?? elf.symbol('exit'))?.address, hook);
  }

  /** Makes a child that has not run yet count as a sharer. */
  addChild(address: number, pid: number): void {
    const inherited = this.newChildren.get(pid);
    this.newChildren.delete(pid);
    if (inherited && this.known.get(address)?.pid !== pid) this.add(address, pid, inherited);
  }

  /** Settled means that no process is halfway through changing memory, so invariants must hold. */
  isSettled(): boolean {
    if (!this.hasBooted || this.kernel.machine.harts.some((hart) => this.isBusy(hart)))
      return false;
    for (const process of this.known.values()) {
      const { entry } = process;
      if (!entry) continue;
      if (!this.isAlive(process)) entry.end(null);
      else if (entry.interrupts > 0 || RESHAPING.has(entry.operation)) return false;
    }
    return true;
  }

  /**
   * The processes of other address spaces that map `frame` at an address and surely own a share of
   * it. A fork keeps every page at its address, so no other address need be tried.
   */
  sharersOf(frame: number, virtualAddress: number, self: Process | undefined): Process[] {
    const own = self ? this.rootOf(self) : NO_FRAME;
    return [...this.known.values()].filter((process) => {
      const root = this.rootOf(process);
      if (root === own || mappedFrame(this.kernel.memory.mapping(root, virtualAddress)) !== frame)
        return false;
      const { entry } = process;
      return this.isAlive(process) && !(entry && (entry.mayCopy || RELEASING.has(entry.operation)));
    });
  }

  protected override onReset(): void {
    for (const { entry } of this.known.values()) entry?.end(null);
    this.known.clear();
    this.newChildren.clear();
    this.lastOnHart.length = 0;
    this.hasBooted = false;
  }

  protected start(): Unhook[] {
    const { traps, seesProcesses } = this.kernel;
    if (!seesProcesses) return [];
    this.addExisting();
    return [
      traps.fromUser.listen((hart, reason, trap) => this.onUserTrap(hart, reason, trap)),
      traps.toUser.listen((hart) => this.onUserReturn(hart)),
      traps.fromKernel.listen((hart, trap) => this.onKernelTrap(hart, trap)),
      traps.toKernel.listen((hart) => {
        const entry = this.entryOn(hart.id);
        if (entry?.interrupts) entry.interrupts--;
      }),
      () => this.known.forEach(({ entry }) => entry?.end(null)),
    ];
  }

  private onUserTrap(hart: HartView, reason: TrapReason, trap: Trap): void {
    const process = this.processOn(hart.id) ?? this.addRunning(hart);
    if (!process) return;
    const operation = operationOf(reason);
    if (operation === 'call' || operation === 'interrupt') {
      const entry = (process.entry = process.plainEntry ??= new KernelEntry(process, operation));
      entry.operation = operation;
      entry.interrupts = 0;
      return;
    }
    const entry = (process.entry = new KernelEntry(process, operation));
    entry.startedAt = this.kernel.machine.instructions;
    if (operation === 'added') this.noteAddedCall(entry, hart);
    if (operation === 'sbrk') this.noteResize(entry, intArgument(hart, 0));
    if (operation === 'fork' && process.inherited.usedAddedCall) this.recheckReadOnly(process);
    if (operation === 'exec') this.onExec(entry, () => this.noteProgram(process));
    entry.buffers = outputBuffers(hart, reason);
    for (const [start, length] of entry.buffers) this.noteBuffer(entry, start, length);
    this.entered.emit(entry, hart, trap);
  }

  private onUserReturn(hart: HartView): void {
    this.hasBooted = true;
    const entry = (this.processOn(hart.id) ?? this.addRunning(hart))?.entry;
    if (entry?.operation === 'fork') {
      const pid = intArgument(hart, 0);
      if (pid < 0) entry.operation = 'failed-fork';
      else this.newChildren.set(pid, entry.process.inherited);
      if (this.newChildren.size > MAX_NEW_CHILDREN) this.newChildren.clear();
    }
    entry?.end(hart);
    this.paused.emit(false);
  }

  private onKernelTrap(hart: HartView, { cause }: Trap): void {
    const entry = this.entryOn(hart.id);
    if (entry) entry.interrupts++;
    if (!this.hasBooted || this.isBusy(hart)) return;
    const isIdle = (each: HartView): boolean => each.privilege !== USER && !this.isBusy(each);
    this.paused.emit(cause !== DEVICE_INTERRUPT && this.kernel.machine.harts.every(isIdle));
  }

  private noteProgram(process: Process): void {
    const readOnly = new Set<number>();
    let end = 0;
    for (const [start, mappings] of this.kernel.leavesOf(this.rootOf(process))) {
      mappings.forEach((mapping, index) => {
        if (mapping !== 0) end = Math.max(end, start + (index + 1) * FRAME_BYTES);
        if ((mapping & (Pte.U | Pte.W | MARK_BITS)) === Pte.U)
          readOnly.add(start + index * FRAME_BYTES);
      });
    }
    process.inherited = { readOnly, usedAddedCall: false, ordinary: [[0, end]] };
  }

  private noteResize(entry: KernelEntry, change: number): void {
    const { process } = entry;
    entry.onEnd((hart) => {
      const before = hart ? Number(argument(hart, 0)) : MAXVA;
      if (before < MAXVA) process.inherited = resized(process.inherited, before, before + change);
    });
  }

  /** A call that is given the start of a page, and perhaps a length, may change what that memory is. */
  private noteAddedCall(entry: KernelEntry, hart: HartView): void {
    const { process } = entry;
    if (!process.inherited.usedAddedCall)
      process.inherited = { ...process.inherited, usedAddedCall: true };
    for (let index = 0; index < 3; index++) {
      const start = Number(argument(hart, index));
      if (start === 0 || start >= MAXVA || start % FRAME_BYTES !== 0) continue;
      // A small length may be a number of pages.
      const length = Math.max(1, intArgument(hart, index + 1));
      const bytes = length < FRAME_BYTES ? length * FRAME_BYTES : length;
      process.inherited = withoutOrdinary(process.inherited, [start, start + bytes]);
    }
  }

  /** An added system call may have made a read-only page writable on purpose. */
  private recheckReadOnly(process: Process): void {
    const root = this.rootOf(process);
    const still = [...process.inherited.readOnly].filter(
      (page) => !(this.kernel.memory.mapping(root, page) & Pte.W),
    );
    process.inherited = { ...process.inherited, readOnly: new Set(still) };
  }

  private noteBuffer(entry: KernelEntry, start: number, length: number): void {
    const root = this.rootOf(entry.process);
    const end = Math.min(start + length, pageOf(start) + MAX_BUFFER_BYTES, MAXVA);
    for (let page = pageOf(start); page < end; page += FRAME_BYTES) {
      const mapping = this.kernel.memory.mapping(root, page);
      if ((mapping & (Pte.U | Pte.W)) === Pte.U && mappedFrame(mapping) !== NO_FRAME)
        entry.protectedPages.push(page);
    }
    entry.mayCopy ||= entry.protectedPages.length > 0 || end < start + length;
  }

  /** A zombie's parent may be freeing it, and some kernels leave the pid in an emptied slot. */
  private isAlive({ address, pid }: Process): boolean {
    const { processes } = this.kernel;
    const state = processes.stateAt(address);
    return processes.pidAt(address) === pid && state !== 'ZOMBIE' && state !== 'UNUSED';
  }

  /** Some schedulers leave their last process in `cpu->proc`, so its state is read too. */
  private isBusy(hart: HartView): boolean {
    const { processes } = this.kernel;
    const address = hart.privilege === USER ? 0 : processes.current(hart.id);
    return address !== 0 && !NOT_RUNNING.has(processes.stateAt(address));
  }

  private add(address: number, pid: number, inherited: InheritedState): Process {
    this.known.get(address)?.entry?.end(null);
    const process = { address, pid, entry: null, inherited };
    this.known.set(address, process);
    return process;
  }

  private addRunning(hart: HartView): Process | undefined {
    const { processes } = this.kernel;
    const address = processes.current(hart.id);
    if (!address) return undefined;
    const pid = processes.pidAt(address);
    const inherited = this.newChildren.get(pid);
    this.newChildren.delete(pid);
    const parent = this.known.get(processes.parentAt(address));
    const fork = !inherited && parent?.entry?.operation === 'fork' ? parent.entry : undefined;
    // A process that no fork made is the first, or else a thread.
    const otherwise = pid > 1 ? UNKNOWN_INHERITED : NOTHING_INHERITED;
    const process = this.add(address, pid, inherited ?? fork?.process.inherited ?? otherwise);
    if (fork) this.childRanFirst.emit(fork, pid);
    return process;
  }

  /** For a kernel that is already running. Only a sleeper is known to have stopped by choice. */
  private addExisting(): void {
    const { processes, memory } = this.kernel;
    this.known.clear();
    this.lastOnHart.length = 0;
    for (const { address, pid, name, state, trapframe } of processes.read()) {
      const process = this.add(address, pid, UNKNOWN_INHERITED);
      // These two share nothing on purpose.
      if (name === 'init' || name === 'sh') process.inherited = NOTHING_INHERITED;
      const call = systemCallNamed(memory.unsigned(trapframe + TRAPFRAME_A7));
      process.entry = new KernelEntry(process, operationOf(call));
      process.entry.interrupts = state === 'SLEEPING' ? 0 : 1;
      process.entry.mayCopy = true;
      this.hasBooted = true;
    }
  }
}
