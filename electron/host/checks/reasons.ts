/** Why a check passed, failed or was skipped, as facts. `words/` turns them into sentences. */
import type {
  Blame,
  CounterDiscovery,
  Finding,
  FlagDiscovery,
  Operation,
  ProcessRef,
} from '../../../emulator/inspect/audit/findings.ts';
import type { UnansweredFault } from '../../../emulator/inspect/audit/page-watch.ts';
import type { Diagnostic } from '../../protocol/build.ts';
import type { CheckId } from '../../protocol/checks.ts';
import type { Limit, Run } from './harness/harness.ts';

type Nothing = Record<never, never>;

export interface PhraseFacts {
  passed: { id: CheckId };
  finding: { finding: Finding };
  /** How a run ended that an earlier finding had doomed. */
  'and-later': { later: Phrase };
  'guest-failed': { problem: string; address: bigint };
  'write-refused': { fault: UnansweredFault };
  died: Nothing;
  poweroff: Nothing;
  'not-started': Nothing;
  asleep: { process: ProcessRef; operation: Operation | undefined };
  limit: { limit: Limit; where: Blame | null };

  'build-failed': { diagnostic: Diagnostic | undefined; programs: readonly string[] };
  'needs-build': Nothing;
  'needs-boot': Nothing;
  'needs-sharing': Nothing;
  'needs-debug-info': Nothing;
  'needs-disk': { trouble: 'unreadable' | 'full' };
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

export type Phrase = {
  [Key in keyof PhraseFacts]: { key: Key } & PhraseFacts[Key];
}[keyof PhraseFacts];

export interface Place {
  readonly file: string | null;
  readonly line: number | null;
}

/** The run in which a check failed, and the moment at which it went wrong. */
export interface Moment {
  readonly run: Run;
  readonly at: number;
  readonly hart: number;
}

export interface Verdict {
  /** `inapplicable` is a skip that is no fault of the student's, and so lowers the most points. */
  readonly status: 'pass' | 'fail' | 'skip' | 'inapplicable';
  readonly reason: readonly Phrase[];
  readonly advice?: readonly Phrase[];
  readonly place?: Place | null;
  readonly findings?: readonly Finding[];
  readonly moment?: Moment;
  readonly seed?: number;
  /** A pass that any kernel which copies would get too. */
  readonly unearned?: boolean;
}
