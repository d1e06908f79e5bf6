import { expect, test } from 'vitest';
import type { ClassList } from '../../../../electron/host/grading/marks/class-list.ts';
import { totalsOf } from '../../../../electron/host/grading/marks/totals.ts';
import {
  canvasCsvOf,
  moodleCsvOf,
} from '../../../../electron/host/grading/reports/gradebook-files.ts';
import type { Gradebook } from '../../../../electron/host/grading/reports/gradebook.ts';
import type { GradeRow, MarksChange } from '../../../../electron/protocol/grading.ts';
import { readClass, rosterOf, SCALE, scoresOf, workZip } from './classes.ts';
import { type Files, folderOf } from './submissions.ts';

const [A, B, C] = ['40010060', '40010061', '040010062'];
const [ten, twenty, thirty] = await Promise.all([10, 20, 30].map(workZip));
const late = { deadline: 0, percentPerDay: 10, maxPercent: 25, graceMinutes: 0 };
const scale = { ...SCALE, marks: { report: 10, defence: 20 }, late };

/** The same decisions, about other files. */
async function regraded({ decisions }: ClassList, files: Files) {
  const list = await readClass(folderOf(files));
  list.decisions = decisions;
  return list;
}

test('a mark is final once every part is entered, and lateness costs a share of it', async () => {
  const list = await readClass(folderOf({ [`${A}_${B}_hw3.zip`]: ten }), { scale });
  list.decisions = list.withMarks([A, B], {
    report: 8,
    overrides: { build: { points: 52, comment: 'Nearly.' } },
  });
  expect(list.students[0]).toMatchObject({ status: 'unmarked', score: 52, total: null });
  list.decisions = list.withMarks([A, B], { defence: 20, daysLate: 1 });
  list.decisions = list.withMarks([B], { daysLate: 9, overrides: { build: null } });
  expect(list.students).toMatchObject([
    { total: 72, maxTotal: 130 },
    { total: 28.5, penalty: 25 },
  ]);
});

test.each<[MarksChange, RegExp]>([
  [{ report: 11 }, /Report: enter a number from 0 to 10/],
  [{ defence: -1 }, /from 0 to 20/],
  [{ daysLate: 1.5 }, /whole number/],
  [{ overrides: { build: { points: 5, comment: ' ' } } }, /add a comment/],
  [{ overrides: { boot: { points: 0, comment: 'x' } } }, /no result for the check boot/],
  [{ score: { points: 101, comment: 'x' } }, /from 0 to 100/],
])('%j is refused', async (change, cause) => {
  const list = await readClass(folderOf({ [`${A}_hw3.zip`]: ten }), { scale });
  expect(() => list.withMarks([A], change)).toThrow(cause);
});

test('a check that cannot tell leaves no score until it is overridden', () => {
  const checks = [
    { id: 'boot', status: 'pass', earned: 5, points: 5 },
    { id: 'kref', status: 'skip', earned: 0, points: 15, inconclusive: true },
  ];
  const row = { checks } as GradeRow;
  expect(totalsOf(row, {}, SCALE)).toMatchObject({ score: null, total: null });
  const overrides = { kref: { points: 12, comment: 'Read.' } };
  expect(totalsOf(row, { overrides }, SCALE)).toMatchObject({ total: 17, maxTotal: 20 });
});

test('an override is not carried over to a resubmission', async () => {
  const files = { [`${A}_hw3.zip`]: ten };
  const list = await readClass(folderOf(files));
  list.decisions = list.withMarks([A], { score: { points: 50, comment: 'Read.' } });
  expect((await regraded(list, files)).students[0].total).toBe(50);
  const later = await regraded(list, { ...files, [`${A}_hw3 (1).zip`]: twenty });
  expect(later.students[0]).toMatchObject({ status: 'review', score: 20, total: null });
  later.decisions = later.withMarks([A], { score: null });
  expect(later.students[0].total).toBe(20);
});

test('an assignment follows a renamed file, but not another file of that name', async () => {
  const list = await readClass(folderOf({ 'hw3.zip': ten }));
  list.decisions = list.withAssignment('hw3.zip', ['۴۰۰۱۰۰۶۰']);
  expect(scoresOf(list)).toEqual({ [A]: 10 });
  expect(scoresOf(await regraded(list, { 'final.zip': ten }))).toEqual({ [A]: 10 });
  expect(scoresOf(await regraded(list, { 'hw3.zip': twenty }))).toEqual({ 'hw3.zip': 20 });
  expect(scoresOf(await regraded(list, { 'hw3.zip': ten, 'copy.zip': ten }))).toEqual({
    [A]: 10,
    'copy.zip': 10,
  });
  list.decisions = list.withAssignment('hw3.zip', []);
  expect(scoresOf(list)).toEqual({ 'hw3.zip': 10 });
});

test('the choice of a submission stands until another arrives', async () => {
  const files = { [`${A}_hw3.zip`]: ten, [`${A}_hw3 (1).zip`]: twenty };
  const list = await readClass(folderOf(files));
  list.decisions = list.withMarks([A], {}, `${A}_hw3.zip`);
  expect(list.students).toMatchObject([
    { total: 10, notes: [expect.stringContaining('an assistant chose it')] },
  ]);
  expect(scoresOf(await regraded(list, { ...files, [`${A}_hw3 (2).zip`]: thirty }))).toEqual({
    [A]: 30,
  });
});

async function bookWith(roster: string) {
  const list = await readClass(folderOf({ [`${A}_hw3.zip`]: ten, [`${C}_hw3.zip`]: thirty }), {
    roster,
  });
  list.decisions = list.withMarks([A], { comment: '=Good, thanks' });
  const book = {
    students: list.students,
    roster: await rosterOf(roster),
    scale: SCALE,
    title: 'hw3',
  };
  return book as unknown as Gradebook;
}

test("Canvas's file has its five columns, and only final marks", async () => {
  const book = await bookWith(
    `Student,ID,SIS User ID,SIS Login ID,Section\n"Doe, Jane",11,${A},jd,S1\nAli,12,${B},al,S1\nSam,13,${C},sr,S2`,
  );
  expect(canvasCsvOf(book).split('\r\n')).toEqual([
    'Student,ID,SIS User ID,SIS Login ID,Section,hw3',
    'Points Possible,,,,,100',
    `"Doe, Jane",11,${A},jd,S1,10`,
    `Sam,13,${C},sr,S2,30`,
    '',
  ]);
});

test("Moodle's file has no identifying column with a gap", async () => {
  const book = await bookWith(
    `Full name,ID number,Email address\nJane,${A},j@u.ir\nAli,${B},a@u.ir\nSam,${C},`,
  );
  expect(moodleCsvOf(book)).toBe(
    `ID number,Full name,hw3,Feedback\r\n${A},Jane,10,"'=Good, thanks"\r\n${C},Sam,30,\r\n`,
  );
});

test("Moodle's grading worksheet comes back filled in, on its own scale", async () => {
  const heading =
    'Identifier,Full name,ID number,Grade,Maximum Grade,Last modified (grade),Feedback comments';
  const book = await bookWith(
    `${heading}\nParticipant 7,Jane,${A},,20.00,-,\nParticipant 8,Ali,${B},,20.00,-,`,
  );
  expect(moodleCsvOf(book)).toBe(
    `${heading}\r\nParticipant 7,Jane,${A},2,20.00,-,"'=Good, thanks"\r\n`,
  );
});
