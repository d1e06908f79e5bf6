/** A class through `grade`, `assign` and `mark`. Only the check `build` runs. */
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { createTwoFilesPatch } from 'diff';
import { beforeAll, describe, expect, test } from 'vitest';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { scored } from '../../../../electron/host/grading/grade-one.ts';
import { totalsOf } from '../../../../electron/host/grading/marks/totals.ts';
import { type Result, unscored } from '../../../../electron/host/grading/results.ts';
import { writeHandIn } from '../../../../electron/host/hand-in/write-hand-in.ts';
import type { CheckReport } from '../../../../electron/protocol/checks.ts';
import { xv6lab } from '../../../support/cli.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { tarOf } from './archives/make-archives.ts';
import { SCALE } from './classes.ts';
import { changes, edited, folderOf, renamed, starter, zipOf } from './submissions.ts';

const COURSE = { version: 3, points: { build: 70 } };
const courseFile = (more = {}) =>
  path.join(folderOf({ 'c.json': JSON.stringify({ ...COURSE, ...more }) }), 'c.json');

async function run(out: string, ...args: string[]) {
  const ran = await xv6lab(args);
  expect(ran.status, ran.stderr).toBe(0);
  const read = (name: string) => readFileSync(path.join(out, name), 'utf8');
  const json = JSON.parse(read('grades.json'));
  return {
    ...ran,
    read,
    json,
    named: Object.fromEntries(json.submissions.map((each) => [each.name, each])),
  };
}

const grade = (folder: string, out: string, ...more: string[]) =>
  run(out, 'grade', folder, '--out', out, '--only', 'build', ...more);

