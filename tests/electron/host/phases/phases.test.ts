import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { courseOf, readCourse } from '../../../../electron/host/course/course.ts';
import {
  chooseBase,
  followCourse,
  startCourse,
} from '../../../../electron/host/course/follow-course.ts';
import { openHandIn } from '../../../../electron/host/hand-in/open-hand-in.ts';
import { writeHandIn } from '../../../../electron/host/hand-in/write-hand-in.ts';
import { listBackups, readBackup } from '../../../../electron/host/history/backups.ts';
import { mergeTrees } from '../../../../electron/host/phases/merge.ts';
import { openInCourse } from '../../../../electron/host/phases/open-in-course.ts';
import { recordResults, treeProgress } from '../../../../electron/host/phases/progress.ts';
import { switchPhase } from '../../../../electron/host/phases/switch-phase.ts';
import { readSources } from '../../../../electron/host/workspace/sources.ts';
import type { CheckResult } from '../../../../electron/protocol/checks.ts';
import { examPolicy, jsonFile, writeFiles } from '../../../support/courses.ts';
import { startLab } from '../../../support/lab.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { inScratch, smallCourse, threePhases } from './three-phases.ts';

afterEach(() => vi.unstubAllEnvs());

const read = (root: string, name: string) => readFileSync(path.join(root, name), 'utf8');
const has = (root: string, name: string) => existsSync(path.join(root, name));
const states = async (root: string) => (await treeProgress(root)).phases.map(({ state }) => state);
const notesOf = (notes: (() => string)[]) => notes.map((note) => note()).join();

async function handIn(root: string, assignment?: string) {
  const course = await courseOf(root, assignment);
  const { summary } = await writeHandIn({ root, course, ids: ['7'], folder: scratchFolder() });
  return {
    ...summary,
    name: path.basename(summary.path),
    files: summary.files.map((file) => file.path),
  };
}

/** A tree that has done the first phase, and has changed its file again in the second. */
async function inSecondPhase(course = smallCourse()) {
  const root = await startCourse(inScratch('work'), { course });
  writeFiles(root, { 'kernel/one.h': 'a\nb\nc\nd\n', 'report.md': 'First', '7_p1.zip': 'zip' });
  await switchPhase(root, 'two');
  return writeFiles(root, { 'kernel/one.h': 'a\nb\nc\nD\n', 'kernel/two.h': 'two\n' });
}

test('the files, the zip name and the base follow the phase, there and back', async () => {
  const root = await inSecondPhase();
  const second = await readSources(root);
  expect(await handIn(root)).toMatchObject({
    name: '7_p2.zip',
    files: ['kernel/one.h', 'kernel/two.h'],
    reports: [],
    warnings: expect.arrayContaining([
      expect.stringMatching(/report\.md is the same as in the base/),
    ]),
  });
  const first = { name: '7_p1.zip', files: ['kernel/one.h'], reports: ['report.md'] };
  const saved = await handIn(root, 'one');
  expect(saved).toMatchObject({
    ...first,
    warnings: [expect.stringMatching(/when you left "one"/)],
  });
  expect(await readSources(root)).toEqual(second);

  await switchPhase(root, 'one');
  expect([has(root, 'kernel/two.h'), has(root, '7_p1.zip')]).toEqual([false, true]);
  expect(await handIn(root)).toMatchObject(first);
  expect(await states(root)).toEqual(['current', 'saved', 'new']);
  expect(await switchPhase(root, 'two')).toEqual([]);
  expect(await readSources(root)).toEqual(second);
  expect(
    readdirSync(path.join(root, '.xv6lab')).filter((name) => /^phase-/.test(name)),
  ).toHaveLength(2);
});

test("a phase that builds on the student's files is compared with those, not the course's base", async () => {
  const root = await inSecondPhase();
  await switchPhase(root, 'three');
  await followCourse(root, smallCourse());
  writeFiles(root, { 'kernel/three.h': '' });
  expect((await handIn(root)).files).toEqual(['kernel/three.h']);
});

test('a fix to the first phase is carried through the later ones, and is not their change', async () => {
  const root = await inSecondPhase();
  await switchPhase(root, 'three');
  writeFiles(root, { 'kernel/three.h': '', 'report.md': 'Third' });
  await switchPhase(root, 'one');
  writeFiles(root, { 'kernel/one.h': 'A\nb\nc\nd\n', 'report.md': 'First, corrected' });
  expect(notesOf(await switchPhase(root, 'three'))).toMatch(
    /now in this phase too: kernel\/one\.h\./,
  );
  expect([read(root, 'kernel/one.h'), read(root, 'report.md')]).toEqual(['A\nb\nc\nD\n', 'Third']);
  expect((await handIn(root)).files).toEqual(['kernel/three.h']);
});

