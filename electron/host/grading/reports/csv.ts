/** The grades as a file that Excel opens with a double click. */
import { stringify } from 'csv-stringify/sync';
import { messages as marking } from '../marks/messages.ts';
import { messages as common } from '../messages.ts';
import { type Gradebook, hasMarks } from './gradebook.ts';
import { messages } from './messages.ts';

/** Excel draws the marks that isolate a path in a Persian sentence as boxes. */
const UNPRINTABLE = /[\u202a-\u202e\u2066-\u2069]|[^\P{Cc}\t\r\n]/gu;
const FORMULA_SIGNS = '=+\\-@＝＋－＠﹦﹢﹣﹫';
/** Where the list separator is a semicolon, Excel starts a cell after each of those too. */
const FORMULA_START = new RegExp(`(^|[;؛])(?=[\\s"\\p{Cf}]*[${FORMULA_SIGNS}])`, 'gu');
/** Excel drops leading zeros, and keeps only fifteen digits. Other numbers must stay numeric, for look-ups. */
const MANGLED_NUMBER = /^0\d+$|^\d{16,}$/;
const LEFT_TO_RIGHT_MARK = '\u200e';
const MAX_CELL_LENGTH = 30_000;

export function textCell(text: string): string {
  const line = text.replace(UNPRINTABLE, '').replace(/[\t\r\n]+/g, ' ');
  const safe = line.slice(0, MAX_CELL_LENGTH).replace(FORMULA_START, "$1'");
  // The mark cannot be seen, and makes the cell text without the help of a formula.
  return MANGLED_NUMBER.test(safe) ? LEFT_TO_RIGHT_MARK + safe : safe;
}

/** One row for each student. A submission whose students are unknown has one too. */
export function csvOf(book: Gradebook): string {
  const { checks, rows, students } = book;
  const { student, submission, status, score, outOf, notes, ...more } = messages.columns;
  const heading = [student, submission, status, score, outOf, ...checks.map(({ id }) => id), notes];
  const isMarked = hasMarks(book);
  // These come last, so that the others keep their places.
  const { report, defence, latePercent } = marking.parts;
  if (isMarked) heading.push(more.name, report, defence, latePercent, more.total, more.maxTotal);
  const records = students.map((row) => {
    const counted = rows.find(({ name }) => name === row.submission);
    const unscored = counted ? common.statuses[counted.status] : common.studentStatuses[row.status];
    return [
      row.student ?? '',
      row.submission,
      row.score === null ? unscored : common.statuses.graded,
      row.score,
      row.maxScore,
      ...checks.map(
        ({ id }) => row.checks.find((check) => check.id === id && !check.inconclusive)?.earned,
      ),
      [...(counted?.notes ?? []), ...row.notes].join(' | '),
      ...(isMarked
        ? [row.name, row.marks.report, row.marks.defence, row.penalty, row.total, row.maxTotal]
        : []),
    ];
  });
  return stringify([heading, ...records], {
    bom: true,
    record_delimiter: 'windows',
    cast: { string: textCell },
  });
}
