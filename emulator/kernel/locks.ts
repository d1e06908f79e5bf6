import { SUPERVISOR } from '../cpu/architecture.ts';
import { callsIn, codeOf } from '../inspect/code-scan.ts';
import type { ElfSymbol } from '../inspect/elf.ts';
import { unlessDamaged } from '../inspect/byte-reader.ts';
import { type HartView, RAM_BASE, type Unhook } from '../view.ts';
import type { KernelState } from './kernel-state.ts';
import { globalsOfType, offsetOf } from './layout.ts';
import type { StoreRecord } from './store-record.ts';
import { KernelEvent, Watcher } from './watcher.ts';

interface LockLayout {
  readonly cpus: number;
  readonly cpuBytes: number;
  /** Offsets: of `noff` in a CPU, of two members of a lock, and of a process's own lock. */
  readonly depth: number;
  readonly holder: number;
  readonly name: number | undefined;
  readonly processLock: number | undefined;
}

/** Where `acquire` tries again and again, and the register that points to the lock meanwhile. */
interface SpinLoop {
  readonly start: number;
  readonly end: number;
  readonly register: number;
}

const LOCKING = /^(acquire|release)(sleep)?$/;

/** Reads xv6's spin locks: who holds one, and who waits for it. */
export class Locks extends Watcher {
  /** Each hart waits for a lock that the next one holds. It comes again at every `poll`. */
  readonly deadlocked = new KernelEvent<[harts: HartView[], locks: number[]]>(this);
  private spin: SpinLoop | undefined;
  private knownLayout: LockLayout | null | undefined;

  get areKnown(): boolean {
    return this.layout !== null;
  }

  /** Whether some lock could be keeping other harts from what this one is doing. */
  mayGuard(store: StoreRecord, pid: number): boolean {
    const { layout, kernel } = this;
    if (!layout) return true;
    const cpu = layout.cpus + store.hart * layout.cpuBytes;
    // A process's own lock does not count: each sharer of a frame would take a different one.
    const { processLock } = layout;
    const own = kernel.processes
      .addresses()
      .filter(
        (slot) => processLock !== undefined && this.holderOf(slot + processLock) === store.hart,
      );
    if (kernel.memory.unsigned(cpu + layout.depth, 4) > own.length) return true;
    return this.holdsSleepLock(pid) || this.usesOwnLock(store);
  }

  /** A lock that a hart holds and that has no name, which `initlock` would have given it. */
  unnamedLock(hart: number): string | undefined {
    const name = this.layout?.name;
    if (name === undefined) return undefined;
    return globalsOfType(this.kernel.debug, 'struct spinlock').find(
      ({ address }) =>
        this.holderOf(address) === hart && this.kernel.memory.unsigned(address + name) === 0,
    )?.path;
  }

  /** The address of a hart's `noff`. */
  depthAddress(hart: number): number | undefined {
    const { layout } = this;
    return layout ? layout.cpus + hart * layout.cpuBytes + layout.depth : undefined;
  }

  /** The locks that a hart holds. It searches all of memory, since a lock may be anywhere. */
  heldBy(hart: number): number[] {
    const { layout } = this;
    if (!layout) return [];
    const { memory, imageFrames } = this.kernel;
    const [cpu, held] = [layout.cpus + hart * layout.cpuBytes, [] as number[]];
    for (let at = memory.words.indexOf(cpu); at >= 0; at = memory.words.indexOf(cpu, at + 1)) {
      const lock = RAM_BASE + 4 * at - layout.holder;
      const name = layout.name === undefined ? 0 : memory.unsigned(lock + layout.name);
      const isNamed = name === 0 || (memory.contains(name) && memory.frameOf(name) < imageFrames);
      if (isNamed && memory.unsigned(lock, 4) === 1) held.push(lock);
    }
    return held;
  }

