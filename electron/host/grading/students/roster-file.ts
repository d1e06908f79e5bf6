/** Reads a roster from a CSV file, as Moodle, Canvas or a spreadsheet saves it. */
import { parse } from 'csv-parse/sync';
import { readFile, stat } from 'node:fs/promises';
import { toAsciiDigits } from '../../../protocol/digits.ts';
import { LabError } from '../../../protocol/errors.ts';
import { decodeText } from '../../platform/text-encoding.ts';
import { messages } from './messages.ts';
import { type Columns, findColumns, participantIn } from './roster-columns.ts';
import { Roster, type Student, wordsOf } from './roster.ts';

const MAX_BYTES = 8 * 1024 * 1024;
const DELIMITERS = [',', ';', '\t', '،', '؛', '|'];
/** Rows that Canvas or a person adds among the students. */
const NOT_A_STUDENT =
  /^(pointspossible|studenttest|teststudent|total|sum|average|جمع|جمعکل|مجموع|میانگین)$/;

interface Row {
  readonly line: number;
  readonly cells: string[];
}

/** Also undoes the ways of telling Excel that a number is text: `="007"` and `'007`. */
function cleanCell(cell: string): string {
  return cell
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^="(.*)"$|^'(\p{Nd}+)$/u, '$1$2')
    .normalize();
}

function rowsOf(text: string, delimiter: string): Row[] | { unclosedAfter: number } {
  const rows: Row[] = [];
  const options = { delimiter, relax_column_count: true, relax_quotes: true, ltrim: true };
  try {
    parse(text, {
      ...options,
      on_record: (cells: string[], { lines }) => {
        rows.push({ line: lines, cells: cells.map(cleanCell) });
        return null;
      },
    });
  } catch {
    return { unclosedAfter: rows.at(-1)?.line ?? 0 };
  }
  return rows.filter(({ cells }) => cells.some(Boolean));
}

/** Tries each delimiter, and keeps the one with which the most columns are understood. */
function tableOf(text: string, file: string): { rows: Row[]; columns: Columns } {
  const attempts = DELIMITERS.map((delimiter) => rowsOf(text, delimiter));
  const [best] = attempts
    .flatMap((rows) => {
      const columns = Array.isArray(rows) && findColumns(rows.map(({ cells }) => cells));
      return columns ? { rows, columns } : [];
    })
    .sort((a, b) => Object.keys(b.columns.at).length - Object.keys(a.columns.at).length);
  if (best) return best;
  const broken = attempts.find((rows) => 'unclosedAfter' in rows);
  throw new LabError(
    'invalid',
    broken ? messages.unclosedQuote(file, broken.unclosedAfter + 1) : messages.noColumns(file),
  );
}

/** A spreadsheet may have formatted it as an amount: `40,012,345`, `40012345.0` or `4.0012345E+07`. */
function numberOf(cell: string): string {
  const text = toAsciiDigits(cell.normalize('NFKC')).replace(/(?<=\d)[.,]0{1,2}$/, '');
  const [, first, rest, exponent] = /^(\d)[.,](\d+)e\+?(\d+)$/i.exec(text) ?? [];
  if (rest?.length === Number(exponent)) return first + rest;
  return /^\d{1,3}([,.٬' ’]\d{3})+$/.test(text) ? text.replace(/\D/g, '') : text;
}

function studentOf({ cells }: Row, { at }: Columns): Student {
  const cell = (field: keyof Columns['at']): string => cells[at[field] ?? -1] ?? '';
  const fields = {
    name: cell('name') || `${cell('firstName')} ${cell('lastName')}`.trim(),
    number: numberOf(cell('number')).replace(/^(-|n\/?a)$/i, ''),
    email: cell('email'),
    username: toAsciiDigits(cell('username')),
    canvasId: numberOf(cell('canvasId')),
    participant: participantIn(cell('participant')) ?? '',
    group: cell('group'),
    section: cell('section'),
  };
  const { number, username, email, canvasId, participant } = fields;
  const mailbox = /^(\d{6,})@/.exec(username || email)?.[1];
  const id = number || mailbox || username || email || canvasId || participant;
  return { ...fields, id, cells };
}

function parseRoster(text: string, file: string): Roster {
  const { rows, columns } = tableOf(text.replace(/\r/g, '\n').replace(/^"?sep=.*/i, ''), file);
  const headings = rows[columns.firstRow - 1]?.cells ?? [];
  const students = new Map<string, Student>();
  const warnings: string[] = [];
  for (const row of rows.slice(columns.firstRow)) {
    const { line, cells } = row;
    const student = studentOf(row, columns);
    const { id, name, number } = student;
    const labels = [name, cells.find(Boolean) ?? ''].map((label) => wordsOf(label).join(''));
    if (labels.some((label) => NOT_A_STUDENT.test(label)) || cells.join() === headings.join())
      continue;
    if (/^\d+([.,]\d+)?e\+?\d+$/i.test(number))
      throw new LabError('invalid', messages.roundedNumber(file, line, number));
    if (id === '' || (number !== '' && !/^[\w.@/-]*\d[\w.@/-]*$/.test(number))) {
      if (wordsOf(name + number).length > 0)
        warnings.push(messages.notAStudent(line, name || number));
      continue;
    }
    const earlier = students.get(id);
    if (earlier && wordsOf(earlier.name).join() !== wordsOf(name).join())
      throw new LabError('invalid', messages.numberTwice(file, line, id));
    students.set(id, earlier ?? student);
  }
  if (students.size === 0) throw new LabError('invalid', messages.emptyRoster(file));
  return new Roster([...students.values()], headings, warnings);
}

export async function readRoster(file: string): Promise<Roster> {
  const stats = await stat(file);
  if (stats.size > MAX_BYTES)
    throw new LabError('too-large', messages.rosterTooLarge(file, MAX_BYTES >> 20));
  const text = stats.isFile() ? decodeText(await readFile(file))?.text : undefined;
  if (text === undefined) throw new LabError('invalid', messages.notCsv(file));
  if (text.trim() === '') throw new LabError('invalid', messages.emptyRoster(file));
  return parseRoster(text, file);
}
