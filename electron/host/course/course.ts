/** The course file, in which an instructor sets the assignment, base tree, handout, points and zip name. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { resolveFromFile } from '../platform/stored-json.ts';
import { toLabError } from '../platform/system-errors.ts';
import { readTree } from '../workspace/open-tree.ts';
import { type FileSet, LAB_FOLDER } from '../workspace/sources.ts';
import { readStarter } from '../workspace/templates.ts';
import {
  type Assignment,
  ASSIGNMENTS,
  DEFAULT_ASSIGNMENT,
  Points,
  readAssignment,
  requireChecks,
  ZipName,
} from './assignment.ts';
import { LatePolicy } from './late.ts';
import { messages } from './messages.ts';
import { readPolicy } from './policy.ts';
import { readRequired } from './required-file.ts';

export interface Course {
  readonly assignment: Assignment;
  /** The points for each of the assignment's checks. */
  readonly points: Readonly<Record<CheckId, number>>;
  /** A folder or a zip with the course's own xv6. Without one, the base is the lab's starter. */
  readonly base: string | undefined;
  /** The folder that holds the handout, in a folder for each language. */
  readonly handout: string;
  /** `{ids}` stands for the student numbers, joined by underscores. Ends in `.zip`. */
  readonly zipName: string;
  /** The points that an assistant gives by hand, besides those of the checks. */
  readonly marks: { readonly report: number; readonly defence: number };
  readonly late: LatePolicy | undefined;
}

const Path = z.string().min(1);
// Strict, so that a misspelt field is reported instead of ignored.
const Fields = z.strictObject({
  points: z.record(z.string(), Points).optional(),
  base: Path.optional(),
  handout: Path.optional(),
  zipName: ZipName.optional(),
  assignment: Path.optional(),
  marks: z.strictObject({ report: Points.optional(), defence: Points.optional() }).optional(),
  late: LatePolicy.optional(),
});
type Fields = z.infer<typeof Fields>;

export const COURSE_FORMAT = {
  version: 3,
  schema: z.discriminatedUnion('version', [
    z.object({ version: z.literal(1), points: Fields.shape.points.unwrap() }),
    Fields.extend({
      version: z.literal(2),
      assignment: z.never({ error: () => messages.needsVersion3 }).optional(),
    }),
    Fields.extend({ version: z.literal(3) }),
  ]),
};

async function readFields(file: string): Promise<Fields> {
  const fields: Fields = await readRequired(file, COURSE_FORMAT, messages.noCourse);
  for (const field of ['assignment', 'base', 'handout'] as const) {
    const written = fields[field];
    if (written === undefined) continue;
    const paths = [resolveFromFile(file, written)];
    if (field === 'assignment' && CheckId.safeParse(written).success)
      paths.push(path.join(ASSIGNMENTS, written));
    fields[field] = paths.find((each) => existsSync(each));
    if (!fields[field])
      throw new LabError('not-found', messages.missingPath(file, field, paths[0]));
  }
  return fields;
}

/** Without a file, reads the course that this computer's policy names, or else the default one. */
export async function readCourse(named?: string): Promise<Course> {
  const file = named ?? (await readPolicy())?.course;
  const fields = file === undefined ? {} : await readFields(file);
  const assignment = await readAssignment(fields.assignment ?? DEFAULT_ASSIGNMENT);
  requireChecks(assignment, Object.keys(fields.points ?? {}), file);
  const points = assignment.checks.map(({ id, points }): [CheckId, number] => [
    id,
    fields.points ? (fields.points[id] ?? 0) : points,
  ]);
  return {
    assignment,
    points: Object.fromEntries(points),
    base: fields.base,
    handout: fields.handout ?? path.join(assignment.folder, 'handout'),
    zipName: fields.zipName ?? assignment.zipName,
    marks: { report: fields.marks?.report ?? 0, defence: fields.marks?.defence ?? 0 },
    late: fields.late,
  };
}

export const workspaceCourseFile = (root: string): string =>
  path.join(root, LAB_FOLDER, 'course.json');

/** The course that a workspace follows. Never use it to grade: a submission could set its points. */
export async function courseOf(root: string | undefined): Promise<Course> {
  const inExam = (await readPolicy())?.exam !== undefined;
  const hasCopy = root !== undefined && !inExam && existsSync(workspaceCourseFile(root));
  if (!hasCopy) return readCourse();
  return readCourse(workspaceCourseFile(root)).catch((error: unknown) => {
    const { code, message } = toLabError(error);
    throw new LabError(code, messages.brokenCopy(message), { cause: error });
  });
}

export function readCourseBase({ base }: Course): Promise<FileSet> {
  return base === undefined ? readStarter() : readTree(base);
}
