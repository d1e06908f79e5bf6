import { rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { assignmentTree } from '../../../../electron/host/course/assignment-tree.ts';
import { courseOf, readCourse } from '../../../../electron/host/course/course.ts';
import { startCourse } from '../../../../electron/host/course/follow-course.ts';
import { changesBetween } from '../../../../electron/host/workspace/changes.ts';
import { readSources } from '../../../../electron/host/workspace/sources.ts';
import { readStarter } from '../../../../electron/host/workspace/templates.ts';
import { jsonFile } from '../../../support/courses.ts';
import { scratchTree } from '../../../support/scratch.ts';
import { inScratch, threePhases } from './three-phases.ts';

test('each assignment of a course has its own settings, and the first is the usual one', async () => {
  const [shared, own] = [scratchTree(), scratchTree()];
  const second = { base: own, zipName: 'x{ids}.zip', points: { boot: 7 }, marks: { report: 3 } };
  const file = threePhases({ base: shared }, second);
  expect(await readCourse(file)).toMatchObject({ id: 'one', base: shared, points: { build: 5 } });
  expect(await readCourse(file, 'TWO')).toMatchObject({ ...second, points: { build: 0, boot: 7 } });
  await expect(readCourse(file, 'thre')).rejects.toThrow(/no assignment "thre".*"three"/);
});

test.each([
  [{ assignments: [] }, /assignments/],
  [{ assignments: ['one', 'one'] }, /"one" is listed twice/],
  [{ assignments: ['one', 'tow'] }, /tow as its "assignment".*two/],
  [{ assignments: [{ assignment: 'one', id: 'phase 1' }] }, /An id has/],
  [{ assignments: [{ assignment: 'one', points: { bot: 1 } }] }, /no check "bot"/],
  [{ assignments: [{ assignment: 'one', zipname: '{ids}.zip' }] }, /zipName/],
  [{ version: 3 }, /needs "version": 4/],
])('a course with %j is refused with the cause', async (fields, cause) => {
  await expect(readCourse(threePhases(fields))).rejects.toThrow(cause);
});

test('an older course file has only its one assignment', async () => {
  const file = jsonFile('course.json', { version: 2, zipName: '{ids}.zip' });
  expect(await readCourse(file, 'cow')).toEqual(await readCourse(file));
  await expect(readCourse(file, 'syscalls')).rejects.toThrow(/It has: cow\./);
});

test('a starter and a solution are differences, which can remove files', async () => {
  const folder = path.join(path.dirname(threePhases()), 'one');
  const starter = await assignmentTree(folder, 'starter');
  expect(changesBetween(await readStarter(), starter)).toEqual([
    { path: 'notes/todo.txt', kind: 'added' },
    { path: 'user/wc.c', kind: 'deleted' },
  ]);
  expect(changesBetween(starter, await assignmentTree(folder, 'solution'))).toEqual([
    { path: 'kernel/one.h', kind: 'added' },
    { path: 'notes/todo.txt', kind: 'deleted' },
  ]);
});

test("a tree's copy of a course has every assignment and starter, and no answer", async () => {
  const course = threePhases({ assignments: ['one', { assignment: 'cow', id: 'last' }] });
  const root = await startCourse(inScratch('work'), { course });
  const starter = await assignmentTree((await readCourse(course)).assignment.folder, 'starter');
  rmSync(path.dirname(course), { recursive: true });
  expect(await assignmentTree((await courseOf(root)).assignment.folder, 'starter')).toEqual(
    starter,
  );
  expect((await courseOf(root, 'last')).zipName).toBe('{ids}_hw3.zip');
  const names = [...(await readSources(path.join(root, '.xv6lab'))).keys()];
  expect(names.filter((name) => /solution|mistakes/.test(name))).toEqual([]);
});

test('a tree for an assignment that is only a folder keeps a copy of it', async () => {
  const assignment = path.join(path.dirname(threePhases()), 'one');
  const root = await startCourse(inScratch('work'), { assignment });
  expect((await courseOf(root)).zipName).toBe('{ids}_p1.zip');
  await expect(readCourse(threePhases(), assignment)).rejects.toThrow(/no assignment/);
});