describe("work that needs the pair's earlier phases", async () => {
  const withField = (field: string, header = String(starter.get('kernel/proc.h'))) =>
    header.replace(/^struct proc \{/m, `$&\n  int ${field};`);
  const phase1 = { 'kernel/ticks.h': '#define TICKS 10\n' };
  const phase2 = { 'kernel/proc.h': `#include "ticks.h"\n${withField('run_time')}` };
  const phase3 = edited([
    'kernel/trap.c',
    /$/,
    '\nint run_time(void) { return myproc()->run_time; }\n',
  ]);
  const base = folderOf(starter, phase1, phase2);
  const folder = folderOf({
    '11_12_hw3.zip': await zipOf(phase3),
    '31_hw3.zip': await zipOf(changes, {
      'kernel/vm.c': `${changes.get('kernel/vm.c')}${' '.repeat(8 << 20)}`,
    }),
  });
  const root = folderOf(starter, phase1, phase2, phase3);
  await writeHandIn({ root, base, folder, ids: ['21'], course: await readCourse() });
  const [out, course] = [scratchFolder(), courseFile()];

  test("is set aside without them, unless it is the lab's own hand-in", async () => {
    const { named } = await grade(folder, out, '--course', course);
    expect(named['11_12_hw3.zip']).toMatchObject({ status: 'ambiguous', score: null });
    expect(named['11_12_hw3.zip'].notes[0]).toMatch(
      /earlier phase.*--bases.*no member named 'run_time'/,
    );
    expect(named['21_hw3.zip'].score).toBe(70);
    expect(named['21_hw3.zip'].changes.map(({ path }) => path)).not.toContain('kernel/proc.h');
    expect(named['31_hw3.zip'].score).toBeNull();
    expect(named['31_hw3.zip'].notes[0]).toMatch(/limit of 8 MiB.*kernel\/vm\.c/);
    expect(named['31_hw3.zip'].notes.at(-1)).toMatch(
      /does not build.*vm\.c is over the limit of 8 MiB/,
    );
  });

  test('is built over them, and never over those of another pair', async () => {
    const bases = folderOf({
      'first/11_hw1.zip': await zipOf({
        'kernel/other.h': '',
        'kernel/param.h': `${starter.get('kernel/param.h')}\n`,
      }),
      'first/12_hw1.zip': await zipOf(phase1),
      'second/12_11_hw2.zip': await zipOf(phase2),
      'third/11_12_hw3.zip': await zipOf(phase1, phase2, changes),
      'second/13_14_hw2.zip': await zipOf({ 'kernel/proc.h': withField('burst') }),
    });
    const { named, stderr, stdout } = await grade(
      folder,
      out,
      '--course',
      course,
      '--bases',
      bases,
    );
    expect(stdout).toMatch(/Skipped third.*Not used as a base/);
    expect(stderr).toContain('3 submissions, 1 to grade.');
    expect(named['11_12_hw3.zip'].score).toBe(70);
    expect(named['11_12_hw3.zip'].notes.join()).toContain(
      'first/12_hw1.zip, second/12_11_hw2.zip.',
    );
  });
});

describe('a class with a roster', async () => {
  const [A, B, C, D, E] = [1, 2, 3, 4, 5].map((n) => `4001006${n}`);
  const disguised = new Map(
    [...changes].map(([name, data]) => [
      name,
      Buffer.from(
        String(data)
          .replace(/\bkref\b/g, 'frame_users')
          .replace(/^\s*\/\/.*/gm, ''),
      ),
    ]),
  );
  const patch = [...changes]
    .map(([name, data]) =>
      createTwoFilesPatch(
        starter.has(name) ? `a/${name}` : '/dev/null',
        `b/${name}`,
        String(starter.get(name) ?? ''),
        String(data),
      ),
    )
    .join('');
  const folder = folderOf({
    [`${A}_${B}_hw3.zip`]: await zipOf(changes),
    [`${C}_hw3.tar`]: await tarOf({ 'cow.patch': patch }),
    'hw3.zip': await zipOf(renamed(disguised, (name) => `mine/${name}`)),
    'roster 4051123.csv': `Student number,Name\n${A},Jane Doe\n${B},Ali Rezaei\n${C},Sam Roe\n${D},Mina Sol\n${E},Omid Kia`,
  });
  const out = path.join(folder, 'grades');
  const course = courseFile({
    marks: { defence: 30 },
    late: { deadline: '2027-01-12T23:59+03:30', percentPerDay: 10 },
  });
  const options = ['--course', course, '--roster', path.join(folder, 'roster 4051123.csv')];
  let first: Awaited<ReturnType<typeof grade>>;
  beforeAll(async () => void (first = await grade(folder, out, ...options)));

  test('copies are listed as similar, and keep their scores', () => {
    const { json, stdout, read } = first;
    expect(json.submissions.map(({ score }) => score)).toEqual([70, 70, 70]);
    expect(json.similar.map(({ score }) => score > 0.9)).toEqual([true, true, true]);
    expect(stdout).toContain(`Handed in nothing: ${D} Mina Sol, ${E} Omid Kia`);
    const pages = [...read('report.html').matchAll(/href="(report-pages\/similar-\w+\.html)"/g)];
    expect(pages.map(([, page]) => read(page)).join()).toMatch(/kref\.lock[^]*frame_users\.lock/);
    expect(read(json.submissions[0].page)).toMatch(
      /Questions for the oral defence[^]*At kernel\/vm\.c:\d+: Explain your code in \w+/,
    );
  });

  test('what is entered by hand reaches the gradebook, and outlives the stored results', async () => {
    await run(out, 'assign', out, 'hw3.zip', D);
    await run(out, 'mark', out, `${A},${B}`, D, '--defence', '۲۰٫۵', '--comment', 'Well argued.');
    const override = [
      '--check',
      'build=59.5',
      '--reason',
      'Warnings.',
      '--handed-in',
      '2027-01-14T09:00+03:30',
    ];
    expect((await run(out, 'mark', out, B, ...override)).stdout).toBe(
      `${B} Ali Rezaei: 64 of 100\n`,
    );
    const refused = await xv6lab(['mark', out, '40019999', '--defence', '1']);
    expect(refused).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('40019999 is not on the roster'),
    });

    rmSync(path.join(out, '.xv6lab-grading'), { recursive: true });
    const { read, json } = await grade(folder, out, ...options);
    expect(json.students.map(({ student, total }) => [student, total])).toEqual([
      [A, 90.5],
      [B, 64],
      [C, null],
      [D, 90.5],
      [E, null],
    ]);
    expect(read('canvas.csv').split('\r\n').slice(2)).toEqual([
      `Jane Doe,,${A},,,90.5`,
      `Ali Rezaei,,${B},,,64`,
      `Mina Sol,,${D},,,90.5`,
      '',
    ]);
    expect(read('grades.csv')).toContain(`\r\n${E},,nothing handed in,`);

    expect(readdirSync(path.join(out, 'feedback'))).toHaveLength(5);
    const feedback = read(`feedback/${B}.html`);
    expect(feedback).toMatch(/Ali Rezaei[^]*Warnings\.[^]*20%[^]*Well argued\./);
    expect(feedback).not.toMatch(new RegExp(`${A}|${C}|${D}|Jane|Sam|Mina|imilar|href=`));
  });

  test('a run that leaves out points leaves no gradebook file', async () => {
    const [partial, empty] = [scratchFolder(), folderOf({ [`${A}_hw3.zip`]: '' })];
    const gradebooks = () => readdirSync(partial).filter((name) => /^(moodle|canvas)/.test(name));
    await grade(empty, partial, '--course', course);
    expect(gradebooks()).toHaveLength(2);
    expect((await grade(empty, partial)).stdout).toContain('No gradebook file was written');
    expect(gradebooks()).toEqual([]);
  });
});

test('a check that cannot tell sets its submission aside, with its results', async () => {
  const checks = [
    { id: 'kref', status: 'skip', inconclusive: true, reason: 'Unknown.', findings: [] },
  ];
  const report = { score: 0, maxScore: 15, checks, build: { ok: true, diagnostics: [] } };
  const result = scored(
    unscored('unreadable', []),
    report as unknown as CheckReport,
    await readCourse(),
  );
  expect(result).toMatchObject({ status: 'ambiguous', score: null, checks: [{ id: 'kref' }] });
  expect(result.notes[0]).toMatch(/could not tell.*kref/);
});

test.each([
  [15, 'kernel/vm.c', 'graded'],
  [10, 'kernel/vm.c', 'ambiguous'],
  [15, 'README', 'ambiguous'],
])(
  'with newer work on another branch, %i of 15 for a change to %s is %s',
  async (score, path, status) => {
    const read = {
      ...unscored('unreadable', []),
      diffs: [{ path }],
      commits: { laterBranches: ['cow'] },
    };
    const checks = [{ id: 'kref', status: 'pass', earned: score, reason: '', findings: [] }];
    const report = { score, maxScore: 15, checks, build: { ok: true, diagnostics: [] } };
    const result = scored(read as Result, report as unknown as CheckReport, await readCourse());
    expect(result.status).toBe(status);
    expect(totalsOf(result as never, {}, SCALE).score).toBe(status === 'graded' ? score : null);
  },
);
