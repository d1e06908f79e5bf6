import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { openHandIn } from '../../../../electron/host/hand-in/open-hand-in.ts';
import { parseStudentNumbers } from '../../../../electron/host/hand-in/student-numbers.ts';
import {
  type HandInOptions,
  MAX_REPORT_BYTES,
  writeHandIn,
} from '../../../../electron/host/hand-in/write-hand-in.ts';
import { readZip } from '../../../../electron/host/workspace/zip.ts';
import { xv6lab } from '../../../support/cli.ts';
import { jsonFile, writeFiles } from '../../../support/courses.ts';
import { editFile } from '../../../support/edit-tree.ts';
import { startLab } from '../../../support/lab.ts';
import { scratchFolder, scratchTree } from '../../../support/scratch.ts';

const IDS = ['40011111', '40022222'];
const NAME = '40011111_40022222_hw3';

async function handIn(root: string, more: Partial<HandInOptions> = {}) {
  const options = { root, ids: IDS, course: await readCourse(), folder: scratchFolder(), ...more };
  const { summary } = await writeHandIn(options);
  return { ...summary, zip: await readZip(summary.path) };
}

test('student numbers mean the same in Persian, Arabic and ASCII digits', () => {
  const number = fc.stringMatching(/^\d{1,20}$/);
  const zero = fc.constantFrom(0x30, 0x660, 0x6f0);
  const between = fc.constantFrom(',', '، ', ' ,\u200f');
  fc.assert(
    fc.property(
      fc.uniqueArray(number, { minLength: 1, maxLength: 2 }),
      zero,
      between,
      (ids, first, comma) => {
        const typed = ids
          .join(comma)
          .replace(/\d/g, (digit) => String.fromCharCode(first + Number(digit)));
        expect(parseStudentNumbers([typed, ''])).toEqual(ids);
      },
    ),
  );
});

test('student numbers may be separated by spaces', () => {
  expect(parseStudentNumbers(['99101234 ۴۰۰۱۰۱۲۳۴'])).toEqual(['99101234', '400101234']);
  expect(parseStudentNumbers(['401 402'])).toEqual(['401', '402']);
});

test.each([
  ['', /one or two student numbers/],
  ['1,2,3', /one or two student numbers/],
  ['401,۴۰۱', /401 is entered twice/],
  ['../401', /"\.\.\/401" is not a student number/],
  ['4001 1111', /use only digits/],
])('the student numbers %j are refused', (typed, cause) => {
  expect(() => parseStudentNumbers([typed])).toThrow(cause);
});

test('the zip holds the report, and one folder with only the changed and added files', async () => {
  const root = scratchTree('solution');
  const resaved = readFileSync(path.join(root, 'kernel', 'fs.c'), 'utf8').replaceAll('\n', '\r\n');
  writeFiles(root, {
    'kernel/fs.c': `\ufeff${resaved}`,
    'Report.md': 'گزارش',
    'kernel/vm.o': 'built',
    'user/usys.S': 'generated',
    '.vscode/settings.json': '{}',
    [`${NAME}.zip`]: 'an earlier hand-in',
  });
  const { zip, path: file, sha256, warnings } = await handIn(root);
  const changed = [
    'Makefile',
    'kernel/defs.h',
    'kernel/kalloc.c',
    'kernel/riscv.h',
    'kernel/trap.c',
    'kernel/vm.c',
    'user/cowtest.c',
  ];
  expect([...zip.keys()].sort()).toEqual([
    ...changed.map((name) => `${NAME}/${name}`),
    'Report.md',
  ]);
  for (const name of changed)
    expect(zip.get(`${NAME}/${name}`)).toEqual(readFileSync(path.join(root, name)));
  expect(path.basename(file)).toBe(`${NAME}.zip`);
  expect(sha256).toBe(createHash('sha256').update(readFileSync(file)).digest('hex'));
  expect(warnings).toEqual([expect.stringMatching(/^Left out.*settings\.json.*usys\.S/)]);
});

test("a chosen report file replaces the tree's, and is not packed twice", async () => {
  const root = writeFiles(scratchTree(), {
    'report.md': 'draft',
    'docs/گزارش نهایی.PDF': '%PDF-\0',
  });
  const { zip } = await handIn(root, { report: path.join(root, 'docs', 'گزارش نهایی.PDF') });
  expect([...zip].map(([name, data]) => [name, data.toString()])).toEqual([
    ['report.pdf', '%PDF-\0'],
  ]);
});

test('a report that cannot be used is refused before anything is written', async () => {
  const [root, folder] = [scratchTree(), scratchFolder()];
  const reports = writeFiles(scratchFolder(), { 'a.exe': 'x', 'b.txt': ' \r\n', 'c.pdf': '' });
  truncateSync(path.join(reports, 'c.pdf'), MAX_REPORT_BYTES + 1);
  const causes = { 'a.exe': /one of these types/, 'b.txt': /is empty/, 'c.pdf': /limit of 32 MB/ };
  for (const [name, cause] of Object.entries(causes))
    await expect(handIn(root, { folder, report: path.join(reports, name) })).rejects.toThrow(cause);
  expect(readdirSync(folder)).toEqual([]);
});

