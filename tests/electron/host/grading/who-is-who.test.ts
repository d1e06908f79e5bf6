import fc from 'fast-check';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { findSubmissions } from '../../../../electron/host/grading/reading/find-submissions.ts';
import { readRawSubmission } from '../../../../electron/host/grading/reading/raw-submission.ts';
import { packZip } from '../../../../electron/host/workspace/zip.ts';
import { rawZip } from '../../../support/zips.ts';
import { tarOf } from './archives/make-archives.ts';
import { readClass, scoresOf, work, workZip } from './classes.ts';
import { type Files, folderOf, merged, PDF, under, zipOf } from './submissions.ts';

const [A, B, C] = ['40010060', '40010061', '40010062'];
const ROSTER = `Student number,Name\n${A},Jane Doe\n${B},علی رضایی\n${C},Sam Roe\n`;
const report = await zipOf({ 'report.pdf': PDF });
const [ten, twenty] = [await workZip(10), await workZip(20)];
const dated = (score: number, day: number) =>
  packZip(merged(work(score)), '', new Date(2026, 11, day));
const scoresIn = async (files: Files, roster?: string) =>
  scoresOf(await readClass(folderOf(files), { roster }));
const moodle = (name: string, id: number, rest: string) =>
  `${name}_${id}_assignsubmission_file${rest}`;

describe("a report never gets someone else's code", () => {
  test.each<[string, Files]>([
    ['late/', { [`late/${A}_hw3.zip`]: report, 'late/hw3.zip': ten }],
    ['a folder of any name', { [`Tuesday/${A}_hw3.zip`]: report, 'Tuesday/hw3.zip': ten }],
    ['a loose report', { [`x/${A}_report.pdf`]: PDF, 'x/hw3.zip': ten }],
    ['unpacked folders', merged({ [`x/${A}/report.pdf`]: PDF }, under('x/hw3/', work(10)))],
    ['a course code', { [`OS-4051123/${A}_hw3.zip`]: report, 'OS-4051123/hw3.zip': ten }],
    ['a backup folder', { [`x/old/${A}_hw3.zip`]: report, 'x/hw3.zip': ten }],
    ['a backup name', { [`x/${A}_hw3.zip`]: report, 'x/old hw3.zip': ten }],
  ])('beside it in %s', async (_, files) => {
    const { students } = await readClass(folderOf(files));
    expect(students.map(({ student, score }) => [student, score]).sort()).toEqual([
      [null, 10],
      [A, null],
    ]);
  });

  test('beside it in a zip of late work', async () => {
    const files = { 'more.zip': await zipOf({ [`${A}_hw3.zip`]: report, 'hw3.zip': ten }) };
    expect(await scoresIn(files)).toEqual({ [A]: null, 'more.zip/hw3.zip': 10 });
  });
});

test("one student's own packaging stays one submission", async () => {
  const files = merged(
    {
      'final.zip': await zipOf({
        'code.zip': ten,
        [`${A}_report.pdf`]: PDF,
        'IMG_7654321.jpg': 'x',
      }),
    },
    { [`${B}/code.zip`]: twenty, [`${B}/report.pdf`]: PDF },
    under(`Sam/${C}_hw3/`, work(30)),
    {
      'Sam/report.pdf': PDF,
      'late.zip': await zipOf(under('code/', work(40)), { 'report.pdf': PDF }),
    },
  );
  expect(await scoresIn(files)).toEqual({ [A]: 10, [B]: 20, [C]: 30, 'late.zip': 40 });
});

