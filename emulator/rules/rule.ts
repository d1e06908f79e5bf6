import type { DebugInfo } from '../inspect/dwarf/debug-info.ts';
import type { Blame, BlameSkip } from '../kernel/blame.ts';
import type { Process } from '../kernel/kernel-entry.ts';
import type { KernelModel } from '../kernel/model.ts';
import type { Coroutine, Past } from '../kernel/past.ts';
import type { ProcessRef } from '../kernel/process-table.ts';
import type { StoreRecord } from '../kernel/store-record.ts';
import type { KernelEvent, Watcher } from '../kernel/watcher.ts';
import type { Unhook } from '../view.ts';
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

/** A finding as it turns out once the past has been searched. */
export interface Conclusion {
  readonly facts: Facts;
  readonly parties: readonly Party[];
}

/** Runs later, while the machine is paused. It must not rely on the machine's present state. */
export type Investigation = (past: Past) => Coroutine<Conclusion | undefined>;

/** The lines of a file that differ from its base, and the first and last line of each function with one. */
export interface ChangedCode {
  readonly lines: readonly number[];
  readonly functions: readonly (readonly [first: number, last: number])[];
}

/** What is known of the kernel's tree. Plain data. */
export interface TreeFacts {
  /** By path. The student's own lines are the first to look at. */
  readonly changed?: Readonly<Record<string, ChangedCode | undefined>>;
  /** The programs in `user/` that are not on the disk, and the line of `UPROGS` in the Makefile. */
  readonly unlisted?: { readonly programs: readonly string[]; readonly line: number };
}

export interface AuditOptions extends TreeFacts {
  /** Turns the costly rules on. */
  readonly sanitize?: boolean;
  /** Finds the program in an address space. Without it, crashes of programs are not reported. */
  readonly programIn?: (root: number) => DebugInfo | undefined;
}

export interface RuleContext {
  readonly kernel: KernelModel;
  readonly options: AuditOptions;
  /** What all rules have found so far. */
  readonly findings: readonly Finding[];
  /** Listens for as long as the rule runs. */
  on<Arguments extends unknown[]>(
    event: KernelEvent<Arguments>,
    listener: NoInfer<(...all: Arguments) => void>,
  ): void;
  /** Keeps a part of the model running, for a rule that reads it without listening to it. */
  use(part: Watcher): void;
  /** Removes a hook when the auditor stops. */
  untilEnd(unhook: Unhook): void;
  /** Only one finding is kept for each kind and source line, and at most four for each kind. */
  report(facts: Facts, evidence: Evidence): void;
  /** Reports a finding at once, and improves it when the investigation has run. */
  suspect(facts: Facts, evidence: Evidence, investigation: Investigation): void;
  /** Reports a finding only if the investigation concludes that there is one. */
  inquire(evidence: Evidence, investigation: Investigation): void;
  /** Replaces what was reported. */
  revise(finding: Finding, conclusion: Conclusion): void;
}

/** A rule listens to the model's events and reports findings. It is called once for each boot. */
export type Rule = (context: RuleContext) => void;
