import { A0, codeOf } from '../../inspect/code-scan.ts';
import type { HartView, Unhook } from '../../view.ts';
import type { Threads } from '../threads.ts';
import type { Variables } from '../variables.ts';
import { Watcher } from '../watcher.ts';

export type LockKind = 'spin' | 'sleep';

/** How one lock has been used. */
export interface LockCounts {
  readonly kind: LockKind;
  readonly address: number;
  readonly name: string;
  acquired: number;
  /** How many of the calls that asked for it had to wait. */
  contended: number;
  lastContention: { at: number; hart: number } | null;
}

/** The kinds of lock whose code was not recognised, and which are not counted. */
export interface LockLimit {
  code: 'noSpinLocks' | 'noSleepLocks';
}

/** Enough for a lock in each frame of xv6's RAM, and all the others. */
const MAX_LOCKS = 2 ** 16;

/** Counts how often each lock is taken, and how often it is found held. It hooks very hot code. */
export class LockUse extends Watcher<{ variables: Variables; threads: Threads }> {
  private readonly known = {
    spin: new Map<number, LockCounts>(),
    sleep: new Map<number, LockCounts>(),
  };
  /** By hart: the lock that it has failed to take, and is still trying for. */
  private spinning: (LockCounts | undefined)[] = [];
  /** By process: the sleep lock that it has asked for, and has not yet had to wait for. */
  private readonly asking = new Map<number, LockCounts>();

  /** Since this part was first held. */
  get counts(): LockCounts[] {
    return [...this.known.spin.values(), ...this.known.sleep.values()];
  }

  get limits(): LockLimit[] {
    const { elf, seesProcesses } = this.kernel;
    const limits: LockLimit[] = [];
    if (this.tries.length === 0) limits.push({ code: 'noSpinLocks' });
    if (!seesProcesses || !elf.symbol('acquiresleep') || !elf.symbol('sleep'))
      limits.push({ code: 'noSleepLocks' });
    return limits;
  }

  protected override onReset(): void {
    this.spinning = [];
    this.asking.clear();
  }

  protected start(): Unhook[] {
    const { kernel } = this;
    const { elf, processes, threads } = kernel;
    const locked = threads.offset('spinlock', 'locked') ?? 0;
    return [
      ...this.tries.map(({ address, base }) =>
        kernel.onCode(address, (hart) => this.onTry(hart, Number(hart.register(base)), locked)),
      ),
      kernel.onCode(elf.symbol('acquiresleep')?.address, (hart) => {
        const lock = this.countsOf('sleep', Number(hart.register(A0)));
        if (!lock) return;
        lock.acquired++;
        this.asking.set(processes.current(hart.id), lock);
      }),
      kernel.onCode(elf.symbol('sleep')?.address, (hart) => {
        const process = processes.current(hart.id);
        const lock = this.asking.get(process);
        this.asking.delete(process);
        if (lock?.address === Number(hart.register(A0))) this.noteContention(lock, hart);
      }),
    ];
  }

  /** The instructions with which `acquire` tries for a lock, and the register that points to it. */
  private get tries(): { address: number; base: number }[] {
    const { elf } = this.kernel;
    const acquire = elf.symbol('acquire');
    return (acquire ? codeOf(elf, acquire) : [])
      .filter(([, { name }]) => /^(amoswap|lr)\./.test(name))
      .map(([address, { rs1 }]) => ({ address, base: rs1 }));
  }

  private onTry(hart: HartView, word: number, offset: number): void {
    const lock = this.countsOf('spin', word - offset);
    if (!lock) return;
    const isFree = this.kernel.memory.unsigned(word, 4) === 0;
    if (this.spinning[hart.id] !== lock) {
      lock.acquired++;
      if (!isFree) this.noteContention(lock, hart);
    }
    this.spinning[hart.id] = isFree ? undefined : lock;
  }

  private noteContention(lock: LockCounts, hart: HartView): void {
    lock.contended++;
    lock.lastContention = { at: this.kernel.machine.instructions, hart: hart.id };
  }

  private countsOf(kind: LockKind, address: number): LockCounts | undefined {
    const known = this.known[kind];
    // An offset in RAM is a small integer, which a map finds much sooner than an address.
    const key = address & 0x3fff_ffff;
    let lock = known.get(key);
    if (!lock && known.size < MAX_LOCKS && this.kernel.memory.contains(address)) {
      const name = lockName(this.kernel.variables, kind, address);
      lock = { kind, address, name, acquired: 0, contended: 0, lastContention: null };
      known.set(key, lock);
    }
    return lock;
  }
}

/** A sleep lock has a spin lock inside it, so an address may need either name. */
export function lockName(variables: Variables, kind: LockKind, address: number): string {
  const part = variables.partsAt(address).find(({ type }) => type.name.endsWith(` ${kind}lock`));
  return part?.path ?? variables.lockName(address);
}
