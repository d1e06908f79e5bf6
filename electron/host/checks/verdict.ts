/** Why a check passed, failed or was skipped, as facts. `reasons.ts` turns them into sentences. */
import type { Finding } from '../../../emulator/rules/findings.ts';
import type { Run } from './harness/run.ts';
import type { english } from './reasons.en.ts';

type Reasons = typeof english;
type FactsOf<Entry> = Entry extends (facts: infer Facts) => string ? Facts : never;

export type Reason =
  | { [Key in keyof Reasons]: { key: Key } & FactsOf<Reasons[Key]> }[keyof Reasons]
  // The assignment has the text of these two.
  | { key: 'passed' }
  | { key: 'guest-failed'; problem: string; address: bigint };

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
