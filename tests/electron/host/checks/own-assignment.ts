import { readCourse } from '../../../../electron/host/course/course.ts';
import { jsonFile, writeFiles } from '../../../support/courses.ts';
import { scratchFolder } from '../../../support/scratch.ts';

/** A folder with an assignment of version 2. Each of `programs` is the body of a `check`. */
export function assignmentOf(
  checks: Record<string, object>,
  programs: Record<string, string> = {},
  more: object = {},
) {
  const all = { build: { kind: 'build' }, boot: { kind: 'boot' }, ...checks };
  const listed = Object.entries(all).map(([id, check]) => ({
    ...{ id, kind: 'program', points: 6, title: id, description: `${id} works.` },
    ...check,
  }));
  const groups = [{ id: 'all', title: 'All', checks: listed }];
  const sources = Object.entries(programs).map(([name, body]) => [
    `checks/${name}.c`,
    `#include "lab.h"\nvoid check(int argc, char **argv) {\n${body}\n}\n`,
  ]);
  return writeFiles(scratchFolder(), {
    'assignment.json': JSON.stringify({ version: 2, zipName: '{ids}.zip', groups, ...more }),
    ...Object.fromEntries(sources),
  });
}

export const courseWith = (assignment: string) =>
  readCourse(jsonFile('course.json', { version: 3, assignment }));
