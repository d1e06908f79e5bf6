/** What `grade`, `assign` and `mark` print. */
import type { Grading } from '../host/grading/grading.ts';
import { isDone } from '../host/grading/marks/class-list.ts';
import { messages } from '../host/grading/messages.ts';
import { countedRows, statisticsOf } from '../host/grading/reports/gradebook.ts';
import type { GradeRow, ReportFiles, StudentRow } from '../protocol/grading.ts';
import { print, say } from './output.ts';

const MAX_PAIRS = 10;

function outcomeOf({ score, maxScore, status }: GradeRow): string {
  return score === null || maxScore === null
    ? messages.statuses[status]
    : messages.scoreOf(score, maxScore);
}

function labelOf({ student, name }: StudentRow): string {
  return `${student ?? '?'} ${name}`.trim();
}

export function printStudent(row: StudentRow): void {
  const { total, maxTotal, status, notes } = row;
  const outcome =
    total === null ? messages.studentStatuses[status] : messages.scoreOf(total, maxTotal);
  print(`${labelOf(row)}: ${outcome}`);
  for (const note of notes) print(`    ${note}`);
}

function printSubmissions({ rows, skipped }: Grading): void {
  for (const row of rows.filter(isDone)) {
    print(`${row.name}: ${outcomeOf(row)}`);
    if (row.score === null || row.duplicate || row.students.length === 0)
      for (const note of row.notes) print(`    ${note}`);
  }
  for (const { name, reason } of skipped) print(messages.skipped(name, reason));
}

/** Prints only what needs a look: who handed in twice or not at all, and what is similar. */
function printStudents({ students, similar }: Grading): void {
  for (const row of students) if (row.submissions.length > 1) printStudent(row);
  const missing = students.filter(({ status }) => status === 'missing').map(labelOf);
  if (missing.length > 0) print(messages.handedInNothing(missing.join(', ')));
  for (const { a, b, score } of similar.slice(0, MAX_PAIRS))
    print(messages.similar(a, b, Math.round(score * 100)));
  if (similar.length > MAX_PAIRS) print(messages.morePairs(similar.length - MAX_PAIRS));
}

export function printSummary(grading: Grading, reports: ReportFiles): void {
  const { rows, students } = grading;
  printSubmissions(grading);
  printStudents(grading);
  print(`\n${messages.summary(rows.length, statisticsOf(rows).graded.length)}`);
  const { mean } = statisticsOf(countedRows({ rows, students }));
  if (mean !== undefined) print(messages.meanScore(mean));
  const finals = students.filter(({ total }) => total !== null).length;
  print(reports.moodle ? messages.finalMarks(finals, students.length) : messages.noGradebookFiles);
  if (rows.some(({ status }) => status === 'failed')) print(messages.retryAdvice);
  const { moodle, canvas, feedback, csv, json, html } = reports;
  print([moodle, canvas, feedback, csv, json, html].filter(Boolean).join('\n'));
}

/** Grades what is waiting, and writes the reports. Undefined if it was interrupted. */
export async function finishGrading(
  grading: Grading,
  signal: AbortSignal,
): Promise<ReportFiles | undefined> {
  const { rows } = grading;
  let done = rows.filter(isDone).length;
  if (grading.heading) say(messages.grading(grading.heading.title, grading.heading.id));
  say(messages.found(rows.length, done));
  await grading.run(signal, (row) => {
    if (isDone(row)) say(`[${++done}/${rows.length}] ${row.name}: ${outcomeOf(row)}`);
  });
  const reports = await grading.writeReports();
  if (signal.aborted) say(messages.stopped);
  return signal.aborted ? undefined : reports;
}
