/** Finds what each column of a roster holds, by its heading or else by its cells. */
import { toAsciiDigits } from '../../../protocol/digits.ts';
import { wordsOf } from './roster.ts';

/** Each is matched against a heading without its spaces. The first pattern that fits a column wins. */
const HEADINGS = {
  number: [
    /^(student(number|no|num|id|code)|idnumber|sisuserid|sid|matric\w*|(شماره|کد)ی?دانشجو(یی|ئی|ی)?|کدشناسایی|شمارهی?شناسایی)$/,
    /^(id|number|stdid|stdno|شماره)$/,
  ],
  name: [
    /^(fullname|studentname|نامونامخانوادگی|نامخانوادگیونام|نامکامل|نامدانشجو)$/,
    /^(student|name|دانشجو)$/,
  ],
  firstName: [/^(firstname|givenname|first|نام|نامکوچک)$/],
  lastName: [/^(lastname|surname|familyname|last|نامخانوادگی)$/],
  email: [/^(email(address)?|(آدرس|نشانی)?(ایمیل|پستالکترونیکی?))$/],
  username: [/^(username|sisloginid|login(id)?|github(username)?|نامکاربری)$/],
  group: [/^(group|team|گروه)$/],
  section: [/^section$/],
};
type Field = keyof typeof HEADINGS | 'canvasId' | 'participant';

export interface Columns {
  readonly at: Partial<Record<Field, number>>;
  /** The index of the first row below the headings. */
  readonly firstRow: number;
}

/** A title and the like may stand above the headings. */
const MAX_ROWS_ABOVE = 20;

const plain = (cell: string): string => wordsOf(cell).join('');
const isNumber = (cell = ''): boolean => /^\d{5,14}$/.test(toAsciiDigits(cell.normalize('NFKC')));
const isName = (cell = ''): boolean => /^[^\d@]*\p{L}[^\d@]*$/u.test(toAsciiDigits(cell));

/** Moodle's grading worksheet starts each row with "Participant 123", in the site's language. */
export function participantIn(cell: string): string | undefined {
  return /^[\p{L}/ \u200c]{7,}(\d+)$/u.exec(toAsciiDigits(cell))?.[1];
}

/** The columns in which most cells pass the test. */
function columnsWhere(rows: string[][], test: (cell: string) => boolean): number[] {
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  return Array.from({ length: width }, (_, at) => at).filter(
    (at) => rows.filter((cells) => test(cells[at] ?? '')).length * 2 > rows.length,
  );
}

function byHeadings(row: string[], below: string[][]): Columns['at'] {
  // A heading may come with a remark in brackets.
  const headings = row.map((cell) => plain(cell.replace(/\(.*\)/, '')));
  const at: Columns['at'] = {};
  const isCanvas =
    headings.includes('id') &&
    (headings.some((heading) => /^sis\w+id$/.test(heading)) ||
      headings.join().startsWith('student,id,section'));
  if (isCanvas) at.canvasId = headings.indexOf('id');
  const isWorksheet =
    row.length > 3 && below.length > 0 && below.every(([cell]) => participantIn(cell));
  if (isWorksheet) at.participant = 0;
  for (const [field, patterns] of Object.entries(HEADINGS)) {
    const [column] = patterns.flatMap((pattern) =>
      headings.flatMap((heading, index) =>
        pattern.test(heading) && !Object.values(at).includes(index) ? index : [],
      ),
    );
    if (column !== undefined) at[field as Field] = column;
  }
  // Beside a surname, "Name" is the first name.
  if (at.lastName !== undefined && at.firstName === undefined && headings[at.name ?? -1] === 'name')
    [at.firstName, at.name] = [at.name, undefined];
  if (isWorksheet && at.name === undefined && columnsWhere(below, isName).includes(1)) at.name = 1;
  return at;
}

/** Fills in what the headings do not say, where only one column can be meant. */
function withContents(known: Columns['at'], rows: string[][]): Columns['at'] {
  const at = { ...known };
  const numbers = columnsWhere(rows, isNumber);
  if (numbers.includes(at.name ?? -1)) delete at.name;
  const unused = (columns: number[]): number[] =>
    columns.filter((column) => !Object.values(at).includes(column));
  const only = (columns: number[]): number | undefined =>
    columns.length === 1 ? columns[0] : undefined;
  // "ID" or "Number" may only count the rows.
  const countsRows = rows.every((cells, row) => cells[at.number ?? -1] === String(row + 1));
  if (at.number === undefined || countsRows) at.number = only(unused(numbers)) ?? at.number;
  at.email ??= only(unused(columnsWhere(rows, (cell) => /^[^\s,;@]+@[^\s,;@]+$/.test(cell))));
  if ((at.name ?? at.firstName ?? at.lastName) === undefined) {
    const names = unused(columnsWhere(rows, isName));
    if (names.length <= 2) [at.firstName, at.lastName] = names;
  }
  return Object.fromEntries(Object.entries(at).filter(([, column]) => column !== undefined));
}

/** Undefined if no column identifies the students. */
export function findColumns(rows: string[][]): Columns | undefined {
  const top = rows.slice(0, MAX_ROWS_ABOVE);
  const firstNumbered = top.findIndex((cells) => cells.some(isNumber));
  const [best] = top
    .map((cells, row) => ({ at: byHeadings(cells, rows.slice(row + 1)), firstRow: row + 1 }))
    .filter(({ at, firstRow }) => Object.keys(at).length > 0 && !rows[firstRow - 1].some(isNumber))
    .sort((a, b) => Object.keys(b.at).length - Object.keys(a.at).length);
  const firstRow = best?.firstRow ?? Math.max(0, firstNumbered);
  const at = withContents(best?.at ?? {}, rows.slice(firstRow));
  const identity = at.number ?? at.email ?? at.username ?? at.canvasId ?? at.participant;
  return identity === undefined ? undefined : { at, firstRow };
}
