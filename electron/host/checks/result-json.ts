import type { CheckResult } from '../../protocol/checks.ts';

/** A check's result in `check --json` and in `grades.json`. Fields that are null are left out. */
export function checkJsonOf(result: CheckResult): object {
  const { id, status, reason, group, points, earned, advice, findings } = result;
  const [file, line, seed] = [result.file, result.line, result.seed].map(
    (each) => each ?? undefined,
  );
  const { inconclusive, blocked, hidden, hints } = result;
  return {
    id,
    status,
    inconclusive,
    blocked,
    reason,
    file,
    line,
    seed,
    group,
    points,
    earned,
    hidden,
    advice,
    hints,
    findings,
  };
}
