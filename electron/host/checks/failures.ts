/** Turns a run into a failure that names its first cause. */
import type { UnhandledFault } from '../../../emulator/kernel/pages.ts';
import { type Finding, isFatal, isInformation } from '../../../emulator/rules/findings.ts';
import {
  causeAt,
  causeOf,
  corrupts,
  distinct,
  type FindingFilter,
  isLoss,
  mayCorrupt,
  ofKind,
} from './causes.ts';
import type { Refusal } from './harness/decisions.ts';
import type { HeapFacts } from './harness/heap-watch.ts';
import type { Complaint } from './harness/program-watch.ts';
import type { Run } from './harness/run.ts';
import type { Span } from './harness/trace.ts';
import type { Locator } from './locator.ts';
import type { Reason, SourceLine, Verdict } from './verdict.ts';

/** What a check's program adds to its run. */
export interface Testimony {
  readonly complaint?: Complaint;
  readonly heap?: HeapFacts;
  /** The last system call of the process that failed. */
  readonly lastCall?: Span;
  readonly values?: { readonly actual: bigint; readonly expected: bigint };
}

const shown = ({ findings }: Run): Finding[] => findings.filter((each) => !isInformation(each));

export function failureAt(run: Run, finding: Finding, ...more: Reason[]): Verdict {
  return {
    status: 'fail',
    reason: [{ key: 'finding', finding }, ...more],
    location: finding.source,
    findings: [finding, ...shown(run).filter((other) => other !== finding)],
    moment: { run, at: finding.at, hart: finding.hart },
    causes: [causeOf(finding)],
  };
}

export function failureOf(
  run: Run,
  location: SourceLine | null | undefined,
  ...reason: Reason[]
): Verdict {
  const moment = { run, at: run.at, hart: run.hart };
  const causes = [causeAt(location, ...reason)];
  return { status: 'fail', reason, location, findings: shown(run), moment, causes };
}

/** A failure that earns a share for each of its parts that passed. */
export function withCredit(failure: Verdict, passed: number, parts: number): Verdict {
  if (passed <= 0) return failure;
  return { ...failure, credit: passed / parts, advice: [{ key: 'partly', passed, parts }] };
}

/** Gives a line to a failure that has none. */
export function pointedAt(verdict: Verdict, location: SourceLine | undefined): Verdict {
  const [cause, ...others] = verdict.causes ?? [];
  if (verdict.status !== 'fail' || verdict.location?.line || !location || !cause) return verdict;
  const look = { key: 'look-at', location } as const;
  const reason = verdict.reason.toSpliced(cause.reason.length, 0, look);
  const causes = [{ ...cause, location, reason: [...cause.reason, look] }, ...others];
  return { ...verdict, location, reason, causes };
}

/** One failure that also tells of the `others` that have a cause of their own. */
export function together(first: Verdict, others: readonly Verdict[]): Verdict {
  const causes = distinct([first, ...others].flatMap((each) => each.causes ?? []));
  const added = causes.slice(first.causes?.length);
  const also = added.flatMap(({ reason }): Reason[] => [{ key: 'also' }, ...reason]);
  return { ...first, causes, reason: [...first.reason, ...also] };
}

/** The failure for the first matching finding in any of the runs. */
export function findingIn(runs: readonly Run[], filter: FindingFilter): Verdict | undefined {
  const all = runs.flatMap((run) =>
    run.findings.filter(filter).map((finding) => ({ run, finding })),
  );
  // Counters that overwrite other data, or that all start wrong, explain whatever else was found.
  const explainsAll = (finding: Finding): boolean =>
    finding.kind === 'counters-overflow' || ('error' in finding && finding.error === 'wrong-start');
  const lead = all.find(({ finding }) => explainsAll(finding)) ?? all.at(0);
  if (!lead) return undefined;
  const first = failureAt(lead.run, lead.finding);
  if (all.some(({ finding }) => corrupts(finding) || mayCorrupt(finding))) return first;
  const others = all.filter(
    ({ finding }) => finding.source && !(isLoss(finding) && isLoss(lead.finding)),
  );
  return together(
    first,
    others.map(({ run, finding }) => failureAt(run, finding)),
  );
}

function endingOf(run: Run & Testimony): Reason | undefined {
  const { ending } = run;
  const fatal = run.findings.find(isFatal);
  if (fatal) return { key: 'finding', finding: fatal };
  switch (ending.kind) {
    case 'done':
    case 'stopped':
      return undefined;
    case 'failed':
      return {
        key: 'guest-failed',
        problem: ending.problem,
        address: ending.address,
        ...run.values,
      };
    case 'asleep':
      return { key: 'asleep', process: ending.process, operation: ending.operation };
    case 'limit':
      return { key: 'limit', limit: ending.limit, where: ending.where };
    default:
      return { key: ending.kind };
  }
}

