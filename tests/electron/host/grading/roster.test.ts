import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { rosterOf } from './classes.ts';
import { zipOf } from './submissions.ts';

const PLAIN = 'Student number,Name\n40010060,Jane Doe\n40010061,حسن نادر\n';
const LISTED = [
  ['40010060', 'Jane Doe'],
  ['40010061', 'حسن نادر'],
];

test.each<[string, string | Buffer]>([
  ['plain', PLAIN],
  [
    "Moodle's participants",
    '\ufeff"First name","Last name","ID number","Email address",Groups\r\nJane,Doe,40010060,j@u.ir,\r\nحسن,نادر,40010061,h@u.ir,\r\n',
  ],
  [
    "Moodle's worksheet",
    'Identifier,"Full name","Email address",Status,Grade\n"Participant 7","Jane Doe",40010060@u.ir,,\n"Participant 8","حسن نادر",40010061@u.ir,,',
  ],
  [
    "Canvas's gradebook",
    'Student,ID,SIS User ID,SIS Login ID,Section,HW (9)\n,,,,,Manual Posting\n    Points Possible,,,,,100\nJane Doe,482913,40010060,jd,A,\nحسن نادر,482914,40010061,hn,A,\n"Student, Test",482999,,ab12,A,',
  ],
  [
    'Persian headings and digits',
    'ردیف،شماره‌ی دانشجويي،نام،نام خانوادگی\n۱،۴۰۰۱۰۰۶۰،Jane،Doe\n۲،۴۰۰۱۰۰۶۱،حسن،نادر',
  ],
  ['UTF-16 with tabs', iconv.encode(PLAIN.replaceAll(',', '\t'), 'utf16le', { addBOM: true })],
  ['Windows-1256', iconv.encode(PLAIN, 'windows-1256')],
  ['semicolons and CR', `sep=;\r${PLAIN.replaceAll(',', ';').replaceAll('\n', '\r')}`],
  ['a title, gaps and a total', `Operating systems,\n,\n${PLAIN}\n,\nTotal,2`],
  [
    'wide digits and an exact exponent',
    'ID,Name\n４００１００６０,Jane Doe\n4.0010061E+07,حسن نادر',
  ],
  ['no headings', '1,Jane Doe,40010060\n2,حسن نادر,40010061'],
  ['unknown headings', 'Nr,Wer,Kennung\n1,Jane Doe,40010060\n2,حسن نادر,40010061'],
  ['an ID that counts rows', 'ID,Name,Code\n1,Jane Doe,40010060\n2,حسن نادر,40010061'],
  [
    'formatted numbers',
    'ID,Name\n"40,010,060",Jane Doe\n"=""40010061""",حسن نادر\n40010060.0,Jane Doe',
  ],
])('a roster is read: %s', async (_, text) => {
  const { students, warnings } = await rosterOf(text);
  expect([students.map(({ id, name }) => [id, name]), warnings]).toEqual([LISTED, []]);
});

test.each<[string | Buffer, RegExp]>([
  [await zipOf({ 'xl/workbook.xml': '' }), /not a CSV file.*Save As/],
  [`${PLAIN}4.00123E+11,Sam`, /line 4.*rounded.*4\.00123E\+11/],
  [`${PLAIN}40010060,Sam`, /line 4: 40010060 is already listed/],
  ['Name,A,B\nJane,40010060,1234567890', /which column/],
  ['Student number,Name\n', /lists no student/],
  ['ID,Name\n40010060,"Jane\n40010061,Sam', /line 2.*never closed/],
])('a roster that cannot be used is refused (%#)', async (text, cause) => {
  await expect(rosterOf(text)).rejects.toThrow(cause);
});

test('a row without a number is reported, and lost zeros still match', async () => {
  const roster = await rosterOf(`${PLAIN},Sam Roe\n`);
  expect(roster.warnings).toEqual(['Line 4 has no student number, and was left out: Sam Roe']);
  expect(roster.find('040010060')?.name).toBe('Jane Doe');
});
