import type { HartView } from '../view.ts';
import type { InheritedState } from './inherited-state.ts';
import type { TrapReason } from './traps.ts';

/** The reasons for a trap that have to do with memory, or that xv6 does not know. */
const NAMED = [
  ...(['fork', 'exit', 'wait', 'pipe', 'read', 'exec', 'fstat', 'sbrk', 'added'] as const),
  ...(['fault', 'interrupt'] as const),
];
const named = new Set<TrapReason>(NAMED);

/** Why a process is in the kernel. `added` is a call that the student added; `call` is any other. */
export type Operation = (typeof NAMED)[number] | 'failed-fork' | 'call';

export function operationOf(reason: TrapReason): Operation {
  return named.has(reason) ? (reason as Operation) : 'call';
}

/** What a program found at an address. A `cow` page has lost `PTE_W`; a `read-only` one never had it. */
export type PageKind =
  'above-maxva' | 'unmapped' | 'kernel-only' | 'read-only' | 'cow' | 'writable';

export interface Fault {
  readonly address: bigint;
  readonly page: PageKind;
}

/** A process, from when it is first seen until its slot is used again. */
export interface Process {
  /** The address of its `struct proc`. */
  readonly address: number;
  readonly pid: number;
  /** Null while it is in user mode. */
  entry: KernelEntry | null;
  inherited: InheritedState;
  /** One object serves for all its interrupts and plain calls, which are most of its entries. */
  plainEntry?: KernelEntry;
}

/** One stay of a process in the kernel, from its trap to its return. */
export class KernelEntry {
  /** The instruction count at its trap, unless it is a plain call or an interrupt. */
  startedAt = 0;
  /** How many interrupts it is in the middle of. During one, it may be stopped at any point. */
  interrupts = 0;
  /** The write-protected pages in the buffers that it gave to a system call. */
  readonly protectedPages: number[] = [];
  /** The memory that the call may write to. */
  buffers: readonly (readonly [start: number, length: number])[] = [];
  /** The kernel may be about to give the process a copy of a page. */
  mayCopy = false;
  /** The page fault that the kernel is handling, if pages are being watched. */
  fault: Fault | null = null;
  private readonly endListeners: ((hart: HartView | null) => void)[] = [];

  constructor(
    readonly process: Process,
    public operation: Operation,
  ) {}

  /** `listener` gets the hart if the process returns to user mode, and null if it never does. */
  onEnd(listener: (hart: HartView | null) => void): void {
    this.endListeners.push(listener);
  }

  end(hart: HartView | null): void {
    this.process.entry = null;
    for (const listener of this.endListeners) listener(hart);
  }
}
