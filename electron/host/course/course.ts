/** The course file, in which an instructor sets the assignment, base tree, handout, points and zip name. */
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { closestName } from '../platform/closest-name.ts';
import { toLabError } from '../platform/system-errors.ts';
import { messages as advise } from '../platform/written/messages.ts';
import { trimmed } from '../platform/written/paths.ts';
import type { WrittenFile } from '../platform/written/written-file.ts';
import { readTree } from '../workspace/open-tree.ts';
import { type FileSet, LAB_FOLDER } from '../workspace/sources.ts';
import { readStarter } from '../workspace/templates.ts';
import {
  type Assignment,
  ASSIGNMENTS,
  DEFAULT_ASSIGNMENT,
  Points,
  readAssignment,
  ZipName,
} from './assignment.ts';
import { LatePolicy } from './late.ts';
import { messages } from './messages.ts';
import { readPolicy } from './policy.ts';
import { openRequired } from './required-file.ts';
import { unknownCheck } from './unknown-check.ts';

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
  zipName: z.string().transform(trimmed).pipe(ZipName).optional(),
  assignment: Path.optional(),
  marks: z.strictObject({ report: Points.optional(), defence: Points.optional() }).optional(),
  late: LatePolicy.optional(),
});
type Fields = z.infer<typeof Fields>;

const Newer = z.never({ error: () => messages.needsVersion3 }).optional();

export const COURSE_FORMAT = {
  version: 3,
  schema: z.discriminatedUnion('version', [
    z.object({
      version: z.literal(1),
      points: Fields.shape.points.unwrap(),
      marks: Newer,
      late: Newer,
    }),
    Fields.extend({
      version: z.literal(2),
      assignment: Newer,
    }),
    Fields.extend({ version: z.literal(3) }),
  ]),
};

/** The fields, with their paths resolved. */
function fieldsOf({ value, resolve, error }: WrittenFile<Fields>): Fields {
  const fields = { ...value };
  for (const field of ['assignment', 'base', 'handout'] as const) {
    const written = fields[field];
    if (written === undefined) continue;
    const paths = [resolve([field], written)];
    const id = trimmed(written).normalize('NFKC').toLowerCase();
    if (field === 'assignment' && CheckId.safeParse(id).success)
      paths.push(path.join(ASSIGNMENTS, id));
    fields[field] = paths.find((each) => existsSync(each));
    if (fields[field]) continue;
    const [folder, name] = [path.dirname(paths[0]), path.basename(paths[0])];
    const meant = closestName(name, [
      ...namesIn(folder),
      ...(field === 'assignment' ? namesIn(ASSIGNMENTS) : []),
    ]);
    const advice = [messages.missingPath(field, paths[0]), meant ? advise.didYouMean(meant) : []]
      .flat()
      .join(' ');
    throw new LabError('not-found', error({ path: [field], advice, namesField: true }).message);
  }
  return fields;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Without a file, reads the course that this computer's policy names, or else the default one. */
export async function readCourse(named?: string): Promise<Course> {
  const file = named ?? (await readPolicy())?.course;
  const written =
    file === undefined
      ? undefined
      : await openRequired<Fields>(file, COURSE_FORMAT, messages.noCourse);
  const fields = written ? fieldsOf(written) : {};
  const assignment = await readAssignment(fields.assignment ?? DEFAULT_ASSIGNMENT);
  const known = assignment.checks.map(({ id }) => id);
  const unknown = Object.keys(fields.points ?? {}).find((id) => !known.includes(id));
  if (written && unknown !== undefined)
    throw written.error({
      path: ['points', unknown],
      advice: unknownCheck(unknown, known),
      namesField: true,
    });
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
