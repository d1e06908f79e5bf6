/** What rules report: plain facts, from which the host makes sentences. */

import type { Blame } from '../kernel/blame.ts';
import type { CrashFacts } from '../kernel/crashes.ts';
import type { RefcountError } from '../kernel/frame-log.ts';
import type { Fault } from '../kernel/kernel-entry.ts';
import type { ProcessRef } from '../kernel/process-table.ts';
import type { PageAccess } from '../kernel/traps.ts';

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
  | { readonly kind: 'mapped-and-free'; readonly error: RefcountError | null }
  | { readonly kind: 'double-free' }
  | { readonly kind: 'broken-free-list' }
  | { readonly kind: 'leak'; readonly frames: number; readonly error: RefcountError | null }
  | {
      readonly kind: 'wrong-count';
      readonly counter: number;
      readonly expected: number;
      readonly error: RefcountError | null;
    }
  | { readonly kind: 'unlocked-count' }
  | { readonly kind: 'counters-overflow'; readonly address: number }
  | ({ readonly kind: 'endless-fault'; readonly access: PageAccess } & Fault)
  | { readonly kind: 'deadlock'; readonly locks: readonly string[] }
  | {
      readonly kind: 'panic';
      readonly facts: CrashFacts;
      /** The page fault that the kernel was handling, if any. */
      readonly fault: Fault | null;
      readonly outOfMemory: boolean;
    };

export type FindingKind = Facts['kind'];

/** What a finding is about. */
interface Subject {
  readonly frame: number | null;
  readonly virtualAddress: number | null;
  readonly processes: readonly ProcessRef[];
}

export type Finding = Facts & Subject & Blame & { readonly id: number };
