import { addressOf, NO_FRAME } from '../inspect/guest-memory.ts';
import { listTables, mappedFrame, readMappings } from '../inspect/page-tables.ts';
import type { Unhook } from '../view.ts';
import type { Activity } from './activity.ts';
import { USER_TOP } from './address-spaces.ts';
import { type Budgets, Cost } from './budget.ts';
import { type FrameMapping, FrameOwners } from './frame-owners.ts';
import type { KernelEntry } from './kernel-entry.ts';
import { Reachability } from './reachability.ts';
import { KernelEvent, Watcher } from './watcher.ts';

/** What a scan found. More can be read from `Scanner.owners` while its event lasts. */
export interface SettledScan {
  /** The frames that processes map, apart from those on a free list, and those on one. */
  readonly mapped: readonly number[];
  readonly mappedAndFree: readonly number[];
  /** The frames that are not free and that nothing points to, if no earlier scan listed them. */
  readonly lost: readonly number[];
}

/** Why a frame is neither free nor mapped, as earlier scans found. */
enum Held {
  unknown,
  /** The kernel had it before the first scan: a stack, one of its tables, a device's queue. */
  sinceBoot,
  lost,
}

/** Whether an entry to the kernel may change a page table or a free list. */
export function mayChangeMemory({ operation, mayCopy }: KernelEntry): boolean {
  return mayCopy || (operation !== 'read' && operation !== 'fstat');
}

/** Accounts for every frame, when memory has changed, the kernel is settled and the budget allows. */
export class Scanner extends Watcher<{ activity: Activity; budgets: Budgets }> {
  readonly scanned = new KernelEvent<[scan: SettledScan]>(this);
  readonly owners = new FrameOwners(this.kernel);
  /** The frames that the allocator manages, from the first up to the second. */
  managed = [this.kernel.imageFrames, this.kernel.memory.frameCount];
  private readonly reachability = new Reachability(this.kernel);
  private readonly takeWritten = this.kernel.machine.trackWrittenFrames();
  private readonly held = new Uint8Array(this.kernel.memory.frameCount);
  private isFirst = true;
  private changed = true;
  private requested = false;

  /** Asks for a scan at the next chance, whatever it costs. */
  request(): void {
    this.requested = true;
  }

  /** Scans now and gives true, or else scans as soon as the kernel is settled. */
  scan(): boolean {
    this.request();
    this.poll();
    return !this.requested;
  }

  poll(): void {
    if (!this.changed && !this.requested) return;
    const cost = Cost.frame * this.held.length;
    const { budgets, activity } = this.kernel;
    if (!(this.requested || budgets.scans.has(cost)) || !activity.isSettled()) return;
    if (!this.requested) budgets.scans.spend(cost);
    this.changed = this.requested = false;
    this.scanned.emit(this.readFrames());
  }

  /** Brings `owners` up to date, settled or not. */
  update(): void {
    this.owners.update(this.takeWritten());
  }

  isLost(frame: number): boolean {
    return this.held[frame] === Held.lost && !this.owners.free?.listOf[frame];
  }

  /** Whether one of the kernel's variables points to a frame, and so may be an owner of it. */
  isPointedTo(frame: number): boolean {
    return this.reachability.unreachable([frame], () => []).length === 0;
  }

  /** The mappings by which processes own a frame, which leaves out trampoline and trapframe. */
  usersOf(frame: number): FrameMapping[] {
    const { owners } = this;
    return owners
      .mappingsOf(frame)
      .filter(({ process }) => owners.spaces.get(process.root)?.uses[frame]);
  }

  protected override onReset(): void {
    this.held.fill(Held.unknown);
    this.isFirst = this.changed = true;
  }

  protected start(): Unhook[] {
    return [
      this.kernel.activity.entered.listen((entry) => {
        if (!mayChangeMemory(entry)) return;
        this.changed = true;
        // A call may sleep through a scan, and change memory afterwards.
        if (entry.operation !== 'fault') entry.onEnd(() => (this.changed = true));
      }),
      this.kernel.activity.paused.listen((idle) => {
        if (idle) for (const budget of Object.values(this.kernel.budgets)) budget.noteIdleTick();
        this.poll();
      }),
    ];
  }

