import type { DebuggerHooks } from './debugger-hooks.ts';
import { hex } from './hex.ts';
import { Mark, type Ram } from './memory/ram.ts';
import {
  type AccessWatch,
  FRAME_BYTES,
  RAM_BASE,
  type HartView,
  type Store,
  type Trap,
  type Unhook,
} from './view.ts';

/** Hooks in the order they were added. One may be added or removed while they are being called. */
export class HookList<Arguments extends unknown[]> {
  private entries: readonly { hook: (...all: Arguments) => void; removed: boolean }[] = [];

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  add(hook: (...all: Arguments) => void): Unhook {
    const entry = { hook, removed: false };
    this.entries = [...this.entries, entry];
    return () => {
      entry.removed = true;
      this.entries = this.entries.filter((other) => other !== entry);
    };
  }

  call(...all: Arguments): void {
    for (const entry of this.entries) if (!entry.removed) entry.hook(...all);
  }
}

interface StoreWatch {
  readonly start: number;
  readonly end: number;
  readonly hook: (hart: HartView, store: Store) => void;
  removed: boolean;
}

/** The key under which watches of device registers are stored. */
const OUTSIDE_RAM = -1;
const STACK_POINTER = 2;

/** Observers' hooks. Compiled code calls only `access`, and leaves other hooked work to the interpreter. */
export class Hooks {
  readonly trap = new HookList<[HartView, Trap]>();
  readonly trapReturn = new HookList<[HartView]>();
  readonly reset = new HookList<[]>();
  access: AccessWatch | undefined;
  /** How many instructions of each frame have hooks. */
  readonly executeCounts: Uint16Array;
  private readonly executeCountsInPage = new Uint16Array(FRAME_BYTES / 2);
  private readonly execute = new Map<number, HookList<[HartView]>>();
  private readonly watches = new Map<number, readonly StoreWatch[]>();

  constructor(
    private readonly ram: Ram,
    readonly debug: DebuggerHooks,
  ) {
    this.executeCounts = new Uint16Array(ram.frames);
  }

  /** False only if no hook can be at a virtual address. It saves most instructions a page walk. */
  mayHaveExecuteHooks(pc: number): boolean {
    return this.executeCountsInPage[(pc & 0xfff) >> 1] > 0;
  }

  /** Whether `access` sees an instruction of supervisor mode, whose address is in the register `base`. */
  reportsAccess(code: number, base: number): boolean {
    return base !== STACK_POINTER && this.access?.ignores(code) === false;
  }

  /** The hooks on the instruction at a RAM offset. */
  executeHooksAt(offset: number): HookList<[HartView]> | undefined {
    return this.executeCounts[offset >> 12] > 0 ? this.execute.get(offset) : undefined;
  }

  onExecute(address: number, hook: (hart: HartView) => void): Unhook {
    if (!this.ram.contains(address, 2) || address % 2 !== 0)
      throw new RangeError(`No instruction can be at ${hex(address)}: it is odd or outside RAM.`);
    const offset = address - RAM_BASE;
    const list = this.execute.get(offset) ?? new HookList();
    if (list.isEmpty) {
      this.execute.set(offset, list);
      this.executeCounts[offset >> 12]++;
      this.executeCountsInPage[(offset & 0xfff) >> 1]++;
      if (this.ram.marksOn(offset, 2) & Mark.code) this.ram.cache?.invalidate(offset, 2, Mark.code);
    }
    const remove = list.add(hook);
    return () => {
      remove();
      if (!list.isEmpty || this.execute.get(offset) !== list) return;
      this.execute.delete(offset);
      this.executeCounts[offset >> 12]--;
      this.executeCountsInPage[(offset & 0xfff) >> 1]--;
    };
  }

  onStore(address: number, length: number, hook: (hart: HartView, store: Store) => void): Unhook {
    if (
      !Number.isSafeInteger(address) ||
      address < 0 ||
      !Number.isSafeInteger(length) ||
      length < 1
    )
      throw new RangeError(
        `Cannot watch ${length} bytes at ${address}: that is not a range of addresses.`,
      );
    const watch: StoreWatch = { start: address, end: address + length, hook, removed: false };
    const keys = this.ram.contains(address, length) ? [] : [OUTSIDE_RAM];
    const first = Math.max(0, Math.floor((address - RAM_BASE) / FRAME_BYTES));
    const end = Math.min(this.ram.frames, (watch.end - RAM_BASE) / FRAME_BYTES);
    for (let frame = first; frame < end; frame++) keys.push(frame);
    for (const key of keys) {
      this.watches.set(key, [...(this.watches.get(key) ?? []), watch]);
      if (key !== OUTSIDE_RAM) this.markWatch(key, watch);
    }
    return () => {
      watch.removed = true;
      for (const key of keys.splice(0)) this.dropRemovedWatches(key);
    };
  }

  reportStore(hart: HartView, address: number, size: number, value: bigint, atomic: boolean): void {
    const key = this.ram.contains(address, size) ? (address - RAM_BASE) >> 12 : OUTSIDE_RAM;
    for (const watch of this.watches.get(key) ?? []) {
      if (watch.removed || address + size <= watch.start || address >= watch.end) continue;
      watch.hook(hart, { address, size, value: BigInt.asUintN(size * 8, value), atomic });
    }
  }

  private dropRemovedWatches(key: number): void {
    const rest = (this.watches.get(key) ?? []).filter((watch) => !watch.removed);
    if (rest.length > 0) this.watches.set(key, rest);
    else this.watches.delete(key);
    if (key === OUTSIDE_RAM) return;
    this.ram.unmarkFrame(key, Mark.hook);
    for (const watch of rest) this.markWatch(key, watch);
  }

  private markWatch(frame: number, watch: StoreWatch): void {
    const start = Math.max(frame * FRAME_BYTES, watch.start - RAM_BASE);
    const end = Math.min((frame + 1) * FRAME_BYTES, watch.end - RAM_BASE);
    this.ram.mark(start, end - start, Mark.hook);
  }
}
