/** What each process is doing in the kernel, and so whether its memory can be judged. */

import { Cause, MACHINE, USER } from '../../cpu/architecture.ts';
import { type HartView, RAM_BASE, type Trap } from '../../view.ts';
import { A0 } from '../code-scan.ts';
import { NO_FRAME } from '../guest-memory.ts';
import { mappedFrame } from '../page-tables.ts';
import type { AuditedKernel } from './audited-kernel.ts';
import type { Fault, Operation } from './findings.ts';

export interface Task {
  /** Of its `struct proc`. */
  readonly address: number;
  readonly pid: number;
  episode: KernelEntry | null;
  heritage: InheritedState;
  /** Stands for each of its visits that nobody looks into, which are most. */
  routine?: KernelEntry;
  /** The address of its latest page fault. */
  lastFault?: number;
}

/** What a process gets from `exec` and passes on through `fork`. */
export interface InheritedState {
  /** The pages that its program may never write. */
  readonly readOnly: ReadonlySet<number>;
  /** It made a system call that xv6 lacks, which may have shared memory on purpose. */
  readonly extended: boolean;
}

/** One visit of a process to the kernel, from its trap to its return. */
export interface KernelEntry {
  readonly task: Task;
  operation: Operation;
  /** How many interrupts it is in the middle of. While any, it was stopped at no chosen point. */
  interrupts: number;
  /** The kernel may be about to give it a copy of a page. */
  mayCopy: boolean;
  fault?: Fault;
  /** Called when it ends, with the hart if the process returned to user mode. */
  readonly endings: ((hart: HartView | null) => void)[];
}

export interface ActivityListener {
  /** Not for an `interrupt` or a plain `call`. */
  onBegin(episode: KernelEntry, hart: HartView, trap: Trap): void;
  /** A fork's child has reached user mode before its parent. */
  onChildFirst(fork: KernelEntry, childPid: number): void;
  /** A hart has returned to user mode, or has been interrupted with no process to run. */
  onPause(idle: boolean): void;
}

export const A7 = 17;
/** These numbers are the same in every era of xv6. */
const OPERATIONS: readonly (Operation | undefined)[] = Object.assign(
  new Array<Operation>(22).fill('call'),
  { 1: 'fork', 2: 'exit', 3: 'wait', 4: 'pipe', 5: 'read', 7: 'exec', 8: 'fstat', 12: 'sbrk' },
);
/** Unfinished even while they sleep. */
const RESHAPING = new Set<Operation>(['fork', 'exec', 'sbrk', 'fault']);
/** These may have given up a frame while their page table still names it. */
const RELEASING = new Set<Operation>(['exec', 'sbrk', 'fault', 'exit', 'added']);
const OFF_HART = new Set(['SLEEPING', 'RUNNABLE', 'ZOMBIE', 'UNUSED']);
const DEVICE = 9;
const TRAPFRAME_A7 = 168;
const NO_HERITAGE: InheritedState = { readOnly: new Set(), extended: false };
const UNKNOWN_HERITAGE: InheritedState = { readOnly: new Set(), extended: true };
/** Far more children than can be waiting for their first turn. */
const MAX_HEIRS = 4096;

export class Activity {
  /** Whether any process has reached user mode. Until then the kernel is booting. */
  started = false;
  private readonly tasks = new Map<number, Task>();
  /** By pid, for children that have not run yet. */
  private readonly heirs = new Map<number, InheritedState>();
  private readonly inMachineMode: boolean[] = [];
  private readonly lastTasks: (Task | undefined)[];
  /** Where in `memory.words` each hart's pointer to its process is. RAM ends below 4 GB. */
  private readonly currentWords: Int32Array;
  private readonly pidOffset: number;

  constructor(
    private readonly kernel: AuditedKernel,
    private readonly listener: ActivityListener,
  ) {
    const layout = kernel.layout.processes;
    this.lastTasks = kernel.machine.harts.map(() => undefined);
    this.currentWords = Int32Array.from(layout?.current ?? [], (at) => (at - RAM_BASE) / 4);
    this.pidOffset = layout?.pid.offsets[0] ?? 0;
    this.adoptExisting();
  }