  private readFrames(): SettledScan {
    this.update();
    const { held, owners, isFirst } = this;
    const { memory, imageFrames } = this.kernel;
    const { sharers } = owners.spaces;
    const listOf = owners.free?.listOf;
    const inUse = new Set(owners.processes.map(({ trapframe }) => memory.frameOf(trapframe)));
    for (const { tree } of owners.spaces.all())
      for (const { frame } of tree.tables) inUse.add(frame);

    const [mapped, mappedAndFree, unexplained]: number[][] = [[], [], []];
    for (let frame = imageFrames; frame < held.length; frame++) {
      if (listOf !== undefined && listOf[frame] !== 0) {
        if (sharers[frame] > 0) mappedAndFree.push(frame);
        else held[frame] = Held.unknown;
      } else if (sharers[frame] > 0) {
        held[frame] = Held.unknown;
        mapped.push(frame);
      } else if (held[frame] === Held.unknown && !inUse.has(frame)) {
        unexplained.push(frame);
      }
    }
    this.isFirst = false;
    if (isFirst) this.measureAllocator(unexplained);
    // Past a break, the rest of the list is lost for that one reason.
    const seesLoss = !isFirst && owners.free && !owners.free.broken && unexplained.length > 0;
    const lost = seesLoss ? this.unreachable(unexplained) : [];
    for (const frame of lost) held[frame] = Held.lost;
    return { mapped, mappedAndFree, lost };
  }

  private measureAllocator(unexplained: readonly number[]): void {
    const { owners } = this;
    for (const frame of unexplained) this.held[frame] = Held.sinceBoot;
    if (!owners.free) return;
    const { listOf, count } = owners.free;
    const first = listOf.findIndex((list) => list !== 0);
    const last = listOf.findLastIndex((list) => list !== 0);
    const among = unexplained.filter((frame) => frame > first && frame < last).length;
    // The kernel maps its memory up to PHYSTOP, and a board may have more.
    const { memory, kernelRoot } = this.kernel;
    let end = Math.max(first, last) + 1;
    while (end < listOf.length && memory.leaf(kernelRoot, addressOf(end))) end++;
    const unlisted = unexplained.filter((frame) => frame < end).length;
    // A buddy or bump allocator lists only some of its free frames. The rest would all seem lost.
    if (count < unlisted / 4 || among > count / 4 || owners.free.meet) owners.free = null;
    this.managed = [owners.free ? first : this.managed[0], count > 0 ? end : listOf.length];
  }

  private unreachable(frames: readonly number[]): number[] {
    const stacks = this.stackFrames();
    const candidates = frames.filter((frame) => !stacks.has(frame));
    return this.reachability.unreachable(candidates, () => this.rootFrames(stacks));
  }

  /** The stacks of processes, and those that the kernel keeps mapped at its top for later ones. */
  private stackFrames(): Set<number> {
    const { kernel, owners } = this;
    const stacks = [
      ...kernel.processes.slotStacks(),
      ...owners.processes.map(({ kernelStack }) => kernelStack),
    ];
    const frames = new Set(stacks.map((stack) => kernel.kernelFrameOf(stack)));
    for (const table of listTables(kernel.memory, kernel.kernelRoot).tables) {
      if (table.level > 0 || table.virtualAddress < USER_TOP) continue;
      for (const mapping of readMappings(kernel.memory, table)) frames.add(mappedFrame(mapping));
    }
    return frames;
  }

  /** Stacks are full of stale pointers. Only an added system call may sleep with a frame in hand. */
  private rootFrames(stacks: ReadonlySet<number>): number[] {
    const { kernel } = this;
    const roots = this.owners.processes
      .filter(({ address }) => this.kernel.activity.operationAt(address) === 'added')
      .map(({ kernelStack }) => kernel.kernelFrameOf(kernelStack));
    for (let frame = 0; frame < this.managed[1]; frame++)
      if (this.held[frame] === Held.sinceBoot && !stacks.has(frame)) roots.push(frame);
    return roots.filter((frame) => frame !== NO_FRAME);
  }
}
