import path from 'node:path';
import { jsonFile, writeFiles } from '../../../support/courses.ts';
import { CHECKOUT, scratchFolder } from '../../../support/scratch.ts';

const check = (id: string) => ({ id, kind: id, points: 5, title: id, description: id });
const manifest = (zipName: string) =>
  JSON.stringify({
    version: 1,
    zipName,
    groups: [{ id: 'all', title: 'All', checks: [check('build'), check('boot')] }],
  });

/** A course of `one`, `two` and `three`. Only the first has a starter of its own. */
export function threePhases(more: object = {}, second: object = {}) {
  const folder = writeFiles(scratchFolder(), {
    'one/assignment.json': manifest('{ids}_p1.zip'),
    'one/starter/user/wc.c.removed': '',
    'one/starter/notes/todo.txt': 'Add a call.\n',
    'one/solution/notes/todo.txt.removed': '',
    'one/solution/kernel/one.h': '// the answer\n',
    'one/mistakes.json': '[]',
    'two/assignment.json': manifest('{ids}_p2.zip'),
    'three/assignment.json': manifest('{ids}_p3.zip'),
  });
  const assignments = [
    { assignment: 'one', title: { en: 'First', fa: 'یکم' }, alone: true },
    { assignment: 'two', ...second },
    'three',
  ];
  return jsonFile('course.json', { version: 4, assignments, ...more }, folder);
}

/** The same course on a base of a few files, which is much quicker to save and restore. */
export function smallCourse(more: object = {}, second: object = {}) {
  const base = path.join(CHECKOUT, 'tests/stored-formats/fixtures/0.1.0/courses/xv6');
  return threePhases({ base, ...more }, second);
}

export const inScratch = (name: string) => path.join(scratchFolder(), name);