  /** The process that a hart runs. */
  taskOn(hart: number): Task | undefined {
    // Every trap comes here twice, so it reads two words and as a rule nothing else.
    const { words } = this.kernel.memory;
    const address = words[this.currentWords[hart]];
    let task = this.lastTasks[hart];
    if (task?.address !== address || words[this.pidWord(address)] !== task.pid)
      task = this.lastTasks[hart] = this.tasks.get(address);
    return task && words[this.pidWord(address)] === task.pid ? task : undefined;
  }

  heritageAt(address: number, pid: number): InheritedState {
    const task = this.tasks.get(address);
    return task?.pid === pid ? task.heritage : (this.heirs.get(pid) ?? UNKNOWN_HERITAGE);
  }

  operationAt(address: number): Operation | undefined {
    return this.tasks.get(address)?.episode?.operation;
  }

  rootOf(task: Task): number {
    return this.kernel.processes?.rootAt(task.address) ?? NO_FRAME;
  }

  /** Makes a child that has not run yet count as a sharer. */
  welcome(address: number, pid: number): void {
    const heritage = this.heirs.get(pid);
    if (!heritage) return;
    this.heirs.delete(pid);
    const former = this.tasks.get(address);
    if (former?.pid === pid) return;
    if (former) this.end(former, null);
    this.tasks.set(address, { address, pid, episode: null, heritage });
  }

  onTrap(hart: HartView, trap: Trap): void {
    if (trap.to === MACHINE) {
      this.inMachineMode[hart.id] = true;
    } else if (hart.privilege !== USER) {
      const task = this.taskOn(hart.id);
      if (task?.episode) task.episode.interrupts++;
      if (this.started && !this.isBusy(hart)) this.listener.onPause(this.isIdleTick(trap));
    } else {
      const task = this.taskOn(hart.id) ?? this.add(hart);
      if (!task) return;
      const operation = operationOf(hart, trap);
      if (operation === 'added' && !task.heritage.extended)
        task.heritage = { ...task.heritage, extended: true };
      const isRoutine = operation === 'call' || operation === 'interrupt';
      const episode = (task.episode = (isRoutine && task.routine) || newEpisode(task, operation));
      if (!isRoutine) return this.listener.onBegin(episode, hart, trap);
      task.routine = episode;
      episode.operation = operation;
      episode.interrupts = 0;
    }
  }

  onReturn(hart: HartView): void {
    if (this.inMachineMode[hart.id]) {
      this.inMachineMode[hart.id] = false;
      return;
    }
    if (hart.privilege !== USER) {
      const episode = this.taskOn(hart.id)?.episode;
      if (episode?.interrupts) episode.interrupts--;
      return;
    }
    this.started = true;
    const task = this.taskOn(hart.id) ?? this.add(hart);
    if (task?.episode?.operation === 'fork') this.afterFork(task.episode, hart);
    if (task) this.end(task, hart);
    this.listener.onPause(false);
  }

  /** No process is half way through changing memory, so every invariant must hold. */
  isSettled(): boolean {
    if (!this.started || this.kernel.machine.harts.some((hart) => this.isBusy(hart))) return false;
    for (const task of this.tasks.values()) {
      const { episode } = task;
      if (!episode) continue;
      if (!this.isAlive(task) || this.hasEnded(task)) this.end(task, null);
      else if (episode.interrupts > 0 || RESHAPING.has(episode.operation)) return false;
    }
    return true;
  }

  /**
   * The processes of other address spaces that map `frame` at an address and surely own a share of
   * it. A fork keeps every page at its address, so no other address need be tried.
   */
  sharersOf(frame: number, virtualAddress: number, self: Task | undefined): Task[] {
    const own = self ? this.rootOf(self) : NO_FRAME;
    const sharers: Task[] = [];
    for (const task of this.tasks.values()) {
      const root = this.rootOf(task);
      if (root === own || mappedFrame(this.kernel.mappingOf(root, virtualAddress)) !== frame)
        continue;
      if (this.isAlive(task) && this.holdsItsPages(task)) sharers.push(task);
    }
    return sharers;
  }

