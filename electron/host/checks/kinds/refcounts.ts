/** The kind that judges reference counters: by their values where they are in an array, else by their effects. */
import type { Finding } from '../../../../emulator/rules/findings.ts';
import { ALLOCATOR_FILE, isLoss, matching, ofKind } from '../causes.ts';
import { failureAt, failureOf, findingIn } from '../failures.ts';
import type { CheckKind, TestKernel } from '../test-kernel.ts';
import { inconclusive, NEEDS_DEBUG_INFO, type Reason, type Verdict } from '../verdict.ts';
import { findCountingCode, probeFreeing } from './counter-probes.ts';
import { runSharing } from './sharing.ts';

const MAX_CANDIDATES = 3;

/** A reference that the allocator's caller took or kept, which says nothing against the counters. */
function isCallersLeak(finding: Finding): boolean {
  if (finding.kind !== 'wrong-count' || !isLoss(finding)) return false;
  const isKept = finding.error === 'missing-decrement' || finding.error === 'spare-increment';
  return isKept && !!finding.source?.file && !ALLOCATOR_FILE.test(finding.source.file);
}

/** Until fork shares, no frame has two owners, so the lab must give one a second. */
function judgeWithoutSharing(kernel: TestKernel, program: string, found: Reason): Verdict {
  const first = probeFreeing(kernel, program, 0);
  const probes = [first];
  for (let choice = 1; choice < Math.min(first.candidates, MAX_CANDIDATES); choice++)
    probes.push(probeFreeing(kernel, program, choice));
  const { run, outcome, blame } = probes.find((each) => each.outcome === 'kept') ?? first;
  const unreplayable = (verdict: Verdict): Verdict => ({ ...verdict, moment: undefined });
  if (first.candidates === 0)
    return kernel.endOf(run) ?? failureOf(run, null, { key: 'no-counters' });
  if (outcome === undefined)
    return unreplayable(kernel.endOf(run) ?? inconclusive({ key: 'counters-unrecognised' }));
  if (outcome !== 'kept') {
    const reason = { key: 'kfree-disobeys', outcome, where: blame } as const;
    return unreplayable({ ...failureOf(run, blame?.source, reason), findings: [] });
  }
  const unlocked = findingIn([run], ofKind('unlocked-count'));
  if (unlocked) return unreplayable({ ...unlocked, findings: unlocked.findings?.slice(0, 1) });
  return { status: 'pass', reason: [found, { key: 'kfree-obeys' }] };
}

/** The program has shown that frames outlive all but their last owner. The lock is still to be seen. */
function judgeWithoutArray(kernel: TestKernel, program: string): Verdict {
  const { run, raiser, unguarded } = findCountingCode(kernel, program);
  if (!raiser) return inconclusive({ key: 'counters-unrecognised' });
  if (!unguarded) return { status: 'pass', reason: [{ key: 'counters-elsewhere', where: raiser }] };
  const subject = { frame: null, virtualAddress: null, processes: [], parties: [] };
  const id = run.findings.length;
  return failureAt(run, { kind: 'unlocked-count', id, ...subject, ...unguarded });
}

export const counters: CheckKind<'refcounts'> = (kernel, { program, rules }) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  const { run } = runSharing(kernel, program);
  const { counters } = run.discovery;
  const isArray = counters.state === 'found';
  const lock = isArray ? counters.unnamedLock : undefined;
  const advice: Reason[] = lock === undefined ? [] : [{ key: 'unnamed-lock', lock }];
  const found: Reason = isArray ? { key: 'counters', counters } : { key: 'counters-found' };
  const isNamed = matching(rules);
  // Where no counter can be read, or none has passed 1, a wrong one shows only as a lost frame.
  const seesValues = isArray && kernel.shares && counters.layout.bias <= 0;
  const failure = kernel.failureIn(run, (each) => isNamed(each) || (!seesValues && isLoss(each)));
  if (failure) {
    const isSound =
      seesValues &&
      !kernel.failureIn(run, (each) => isNamed(each) && !isCallersLeak(each)) &&
      probeFreeing(kernel, program, 0).outcome === 'kept';
    const pass: Verdict = { status: 'pass', reason: [found, { key: 'kfree-obeys' }], advice };
    return { ...failure, advice, ifChargedElsewhere: isSound ? pass : undefined };
  }
  if (!kernel.shares) return { ...judgeWithoutSharing(kernel, program, found), advice };
  return isArray ? { status: 'pass', reason: [found], advice } : judgeWithoutArray(kernel, program);
};
