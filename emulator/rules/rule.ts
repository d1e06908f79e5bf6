import type { Blame, BlameSkip } from '../kernel/blame.ts';
import type { Process } from '../kernel/kernel-entry.ts';
import type { KernelModel } from '../kernel/model.ts';
import type { ProcessRef } from '../kernel/process-table.ts';
import type { StoreRecord } from '../kernel/store-record.ts';
import type { KernelEvent, Watcher } from '../kernel/watcher.ts';
import type { Party } from './bug-facts.ts';
import type { Facts, Finding } from './findings.ts';

/** What a finding is about, and which code caused it. A rule gives as much as it knows. */
export interface Evidence {
  readonly frame?: number | null;
  readonly virtualAddress?: number | null;
  readonly processes?: readonly (Process | ProcessRef)[];
  /** The store to blame, if it was seen. */
  readonly store?: StoreRecord;
  readonly skip?: BlameSkip;
  /** In place of `store`, when a hart is still at the code to blame. */
  readonly blame?: Blame;
  /** In place of both, for a bug with several sides. The first is the one to look at first. */
  readonly parties?: readonly Party[];
}

export interface RuleContext {
  readonly kernel: KernelModel;
  /** What all rules have found so far. */
  readonly findings: readonly Finding[];
  /** Listens for as long as the rule runs. */
  on<Arguments extends unknown[]>(
    event: KernelEvent<Arguments>,
    listener: NoInfer<(...all: Arguments) => void>,
  ): void;
  /** Keeps a part of the model running, for a rule that reads it without listening to it. */
  use(part: Watcher): void;
  /** Only one finding is kept for each kind and source line, and at most four for each kind. */
  report(facts: Facts, evidence: Evidence): void;
}

/** A rule listens to the model's events and reports findings. It is called once for each run. */
export type Rule = (context: RuleContext) => void;
