/** Turns the reasons for a verdict into sentences, in the current language. */
import { hex } from '../../../emulator/hex.ts';
import type { Assignment, Check } from '../course/assignment.ts';
import { currentLanguage, translated } from '../platform/language.ts';
import { messages } from './messages.ts';
import { english } from './reasons.en.ts';
import { persian } from './reasons.fa.ts';
import type { Reason } from './verdict.ts';

const reasons = translated(english, persian);

/** The command line and the reports list checks by their ids, and the window by their titles. */
export type CheckNaming = 'id' | 'title';

export function explain(
  reason: Reason,
  check: Check,
  { failures, checks }: Assignment,
  naming: CheckNaming = 'id',
): string {
  const nameOf = (id: string): string => {
    const title = checks.find((each) => each.id === id)?.title[currentLanguage()];
    return naming === 'title' && title ? messages.checkTitle(title) : messages.checkId(id);
  };
  if (reason.key === 'needs-check') return reasons[reason.key]({ id: nameOf(reason.id) });
  if (reason.key === 'blocked' || reason.key === 'charged-elsewhere')
    return reasons[reason.key]({ by: nameOf(reason.by) });
  if (reason.key === 'passed') return (check.passed ?? check.description)[currentLanguage()];
  if (reason.key === 'text') return reason.text[currentLanguage()];
  if (reason.key !== 'guest-failed') return reasons[reason.key](reason as never);
  // The name comes from guest memory, which may be corrupt, so it is never shown.
  if (!Object.hasOwn(failures, reason.problem)) return messages.unknownFailure;
  const at = reason.address === 0n ? '' : messages.atAddress(hex(reason.address));
  const text = failures[reason.problem][currentLanguage()].replace('{at}', at);
  if (reason.actual === undefined) return text;
  return text
    .replaceAll('{actual}', messages.value(String(reason.actual)))
    .replaceAll('{expected}', messages.value(String(reason.expected)));
}
