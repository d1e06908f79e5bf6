/** What a finding means depends on the assignment, whose manifest may say so in its own words. */
import type { Assignment } from '../course/assignment.ts';
import { causeOf } from './causes.ts';
import type { Verdict } from './verdict.ts';

/** Rewords a failure whose first cause has an explanation, and points where that says. */
export function explained(verdict: Verdict, explanations: Assignment['explanations']): Verdict {
  const [cause, ...others] = verdict.causes ?? [];
  const finding = verdict.status === 'fail' ? cause?.finding : undefined;
  if (!finding) return verdict;
  const frames = [finding, ...finding.parties].flatMap(({ backtrace }) => backtrace);
  for (const { finding: topic, during, message } of explanations) {
    if (topic !== finding.kind && !('diagnosis' in finding && topic === finding.diagnosis.cause))
      continue;
    const source = during
      .flatMap((name) => frames.filter((frame) => frame.function === name))
      .at(0);
    if (!source) continue;
    const reason = [
      { key: 'text', text: message },
      { key: 'look-at', location: source },
    ] as const;
    const causes = [{ ...causeOf({ ...finding, source }), reason }, ...others];
    const rest = verdict.reason.slice(cause.reason.length);
    return { ...verdict, reason: [...reason, ...rest], location: source, causes };
  }
  return verdict;
}
