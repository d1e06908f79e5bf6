/** The grades as JSON, for scripts. */
import type { GradeRow } from '../../../protocol/grading.ts';
import { checkJsonOf } from '../../checks/result-json.ts';
import { VERSION } from '../../platform/version.ts';
import { changesOf, type Result } from '../results.ts';
import type { Gradebook } from './gradebook.ts';

const FORMAT_VERSION = 1;

/** `page` and `reports` are relative to the folder of reports. */
export function jsonEntryOf(
  row: GradeRow,
  result: Result | undefined,
  page: string,
  reports: string[],
  book: Gradebook,
): string {
  const { name, students, status, score, maxScore, duplicate, notes } = row;
  const checks = result?.checks.map(checkJsonOf) ?? [];
  const changes = result ? changesOf(result) : [];
  const entry = { name, students, status, score, maxScore, duplicate, notes };
  const countsFor = book.students.flatMap((each) =>
    each.submission === name ? (each.student ?? []) : [],
  );
  const { causes = [], commits } = result ?? {};
  return JSON.stringify({ ...entry, countsFor, checks, causes, changes, commits, page, reports });
}

/** Each submission, student and similar pair is on its own line. */
export function jsonOf(
  book: Gradebook,
  submissions: string[],
  feedbackOf: (student: string) => string,
): string {
  const { language, folder, base, skipped } = book;
  const make = book.make?.length ? book.make : undefined;
  const points = Object.fromEntries(book.checks.map(({ id, points }) => [id, points]));
  const head = {
    version: FORMAT_VERSION,
    lab: VERSION,
    language,
    folder,
    assignment: book.assignment?.id,
    base,
    make,
    points,
    skipped,
  };
  const opening = JSON.stringify(head, null, 2).slice(0, -'\n}'.length);
  const students = book.students.flatMap((row) => {
    const { student, name, status, submission, submissions, notes, marks } = row;
    const { score, maxScore, penalty, total, maxTotal } = row;
    if (student === null) return [];
    const sums = { score, maxScore, marks, penalty, total, maxTotal };
    const feedback = feedbackOf(student);
    return JSON.stringify({
      student,
      name,
      status,
      submission,
      submissions,
      ...sums,
      notes,
      feedback,
    });
  });
  const similar = book.similar.map(({ a, b, score }) => JSON.stringify({ a, b, score }));
  const lists = Object.entries({ submissions, students, similar }).map(
    ([key, lines]) => `  "${key}": [${lines.map((line) => `\n    ${line}`).join(',')}\n  ]`,
  );
  return `${opening},\n${lists.join(',\n')}\n}\n`;
}
