import { TICKS_PER_SECOND } from '../clock.ts';
import { USER } from '../cpu/architecture.ts';
import { CSR } from '../inspect/csr-numbers.ts';
import type { HartView, Unhook } from '../view.ts';
import type { Threads } from './threads.ts';
import type { Traps } from './traps.ts';
import { KernelEvent, Watcher } from './watcher.ts';

/** How long the kernel has gone without getting anywhere, in seconds of the guest's clock. */
export interface Stall {
  /** Since any program last ran. */
  readonly quiet: number;
  /** The harts that are in the kernel for a process, and how long since its program last ran. */
  readonly busy: ReadonlyMap<HartView, number>;
  readonly now: number;
  /** No timer is set and no hart can go on, so this is the last look until input comes. */
  readonly isFinal: boolean;
}

/** More than xv6's tick, so that whatever a tick changes differs from one look to the next. */
export const LOOK_SECONDS = 0.15;

/** Looks now and then whether programs still run. It costs a sound kernel next to nothing. */
export class Stalls extends Watcher<{ traps: Traps; threads: Threads }> {
  /** Comes from `poll`, never from a hook. */
  readonly stalled = new KernelEvent<[stall: Stall]>(this);
  private isWatching = false;
  private hasProgressed = true;
  private lastLook = -Infinity;
  private lastProgress = 0;
  private freeHeads = '';
  /** When each process was first seen in the kernel, by the address of its `struct proc`. */
  private readonly since = new Map<number, number>();

  poll(isFinal: boolean): void {
    const { machine, memory, layout, threads } = this.kernel;
    if (!this.isWatching) return;
    const now = Number(machine.harts[0].csr(CSR.time)) / TICKS_PER_SECOND;
    if (now - this.lastLook < LOOK_SECONDS && !isFinal) return;
    this.lastLook = now;

    // Filling or freeing all of memory takes seconds, and is no hang.
    const heads = layout.freeLists.map(({ head }) => memory.unsigned(head)).join();
    if (heads !== this.freeHeads) this.since.clear();
    const isInProgram = machine.harts.some(({ privilege }) => privilege === USER);
    if (this.hasProgressed || isInProgram || heads !== this.freeHeads) this.lastProgress = now;
    [this.hasProgressed, this.freeHeads] = [false, heads];

    const busy = new Map<HartView, number>();
    for (const hart of machine.harts) {
      const process = hart.privilege === USER ? 0 : threads.processOn(hart);
      if (!process) continue;
      if (!this.since.has(process)) this.since.set(process, now);
      busy.set(hart, now - (this.since.get(process) ?? now));
    }
    const quiet = isFinal && !isInProgram ? Infinity : now - this.lastProgress;
    if (quiet > 0 || [...busy.values()].some(Boolean))
      this.stalled.emit({ quiet, busy, now, isFinal });
  }

  protected override onReset(): void {
    [this.hasProgressed, this.lastLook] = [true, -Infinity];
    this.since.clear();
  }

  protected start(): Unhook[] {
    const { traps, processes } = this.kernel;
    this.isWatching = true;
    return [
      traps.toUser.listen((hart) => {
        this.hasProgressed = true;
        if (this.since.size > 0) this.since.delete(processes.current(hart.id));
      }),
      () => (this.isWatching = false),
    ];
  }
}
