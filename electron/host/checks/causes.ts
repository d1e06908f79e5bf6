/** Tells which findings are one mistake, and which of them explain what goes wrong afterwards. */
import type { Finding, FindingKind } from '../../../emulator/rules/findings.ts';
import type { Cause, Reason, SourceLine } from './verdict.ts';

export const ALLOCATOR_FILE = /(^|\/)kalloc\.c$/;

/** Which findings a check is about. Others fail it only if they keep its program from finishing. */
export type FindingFilter = (finding: Finding) => boolean;

export function ofKind(...kinds: FindingKind[]): FindingFilter {
  return ({ kind }) => kinds.includes(kind);
}

/** The findings that a check's `rules` name. */
export function matching(rules: readonly object[]): FindingFilter {
  return (finding) =>
    rules.some((rule) =>
      Object.entries(rule).every(([fact, value]) => Reflect.get(finding, fact) === value),
    );
}

/** A frame is never freed, or is on its way to that. */
export const isLoss: FindingFilter = (finding) =>
  finding.kind === 'leak' || (finding.kind === 'wrong-count' && finding.counter > finding.expected);

const isDamage = ofKind(
  'writable-shared',
  'lost-permission',
  'shared-frame-changed',
  'wrong-copy',
  'wrong-registers',
  'mapped-and-free',
  'double-free',
);

/** After one of these, whatever else goes wrong is probably only its effect. */
export const corrupts: FindingFilter = (finding) =>
  isDamage(finding) ||
  (finding.kind === 'wrong-result' && finding.isMapped) ||
  (finding.kind === 'wrong-count' && finding.counter < finding.expected);

/** After one of these, the kernel's own memory cannot be trusted. */
export const poisons = ofKind('mapped-and-free', 'double-free', 'shared-frame-changed');

/** These may do no harm for a long time, so they explain only what nothing else does. */
export const mayCorrupt = ofKind('counters-overflow', 'broken-free-list', 'kernel-write');

export const isAboutFreeing = ofKind(
  'wrong-count',
  'leak',
  'mapped-and-free',
  'double-free',
  'shared-frame-changed',
);

function keyOf(finding: Finding): string {
  const { kind, source } = finding;
  // One wrong count shows in many ways, and on several lines of the function that makes it.
  if (isAboutFreeing(finding) || ('error' in finding && finding.error))
    return `counting ${source?.function}`;
  // The first helper to be seen stands for all that share its mistake.
  if (kind === 'counters-overflow' || kind === 'unlocked-count') return kind;
  if (kind === 'deadlock' || kind === 'lock-order') return 'deadlock';
  // A line that writes where it should not may also crash on another address, for another reason.
  return source ? `${kind === 'panic' ? kind : 'at'} ${source.file}:${source.line}` : kind;
}

export function causeOf(finding: Finding): Cause {
  const reason = [{ key: 'finding', finding }] as const;
  return { key: keyOf(finding), reason, location: finding.source, finding };
}

/** For a mistake that no rule found. It is known by its line, or else by what is said of it. */
export function causeAt(location: SourceLine | null | undefined, ...reason: Reason[]): Cause {
  const [first] = reason;
  // The store that lost a flag is not traced in every run.
  if (first.key === 'page-unmarked') return { key: first.key, reason, location };
  const name = first.key === 'guest-failed' ? first.problem : first.key;
  return { key: location?.line ? `at ${location.file}:${location.line}` : name, reason, location };
}

/** Whether two findings, perhaps of different runs, come from one mistake. */
export function isSameMistake(a: Finding, b: Finding): boolean {
  if (keyOf(a) === keyOf(b)) return true;
  if (!a.source || !b.source) return a.kind === b.kind || (isAboutFreeing(a) && isAboutFreeing(b));
  // After a wrong store, the next lines of its function do damage too.
  if (corrupts(a) && corrupts(b) && a.source.function === b.source.function) return true;
  if (!isLoss(a) || !isLoss(b)) return false;
  // A leak with no known miscount may be any other's.
  if ([a, b].some((each) => 'error' in each && !each.error)) return true;
  // The blame for one store moves to its caller in a fork that fails.
  return a.backtrace.at(0)?.address === b.backtrace.at(0)?.address;
}

export function isSameCause(a: Cause, b: Cause): boolean {
  return a.key === b.key || Boolean(a.finding && b.finding && isSameMistake(a.finding, b.finding));
}

export function distinct(causes: readonly Cause[]): Cause[] {
  return causes.filter((cause, at) => causes.findIndex((each) => isSameCause(each, cause)) === at);
}
