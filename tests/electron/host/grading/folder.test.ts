import iconv from 'iconv-lite';
import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findSubmissions } from '../../../../electron/host/grading/reading/find-submissions.ts';
import { readRawSubmission } from '../../../../electron/host/grading/reading/raw-submission.ts';
import { identify } from '../../../../electron/host/grading/students/identify.ts';
import { parseName } from '../../../../electron/host/grading/students/submission-names.ts';
import { folderOf, PDF, zipOf } from './submissions.ts';

const RULES = { zipName: '{ids}_hw3.zip' };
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
  ['810199123_hw3_14050930.zip', ['810199123'], false],
  ['810199123_14050930_hw3.zip', ['810199123'], true],
  ['۸۱۰۱۹۹۱۲۳ hw3 ۱۴۰۵۰۹۳۰_۲۳۵۹۰۰.zip', ['810199123'], false],
  ['14050930_810199123.zip', ['810199123'], false],
  [`${A}_hw3_21122026.zip`, [A], false],
  [`${A}_hw3_050930.zip`, [A], false],
  [`${A}_hw3_2026-12-21_101112.zip`, [A], false],
  [`${B}_hw3_1797836400.zip`, [B], false],
  [`${A}_hw3_09121234567.zip`, [A], false],
  [`${A}-xv6-4e1234567ab0.zip`, [A], false],
  ['hw3_14050930.zip', [], false],
  ['14010123_14019999_hw3.zip', ['14010123', '14019999'], true],
  ['14010123_14010124_hw3.zip', ['14010123', '14010124'], true],
  ['doejane_482913_91827364_hw3.zip', [], false],
  ['doejane_LATE_4829131_9182736_hw3.zip', [], false],
  ['doejane_4829131_91827364_hw3.zip', [], false],
  ['group12_482913_91827364_hw3.zip', [], false],
  ['رضاییعلی_482913_91827364_hw3.zip', [], false],
  ['anon_aB3dE_91827364_hw3.zip', [], false],
  ['doejane_482913_text.html', [], false],
  [`ali_${A}_${C}_hw3.zip`, [A, C], false],
  [`ali_${B}_14050930_hw3.zip`, [B], false],
])('the students of %s', (name, students, isWellNamed) => {
  expect(parseName(name, RULES)).toMatchObject({ students, isWellNamed });
});

test("a course's own zip name is followed", () => {
  expect(parseName('os(4031)-7_8.zip', { zipName: 'os(4031)-{ids}.zip' })).toMatchObject({
    students: ['7', '8'],
    isWellNamed: true,
  });
});

function rowFor(name: string, innerNames: string[] = []) {
  const entry = { kind: name.endsWith('.zip') ? 'file' : 'folder' };
  const label = { ...parseName(name, RULES), uploaders: [] };
  return identify({ name, entry, label }, innerNames, RULES);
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
  ['final.zip', [`${A}_hw3`, `${C}_hw3`], [], /not known whose work/],
  ['final.zip', ['xv6'], [], /not known whose work/],
])('%s containing %j', (name, inner, students, note) => {
  const row = rowFor(name, inner);
  expect(row.students).toEqual(students);
  expect(row.notes.join()).toMatch(note);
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
  const { submissions, skipped } = await findSubmissions(folder, RULES, [
    path.join(folder, 'phase2'),
  ]);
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
  await expect(findSubmissions(folderOf({ 'kernel/vm.c': '' }), RULES)).rejects.toThrow(
    'is a single xv6 tree',
  );
  await expect(findSubmissions(folderOf({ 'a.txt': '' }), RULES)).rejects.toThrow('no submission');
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
  const [a, , c] = (await findSubmissions(folder, RULES)).submissions;
  const { files, unread } = await readRawSubmission(a);
  expect([...files].map(String)).toEqual(['kernel/same.c,own', 'kernel/vm.c,own']);
  expect(unread).toEqual(['kernel/out.h', 'kernel/theirs.c', 'user']);
  await expect(readRawSubmission(c)).rejects.toThrow('links are not followed');
});

test('a zip that is deleted after the scan is reported as missing, not as empty', async () => {
  const folder = folderOf({ [`${A}_hw3.zip`]: zip });
  const [submission] = (await findSubmissions(folder, RULES)).submissions;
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
    const [submission] = (await findSubmissions(folder, RULES)).submissions;
    expect(submission.name).toBe('تمرين.zip');
    expect((await readRawSubmission(submission)).archive).toEqual(zip);
  },
);
