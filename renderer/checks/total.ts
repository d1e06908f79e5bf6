import type { CheckId, CheckInfo, CheckResult } from '../../electron/protocol/checks.ts';

export interface Total {
  score: number;
  maxScore: number;
  /** The latest result of each check that has one. */
  results: CheckResult[];
  notRun: number;
  outdated: number;
  /** Whether every check has run on the present sources, and none lost or withheld a point. */
  success: boolean;
}

/** The score of the whole assignment, however many runs its results come from. */
export function totalOf(
  checks: readonly CheckInfo[],
  latest: Partial<Record<CheckId, CheckResult>>,
  outdatedIds: readonly CheckId[],
): Total {
  const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
  const results = checks.flatMap(({ id }) => latest[id] ?? []);
  const notRun = checks.length - results.length;
  const outdated = results.filter(({ id }) => outdatedIds.includes(id)).length;
  const isFull = results.every(
    ({ earned, points, status }) => earned === points && status !== 'fail',
  );
  return {
    score: sum(results.map(({ earned }) => earned)),
    maxScore: sum(checks.map((check) => (latest[check.id] ?? check).points)),
    results,
    notRun,
    outdated,
    success: isFull && notRun === 0 && outdated === 0,
  };
}
