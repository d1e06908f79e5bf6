/** Lists each mistake once, with the checks that it costs. */
import type { Finding } from '../../../emulator/rules/findings.ts';
import type { CheckCause } from '../../protocol/checks.ts';
import type { Assignment, Check } from '../course/assignment.ts';
import { isSameCause } from './causes.ts';
import { explain } from './reasons.ts';
import type { Cause, Verdict } from './verdict.ts';

export interface Judged {
  readonly check: Check;
  readonly verdict: Verdict;
}

/** The calls that any system call may make to reach user memory, and so this assignment's code. */
const REACHES_MEMORY = /^(copy(in|out|instr)|kalloc|kfree)$/;

/** Whether a finding is in code that the assignment names as the work of an earlier phase. */
export function isEarlierWork(finding: Finding | undefined, { earlierWork }: Assignment): boolean {
  if (!finding) return false;
  const calls = finding.backtrace.map((frame) => frame.function ?? '');
  if (calls.some((name) => REACHES_MEMORY.test(name))) return false;
  const inScheduler = finding.kind === 'starved' || calls.includes('scheduler');
  if (inScheduler) return earlierWork.includes('scheduler');
  return finding.operation === 'added' && earlierWork.includes('added-calls');
}

export function listCauses(judged: readonly Judged[], assignment: Assignment): CheckCause[] {
  const listed: { cause: Cause; checks: Check[] }[] = [];
  const hasFailed = ({ verdict }: Judged): number => Number(verdict.status === 'fail');
  for (const { check, verdict } of judged.toSorted((a, b) => hasFailed(b) - hasFailed(a))) {
    for (const cause of verdict.causes ?? []) {
      const known = listed.find((each) => isSameCause(each.cause, cause));
      if (!known) listed.push({ cause, checks: [check] });
      else if (!known.checks.includes(check)) known.checks.push(check);
      if (known && !known.cause.location && cause.location) known.cause = cause;
    }
  }
  return listed.map(({ cause: { reason, location, finding }, checks }) => ({
    message: reason.map((each) => explain(each, checks[0], assignment)).join(' '),
    function: location?.function ?? null,
    file: location?.file ?? null,
    line: location?.line ?? null,
    earlierPhase: isEarlierWork(finding, assignment),
    checks: checks.map(({ id }) => id),
  }));
}