  poll(): void {
    const { harts } = this.kernel.machine;
    for (const first of harts) {
      const chain: HartView[] = [];
      const locks: number[] = [];
      for (let hart: HartView | undefined = first; hart && !chain.includes(hart);) {
        const lock = this.awaitedBy(hart);
        if (lock === undefined) break;
        chain.push(hart);
        locks.push(lock);
        hart = harts[this.holderOf(lock)];
        if (hart === first && chain.length > 1) return this.deadlocked.emit(chain, locks);
      }
    }
  }

  protected start(): Unhook[] {
    this.spin ??= findSpinLoop(this.kernel);
    return [];
  }

  /** Read when it is first needed, since that parses much debug information. */
  private get layout(): LockLayout | null {
    if (this.knownLayout === undefined)
      this.knownLayout = unlessDamaged(() => findLayout(this.kernel)) ?? null;
    return this.knownLayout;
  }

  /** The lock on which a hart spins, while this part is held. */
  awaitedBy(hart: HartView): number | undefined {
    const { spin } = this;
    if (!spin || hart.privilege !== SUPERVISOR) return undefined;
    const pc = Number(hart.pc);
    if (pc < spin.start || pc > spin.end) return undefined;
    // It may be just about to take a free lock.
    const lock = Number(hart.register(spin.register));
    return this.kernel.memory.unsigned(lock, 4) === 0 ? undefined : lock;
  }

  /** The hart that holds a lock, or -1. */
  holderOf(lock: number): number {
    const { layout, kernel } = this;
    if (!layout) return -1;
    const hart = (kernel.memory.unsigned(lock + layout.holder) - layout.cpus) / layout.cpuBytes;
    return Number.isInteger(hart) && hart >= 0 ? hart : -1;
  }

  private holdsSleepLock(pid: number): boolean {
    const { debug, memory } = this.kernel;
    const owner = unlessDamaged(() => offsetOf(debug.type('struct sleeplock'), 'pid'));
    return globalsOfType(debug, 'struct sleeplock').some(
      ({ address }) => owner !== undefined && memory.unsigned(address + owner, 4) === pid,
    );
  }

  /** A lock that the student wrote shows as an atomic instruction near the store. */
  private usesOwnLock({ stack }: StoreRecord): boolean {
    const { elf } = this.kernel;
    const isAtomic = (symbol: ElfSymbol): boolean =>
      !LOCKING.test(symbol.name) &&
      codeOf(elf, symbol).some(
        ([, { meaning }]) => meaning.kind === 'amo' || meaning.kind === 'sc',
      );
    const symbol = elf.symbolAt(stack[0]);
    return (
      symbol !== undefined &&
      (isAtomic(symbol) || callsIn(elf, symbol).some(({ callee }) => isAtomic(callee)))
    );
  }
}

function findLayout({ debug }: KernelState): LockLayout | undefined {
  const cpus = debug.global('cpus');
  const lock = debug.type('struct spinlock');
  if (!cpus?.address || cpus.type.kind !== 'array') return undefined;
  const depth = offsetOf(cpus.type.element, 'noff');
  const holder = offsetOf(lock, 'cpu');
  if (depth === undefined || holder === undefined) return undefined;
  return {
    cpus: cpus.address,
    cpuBytes: cpus.type.element.size,
    depth,
    holder,
    name: offsetOf(lock, 'name'),
    processLock: offsetOf(debug.type('struct proc'), 'lock'),
  };
}

function findSpinLoop({ elf }: KernelState): SpinLoop | undefined {
  const acquire = elf.symbol('acquire');
  if (!acquire) return undefined;
  const code = codeOf(elf, acquire);
  for (const [address, swap] of code) {
    // A loop that counts its tries has another atomic instruction in it.
    if (swap.meaning.kind !== 'amo' || swap.name.startsWith('amoadd')) continue;
    const back = code.find(
      ([at, { meaning, imm }]) => at > address && meaning.kind === 'branch' && at + imm <= address,
    );
    if (back) return { start: back[0] + back[1].imm, end: back[0], register: swap.rs1 };
  }
  return undefined;
}