describe('Canvas', () => {
  const files = {
    'doejane_482913_91827364_hw3.zip': ten,
    'doejane_482913_91827399_report.pdf': PDF,
  };

  test("one uploader's files are one row, and its ids are not students", async () => {
    const { rows, students } = await readClass(folderOf(files));
    expect(rows).toMatchObject([{ students: [], score: 10 }]);
    expect(rows[0].notes).not.toContain('No report was found.');
    expect(students).toMatchObject([{ student: null, name: 'doejane', total: null }]);
  });

  test('a roster names the uploader, by id or by name', async () => {
    const roster = `Student,ID,SIS User ID,Section\n"Smith, Jane",482913,${A},1\n`;
    expect(await scoresIn(files, roster)).toEqual({ [A]: 10 });
    expect(await scoresIn(files, ROSTER)).toEqual({ [A]: 10, [B]: null, [C]: null });
  });

  test('a namesake is not taken for the student', async () => {
    const roster = `Student,ID,SIS User ID,Section\n"Doe, Jane",555555,${A},1\n`;
    expect((await scoresIn(files, roster))[A]).toBeNull();
    const both = { ...files, 'doejane_111111_91827400_hw3.zip': twenty };
    expect((await scoresIn(both, ROSTER))[A]).toBeNull();
  });

  test('loose sources get their own names back', async () => {
    const loose = {
      'doejane_482913_91827364_report.pdf': PDF,
      'doejane_482913_91827365_vm-1.c': work(10)['kernel/vm.c'],
    };
    expect((await scoresIn(loose, ROSTER))[A]).toBe(10);
  });
});

describe('a bulk download has a row for each student', () => {
  const inMoodle = {
    [moodle('Jane Doe', 7654321, `/${A}_hw3.zip`)]: ten,
    'Jane Doe_7654321_assignsubmission_onlinetext/onlinetext.html': '<p>Sorry</p>',
    [moodle('علي رضايي', 7654322, `_${B}_hw3.zip`)]: twenty,
  };
  const name = 'OS-Homework 3-482913.zip';

  test('named directly, or in a folder', async () => {
    const folder = folderOf({ [name]: await zipOf(inMoodle) });
    for (const source of [folder, path.join(folder, name)]) {
      const list = await readClass(source);
      expect([list.rows.length, scoresOf(list)]).toEqual([2, { [A]: 10, [B]: 20 }]);
    }
  });

  test('as a tar', async () => {
    expect(await scoresIn({ 'all.tar': await tarOf(inMoodle) })).toEqual({ [A]: 10, [B]: 20 });
  });

  test('with one student', async () => {
    const files = { [name]: await zipOf({ [moodle('Jane Doe', 7654321, '/hw3.zip')]: ten }) };
    expect(await scoresIn(files, ROSTER)).toEqual({ [A]: 10, [B]: null, [C]: null });
  });

  test('of repositories, one level down', async () => {
    const files = merged(under('clones/hw3-jdoe/', work(10)), under('clones/hw3-sroe/', work(20)));
    expect(await scoresIn(files)).toEqual({ 'clones/hw3-jdoe': 10, 'clones/hw3-sroe': 20 });
    expect(await scoresIn(files, `ID,Username\n${A},jdoe\n${C},sroe`)).toEqual({
      [A]: 10,
      [C]: 20,
    });
  });

  test('of a group assignment', async () => {
    const files = { [moodle('Team 2', 12, '/hw3.zip')]: ten };
    const roster = `ID number,Group\n${A},Team 2\n${B},Team 2\n${C},Team 12`;
    expect(await scoresIn(files, roster)).toEqual({ [A]: 10, [B]: 10, [C]: null });
  });

  test('and one bad file in it costs only its own student', async () => {
    const bulk = rawZip([
      { name: `${A}/kernel/vm.c`, data: work(10)['kernel/vm.c'] },
      { name: `${B}/kernel/vm.c`, data: 'x', claimedSize: 5 },
    ]);
    const { submissions } = await findSubmissions(folderOf({ 'all.zip': bulk }), {
      zipName: '{ids}.zip',
    });
    expect([...(await readRawSubmission(submissions[0])).files.keys()]).toEqual(['kernel/vm.c']);
    await expect(readRawSubmission(submissions[1])).rejects.toThrow('is damaged');
  });
});

test("one student's zip may be named directly", async () => {
  const folder = folderOf({ [`${A}_hw3.zip`]: ten });
  expect(scoresOf(await readClass(path.join(folder, `${A}_hw3.zip`)))).toEqual({ [A]: 10 });
});

