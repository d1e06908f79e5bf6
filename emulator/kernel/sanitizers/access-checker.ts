import { instructionAt } from '../../inspect/code-scan.ts';
import { AccessKind, type AccessWatch, FRAME_BYTES, type HartView, RAM_BASE } from '../../view.ts';
import type { Allocator, ListChange } from '../allocator.ts';
import type { KernelState } from '../kernel-state.ts';
import type { Moment } from '../past.ts';
import type { Scanner } from '../scanner.ts';
import type { Threads } from '../threads.ts';
import type { Variables } from '../variables.ts';
import { Bounds } from './bounds.ts';
import { FreePages } from './free-pages.ts';
import { HeldLocks } from './held-locks.ts';
import type { ArrayPart } from './indexing.ts';
import { LockOrder, type Nesting } from './lock-order.ts';
import { Races, type RacingAccess } from './races.ts';
import { Site, type Sites } from './sites.ts';
import { type Change, Translations } from './translations.ts';

export type SanitizedKernel = KernelState & {
  readonly allocator: Allocator;
  readonly scanner: Scanner;
  readonly threads: Threads;
  readonly variables: Variables;
};

/** What the sanitizers find. Each comes before the access that shows it. */
export type Violation =
  | { readonly kind: 'lock-order'; readonly earlier: Nesting; readonly later: Nesting }
  | {
      readonly kind: 'race';
      readonly address: number;
      readonly earlier: RacingAccess;
      readonly later: RacingAccess;
    }
  | {
      readonly kind: 'free';
      readonly address: number;
      readonly writes: boolean;
      readonly freed: Moment | undefined;
    }
  | {
      readonly kind: 'bounds';
      readonly address: number;
      readonly writes: boolean;
      readonly array: ArrayPart;
    }
  | { readonly kind: 'stale'; readonly address: number; readonly change: Change };

/** The bits of `AccessChecker.frames`. */
const GLOBAL = 1;
const HAS_LOCK = 2;
/** Of a long fill or copy, which is mostly of a disk block. */
const MAX_CHECKED_BYTES = 64;

/** Passes each access of the kernel to the sanitizers that it concerns. It runs billions of times. */
export class AccessChecker implements AccessWatch {
  readonly locks: HeldLocks;
  readonly translations: Translations;
  /** Until a program runs, only one thread does. */
  hasBooted = false;
  private readonly order: LockOrder;
  private readonly races: Races;
  private readonly bounds: Bounds;
  private readonly pages: FreePages;
  private readonly frames: Uint8Array;
  /** With an allocator that is not recognised, a page's next use would seem to race with its last. */
  private readonly isAllocated: Uint8Array;
  private readonly imageBytes: number;
  /** For each hart: the offset of `cpu->proc`, and its thread, which is a pid or else `~hart`. */
  private readonly currentOffsets: number[];
  private readonly threads: number[];
  /** From a sleep lock's own spin lock to its `locked`. */
  private readonly sleepLockShift: number;
  private readonly clockLock: number;
  private readonly access = { thread: 0, single: 0, indexed: 0, at: 0.5, hart: 0, code: 0 };
  private hart: HartView;

  constructor(
    private readonly kernel: SanitizedKernel,
    private readonly sites: Sites,
    private readonly emit: (hart: HartView, violation: Violation) => void,
  ) {
    const { machine, memory, imageFrames, layout, threads, processes } = kernel;
    this.hart = machine.harts[0];
    this.imageBytes = imageFrames * FRAME_BYTES;
    this.frames = new Uint8Array(memory.frameCount).fill(GLOBAL, 0, imageFrames);
    this.isAllocated = new Uint8Array(memory.frameCount);
    this.currentOffsets = machine.harts.map(
      ({ id }) => (layout.processes?.current[id] ?? 0) - RAM_BASE,
    );
    this.threads = machine.harts.map(({ id }) => processes.pidOn(id) || ~id);
    this.sleepLockShift =
      (threads.offset('sleeplock', 'locked') ?? 0) - (threads.offset('sleeplock', 'lk') ?? 0);
    this.clockLock = kernel.elf.symbol('tickslock')?.address ?? 0;
    this.locks = new HeldLocks(kernel.variables, machine.harts.length);
    this.order = new LockOrder((earlier, later) =>
      emit(this.hart, { kind: 'lock-order', earlier, later }),
    );
    this.races = new Races(kernel, (address, earlier, later) =>
      emit(machine.harts[later.hart], { kind: 'race', address, earlier, later }),
    );
    this.bounds = new Bounds(kernel, this.imageBytes);
    this.pages = new FreePages(kernel);
    this.translations = new Translations(kernel);
  }

  ignores(code: number): boolean {
    return code < 0 || code >= this.imageBytes || this.sites.kinds[code >> 1] === Site.ignored;
  }

