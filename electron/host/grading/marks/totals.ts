/** A student's mark, from their checks and what was entered by hand. */
import type { GradeRow, Marks, StudentRow } from '../../../protocol/grading.ts';
import type { Course } from '../../course/course.ts';
import { latePercent } from '../../course/late.ts';

/** The course, and what its checks are worth together in this run. */
export type Scale = Pick<Course, 'marks' | 'late'> & { readonly maxScore: number };

export const HAND_PARTS = ['report', 'defence'] as const;

export const rounded = (value: number, digits = 6): number => Number(value.toFixed(digits));

export function scoreOfChecks(checks: GradeRow['checks']): { score: number; maxScore: number } {
  const sum = (field: 'earned' | 'points'): number =>
    rounded(checks.reduce((total, check) => total + check[field], 0));
  return { score: sum('earned'), maxScore: sum('points') };
}

export function fullMarks({ maxScore, marks }: Scale): number {
  return rounded(maxScore + marks.report + marks.defence);
}

type Totals = Pick<StudentRow, 'checks' | 'score' | 'maxScore' | 'penalty' | 'total' | 'maxTotal'>;

/** `row` is the submission that counts. There is no total while any part of it is unknown. */
export function totalsOf(row: GradeRow | undefined, marks: Marks, scale: Scale): Totals {
  const checks = (row?.checks ?? []).map((check) => {
    const override = marks.overrides?.[check.id];
    if (!override) return check;
    const { id, status, points } = check;
    return { id, status, points, earned: Math.min(override.points, points) };
  });
  const isScored = checks.length > 0 && !checks.some(({ inconclusive }) => inconclusive);
  const { score, maxScore } = marks.score
    ? { score: Math.min(marks.score.points, scale.maxScore), maxScore: scale.maxScore }
    : isScored
      ? scoreOfChecks(checks)
      : { score: null, maxScore: null };

  const penalty =
    marks.latePercent ?? (scale.late ? latePercent(scale.late, marks.daysLate ?? 0) : 0);
  const parts = HAND_PARTS.filter((part) => scale.marks[part] > 0);
  const byHand = parts.reduce(
    (sum, part) => sum + Math.min(marks[part] ?? 0, scale.marks[part]),
    0,
  );
  const isComplete = score !== null && parts.every((part) => marks[part] !== undefined);
  const total = isComplete ? rounded((score + byHand) * (1 - penalty / 100), 2) : null;
  const maxTotal = fullMarks({ ...scale, maxScore: maxScore ?? scale.maxScore });
  return { checks, score, maxScore, penalty, total, maxTotal };
}
