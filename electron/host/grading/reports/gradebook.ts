import type { CheckList } from '../../../protocol/checks.ts';
import type { GradeRow, Skipped } from '../../../protocol/grading.ts';
import type { Language } from '../../../protocol/language.ts';

/** What the reports show about a grading run as a whole. */
export interface Gradebook extends CheckList {
  readonly folder: string;
  /** A path, or `starter`. */
  readonly base: string;
  readonly language: Language;
  readonly date: Date;
  readonly rows: readonly GradeRow[];
  readonly skipped: readonly Skipped[];
}

export type ScoredRow = GradeRow & { score: number; maxScore: number };

interface Statistics {
  readonly graded: ScoredRow[];
  /** Undefined when nothing has a score. */
  readonly mean: number | undefined;
  readonly median: number | undefined;
}

export function statisticsOf(rows: readonly GradeRow[]): Statistics {
  const graded = rows.filter((row): row is ScoredRow => row.status === 'graded');
  const scores = graded.map(({ score }) => score).sort((a, b) => a - b);
  const meanOf = (values: number[]): number | undefined =>
    values.length === 0
      ? undefined
      : Number((values.reduce((sum, value) => sum + value) / values.length).toFixed(2));
  const middle = scores.slice((scores.length - 1) >> 1, (scores.length >> 1) + 1);
  return { graded, mean: meanOf(scores), median: meanOf(middle) };
}
