import { messages as checks } from '../host/checks/messages.ts';
import type { CheckCause, CheckResult } from '../protocol/checks.ts';
import { messages } from './messages.ts';

const INDENT = ' '.repeat(8);
/** A longer id only pushes its own points to the right. */
const ID_WIDTH = 14;

/** Each mistake once, with the checks that it costs. Empty if there is none. */
export function formatCauses(
  causes: readonly CheckCause[],
  results: readonly CheckResult[],
): string[] {
  if (causes.length === 0) return [];
  const lines = causes.flatMap(({ message, earlierPhase, checks: ids }, index) => {
    const lost = results
      .filter(({ id }) => ids.includes(id))
      .reduce((sum, { points, earned }) => sum + points - earned, 0);
    const notes = [...(earlierPhase ? [checks.earlierPhase] : []), checks.costs(ids, lost)];
    return [`  ${index + 1}. ${message}`, ...notes.map((note) => `     ${note}`)];
  });
  return [checks.causes, ...lines, ''];
}

export function formatResult(result: CheckResult): string {
  const { id, status, earned, points, reason, advice, findings, hints = [] } = result;
  const lines = [`  ${messages.verdict(status, id.padEnd(ID_WIDTH), earned, points)}`, reason];
  if (result.hidden) lines.push(checks.hidden);
  if (status === 'fail' && findings.length > 0 && reason.includes(findings[0].summary)) {
    const calls = findings[0].backtrace.map(
      (frame) =>
        `  ${messages.call(frame.function ?? frame.address, frame.file && `${frame.file}:${frame.line ?? '?'}`)}`,
    );
    lines.push(messages.why(findings[0].why), ...calls);
  }
  const offered = hints.map((hint, level) => checks.hint(level + 1, hint));
  return [...lines, ...advice.map(messages.advice), ...offered].join(`\n${INDENT}`);
}
