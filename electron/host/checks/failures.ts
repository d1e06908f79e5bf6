/** Turns a run into a failure that names its first cause. */
import type { Finding, FindingKind } from '../../../emulator/rules/findings.ts';
import type { Reason, Verdict } from './verdict.ts';
import { FATAL, type Run } from './harness/run.ts';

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

const isFatal = ofKind(...FATAL);
const isDamage = ofKind(
  'counters-overflow',
  'writable-shared',
  'kernel-write',
  'wrong-copy',
  'mapped-and-free',
  'double-free',
  'broken-free-list',
);

/** After one of these, whatever else goes wrong is probably only its effect. */
function corrupts(finding: Finding): boolean {
  return (
    isDamage(finding) || (finding.kind === 'wrong-count' && finding.counter < finding.expected)
  );
}

function failureAt(run: Run, finding: Finding, ...more: Reason[]): Verdict {
  return {
    status: 'fail',
    reason: [{ key: 'finding', finding }, ...more],
    location: finding.source,
    findings: [finding, ...run.findings.filter((other) => other !== finding)],
    moment: { run, at: finding.at, hart: finding.hart },
  };
}

export function failureOf(run: Run, ...reason: Reason[]): Verdict {
  const moment = { run, at: run.at, hart: run.hart };
  return { status: 'fail', reason, findings: run.findings, moment };
}

/** The failure for the first matching finding in any of the runs. */
export function findingIn(runs: readonly Run[], filter: FindingFilter): Verdict | undefined {
  // Counters that overwrite other data explain whatever else was found.
  for (const wanted of [(each: Finding) => each.kind === 'counters-overflow', () => true]) {
    for (const run of runs) {
      const finding = run.findings.find((each) => filter(each) && wanted(each));
      if (finding) return failureAt(run, finding);
    }
  }
  return undefined;
}

function endingOf(run: Run): Reason | undefined {
  const { ending } = run;
  const fatal = run.findings.find(isFatal);
  if (fatal) return { key: 'finding', finding: fatal };
  switch (ending.kind) {
    case 'done':
    case 'stopped':
      return undefined;
    case 'failed':
      return { key: 'guest-failed', problem: ending.problem, address: ending.address };
    case 'asleep':
      return { key: 'asleep', process: ending.process, operation: ending.operation };
    case 'limit':
      return { key: 'limit', limit: ending.limit, where: ending.where };
    default:
      return { key: ending.kind };
  }
}

/** The failure for a run that did not finish. `earlier` are the runs that led up to it. */
export function abnormalEnd(run: Run, earlier: readonly Run[] = []): Verdict | undefined {
  const ending = endingOf(run);
  if (!ending) return undefined;
  const later: Reason[] = [{ key: 'later' }, ending];
  const cause = findingIn([...earlier, run], corrupts);
  if (cause) return { ...cause, reason: [...cause.reason, ...later] };

  const fatal = run.findings.find(isFatal);
  const { unhandled: fault } = run;
  // A process that is killed takes the kernel with it only if it is init.
  const end = fatal?.kind === 'panic' ? fatal.facts.end : undefined;
  if (fault && (!fatal || (end && 'panic' in end && /init/.test(end.panic)))) {
    const moment = { run, at: fault.at, hart: fault.hart };
    return { ...failureOf(run, { key: 'write-refused', fault }, ...later), moment };
  }
  if (fatal) return failureAt(run, fatal);
  const location = run.ending.kind === 'limit' ? run.ending.where?.source : undefined;
  return { ...failureOf(run, ending), location };
}
