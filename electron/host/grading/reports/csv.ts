/** The grades as a file that Excel opens with a double click. */
import { stringify } from 'csv-stringify/sync';
import { messages as common } from '../messages.ts';
import type { Gradebook } from './gradebook.ts';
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
export function csvOf({ checks, rows }: Gradebook): string {
  const { student, submission, status, score, outOf, notes } = messages.columns;
  const heading = [student, submission, status, score, outOf, ...checks.map(({ id }) => id), notes];
  const records = rows.flatMap((row) =>
    (row.students.length > 0 ? row.students : ['']).map((number) => [
      number,
      row.name,
      common.statuses[row.status],
      row.score,
      row.maxScore,
      ...checks.map(({ id }) => row.checks.find((check) => check.id === id)?.earned),
      row.notes.join(' | '),
    ]),
  );
  return stringify([heading, ...records], {
    bom: true,
    record_delimiter: 'windows',
    cast: { string: textCell },
  });
}