/** A handler must cope with any address, so it is wrong even if other damage led to this one. */
function standsAlone(fatal: Finding, run: Run): boolean {
  if (run.findings.some(ofKind('mapped-and-free', 'double-free', 'lost-permission'))) return false;
  if (fatal.kind === 'endless-fault') return true;
  return fatal.kind === 'panic' && !killedInit(fatal) && (fatal.fault?.page ?? 'cow') !== 'cow';
}

/** A process that is killed takes the kernel with it only if it is init. */
function killedInit(finding: Finding): boolean {
  const end = finding.kind === 'panic' ? finding.facts.end : undefined;
  return end !== undefined && 'panic' in end && /init/.test(end.panic);
}

function whyKilled(
  fault: UnhandledFault,
  { line: decided, wrongArgument }: Refusal,
): [SourceLine | null | undefined, Reason] {
  const { unmarkedBy, isUnmarked, wasHandled } = fault;
  if (wasHandled) return [decided, { key: 'killed-after-copy', fault, decided }];
  if (wrongArgument) return [decided, { key: 'handler-misled', fault, decided, wrongArgument }];
  const isExamined = decided !== undefined && decided.function !== 'usertrap';
  if (isUnmarked && isExamined)
    return [unmarkedBy?.source, { key: 'page-unmarked', fault, where: unmarkedBy }];
  return [decided, { key: isExamined ? 'write-refused' : 'write-unhandled', fault, decided }];
}

/** The failure for a run that did not finish. `boot` is the run that led up to it. */
export function abnormalEnd(
  run: Run & Testimony,
  boot: Run,
  locator: Locator,
): Verdict | undefined {
  const ending = endingOf(run);
  if (!ending) return undefined;
  const fatal = run.findings.find(isFatal);
  const indirect = (verdict: Verdict): Verdict => ({ ...verdict, isIndirect: true });
  const after = (filter: FindingFilter, runs: Run[]): Verdict | undefined => {
    const cause = findingIn(runs, filter);
    return cause && indirect({ ...cause, reason: [...cause.reason, { key: 'later' }, ending] });
  };
  // What the boot did to init and sh matters to a program only if it cannot even start.
  const hasStarted = run.ending.kind !== 'not-started' && !(fatal && killedInit(fatal));
  const overflow = [boot, run].some(({ findings }) => findings.some(ofKind('counters-overflow')));
  const isCause: FindingFilter = (each) =>
    corrupts(each) || (overflow && each.kind === 'counters-overflow');
  // The lab has proved this one from the boot, and puts it before all that followed.
  const isProved =
    run.discovery.counters.state !== 'found' && run.findings.at(0)?.kind === 'counters-overflow';
  if (isProved) return after(isCause, [run]);
  if (!fatal || !standsAlone(fatal, run)) {
    const runs = hasStarted ? [run] : [boot, run];
    const damage = runs.some(({ findings }) => findings.some(corrupts)) && after(isCause, runs);
    if (damage) return damage;
    const { unhandled: fault } = run;
    if (fault && (!fatal || killedInit(fatal))) {
      const [location, reason] = whyKilled(fault, locator.refusal(run, fault));
      const moment = { run, at: fault.at, hart: fault.hart };
      return indirect({ ...failureOf(run, location, reason), moment });
    }
    const isSuspect: FindingFilter = (each) =>
      mayCorrupt(each) && !(fatal && hasStarted && each.kind === 'kernel-write');
    const suspect = after(isSuspect, [run]) ?? after(corrupts, [boot]);
    if (suspect) return suspect;
  }
  if (fatal) return indirect(failureAt(run, fatal));
  if (run.ending.kind === 'limit')
    return indirect(failureOf(run, run.ending.where?.source, ending));
  // A program that cannot get memory may only be paying for a leak.
  const isStarved = run.ending.kind === 'failed' && /(fork|sbrk)-failed$/.test(run.ending.problem);
  const leak = isStarved ? after(isLoss, [run, boot]) : undefined;
  if (leak) return leak;
  const decided =
    run.ending.kind === 'failed'
      ? (run.heap?.mapper ?? locator.complaint(run, run.complaint))
      : undefined;
  const more: Reason[] = decided ? [{ key: 'look-at', location: decided }] : [];
  const failure = indirect(failureOf(run, decided, ending, ...more));
  // copyout is right to refuse a page that has lost its flag.
  const { complaint } = run;
  if (!(complaint && 'span' in complaint && complaint.failed && complaint.isUnmarked))
    return failure;
  return {
    ...failure,
    causes: failure.causes?.map((cause) => ({ ...cause, key: 'page-unmarked' })),
  };
}