test('a roster shows who handed in nothing, and names no stranger', async () => {
  const list = await readClass(
    folderOf({ [`${A}_49999999_hw3.zip`]: ten, 'Sam Roe - HW3.zip': twenty }),
    { roster: ROSTER },
  );
  expect(list.students.map(({ student, name, status }) => [student, name, status])).toEqual([
    [A, 'Jane Doe', 'final'],
    [C, 'Sam Roe', 'final'],
    [B, 'علی رضایی', 'missing'],
  ]);
  expect(list.rows[0].notes).toContain('Not on the roster: 49999999.');
});

test("a file that carries another student's number counts for whoever uploaded it", async () => {
  const list = await readClass(folderOf({ [moodle('Sam Roe', 3, `/${A}_hw3.zip`)]: ten }), {
    roster: ROSTER,
  });
  expect(scoresOf(list)).toEqual({ [A]: null, [B]: null, [C]: 10 });
  expect(list.rows[0].notes.join()).toContain(`named for ${A}, but was uploaded by ${C}`);
});

describe("without a roster, a course's code is no student", () => {
  test('as the name of a folder of unnamed work', async () => {
    expect(await scoresIn({ 'OS-4051123/hw3.zip': ten })).toEqual({ 'OS-4051123': 10 });
    const files = { 'درس ۴۰۵۱۱۲۳/ali.zip': ten, 'درس ۴۰۵۱۱۲۳/sara.zip': twenty };
    expect(await scoresIn(files)).toEqual({
      'درس ۴۰۵۱۱۲۳/ali.zip': 10,
      'درس ۴۰۵۱۱۲۳/sara.zip': 20,
    });
  });

  test('beside a number that is like those of the class', async () => {
    const files = { [`OS_8101234_${A}.zip`]: ten, [`OS-${B}/hw3.zip`]: twenty };
    expect(await scoresIn(files)).toEqual({ [A]: 10, [B]: 20 });
  });

  test('in the names of three teams, even if it looks like a student number', async () => {
    const names = [A, B, C].map((id, at) => moodle(`S${at}`, at, `/40424001_${id}_hw3.zip`));
    const files = Object.fromEntries(names.map((name) => [name, ten]));
    expect(await scoresIn(files)).toEqual({ [A]: 10, [B]: 10, [C]: 10 });
  });

  test('but a student of another year is one', async () => {
    const files = {
      [`99101234_${A} final.zip`]: ten,
      [`${B}.zip`]: ten,
      'hw3_810199123.zip': twenty,
    };
    expect(await scoresIn(files)).toEqual({ 99101234: 10, [A]: 10, [B]: 10, 810199123: 20 });
  });
});

describe("an unknown uploader who types a student's number", () => {
  test("does not replace that student's own work", async () => {
    const files = {
      [moodle('Jane Doe', 1, `/${A}_hw3.zip`)]: await dated(10, 1),
      [moodle('A Guest', 2, `/${A}_hw3.zip`)]: await dated(20, 9),
    };
    for (const roster of [undefined, ROSTER]) expect((await scoresIn(files, roster))[A]).toBeNull();
  });

  test('gets a note, since a name may only be spelt otherwise', async () => {
    const files = {
      [moodle('A Guest', 2, `/${A}_hw3.zip`)]: ten,
      [moodle('Samuel Roe', 3, `/${C}_hw3.zip`)]: ten,
    };
    const { rows } = await readClass(folderOf(files), { roster: ROSTER });
    expect(rows.map(({ notes }) => /uploaded by/.test(notes.join()))).toEqual([true, false]);
  });

  test("names nobody, if Canvas's ids show a stranger", async () => {
    const roster = `Student,ID,SIS User ID,Section\n"Doe, Jane",555555,${A},1\n`;
    const files = { [`studenttest_482913_91827364_${A}_hw3.zip`]: ten };
    expect((await scoresIn(files, roster))[A]).toBeNull();
  });
});