test('a fix that conflicts with later work changes nothing there, and says so', async () => {
  const root = await inSecondPhase();
  const second = await readSources(root);
  await switchPhase(root, 'one');
  writeFiles(root, { 'kernel/one.h': 'a\nb\nc\nfixed\n', 'kernel/fix.h': '' });
  expect(notesOf(await switchPhase(root, 'two'))).toMatch(/not copied.*kernel\/one\.h/);
  expect(await readSources(root)).toEqual(second);
});

test('a base that the student chooses ends the link to the earlier phase', async () => {
  const root = await inSecondPhase(threePhases());
  await chooseBase(root, 'starter');
  await switchPhase(root, 'one');
  expect(await switchPhase(root, 'two')).toEqual([]);
  expect((await handIn(root)).files).toContain('notes/todo.txt');
});

test("a student who missed a phase starts from the course's base, and loses nothing", async () => {
  const root = await startCourse(inScratch('work'), { course: smallCourse() });
  const clean = await readSources(root);
  writeFiles(root, { 'kernel/one.h': 'half done' });
  await switchPhase(root, 'two', 'base');
  expect(await readSources(root)).toEqual(clean);
  expect((await handIn(root, 'one')).files).toEqual(['kernel/one.h']);

  writeFiles(root, { 'kernel/two.h': 'a false start' });
  await switchPhase(root, 'one');
  await switchPhase(root, 'two', 'previous');
  expect([read(root, 'kernel/one.h'), has(root, 'kernel/two.h')]).toEqual(['half done', false]);
  const backups = await Promise.all(
    (await listBackups(root)).map(({ id }) => readBackup(root, id)),
  );
  expect(backups.map((files) => String(files.get('kernel/two.h')?.data))).toContain(
    'a false start',
  );
  await expect(switchPhase(root, 'one', 'base')).rejects.toThrow(/"First" cannot start again/);
});

test('a phase that was only looked at later begins from the latest files', async () => {
  const root = await startCourse(inScratch('work'), { course: smallCourse(), assignment: 'three' });
  await switchPhase(root, 'one');
  expect(await states(root)).toEqual(['current', 'new', 'new']);
  writeFiles(root, { 'kernel/one.h': '' });
  await switchPhase(root, 'three');
  expect(has(root, 'kernel/one.h')).toBe(true);
});

test('a tree from before there were phases keeps its files, whichever way it goes', async () => {
  for (const start of ['same', 'base'] as const) {
    const root = await startCourse(inScratch('work'), {
      course: jsonFile('old.json', { version: 2, base: (await readCourse(smallCourse())).base }),
    });
    writeFiles(root, { 'kernel/mine.h': '' });
    await followCourse(root, smallCourse({ assignments: ['one', 'cow'] }));
    expect(await states(root)).toEqual(['new', 'current']);
    await switchPhase(root, 'one', start);
    expect((await courseOf(root)).zipName).toBe('{ids}_p1.zip');
    if (start === 'base') await switchPhase(root, 'cow');
    expect(has(root, 'kernel/mine.h')).toBe(true);
  }
});

test('a switch that was cut short is completed when the tree is opened', async () => {
  const root = await inSecondPhase();
  const second = await readSources(root);
  await switchPhase(root, 'one');
  // A folder in the way stops the switch after it has recorded the new phase.
  writeFiles(root, { 'kernel/two.h/in-the-way.o': '' });
  await expect(switchPhase(root, 'two')).rejects.toThrow(/two\.h/);
  rmSync(path.join(root, 'kernel/two.h'), { recursive: true });
  expect((await openInCourse(root)).notes).toEqual([]);
  expect(await readSources(root)).toEqual(second);
});

test('a lost snapshot stops a switch before any file changes', async () => {
  const root = await inSecondPhase();
  const second = await readSources(root);
  for (const name of readdirSync(path.join(root, '.xv6lab')))
    if (name.startsWith('phase-')) rmSync(path.join(root, '.xv6lab', name));
  await expect(switchPhase(root, 'one')).rejects.toThrow(/which is missing/);
  expect(await states(root)).toEqual(['saved', 'current', 'new']);
  expect(await readSources(root)).toEqual(second);
});

test('progress adds up the latest result of each check, for each phase', async () => {
  const root = await inSecondPhase(
    smallCourse({}, { late: { deadline: '2027-01-12T07:30Z', percentPerDay: 5 } }),
  );
  const result = (id: string, earned: number) => [{ id, earned, points: 5 } as CheckResult];
  await recordResults(root, 'one', result('build', 0));
  await recordResults(root, 'one', result('build', 5));
  expect((await treeProgress(root)).phases).toMatchObject([
    { title: 'First', number: 1, alone: true, points: { score: 5, maxScore: 10 } },
    { title: 'two', number: 2, points: null, deadline: Date.parse('2027-01-12T07:30Z') },
    { starts: ['previous', 'base'], previous: 'two' },
  ]);
});

