/** Why a check passed, failed or was skipped, as facts. `reasons.ts` turns them into sentences. */
import type { Blame } from '../../../emulator/kernel/blame.ts';
import type { CounterDiscovery, FlagDiscovery } from '../../../emulator/kernel/design.ts';
import type { Operation } from '../../../emulator/kernel/kernel-entry.ts';
import type { ProcessRef } from '../../../emulator/kernel/process-table.ts';
import type { Finding } from '../../../emulator/rules/findings.ts';
import type { UnhandledFault } from '../../../emulator/kernel/pages.ts';
import type { Diagnostic } from '../../protocol/build.ts';
import type { Run, RunLimit } from './harness/run.ts';

type Nothing = Record<never, never>;

interface ReasonFacts {
  /** Comes between a finding and the failure that it led to. */
  later: Nothing;
  finding: { finding: Finding };
  'write-refused': { fault: UnhandledFault };
  died: Nothing;
  poweroff: Nothing;
  'not-started': Nothing;
  asleep: { process: ProcessRef; operation: Operation | undefined };
  limit: { limit: RunLimit; where: Blame | null };

  'build-failed': { diagnostic: Diagnostic | undefined; programs: readonly string[] };
  'needs-build': Nothing;
  'needs-boot': Nothing;
  'needs-sharing': Nothing;
  'needs-debug-info': Nothing;
  'needs-disk': { error: 'unreadable' | 'full' };
  unloadable: { message: string };
  'no-points-yet': Nothing;

  counters: { counters: CounterDiscovery };
  'unnamed-lock': { lock: string };
  flag: { flag: FlagDiscovery; name: string | undefined };
  'flag-of-hardware': { bit: number };
  'flag-is-global': Nothing;
  'flag-stays': Nothing;
  'fork-copies': { copied: number; pages: number; where: Blame | null };
  'some-copied': { copied: number };
  'read-copies': { copied: number };
  'write-copies-more': { copied: number };
  'big-fork-passed': { pages: number; total: number };
  'code-always-writable': Nothing;
  'races-passed': { seeds: number; switches: number };
  'never-parallel': Nothing;
  'race-seed': { seed: number };
  'even-without-races': Nothing;

  'own-test-passed': { program: string; pages: number; total: number };
  'no-own-test': { unlisted: string | undefined };
  'own-test-too-small': { program: string; pages: number; total: number };
  'own-test-never-forks': { program: string };
  'own-test-fork-failed': { program: string };
  'own-test-unclean': { program: string; status: number | undefined };
  'own-test-broke': { program: string };
}

export type Reason =
  | { [Key in keyof ReasonFacts]: { key: Key } & ReasonFacts[Key] }[keyof ReasonFacts]
  // The assignment has the text of these two.
  | { key: 'passed' }
  | { key: 'guest-failed'; problem: string; address: bigint };

export type ReasonCatalogue = {
  readonly [Key in keyof ReasonFacts]: (facts: ReasonFacts[Key]) => string;
};

export interface SourceLine {
  readonly file: string | null;
  readonly line: number | null;
}

/** The run in which a check failed, and the moment at which it went wrong. */
interface FailurePoint {
  readonly run: Run;
  readonly at: number;
  readonly hart: number;
}

export interface Verdict {
  /** `inapplicable` is a skip that is no fault of the student's, and so lowers the maximum score. */
  readonly status: 'pass' | 'fail' | 'skip' | 'inapplicable';
  readonly reason: readonly Reason[];
  readonly advice?: readonly Reason[];
  readonly location?: SourceLine | null;
  readonly findings?: readonly Finding[];
  readonly moment?: FailurePoint;
  readonly seed?: number;
  /** A pass that earns no points, since a kernel that copies every page would get it too. */
  readonly unearned?: boolean;
}

export const PASSED: Verdict = { status: 'pass', reason: [{ key: 'passed' }] };
export const NEEDS_DEBUG_INFO: Verdict = { status: 'skip', reason: [{ key: 'needs-debug-info' }] };
