/** The course file, in which an instructor sets the base tree, handout, points and zip name. */
import path from 'node:path';
import { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { resourcePath } from '../locations.ts';
import { readStored } from '../stored-json.ts';
import { toLabError } from '../system-errors.ts';
import { readTree } from '../workspace/open-tree.ts';
import type { FileSet } from '../workspace/sources.ts';
import { readStarter } from '../workspace/templates.ts';

export interface Course {
  readonly points: Readonly<Record<CheckId, number>>;
  /** A folder or a zip with the course's own xv6. Without one, the base is the lab's starter. */
  readonly base: string | undefined;
  /** The folder that holds the handout, in a folder for each language. */
  readonly handout: string;
  /** `{ids}` stands for the student numbers, joined by underscores. Ends in `.zip`. */
  readonly zipName: string;
}

const MOST_POINTS = 1_000_000;
const FORMAT = {
  version: 1,
  schema: z.object({ points: z.partialRecord(CheckId, z.number().min(0).max(MOST_POINTS)) }),
};

/** The lab's own, unless a file is named. A check that the file leaves out is worth nothing. */
export async function readCourse(
  file = resourcePath('xv6', 'checks', 'course.json'),
): Promise<Course> {
  const stored = await readStored(file, FORMAT).catch((error: unknown) => {
    throw toLabError(error, file);
  });
  if (!stored) throw new LabError('not-found', `There is no course file at ${file}.`);
  const points = CheckId.options.map((id) => [id, stored.points[id] ?? 0]);
  return {
    points: Object.fromEntries(points) as Course['points'],
    base: undefined,
    handout: path.join(resourcePath('xv6', 'handout')),
    zipName: '{ids}_hw3.zip',
  };
}

/** The course that a workspace follows. Never for a submission, which could name its own points. */
export function courseOf(_root: string | undefined): Promise<Course> {
  return readCourse();
}

export function readCourseBase({ base }: Course): Promise<FileSet> {
  return base === undefined ? readStarter() : readTree(base);
}