test("a hand-in opens on its own assignment, over that assignment's starter", async () => {
  const course = threePhases({ assignments: ['two', 'one'] });
  const root = await startCourse(inScratch('work'), { course, assignment: 'one', solution: true });
  const zip = (await handIn(root)).path;
  const opened = await openHandIn(zip, { course });
  expect([(await opened.readCourse()).id, has(opened.root, 'user/wc.c')]).toEqual(['one', false]);
  expect((await openHandIn(zip, { course, assignment: 'two' })).notes.join()).toMatch(
    /made for the assignment "one"/,
  );
  await expect((await openHandIn(zip)).readCourse()).rejects.toThrow(
    /no assignment "one".*--course/,
  );

  vi.stubEnv('XV6LAB_POLICY', jsonFile('policy.json', { version: 1, course }));
  const edited = (await openInCourse(zip, 'starter')).root;
  expect(await handIn(edited)).toMatchObject({ name: '7_p1.zip', files: ['kernel/one.h'] });
});

test("an exam is on the policy's assignment, and its student cannot go to another", async () => {
  const policy = (version: number) =>
    examPolicy(
      { assignment: 'one' },
      { version, course: threePhases({ assignments: ['two', 'one'] }) },
    );
  vi.stubEnv('XV6LAB_POLICY', (await policy(1)).file);
  await expect(startLab()).rejects.toThrow(/needs "version": 2/);
  vi.stubEnv('XV6LAB_POLICY', (await policy(2)).file);
  const { client } = await startLab();
  await client.request('exam.begin', { ids: ['7'] });
  await client.request('files.write', { path: 'notes/todo.txt', text: 'Done', revision: null });
  const { workspace } = await client.request('lab.state', {});
  writeFiles(workspace!.root, { '.xv6lab/phases.json': 'damaged' });
  await expect(client.request('course.switch', { id: 'two' })).rejects.toThrow(/exam/);
  expect(await client.request('handIn.write', { ids: [] })).toMatchObject({
    path: expect.stringMatching(/7_p1\.zip$/),
    files: [{ path: 'notes/todo.txt', kind: 'changed' }],
  });
});

test.each([
  ['separate lines', 'A\nb\nc\n', 'a\nb\nC\nd\n', 'A\nb\nC\nd\n'],
  ['the same edit', 'A\nb\nc\n', 'A\nb\nC\n', 'A\nb\nC\n'],
  ['Windows line ends', 'A\r\nb\r\nc\r\n', 'a\nb\n', 'A\r\nb\r\n'],
  ['lines that touch', 'A\nb\nc\n', 'a\nB\nc\n', undefined],
  ['additions at one place', 'a\nx\nb\nc\n', 'a\ny\nb\nc\n', undefined],
  ['an edit of a deleted file', 'A\nb\nc\n', undefined, undefined],
])('a merge of %s', (_, ours, theirs, merged) => {
  const tree = (text?: string) => new Map(text === undefined ? [] : [['f.c', Buffer.from(text)]]);
  expect(mergeTrees(tree('a\nb\nc\n'), tree(ours), tree(theirs))).toEqual({
    files: tree(merged ?? ours),
    conflicts: merged ? [] : ['f.c'],
  });
});

test("a later phase's starter adds its new files, and names those that the student keeps", async () => {
  const course = smallCourse();
  writeFiles(path.join(path.dirname(course), 'two', 'starter'), {
    'kernel/given.h': 'given\n',
    'kernel/one.h': "the course's answer\n",
  });
  const root = await startCourse(inScratch('work'), { course });
  writeFiles(root, { 'kernel/one.h': 'mine\n' });
  expect(notesOf(await switchPhase(root, 'two'))).toMatch(/own version of kernel\/one\.h\. /);
  expect([read(root, 'kernel/given.h'), read(root, 'kernel/one.h')]).toEqual(['given\n', 'mine\n']);

  writeFiles(root, { 'kernel/two.h': 'two\n' });
  await switchPhase(root, 'one');
  expect(has(root, 'kernel/given.h')).toBe(false);
  writeFiles(root, { 'kernel/one.h': 'fixed\n' });
  await switchPhase(root, 'two');
  expect([read(root, 'kernel/given.h'), read(root, 'kernel/one.h')]).toEqual([
    'given\n',
    'fixed\n',
  ]);
  expect((await handIn(root)).files).toEqual(['kernel/two.h']);
});
