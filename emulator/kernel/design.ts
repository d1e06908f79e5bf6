import { Pte } from '../cpu/architecture.ts';
import type { Unhook } from '../view.ts';
import type { CounterLayout } from './counter-layout.ts';
import type { Fork, Forks } from './forks.ts';
import type { Locks } from './locks.ts';
import type { Scanner } from './scanner.ts';
import { KernelEvent, Watcher } from './watcher.ts';

export type FlagDiscovery =
  | { readonly state: 'pending' }
  | { readonly state: 'found'; readonly bits: readonly number[] }
  | { readonly state: 'absent'; readonly why: 'copied' | 'writable' | 'unmarked' };

export type CounterDiscovery =
  | { readonly state: 'pending' | 'absent' }
  | {
      readonly state: 'found';
      readonly layout: CounterLayout;
      /** A lock around the counters that never went through `initlock`. */
      readonly unnamedLock?: string;
    };

/** What the model could not recognise. The events that need it never come. */
export type Unrecognised = 'no-processes' | 'no-free-list' | 'no-locks';

export interface Discovery {
  readonly flag: FlagDiscovery;
  readonly counters: CounterDiscovery;
  readonly limits: readonly Unrecognised[];
}

/** What the model has learned about this kernel's design by watching it, and what it has not. */
export class Design extends Watcher<{ scanner: Scanner; forks: Forks; locks: Locks }> {
  readonly discovered = new KernelEvent<[discovery: Discovery]>(this);
  flag: FlagDiscovery = { state: 'pending' };
  counters: CounterDiscovery = { state: 'pending' };
  private lastEmitted = '';

  get discovery(): Discovery {
    const limits: Unrecognised[] = this.kernel.scanner.owners.free ? [] : ['no-free-list'];
    if (!this.kernel.locks.areKnown) limits.push('no-locks');
    const { flag, counters } = this;
    const seesAll = this.kernel.seesProcesses && !this.kernel.forks.missesChildren;
    return { flag, counters, limits: seesAll ? limits : ['no-processes'] };
  }

  /** Whether a mapping has the copy-on-write flag. False until the flag is known. */
  isFlagged(mapping: number): boolean {
    return this.flag.state === 'found' && this.flag.bits.every((bit) => mapping & (1 << bit));
  }

  /** Records what was discovered, by this model or by an earlier one of the same kernel. */
  learn({ flag = this.flag, counters = this.counters }: Partial<Discovery>): void {
    [this.flag, this.counters] = [flag, counters];
    const { discovery } = this;
    const text = JSON.stringify(discovery);
    if (text === this.lastEmitted) return;
    this.lastEmitted = text;
    this.discovered.emit(discovery);
  }

  protected start(): Unhook[] {
    this.lastEmitted = JSON.stringify(this.discovery);
    return [
      // The first scan may find that the free list cannot be trusted.
      this.kernel.scanner.scanned.listen(() => this.learn({})),
      this.kernel.forks.finished.listen((fork) => {
        if (this.flag.state !== 'found') this.learn({ flag: flagOf(fork) });
      }),
    ];
  }
}

/** Undefined when the fork met no writable page, and so shows nothing. */
function flagOf(fork: Fork): FlagDiscovery | undefined {
  if (fork.firstSharedData === undefined)
    return fork.copiedFrames.length > 0 ? { state: 'absent', why: 'copied' } : undefined;
  if (fork.protectedPages === 0) return { state: 'absent', why: 'writable' };
  // A bit that is there already may come from exec, or be what a fault handler left behind.
  const marks = fork.isFirst ? fork.marks : fork.marks & fork.gained;
  const mask = marks || fork.gained & (Pte.A | Pte.D);
  const bits = [5, 6, 7, 8, 9].filter((bit) => mask & (1 << bit));
  return bits.length > 0 ? { state: 'found', bits } : { state: 'absent', why: 'unmarked' };
}
