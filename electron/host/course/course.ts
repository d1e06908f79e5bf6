/** The course file, in which an instructor says what each check is worth. */
import { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { resourcePath } from '../locations.ts';
import { readStored } from '../stored-json.ts';
import { toLabError } from '../system-errors.ts';

export interface Course {
  readonly points: Readonly<Record<CheckId, number>>;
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
  return { points: Object.fromEntries(points) as Course['points'] };
}