test('the student is warned of what the zip lacks', async () => {
  const root = scratchTree();
  rmSync(path.join(root, 'user', 'wc.c'));
  const { warnings } = await handIn(root);
  expect(warnings).toEqual(
    [/No file differs/, /deleted.*user\/wc\.c/, /no report/].map((text) =>
      expect.stringMatching(text),
    ),
  );
});

test("the lab's earlier zip is replaced, and one made by hand is kept", async () => {
  const root = scratchTree('solution');
  const folder = writeFiles(scratchFolder(), { [`${NAME}.zip`]: 'by hand' });
  await handIn(root, { folder });
  await handIn(root, { folder });
  expect(readdirSync(folder).sort()).toEqual([`${NAME}.zip`, `${NAME}.zip.earlier`]);
  expect(readFileSync(path.join(folder, `${NAME}.zip.earlier`), 'utf8')).toBe('by hand');
});

test('work begun before the lab first saw the tree is handed in once the base is chosen', async () => {
  const { client } = await startLab();
  await client.request('workspace.open', { path: scratchTree('solution') });
  const before = await client.request('handIn.plan', {});
  expect(before.files).toEqual([]);
  expect(before.warnings.join()).toMatch(/when the lab first opened it/);
  await client.request('workspace.setBase', { base: 'starter' });
  const { files, warnings } = await client.request('handIn.plan', {});
  expect(files).toContainEqual({ path: 'user/cowtest.c', kind: 'added' });
  expect(warnings).toEqual([]);
});

test('submit shows that a kernel does not build, and still writes the zip', async () => {
  const [root, cwd] = [scratchTree(), scratchFolder()];
  editFile(root, 'kernel/vm.c', /$/, 'no C at all');
  const { status, stdout, stderr } = await xv6lab(['submit', root, '--ids', '۴۰۰۱۱۱۱۱'], { cwd });
  expect(stderr).toMatch(/FAIL +build[^]*kernel\/vm\.c[^]*scores 0 of 100[^]*still written/);
  expect(path.basename(stdout.trim())).toBe('40011111_hw3.zip');
  expect(existsSync(path.join(cwd, '40011111_hw3.zip'))).toBe(true);
  expect(status).toBe(0);
});

test('a file that an earlier hand-in backed up in the tree stays out of the next', async () => {
  const root = writeFiles(scratchTree(), { [`${NAME}.zip`]: 'made by hand' });
  await handIn(root, { folder: root });
  expect((await handIn(root, { folder: root })).files).toEqual([]);
});

test("a name that differs from the base's only in case gives a warning", async () => {
  const root = scratchTree();
  renameSync(path.join(root, 'user', 'cat.c'), path.join(root, 'user', 'Cat.c'));
  expect((await handIn(root)).warnings.join()).toMatch(/only in case.*user\/cat\.c, user\/Cat\.c/);
});

test('a file in the place of the folder is named as the cause', async () => {
  const root = scratchTree();
  await expect(handIn(root, { folder: path.join(root, 'Makefile') })).rejects.toThrow(
    /Makefile is not a folder/,
  );
});

test('a hand-in that is written again from its own zip keeps its report', async () => {
  const root = writeFiles(scratchTree(), { 'kernel/cow.h': 'code', 'report.md': 'words' });
  const first = await handIn(root);
  const out = path.dirname(first.path);
  await xv6lab(['submit', first.path, '--ids', IDS.join(), '--out', out, '--no-check']);
  expect(await readZip(first.path)).toEqual(first.zip);
});

test("build applies a hand-in to its course's base", async () => {
  const base = writeFiles(scratchTree(), { 'kernel/course.h': '' });
  const root = writeFiles(scratchTree(), { 'kernel/course.h': '' });
  editFile(root, 'kernel/vm.c', /^/, '#include "course.h"\n');
  const zip = (await handIn(root, { base })).path;
  const course = jsonFile('course.json', { version: 2, base });
  expect(await xv6lab(['build', zip, '--course', course])).toMatchObject({ status: 0 });
});

test('a zip that was made against another base is checked with a warning', async () => {
  const base = writeFiles(scratchTree(), { 'kernel/course.h': '' });
  const root = writeFiles(scratchTree(), { 'kernel/cow.h': 'code' });
  const zip = (await handIn(root, { base })).path;
  expect((await openHandIn(zip)).notes.join()).toMatch(/another base/);
  expect((await openHandIn(zip, { base })).notes.join()).not.toMatch(/another base/);
});
