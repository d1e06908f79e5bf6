import type { CheckResult } from '../protocol/checks.ts';
import { messages } from './messages.ts';

const INDENT = ' '.repeat(8);
/** A longer id only pushes its own points to the right. */
const ID_WIDTH = 14;

export function formatResult(result: CheckResult): string {
  const { id, status, earned, points, reason, advice, findings } = result;
  const lines = [`  ${messages.verdict(status, id.padEnd(ID_WIDTH), earned, points)}`, reason];
  if (status === 'fail' && findings.length > 0 && reason.includes(findings[0].summary)) {
    const calls = findings[0].backtrace.map(
      (frame) =>
        `  ${messages.call(frame.function ?? frame.address, frame.file && `${frame.file}:${frame.line ?? '?'}`)}`,
    );
    lines.push(messages.why(findings[0].why), ...calls);
  }
  return [...lines, ...advice.map(messages.advice)].join(`\n${INDENT}`);
}
