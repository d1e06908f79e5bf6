import type { CheckList } from '../../../protocol/checks.ts';
import type { GradeRow, Skipped, StudentRow } from '../../../protocol/grading.ts';
import type { Language } from '../../../protocol/language.ts';
import type { Scale } from '../marks/totals.ts';
import type { SimilarPair } from '../similarity/find-similar.ts';
import type { Roster } from '../students/roster.ts';

/** What the reports show about a grading run as a whole. */
export interface Gradebook extends CheckList {
  readonly folder: string;
  /** A path, or `starter`. */
  readonly base: string;
  readonly assignment?: { readonly id: string; readonly title: string };
  /** The make variables that every submission was built with. */
  readonly make?: readonly string[];
  readonly language: Language;
  readonly date: Date;
  readonly rows: readonly GradeRow[];
  readonly students: readonly StudentRow[];
  readonly skipped: readonly Skipped[];
  readonly similar: readonly SimilarPair[];
  /** Names the assignment in a gradebook: `hw3`. */
  readonly title: string;
  readonly scale: Scale;
  /** Whether checks that have points were left out, so that no mark is fit for a gradebook. */
  readonly isPartial?: boolean;
  readonly roster: Roster | undefined;
}

export type ScoredRow = GradeRow & { score: number; maxScore: number };

interface Statistics {
  readonly graded: ScoredRow[];
  /** Undefined when nothing has a score. */
  readonly mean: number | undefined;
  readonly median: number | undefined;
}

/** Leaves out a submission that was replaced by another. */
export function countedRows({ rows, students }: Pick<Gradebook, 'rows' | 'students'>): GradeRow[] {
  const counted = new Set(
    students.flatMap(({ submission, submissions }) => submission ?? submissions),
  );
  return rows.filter(({ name }) => counted.has(name));
}

/** Whether a student's mark says more than their submission's score does. */
export function hasMarks({
  roster,
  scale,
  students,
}: Pick<Gradebook, 'roster' | 'scale' | 'students'>): boolean {
  const isMarked = students.some(({ marks }) => Object.keys(marks).length > 0);
  return roster !== undefined || scale.marks.report + scale.marks.defence > 0 || isMarked;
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
