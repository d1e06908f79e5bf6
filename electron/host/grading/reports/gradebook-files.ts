/**
 * The files that Moodle's and Canvas's gradebooks import. They list only final marks, since an
 * empty cell would erase a mark that is already there.
 */
import { stringify } from 'csv-stringify/sync';
import type { StudentRow } from '../../../protocol/grading.ts';
import { fullMarks, rounded } from '../marks/totals.ts';
import type { Student } from '../students/roster.ts';
import { textCell } from './csv.ts';
import type { Gradebook } from './gradebook.ts';

type Cell = string | number;

const WORKSHEET = {
  grade: /^(grade|نمره)$/i,
  maximum: /^(maximum grade|(حداکثر|بیشترین) نمره)$/i,
  feedback: /^(feedback comments|(نظرات|توضیحات) بازخورد)$/i,
};

/** A number must stay as it is for the platform to match it, and "-" is Moodle's empty cell. */
function csvOf(records: Cell[][]): string {
  const cast = { string: (text: string) => (/^(\d+|-)$/.test(text) ? text : textCell(text)) };
  return stringify(records, { record_delimiter: 'windows', cast });
}

/** A gradebook has one maximum, but a check that does not apply lowers a student's. */
function markOf({ total, maxTotal }: StudentRow, outOf: number): number {
  return maxTotal === 0 ? 0 : rounded(((total ?? 0) * outOf) / maxTotal, 2);
}

function finalRows({ students, roster }: Gradebook): { row: StudentRow; listed?: Student }[] {
  return students
    .filter(({ total }) => total !== null)
    .map((row) => ({ row, listed: roster?.find(row.student ?? '') }));
}

/** The roster's own rows with the marks filled in, if the roster is an assignment's grading worksheet. */
function worksheetOf(book: Gradebook): Cell[][] | undefined {
  const { headings = [], students = [] } = book.roster ?? {};
  const [grade, maximum, feedback] = Object.values(WORKSHEET).map((pattern) =>
    headings.findIndex((heading) => pattern.test(heading)),
  );
  if (grade < 0 || !students.every(({ participant }) => participant !== '')) return undefined;
  const records = finalRows(book).flatMap(({ row, listed }) => {
    if (!listed) return [];
    const cells: Cell[] = headings.map((_, at) => listed.cells[at] ?? '');
    const outOf = Number(listed.cells[maximum]?.replace(',', '.')) || fullMarks(book.scale);
    cells[grade] = markOf(row, outOf);
    if (feedback >= 0 && row.marks.comment) cells[feedback] = row.marks.comment;
    return [cells];
  });
  return [[...headings], ...records];
}

export function moodleCsvOf(book: Gradebook): string {
  const worksheet = worksheetOf(book);
  if (worksheet) return csvOf(worksheet);
  const rows = finalRows(book);
  const columns: [string, string[]][] = [
    ['ID number', rows.map(({ row, listed }) => listed?.number ?? row.student ?? '')],
    ['Email address', rows.map(({ listed }) => listed?.email ?? '')],
    ['Username', rows.map(({ listed }) => listed?.username ?? '')],
  ];
  // Moodle does not refuse a row whose identifying cell is empty, so only full columns are offered.
  const full = columns.filter(([, cells]) => cells.every(Boolean));
  const ids =
    full.length > 0 ? full : [['Student', rows.map(({ row }) => row.student ?? '')] as const];
  return csvOf([
    [...ids.map(([heading]) => heading), 'Full name', book.title, 'Feedback'],
    ...rows.map(({ row }, at) => [
      ...ids.map(([, cells]) => cells[at]),
      row.name,
      markOf(row, fullMarks(book.scale)),
      row.marks.comment ?? '',
    ]),
  ]);
}

/** Canvas requires these first five columns, and looks a student up by each id in turn. */
export function canvasCsvOf(book: Gradebook): string {
  const outOf = fullMarks(book.scale);
  return csvOf([
    ['Student', 'ID', 'SIS User ID', 'SIS Login ID', 'Section', book.title],
    ['Points Possible', '', '', '', '', outOf],
    ...finalRows(book).map(({ row, listed }) => [
      row.name,
      listed?.canvasId ?? '',
      listed?.number ?? row.student ?? '',
      listed?.username ?? '',
      listed?.section ?? '',
      markOf(row, outOf),
    ]),
  ]);
}
