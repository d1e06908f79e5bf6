/** Why a check passed, failed or was skipped, as facts. `reasons.ts` turns them into sentences. */
import type { Finding } from '../../../emulator/rules/findings.ts';
import type { Localized } from '../../protocol/language.ts';
import type { Run } from './harness/run.ts';
import type { english } from './reasons.en.ts';

type Reasons = typeof english;
type FactsOf<Entry> = Entry extends (facts: infer Facts) => string ? Facts : never;

export type Reason =
  | { [Key in keyof Reasons]: { key: Key } & FactsOf<Reasons[Key]> }[keyof Reasons]
  // The assignment has the text of these three.
  | { key: 'text'; text: Localized }
  | { key: 'passed' }
  | { key: 'guest-failed'; problem: string; address: bigint; actual?: bigint; expected?: bigint };

export interface SourceLine {
  readonly file: string | null;
  readonly line: number | null;
  readonly function?: string | null;
}

/** One mistake. It is plain data, and two with the same `key` are the same mistake. */
export interface Cause {
  readonly key: string;
  readonly reason: readonly Reason[];
  readonly location?: SourceLine | null;
  readonly finding?: Finding;
}

/** The run in which a check failed, and the moment at which it went wrong. */
interface FailurePoint {
  readonly run: Run;
  readonly at: number;
  readonly hart: number;
}

export interface Verdict {
  /**
   * The last three are skips. `blocked` is by a mistake that another check reports. `inapplicable`
   * is no fault of the student's, and so lowers the maximum score. `inconclusive` cannot tell.
   */
  readonly status: 'pass' | 'fail' | 'blocked' | 'inapplicable' | 'inconclusive';
  readonly reason: readonly Reason[];
  readonly advice?: readonly Reason[];
  readonly location?: SourceLine | null;
  readonly findings?: readonly Finding[];
  readonly moment?: FailurePoint;
  readonly seed?: number;
  /** Why it lost its points, the cause that it leads with first. */
  readonly causes?: readonly Cause[];
  /** It failed only in that its program could not finish, which may be another check's business. */
  readonly isIndirect?: boolean;
  /** The pass that it has earned if other checks fail for all of its causes. */
  readonly ifChargedElsewhere?: Verdict;
  /** For a check that did not pass: the share of its points that it earns even so, below 1. */
  readonly credit?: number;
  /** A pass that earns no points, since a kernel that copies every page would get it too. */
  readonly unearned?: boolean;
}

export const PASSED: Verdict = { status: 'pass', reason: [{ key: 'passed' }] };

export function inconclusive(...reason: Reason[]): Verdict {
  return { status: 'inconclusive', reason: [{ key: 'cannot-tell' }, ...reason] };
}

export const NEEDS_DEBUG_INFO = inconclusive({ key: 'needs-debug-info' });
