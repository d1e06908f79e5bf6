import iconv from 'iconv-lite';
import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findSubmissions } from '../../../../electron/host/grading/reading/find-submissions.ts';
import { readRawSubmission } from '../../../../electron/host/grading/reading/raw-submission.ts';
import { unscored } from '../../../../electron/host/grading/results.ts';
import { rowOf, withDuplicates } from '../../../../electron/host/grading/rows.ts';
import { parseName } from '../../../../electron/host/grading/submission-names.ts';
import { folderOf, PDF, zipOf } from './submissions.ts';

const ZIP_NAME = '{ids}_hw3.zip';
const [A, B, C] = ['40012345', '400123456', '40099999'];
const zip = await zipOf({ 'vm.c': 'x' });

test.each<[string, string[], boolean]>([
  [`${A}_${B}_hw3.zip`, [A, B], true],
  ['1_02_HW3.ZIP', ['1', '02'], true],
  ['۴۰۰۱۲۳۴۵_hw3.zip', [A], true],
  [`${A}_${B}_hw3 (1).zip`, [A, B], true],
  [`Student A_7654321_assignsubmission_file_${A}_hw3.zip`, [A], true],
  [`studenta_LATE_123456_7654321_${A}_${B}_hw3-1.zip`, [A, B], true],
  [`HW3_a_attempt_2026-01-02-10-11-12_${A}_hw3.zip`, [A], true],
  [`${A}_hw3-20260102T101112Z-001.zip`, [A], false],
  [`OS-HW3 ${A} & ${B}.zip`, [A, B], false],
  [`hw_${A}_${B}_final.zip`, [A, B], false],
  ['تمرین ۳ \u200f٤٠٠١٢٣٤٥،۴۰۰۱۲۳۴۵۶.zip', [A, B], false],
  ['20210123.zip', ['20210123'], false],
  ['Student A_7654321_assignsubmission_file_', [], false],
  ['xv6-2022 phase 3.zip', [], false],
])('the students of %s', (name, students, isWellNamed) => {
  expect(parseName(name, ZIP_NAME)).toEqual({ students, isWellNamed });
});

test("a course's own zip name is followed", () => {
  expect(parseName('os(4031)-7_8.zip', 'os(4031)-{ids}.zip')).toEqual({
    students: ['7', '8'],
    isWellNamed: true,
  });
});

function rowFor(name: string, innerNames: string[] = []) {
  const kind = name.endsWith('.zip') ? 'file' : 'folder';
  const entry = { name, location: Buffer.from(name), kind } as const;
  const submission = { name, entry, isArchive: kind === 'file', companions: [] };
  return rowOf(submission, { ...unscored('unreadable', []), innerNames }, ZIP_NAME);
}

test.each<[string, string[], string[], RegExp]>([
  [`${A}_hw3.zip`, [`${A}_hw3`, 'xv6'], [A], /^$/],
  [
    'final.zip',
    ['xv6', `${A}_${B}_hw3`],
    [A, B],
    /should have been named 40012345_400123456_hw3\.zip/,
  ],
  [A, [`${A}_${B}_hw3.zip`], [A, B], /^$/],
  [`${A}_hw3.zip`, [`${C}_hw3`], [A], /contains 40099999_hw3, which has a different/],
  ['final.zip', ['xv6'], [], /No student number/],
])('%s containing %j', (name, inner, students, note) => {
  const row = rowFor(name, inner);
  expect(row.students).toEqual(students);
  expect(row.notes.join()).toMatch(note);
});

test('a student in two submissions is flagged on both', () => {
  const all = [`${A}_${B}_hw3.zip`, `${B}_hw3.zip`, `${C}_hw3.zip`, 'a.zip', 'b.zip'].map((name) =>
    rowFor(name),
  );
  const rows = all.map((row) => withDuplicates(row, all));
  expect(rows.map(({ duplicate }) => duplicate)).toEqual([true, true, false, false, false]);
  expect(rows[1].notes).toEqual([`Student ${B} is also in ${A}_${B}_hw3.zip.`]);
});

