/** What rules report: plain facts, from which the host makes sentences. */

import type { Blame } from '../kernel/blame.ts';
import type { RefcountError } from '../kernel/frame-log.ts';
import type { Fault } from '../kernel/kernel-entry.ts';
import type { ProcessRef } from '../kernel/process-table.ts';
import type { PageAccess } from '../kernel/traps.ts';
import type { BugFacts, Party } from './bug-facts.ts';

export type Facts =
  /** The first of `processes` can write. */
  | { readonly kind: 'writable-shared'; readonly error: RefcountError | null }
  /** `marked`: fork had put the copy-on-write flag on a page that was never writable. */
  | {
      readonly kind: 'gained-permission';
      readonly permission: 'W' | 'X' | 'U';
      readonly marked: boolean;
    }
  | { readonly kind: 'kernel-write'; readonly readOnly: boolean }
  /** `V`: the page is not mapped at all. */
  | { readonly kind: 'lost-permission'; readonly permission: 'V' | 'U' | 'R' | 'X' }
  /** `byCall`: the copy was made for a system call's result. */
  | { readonly kind: 'wrong-copy'; readonly byCall: boolean }
  /** `overruns`: one `memmove` goes on past the end of a frame. */
  | { readonly kind: 'wrong-result'; readonly isMapped: boolean; readonly overruns: boolean }
  | { readonly kind: 'shared-frame-changed' }
  /** `register` 0 is the pc. `isSkip`: it has moved to the next instruction. */
  | {
      readonly kind: 'wrong-registers';
      readonly register: number;
      readonly isSkip: boolean;
      readonly inChild: boolean;
      /** False after a fault that should have killed the process. */
      readonly isValidAddress: boolean;
    }
  | { readonly kind: 'mapped-and-free'; readonly error: RefcountError | null }
  | { readonly kind: 'double-free'; readonly error?: RefcountError }
  | { readonly kind: 'broken-free-list' }
  | { readonly kind: 'leak'; readonly frames: number; readonly error: RefcountError | null }
  | {
      readonly kind: 'wrong-count';
      readonly counter: number;
      readonly expected: number;
      readonly error: RefcountError | null;
    }
  | { readonly kind: 'unlocked-count' }
  | { readonly kind: 'late-stval' }
  /** `sharedWith`: the counter is inside its array, but is that frame's too. */
  | { readonly kind: 'counters-overflow'; readonly address: number; readonly sharedWith?: number }
  | ({ readonly kind: 'endless-fault'; readonly access: PageAccess } & Fault)
  | BugFacts;

export type FindingKind = Facts['kind'];

/** What a finding is about. */
interface Subject {
  readonly frame: number | null;
  readonly virtualAddress: number | null;
  readonly processes: readonly ProcessRef[];
  /** Each side of the bug, the one to look at first leading. Empty where there is only one. */
  readonly parties: readonly Party[];
}

export type Finding = Facts & Subject & Blame & { readonly id: number };

/** Whether the kernel cannot go on. */
export function isFatal(facts: Facts): boolean {
  const { kind } = facts;
  if ('stops' in facts) return facts.stops;
  return kind === 'panic' || kind === 'deadlock' || kind === 'endless-fault';
}

/** Whether a finding is only worth knowing: it may be just what was meant. */
export function isInformation(facts: Facts): boolean {
  const { kind } = facts;
  return kind === 'user-crash' ? facts.test : kind === 'long-call' || kind === 'full-disk';
}
