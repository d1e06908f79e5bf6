/** How a check, and a step with its checks, stand. */
import type { CheckResult } from '../../electron/protocol/checks.ts';

/** A step stands as the first of these that any of its checks does. */
const PRECEDENCE = ['running', 'outdated', 'fail', 'partial', 'unearned', 'skip', 'pass'] as const;

/** `unearned` passes only because nothing is shared yet, and must not look like work done. */
export type Standing = (typeof PRECEDENCE)[number] | 'waiting';

export function verdictOf({ status, earned, points }: CheckResult): Standing {
  return status === 'pass' && earned < points ? 'unearned' : status;
}

export function standingOfStep(checks: readonly Standing[]): Standing {
  if (checks.every((each) => each === 'waiting')) return 'waiting';
  const all = checks.map((each) => (each === 'waiting' ? 'partial' : each));
  return PRECEDENCE.find((each) => all.includes(each)) ?? 'waiting';
}
