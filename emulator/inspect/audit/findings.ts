/** What the auditor reports: plain facts, which the host puts into words. */

import type { CrashFacts } from '../crash-facts.ts';
import type { StackFrame } from '../types.ts';

export interface ProcessRef {
  readonly pid: number;
  readonly name: string;
}

/** Why a process is in the kernel. `added` is a system call that xv6 itself does not have. */
export type Operation =
  | 'fork'
  | 'failed-fork'
  | 'exit'
  | 'wait'
  | 'pipe'
  | 'read'
  | 'exec'
  | 'fstat'
  | 'sbrk'
  | 'call'
  | 'added'
  | 'fault'
  | 'interrupt';

/**
 * How a counter and a frame's mappings parted, within one visit to the kernel:
 * - `spare-increment`: the counter rose with no new mapping.
 * - `missing-decrement`: a mapping went and the counter stayed.
 * - `missing-increment`: a mapping came and the counter stayed.
 * - `spare-decrement`: the counter fell with no mapping gone.
 * - `overwritten`: a store to the counter undid another hart's.
 */
export type RefcountError =
  'overwritten' | 'spare-increment' | 'missing-decrement' | 'missing-increment' | 'spare-decrement';

export type Facts =
  /** The first of `processes` can write. */
  | { readonly kind: 'writable-shared' }
  /** `marked`: fork had put the copy-on-write flag on a page that was never writable. */
  | {
      readonly kind: 'gained-permission';
      readonly permission: 'W' | 'X' | 'U';
      readonly marked: boolean;
    }
  | { readonly kind: 'kernel-write'; readonly readOnly: boolean }
  | { readonly kind: 'wrong-copy' }
  | { readonly kind: 'mapped-and-free'; readonly slip: RefcountError | null }
  | { readonly kind: 'double-free' }
  | { readonly kind: 'broken-free-list' }
  | { readonly kind: 'leak'; readonly frames: number; readonly slip: RefcountError | null }
  | {
      readonly kind: 'wrong-count';
      readonly counter: number;
      readonly expected: number;
      readonly slip: RefcountError | null;
    }
  | { readonly kind: 'unlocked-count' }
  | { readonly kind: 'counters-overflow'; readonly address: number }
  | {
      readonly kind: 'endless-fault';
      readonly access: 'store' | 'load' | 'fetch';
      readonly address: bigint;
      readonly page: PageKind;
    }
  | { readonly kind: 'deadlock'; readonly locks: readonly string[] }
  | {
      readonly kind: 'panic';
      readonly message: string;
      readonly cause: string | null;
      readonly facts: CrashFacts;
      /** The page fault that the kernel was handling, if any. */
      readonly fault: Fault | null;
      readonly outOfMemory: boolean;
    };

/** What a program found at an address. `forbidden` is mapped, but not for user mode. */
export type PageKind = 'beyond' | 'unmapped' | 'forbidden' | 'read-only' | 'protected' | 'writable';

export interface Fault {
  readonly address: bigint;
  readonly page: PageKind;
}

export type FindingKind = Facts['kind'];

/** The code that did something. */
export interface Blame {
  /** Innermost call first; empty if the deed was not seen. */
  readonly backtrace: readonly StackFrame[];
  /** The call in `backtrace` that is to answer for it. */
  readonly source: StackFrame | null;
  readonly operation: Operation | null;
  /** The machine's instruction count just before the deed, or else when it was noticed. */
  readonly at: number;
  readonly hart: number;
}

export interface Subject {
  readonly frame: number | null;
  readonly virtualAddress: number | null;
  readonly processes: readonly ProcessRef[];
}

export type Finding = Facts & Subject & Blame & { readonly id: number };

export type FlagDiscovery =
  | { readonly state: 'pending' }
  | { readonly state: 'found'; readonly bits: readonly number[] }
  | { readonly state: 'absent'; readonly why: 'copied' | 'writable' | 'unmarked' };

/** The counter of frame `f` is at `base + f * stride`. */
export interface CounterLayout {
  readonly base: number;
  readonly stride: number;
  readonly size: number;
  /** As the source spells it, or null where no variable holds it. */
  readonly name: string | null;
  /** The physical address whose counter comes first in that variable. */
  readonly origin: number | null;
  /** The counter of a frame that was never shared. */
  readonly fresh: number;
  /** A shared frame's counter, less its owners: 0, or -1 where only extra owners are counted. */
  readonly bias: number;
}

export type CounterDiscovery =
  | { readonly state: 'pending' | 'absent' }
  | {
      readonly state: 'found';
      readonly layout: CounterLayout;
      /** A lock around the counters that never went through `initlock`. */
      readonly unnamedLock?: string;
    };

export type Limit = 'no-processes' | 'no-free-list' | 'no-locks';

export interface Discovery {
  readonly flag: FlagDiscovery;
  readonly counters: CounterDiscovery;
  readonly limits: readonly Limit[];
}

/** What one successful fork did with its parent's pages. */
export interface ForkReport {
  readonly parent: ProcessRef;
  readonly childPid: number;
  readonly shared: number;
  readonly copied: number;
  /** The code that mapped the first copy, and the code that mapped the first shared data page. */
  readonly copier: Blame | null;
  readonly sharer: Blame | null;
}

/** A frame's verdict, as `CounterMap.verdicts` holds it. */
export enum Verdict {
  unjudged = 0,
  right = 1,
  tooHigh = 2,
  tooLow = 3,
}

export interface CounterMap {
  counters: Uint8Array;
  expected: Uint8Array;
  verdicts: Uint8Array;
  wrong: number;
  instructions: number;
}
