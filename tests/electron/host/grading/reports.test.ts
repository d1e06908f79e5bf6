import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { listChecks } from '../../../../electron/host/checks/check-tree.ts';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { studentRowsOf } from '../../../../electron/host/grading/marks/student-rows.ts';
import { textCell } from '../../../../electron/host/grading/reports/csv.ts';
import { statisticsOf } from '../../../../electron/host/grading/reports/gradebook.ts';
import { writeReports } from '../../../../electron/host/grading/reports/write-reports.ts';
import { type Result, ResultStore, unscored } from '../../../../electron/host/grading/results.ts';
import type { GradeRow } from '../../../../electron/protocol/grading.ts';
import type { Language } from '../../../../electron/protocol/language.ts';
import { scratchFolder } from '../../../support/scratch.ts';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, rename: vi.fn(real.rename) };
});

const EVIL = '"><img src=x onerror=alert(1)>';
const { groups, checks } = listChecks(await readCourse(), ['build', 'boot']);
const location = { file: EVIL, line: 7 };
const frame = { ...location, function: EVIL, address: '0x80001000' };
const finding = {
  ...{ id: 0, kind: 'panic', title: 'A panic', summary: EVIL, why: 'It stops.', hintCount: 0 },
  ...{ frame: null, virtualAddress: null, processes: [], instructions: 1, hart: 0 },
  source: frame,
  backtrace: [frame],
};
const result = {
  ...unscored('graded', []),
  checks: checks.map((check) => ({
    ...{
      ...check,
      ...location,
      status: 'fail',
      earned: 0,
      reason: `${EVIL}.`.slice(1),
      advice: [EVIL],
    },
    ...{ findings: [finding], seed: null, console: EVIL, replayable: false },
  })),
  diagnostics: [{ ...location, column: null, severity: 'error', message: EVIL }],
  diffs: [
    {
      ...{ path: EVIL, kind: 'changed', added: 1, removed: 1, omitted: null },
      hunks: [{ oldStart: 6, newStart: 6, lines: [' same', '-old', `+${EVIL}\u202e`] }],
    },
  ],
  documents: [{ name: `../${EVIL}.html`, type: 'txt', text: EVIL }],
} as Result;

const row = (name: string, students: string[], more: Partial<GradeRow> = {}): GradeRow => ({
  ...{ name, students, status: 'graded', score: 2.5, maxScore: 5, duplicate: false, step: null },
  checks: [{ id: 'build', status: 'pass', earned: 2.5, points: 5 }],
  notes: [],
  ...more,
});

async function write(rows: GradeRow[], language: Language = 'en', out = scratchFolder()) {
  const store = new ResultStore(out);
  await store.create();
  await store.write('key', { result, attachments: [Buffer.from('the report')] });
  const skipped = [{ name: EVIL, reason: 'Junk.' }];
  const scale = { marks: { report: 0, defence: 0 }, late: undefined, maxScore: 5 };
  const label = { students: [], doubtful: [], uploaders: [], isWellNamed: true };
  const works = rows.map((row) => ({ row, label, fingerprint: row.name, modified: undefined }));
  const book = {
    folder: EVIL,
    base: 'starter',
    language,
    date: new Date(0),
    groups,
    checks,
    rows,
    skipped,
    ...{ title: 'hw3', scale, roster: undefined, similar: [] },
    students: studentRowsOf({ works, roster: undefined, marks: [], scale }),
  };
  const files = await writeReports(book, out, new Map([[rows[0].name, 'key']]), store);
  const read = (name: string) => readFileSync(path.resolve(out, name), 'utf8');
  return {
    out,
    read,
    csv: read(files.csv),
    json: JSON.parse(read(files.json)),
    html: read(files.html),
  };
}