test('an unfinished download beside the finished one is skipped', async () => {
  const files = { [`${A}.zip`]: ten, [`${A}.zip.crdownload`]: ten.subarray(0, 50) };
  expect(await scoresIn(files)).toEqual({ [A]: 10 });
});

describe('a student with two submissions has one row, which says why', async () => {
  const [older, newer] = [await dated(10, 1), await dated(20, 9)];
  const pair = `${A}_${B}_hw3.zip`;
  test.each<[string, Files, number | null, RegExp]>([
    [
      'a copy mark',
      { [pair]: ten, [`${A}_${B}_hw3 (1).zip`]: twenty },
      20,
      /\(1\)\.zip counts.*later version/,
    ],
    ['a late folder', { [pair]: ten, [`late/${pair}`]: twenty }, 20, /^late\/.*handed in late/],
    ['the same work late', { [pair]: ten, [`late/${pair}`]: ten }, 10, /^\d.*same code/],
    [
      'both partners',
      { [moodle('A', 1, `/${pair}`)]: ten, [moodle('B', 2, `/${B}_${A}_hw3.zip`)]: ten },
      10,
      /same code/,
    ],
    [
      "a partner's report",
      { [moodle('A', 1, `/${pair}`)]: report, [moodle('B', 2, `/${pair}`)]: ten },
      10,
      /only one with code/,
    ],
    [
      'the dates inside',
      { [moodle('A', 1, `/${pair}`)]: newer, [moodle('B', 2, `/${pair}`)]: older },
      20,
      /changed later/,
    ],
    [
      "Canvas's order",
      { [`a_111111_91827365_${pair}`]: older, [`b_222222_91827364_${pair}`]: newer },
      10,
      /uploaded later/,
    ],
    [
      'two parts of one upload',
      {
        [`a_111111_91827364_${pair}`]: ten,
        [`a_111111_91827365_${A}_${B}_user.zip`]: await zipOf({ 'kernel/new.h': '' }),
      },
      null,
      /not clear which/,
    ],
    ['an old copy', { [`${A}_${B} (old).zip`]: ten, [pair]: twenty }, 20, /named as an old copy/],
    ['a newer old copy', { [pair]: older, [`${A}_${B}_old.zip`]: newer }, null, /not clear which/],
    ['no evidence', { [pair]: ten, [`${B}_${A}_hw3.zip`]: twenty }, null, /not clear which/],
    [
      'evidence that conflicts',
      { [pair]: newer, [`${A}_${B}_hw3 (1).zip`]: older },
      null,
      /not clear which/,
    ],
    [
      'two different partners',
      { [pair]: older, [`${A}_${C}_hw3.zip`]: newer },
      null,
      /not clear which/,
    ],
  ])('%s', async (_, files, score, why) => {
    const { rows, students } = await readClass(folderOf(files));
    expect(rows.map(({ duplicate }) => duplicate)).toEqual([true, true]);
    expect(students.filter(({ student }) => student === A)).toMatchObject([{ score }]);
    expect(students.find(({ student }) => student === A)!.notes[0]).toMatch(why);
  });
});