test('everything in a folder is a submission, part of one, or listed as skipped', async () => {
  const folder = folderOf({
    [`${A}_hw3.zip`]: zip,
    [`${A}_report.pdf`]: PDF,
    [`${C}.pdf`]: PDF,
    'no suffix': zip,
    'tree/kernel/vm.c': 'x',
    'Student A_7654321_assignsubmission_file_/hw.zip': zip,
    [`${B}/first.zip`]: zip,
    [`${B}/second.zip`]: zip,
    [`download/late/${B}_hw3.zip`]: zip,
    [`download/late/${C}/kernel/vm.c`]: 'x',
    'marks/today/.xv6lab-grading/a.json': '',
    'phase2/kernel/vm.c': 'x',
    'roster.xlsx': zip,
    '.DS_Store': '',
  });
  const { submissions, skipped } = await findSubmissions(
    folder,
    ZIP_NAME,
    path.join(folder, 'phase2'),
  );
  expect(
    submissions
      .map(({ name, companions }) => [name, ...companions.map((each) => each.name)].join(' + '))
      .sort(),
  ).toEqual(
    [
      B,
      `${A}_hw3.zip + ${A}_report.pdf`,
      `${C}.pdf`,
      'Student A_7654321_assignsubmission_file_',
      `download/late/${B}_hw3.zip`,
      `download/late/${C}`,
      'no suffix',
      'tree',
    ].sort(),
  );
  expect(skipped.map(({ name }) => name).sort()).toEqual([
    '.DS_Store',
    'marks/today',
    'phase2',
    'roster.xlsx',
  ]);
});

test('one tree, or a folder with no submission, is refused', async () => {
  await expect(findSubmissions(folderOf({ 'kernel/vm.c': '' }), ZIP_NAME)).rejects.toThrow(
    'is a single xv6 tree',
  );
  await expect(findSubmissions(folderOf({ 'a.txt': '' }), ZIP_NAME)).rejects.toThrow(
    'no submission',
  );
});

test('links are followed only to files of the same submission', async () => {
  const outside = folderOf({ 'marker.h': 'marker' });
  const folder = folderOf({ 'a/kernel/vm.c': 'own', 'b/kernel/vm.c': 'of another' });
  const link = (target: string, name: string) => symlinkSync(target, path.join(folder, name));
  link(path.join(outside, 'marker.h'), 'a/kernel/out.h');
  link(outside, 'a/user');
  link(path.join(folder, 'b/kernel/vm.c'), 'a/kernel/theirs.c');
  link('vm.c', 'a/kernel/same.c');
  link(outside, 'c');
  const [a, , c] = (await findSubmissions(folder, ZIP_NAME)).submissions;
  const { files, unread } = await readRawSubmission(a);
  expect([...files].map(String)).toEqual(['kernel/same.c,own', 'kernel/vm.c,own']);
  expect(unread).toEqual(['kernel/out.h', 'kernel/theirs.c', 'user']);
  await expect(readRawSubmission(c)).rejects.toThrow('links are not followed');
});

test('a zip that is deleted after the scan is reported as missing, not as empty', async () => {
  const folder = folderOf({ [`${A}_hw3.zip`]: zip });
  const [submission] = (await findSubmissions(folder, ZIP_NAME)).submissions;
  rmSync(path.join(folder, submission.name));
  await expect(readRawSubmission(submission)).rejects.toMatchObject({ code: 'not-found' });
});

// Only Linux lets a name on the disk be anything but Unicode.
test.runIf(process.platform === 'linux')(
  'a zip whose own name is in a legacy encoding is read',
  async () => {
    const folder = folderOf();
    writeFileSync(
      Buffer.concat([Buffer.from(`${folder}/`), iconv.encode('تمرين.zip', 'windows-1256')]),
      zip,
    );
    const [submission] = (await findSubmissions(folder, ZIP_NAME)).submissions;
    expect(submission.name).toBe('تمرين.zip');
    expect((await readRawSubmission(submission)).archive).toEqual(zip);
  },
);