  onAccess(hart: HartView, code: number, offset: number, size: number, kind: AccessKind): void {
    const site: Site = this.sites.kinds[code >> 1];
    const writes = kind !== AccessKind.load;
    if (this.bounds.rangeOf[code >> 1] !== 0)
      this.onArray(hart, this.bounds.checkIndexed(code, offset, size), offset + size - 1, writes);
    if (this.translations.isStale) this.checkTranslation(hart);
    const frame = offset >> 12;
    if (this.pages.isFree[frame] !== 0 && this.pages.isMisuse(code, offset, writes))
      this.emit(hart, {
        kind: 'free',
        address: RAM_BASE + offset,
        writes,
        freed: this.pages.freeingOf(frame),
      });
    if (site === Site.takesLock) return this.onSwap(hart, code, offset);
    const flags = this.frames[frame];
    if (flags === 0) return;

    const { id } = hart;
    const at = this.kernel.machine.instructions;
    if (writes) {
      const lock = this.locks.release(id, offset, false);
      if (lock) return this.races.noteLock(lock, this.threads[id], at);
      if (site === Site.inSleepLock) return this.onSleepLock(hart, code, offset);
      if (offset === this.currentOffsets[id]) return this.onSwitch(hart);
      if (site === Site.string && flags === GLOBAL) {
        const array = this.bounds.checkRun(offset, size, at);
        this.onArray(hart, array, (array?.address ?? 0) + (array?.type.size ?? 0) - RAM_BASE, true);
      }
    }
    if (site === Site.releasesLock || !this.hasBooted) return;
    if (flags === HAS_LOCK && this.isAllocated[frame] === 0) return;
    if (site === Site.lockFree)
      return kind === AccessKind.atomic ? this.races.exempt(offset) : undefined;
    const { access } = this;
    const holder = this.locks.holders[id];
    // The clock's handler does no work for the process that it interrupts.
    const isClock = holder.inInterrupt && holder.spin[0]?.address === this.clockLock;
    access.thread = isClock ? ~id : this.threads[id];
    access.single = holder.single;
    access.indexed = holder.indexed;
    access.at = at;
    access.hart = id;
    access.code = code;
    this.races.check(offset, size, writes, access);
    // One store may set several fields.
    const end = writes ? offset + Math.min(size, MAX_CHECKED_BYTES) : 0;
    for (let next = (offset | 3) + 1; next < end; next += 4)
      this.races.check(next, end - next, true, access);
  }

  onListChange({ id }: HartView, { kind, frame }: ListChange): void {
    if (kind === 'relinked' || this.frames[frame] === GLOBAL) return;
    if (kind === 'allocated') this.pages.isFree[frame] = 0;
    else this.pages.noteFreed(frame, { at: this.kernel.machine.instructions, hart: id });
    this.isAllocated[frame] = Number(kind === 'allocated');
    if (this.frames[frame] !== HAS_LOCK) return;
    this.frames[frame] = 0;
    this.locks.forget(frame);
    this.races.forget(frame);
  }

  /** For the address that a hart is about to use: that of an access, or else its `pc`. */
  checkTranslation(hart: HartView, virtual = this.addressUsedBy(hart)): void {
    const change = this.translations.changeOf(hart, virtual);
    if (change) this.emit(hart, { kind: 'stale', address: virtual, change });
  }

  private addressUsedBy(hart: HartView): number {
    const instruction = instructionAt(
      this.kernel.memory,
      this.kernel.rootOn(hart),
      Number(hart.pc),
    );
    return instruction ? Number(hart.register(instruction.rs1)) + instruction.imm : 0;
  }

  private onArray(
    hart: HartView,
    array: ArrayPart | undefined,
    offset: number,
    writes: boolean,
  ): void {
    if (array) this.emit(hart, { kind: 'bounds', address: RAM_BASE + offset, writes, array });
  }

  private onSwap(hart: HartView, code: number, offset: number): void {
    if (this.kernel.memory.words[offset >> 2] !== 0) return;
    this.frames[offset >> 12] ||= HAS_LOCK;
    this.take(hart, code, offset, false);
  }

  /** The hart holds the sleep lock's own spin lock, which tells which store is to `locked`. */
  private onSleepLock(hart: HartView, code: number, offset: number): void {
    const inner = this.locks.holders[hart.id].spin.at(-1);
    if (!inner || inner.address + this.sleepLockShift !== RAM_BASE + offset) return;
    if (this.kernel.memory.words[offset >> 2] === 0) this.take(hart, code, offset, true);
    else this.locks.release(hart.id, offset, true);
  }

  private take(hart: HartView, code: number, offset: number, sleeps: boolean): void {
    const { id } = hart;
    const at = this.kernel.machine.instructions;
    const lock = this.locks.lockAt(offset, sleeps);
    this.hart = hart;
    this.order.noteTaking(lock, this.locks.holders[id], at, id, RAM_BASE + code);
    this.locks.take(lock, { at, hart: id });
    this.races.noteLock(lock, this.threads[id], at);
  }

  /** The hart is about to store to `cpu->proc`. */
  private onSwitch(hart: HartView): void {
    const { memory, processes } = this.kernel;
    const instruction = instructionAt(memory, this.kernel.rootOn(hart), Number(hart.pc));
    const thread = processes.pidAt(Number(hart.register(instruction?.rs2 ?? 0))) || ~hart.id;
    this.locks.switchTo(hart.id, this.threads[hart.id], thread);
    this.threads[hart.id] = thread;
  }
}