describe('in a class of mixed layouts', () => {
  interface Team {
    ids: string[];
    name: string;
    at: number;
  }
  /** `sure` layouts name their students, `roster` ones need a roster, and `never` ones name nobody. */
  const LAYOUTS: [
    'sure' | 'roster' | 'never',
    (team: Team, code: Files, zip: Buffer) => Files | Promise<Files>,
  ][] = [
    ['sure', ({ ids }, _, zip) => ({ [`${ids.join('_')}_hw3.zip`]: zip })],
    [
      'sure',
      ({ ids }, _, zip) => ({ [`${ids.join('-')}_hw3_14050930.zip`]: zip, [`${ids[0]}.pdf`]: PDF }),
    ],
    ['sure', ({ ids }, code) => under(`OS ${ids.join(' ')}/xv6/`, code)],
    [
      'sure',
      async ({ ids, at }, code) => ({
        [`final ${at}.zip`]: await zipOf(under(`${ids.join('_')}_hw3/`, code)),
      }),
    ],
    [
      'sure',
      ({ ids, name, at }, _, zip) => ({
        [moodle(name, 7654300 + at, `/${ids.join('_')}_hw3.zip`)]: zip,
      }),
    ],
    [
      'sure',
      ({ ids, at }, _, zip) => ({
        [`HW3_u${at}_attempt_2026-12-20-10-11-12_${ids.join('_')}.zip`]: zip,
      }),
    ],
    ['roster', ({ name, at }, _, zip) => ({ [moodle(name, 7654300 + at, '_hw3.zip')]: zip })],
    [
      'roster',
      ({ name, at }, _, zip) => {
        const prefix = `${name.toLowerCase().replace(' ', '')}_${482900 + at}`;
        return {
          [`${prefix}_9182730${at}_hw3.zip`]: zip,
          [`${prefix}_9182740${at}_report.pdf`]: PDF,
        };
      },
    ],
    ['never', ({ at }, _, zip) => ({ [`hw3 try ${at}.zip`]: zip })],
    ['never', ({ at }, code) => under(`xv6-riscv-${at}/`, code)],
    ['never', ({ ids }) => ({ [`${ids.join('_')}_hw3.zip`]: report })],
    ['never', ({ ids }) => ({ [`${ids[0]}_report.pdf`]: PDF })],
  ];
  const team = fc.record({
    layout: fc.nat(LAYOUTS.length - 1),
    isPair: fc.boolean(),
    place: fc.constantFrom(
      '',
      'late/',
      'Tuesday/',
      'download/group 2/',
      'OS-4051123/',
      'submissions.zip',
    ),
  });

  test("every student's row holds that student's work, or no score", async () => {
    const property = fc.asyncProperty(
      fc.array(team, { minLength: 2, maxLength: 8 }),
      fc.boolean(),
      async (drawn, hasRoster) => {
        const teams = drawn.map(({ isPair, ...rest }, at) => ({
          ...{ ...rest, at, name: `Sara ${'ABCDEFGH'[at]}ani` },
          ids: [`4001001${at}`, ...(isPair ? [`4001002${at}`] : [])],
        }));
        const [loose, packed]: Files[][] = [[], []];
        for (const each of teams) {
          const files = await LAYOUTS[each.layout][1](
            each,
            work(each.at + 1),
            await workZip(each.at + 1),
          );
          if (each.place.endsWith('.zip')) packed.push(files);
          else loose.push(under(each.place, files));
        }
        // Without a classmate's number, `OS 40010010/` cannot be told from a course's folder.
        loose.push({ '40010099_hw3.zip': report });
        if (packed.length > 0) loose.push({ 'submissions.zip': await zipOf(...packed) });
        const lines = teams.flatMap(({ ids, name }) =>
          ids.map((id, n) => `${id},${n === 0 ? name : `Partner of ${name}`}`),
        );
        const roster = hasRoster ? `Student number,Name\n${lines.join('\n')}` : undefined;
        const { students } = await readClass(folderOf(...loose), { roster });

        const named = students.filter(({ student }) => student !== null && student !== '40010099');
        const ownerOf = (id: string | null) => teams.find(({ ids }) => ids.includes(id!));
        expect(named.filter(({ student }) => !ownerOf(student))).toEqual([]);
        expect(
          named.filter(
            ({ student, score }) => score !== null && score !== ownerOf(student)!.at + 1,
          ),
        ).toEqual([]);
        const certain = teams.filter(
          ({ layout }) =>
            LAYOUTS[layout][0] === 'sure' || (hasRoster && LAYOUTS[layout][0] === 'roster'),
        );
        const scoreOf = (id: string) => named.find(({ student }) => student === id)?.score;
        expect(certain.map(({ ids }) => scoreOf(ids[0]))).toEqual(certain.map(({ at }) => at + 1));
      },
    );
    await fc.assert(property, { seed: 14, numRuns: 100 });
  });
});