  dispose(): void {
    for (const task of this.tasks.values()) this.end(task, null);
  }

  private holdsItsPages(task: Task): boolean {
    // A zombie's parent may be freeing it at this moment.
    if (this.hasEnded(task)) return false;
    return !task.episode || !(task.episode.mayCopy || RELEASING.has(task.episode.operation));
  }

  private pidWord(process: number): number {
    return (process - RAM_BASE + this.pidOffset) >>> 2;
  }

  private isIdleTick({ cause }: Trap): boolean {
    const { harts } = this.kernel.machine;
    return cause !== DEVICE && harts.every((hart) => hart.privilege !== USER && !this.isBusy(hart));
  }

  private isAlive({ address, pid }: Task): boolean {
    return this.kernel.processes?.pidAt(address) === pid;
  }

  /** Some kernels leave the pid in a slot that they have emptied. */
  private hasEnded({ address }: Task): boolean {
    const state = this.kernel.stateAt(address);
    return state === 'ZOMBIE' || state === 'UNUSED';
  }

  /** Some schedulers leave their last process in `cpu->proc`, so its state is asked too. */
  private isBusy(hart: HartView): boolean {
    if (hart.privilege === USER) return false;
    const address = this.kernel.processes?.current(hart.id) ?? 0;
    return address !== 0 && !OFF_HART.has(this.kernel.stateAt(address));
  }

  private end(task: Task, hart: HartView | null): void {
    const { episode } = task;
    task.episode = null;
    if (episode?.endings.length) for (const ending of episode.endings) ending(hart);
  }

  private afterFork(episode: KernelEntry, hart: HartView): void {
    const pid = Number(BigInt.asIntN(32, hart.register(A0)));
    if (pid < 0) episode.operation = 'failed-fork';
    else this.heirs.set(pid, episode.task.heritage);
    if (this.heirs.size > MAX_HEIRS) this.heirs.clear();
  }

  private add(hart: HartView): Task | undefined {
    const { processes, layout, memory } = this.kernel;
    const address = processes?.current(hart.id);
    if (!processes || !address) return undefined;
    const former = this.tasks.get(address);
    if (former) this.end(former, null);

    const pid = processes.pidAt(address);
    const inherited = this.heirs.get(pid);
    this.heirs.delete(pid);
    const link = layout.processes?.parent;
    const parent = link && this.tasks.get(memory.unsigned(address + link.offsets[0]));
    const fork = !inherited && parent?.episode?.operation === 'fork' ? parent.episode : undefined;
    const heritage = inherited ?? fork?.task.heritage ?? NO_HERITAGE;
    const task = { address, pid, episode: null, heritage };
    this.tasks.set(address, task);
    if (fork) this.listener.onChildFirst(fork, pid);
    return task;
  }

  /** For a kernel that is already running. Only a sleeper is known to have stopped by choice. */
  private adoptExisting(): void {
    for (const { address, pid, state, trapframe } of this.kernel.processes?.read() ?? []) {
      const task: Task = { address, pid, episode: null, heritage: UNKNOWN_HERITAGE };
      const call = this.kernel.memory.unsigned(trapframe + TRAPFRAME_A7);
      const operation = OPERATIONS[call] ?? 'added';
      const interrupts = state === 'SLEEPING' ? 0 : 1;
      task.episode = { ...newEpisode(task, operation), interrupts, mayCopy: true };
      this.tasks.set(address, task);
      this.started = true;
    }
  }
}

function newEpisode(task: Task, operation: Operation): KernelEntry {
  return { task, operation, interrupts: 0, mayCopy: false, fault: undefined, endings: [] };
}

function operationOf(hart: HartView, trap: Trap): Operation {
  if (trap.interrupt) return 'interrupt';
  if (trap.cause !== Cause.ecall + USER) return 'fault';
  return OPERATIONS[Number(hart.register(A7))] ?? 'added';
}
