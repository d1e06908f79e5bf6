/** The facts about bugs that any kernel can have, whatever its assignment. */

import type { Blame } from '../kernel/blame.ts';
import type { CrashFacts } from '../kernel/crashes.ts';
import type { Fault } from '../kernel/kernel-entry.ts';
import type { ProcessRef } from '../kernel/process-table.ts';
import type { PageAccess } from '../kernel/traps.ts';

/** What a piece of code had to do with a bug. */
export type Role =
  | 'stopped'
  | 'accessed'
  | 'set-value'
  | 'overwrote'
  | 'grew-stack'
  | 'allocated'
  | 'freed'
  | 'mapped'
  | 'unmapped'
  | 'changed-mapping'
  | 'grew-process'
  | 'took-lock'
  | 'released-lock'
  | 'kept-lock'
  | 'idles'
  | 'disabled-interrupts'
  | 'enabled-interrupts'
  | 'waits'
  | 'sleeps'
  | 'loops'
  | 'changed-condition'
  | 'passed-over'
  | 'set-state'
  | 'read'
  | 'wrote'
  | 'called'
  | 'began-transaction'
  | 'killed'
  | 'failed'
  | 'wrote-file'
  | 'kept-frame'
  | 'filled-list'
  | 'program';

/** One side of a bug: the code, its process, and the lock or variable that it dealt with. */
export interface Party extends Blame {
  readonly role: Role;
  readonly process: ProcessRef | null;
  readonly subject?: string;
  /** For a lock that is taken inside another: that other. */
  readonly holding?: string;
}

interface Access {
  readonly access: PageAccess;
  readonly address: bigint;
}

/** Why a user program was killed. */
export type ProgramFault =
  | ({ readonly problem: 'null' | 'read-only' | 'outside' | 'not-code' | 'refused' } & Access)
  | ({ readonly problem: 'stack'; readonly stackPages: number } & Access)
  | { readonly problem: 'floating-point' | 'illegal' }
  | { readonly problem: 'other'; readonly cause: number };

/** Why a kernel crashed. `returned` names a function that returned while it held the lock. */
export type Diagnosis =
  | { readonly cause: 'unknown' | 'floating-point' | 'disk-full' | 'no-transaction' }
  | { readonly cause: 'address-too-high' | 'table-full' | 'interrupt-state' | 'unaligned' }
  | { readonly cause: 'freed-page' | 'unwritten-page' | 'smashed-stack' | 'still-running' }
  | ({
      readonly cause: 'null-pointer';
      readonly returnedBy: string | null;
      readonly variable: string | null;
    } & Access)
  | ({ readonly cause: 'user-address' } & Access)
  | ({ readonly cause: 'unmapped-device'; readonly isMapped: boolean } & Access)
  | ({ readonly cause: 'bad-address'; readonly why: 'read-only' | 'user-value' | null } & Access)
  /** During boot. `wasFilled` says that some frame had been on the free list. */
  | { readonly cause: 'no-free-frames'; readonly wasFilled: boolean }
  | { readonly cause: 'stack-full'; readonly frameBytes: number; readonly depth: number }
  | { readonly cause: 'lock-retaken'; readonly lock: string; readonly returned: string | null }
  | { readonly cause: 'lock-not-held'; readonly lock: string }
  | {
      readonly cause: 'lock-held-in-switch';
      /** Null for a `push_off` with no lock. */
      readonly lock: string | null;
      readonly returned: string | null;
    }
  | { readonly cause: 'remap' | 'leaf-left' | 'not-mapped'; readonly address: number | null }
  | {
      readonly cause: 'bad-free';
      readonly address: bigint;
      readonly problem: 'null' | 'unaligned' | 'outside';
    }
  | {
      readonly cause: 'init-exited';
      readonly fault: ProgramFault | null;
      readonly wasKilled: boolean;
      readonly failedCall: string | null;
    };

/** A hang `stops` the run if it is proved that nothing can end it. */
interface Hang {
  readonly stops: boolean;
}

export type BugFacts =
  | {
      readonly kind: 'panic';
      readonly facts: CrashFacts;
      /** The page fault that the kernel was handling, if any. */
      readonly fault: Fault | null;
      readonly outOfMemory: boolean;
      readonly diagnosis: Diagnosis;
    }
  | { readonly kind: 'stack-overflow'; readonly frameBytes: number; readonly stackBytes: number }
  /** `expected`: a test's child filled it. */
  | { readonly kind: 'full-disk'; readonly expected: boolean }
  | { readonly kind: 'deadlock'; readonly locks: readonly string[] }
  | ({
      readonly kind: 'lock-never-released';
      readonly lock: string;
      readonly holder: 'self' | 'cycle' | 'exited' | 'other' | 'uninitialised' | 'freed';
    } & Hang)
  | ({ readonly kind: 'endless-loop'; readonly variables: readonly string[] } & Hang)
  | { readonly kind: 'long-call'; readonly seconds: number }
  | ({ readonly kind: 'starved'; readonly state: string } & Hang)
  | ({
      readonly kind: 'endless-sleep';
      readonly channel: string;
      readonly waitsFor: 'child' | 'pipe' | 'disk' | 'interrupts' | 'other';
    } & Hang)
  | ({
      readonly kind: 'lost-wakeup';
      readonly channel: string;
      readonly variable: string | null;
      /** The other channel that was woken in its place. */
      readonly woken: string | null;
    } & Hang)
  | ({ readonly kind: 'open-transaction'; readonly opener: string | null } & Hang)
  | {
      readonly kind: 'user-crash';
      readonly fault: ProgramFault;
      /** The process is a forked copy of its parent, as tests make to try something forbidden. */
      readonly test: boolean;
      /** That parent has asked `wait` for its exit status, so it knows. */
      readonly expected: boolean;
    }
  | { readonly kind: 'missing-program'; readonly program: string }
  | { readonly kind: 'lock-order'; readonly locks: readonly [string, string] }
  | { readonly kind: 'data-race'; readonly variable: string }
  | { readonly kind: 'use-after-free'; readonly address: number; readonly writes: boolean }
  | {
      readonly kind: 'out-of-bounds';
      readonly variable: string;
      /** In elements. */
      readonly index: number;
      readonly length: number;
      readonly writes: boolean;
    }
  | { readonly kind: 'stale-translation'; readonly address: number };

/** Whether a test did this on purpose, and so it is no finding of the run. */
export function isExpected(facts: object): boolean {
  return 'expected' in facts && facts.expected === true;
}
