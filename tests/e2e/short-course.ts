import { readFileSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from '../support/scratch.ts';

/** The files of a course whose only checks are `build` and `boot`. */
export function shortCourse(fields: object) {
  const manifest = JSON.parse(
    readFileSync(path.join(CHECKOUT, 'xv6/assignments/cow/assignment.json'), 'utf8'),
  );
  const [group] = manifest.groups;
  return {
    'short/assignment.json': JSON.stringify({
      ...manifest,
      groups: [{ ...group, checks: group.checks.slice(0, 2) }],
    }),
    'course.json': JSON.stringify({ version: 3, assignment: 'short', ...fields }),
  };
}
