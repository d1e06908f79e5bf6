/** The status of a check, and of a step with its checks. */
import type { CheckResult } from '../../electron/protocol/checks.ts';

/** A step's status is the first of these that any of its checks has. */
const PRECEDENCE = ['running', 'outdated', 'fail', 'partial', 'noPoints', 'skip', 'pass'] as const;

/** `noPoints` passes only because nothing is shared yet, and must not look like work done. */
export type Status = (typeof PRECEDENCE)[number] | 'waiting';

export function resultStatus({ status, earned, points }: CheckResult): Status {
  return status === 'pass' && earned < points ? 'noPoints' : status;
}

export function stepStatus(checks: readonly Status[]): Status {
  if (checks.every((each) => each === 'waiting')) return 'waiting';
  const all = checks.map((each) => (each === 'waiting' ? 'partial' : each));
  return PRECEDENCE.find((each) => all.includes(each)) ?? 'waiting';
}