test('the CSV has a byte order mark, CRLF and a row for each student', async () => {
  const unread = { status: 'ambiguous' as const, score: null, maxScore: null, checks: [] };
  const { csv } = await write([
    row('تمرین, "۳".zip', ['40012345', '040012346']),
    row('=1+1.zip', [], { ...unread, notes: ['one\r\ntwo', '\u2066a.c\u2069'] }),
    row('long.zip', ['400123456789']),
  ]);
  expect(csv.split('\r\n')).toEqual([
    '\ufeffStudent,Submission,Status,Score,Out of,build,boot,Notes',
    '40012345,"تمرین, ""۳"".zip",graded,2.5,5,2.5,,',
    '\u200e040012346,"تمرین, ""۳"".zip",graded,2.5,5,2.5,,',
    ",'=1+1.zip,ambiguous,,,,,one two | a.c",
    '400123456789,long.zip,graded,2.5,5,2.5,,',
    '',
  ]);
});

test('no cell starts a formula, even where semicolons separate cells', () => {
  const unit = fc.constantFrom(...'=+-@＝＋－＠\t\r\n ;"a\u2066\u200e\0');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 6 }), (text) => {
      for (const cell of textCell(text).split(';'))
        expect(cell).not.toMatch(/^[\t\r]|^[\s"\p{C}]*[=+\-@＝＋－＠]/u);
    }),
    { numRuns: 2000 },
  );
  expect(textCell('a-b = c')).toBe('a-b = c');
});

test.each(['en', 'fa'] as const)("in %s, pages show a student's text as text", async (language) => {
  const { json, html, read } = await write([row(EVIL, ['1'], { notes: [EVIL] })], language);
  const [{ page, reports }] = json.submissions;
  for (const text of [html, read(page)]) {
    expect(text).toContain('&#60;img src=x');
    expect(text).not.toMatch(/<img|<script|\u202e/);
    expect(text).toContain(`<html lang="${language}" dir="${language === 'fa' ? 'rtl' : 'ltr'}">`);
    const hash = createHash('sha256').update(/<style>([^]*)<\/style>/.exec(text)![1]);
    expect(text).toContain(`default-src 'none'; style-src 'sha256-${hash.digest('base64')}'`);
  }
  expect(html).toContain(`href="${page}"`);
  expect(reports).toEqual([expect.stringMatching(/^report-pages\/1-\w{8}-report-1\.txt$/)]);
  expect(read(reports[0])).toBe('the report');
  // The failure's line is linked, and marked in the diff.
  expect(read(page)).toMatch(/href="#f0-7"[^]*<tr id="f0-7" class="added blamed"><td><\/td><td>7</);
});

test('pages of submissions that no longer exist are removed', async () => {
  const { out } = await write([row('a.zip', ['1']), row('b.zip', ['2'])]);
  await write([row('b.zip', ['2'])], 'en', out);
  expect(readdirSync(path.join(out, 'report-pages')).map((name) => name[0])).toEqual(['2', '2']);
});

test('a CSV that is open in Excel gives a clear error, stays intact, and blocks no other report', async () => {
  const { out, csv, read } = await write([row('a.zip', ['1'])]);
  const real = vi.mocked(rename).getMockImplementation()!;
  vi.mocked(rename).mockImplementation((from, to) =>
    String(to).endsWith('.csv')
      ? Promise.reject(Object.assign(new Error(), { code: 'EBUSY' }))
      : real(from, to),
  );
  await expect(write([row('b.zip', ['2'])], 'en', out)).rejects.toThrow(/grades\.csv.*Excel/);
  vi.mocked(rename).mockImplementation(real);
  expect(read('grades.csv')).toBe(csv);
  expect(read('grades.json')).toContain('b.zip');
  expect(readdirSync(out).filter((name) => name.includes('grades.csv'))).toEqual(['grades.csv']);
});

test('the mean and median leave out rows without a score', () => {
  const rows = [10, 90, 20, 40].map((score) => row('a', [], { score }));
  expect(statisticsOf([...rows, row('b', [], { status: 'failed', score: null })])).toMatchObject({
    mean: 40,
    median: 30,
  });
  expect(statisticsOf([]).median).toBeUndefined();
});

test('of two checks that fail for one reason, only the first starts open', async () => {
  const out = scratchFolder();
  await write([row('a.zip', ['1'])], 'en', out);
  const page = readFileSync(path.join(out, 'feedback', '1.html'), 'utf8');
  expect(page.match(/<details class="check"[^>]*>/g)).toEqual([
    '<details class="check" id="build" open>',
    '<details class="check" id="boot">',
  ]);
});
