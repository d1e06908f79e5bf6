/** The course file, in which an instructor sets the base tree, handout, points and zip name. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { IDS_FIELD } from '../../protocol/hand-in.ts';
import { z } from '../../protocol/schema.ts';
import { besideFile } from '../platform/beside-file.ts';
import { readPolicy } from './policy.ts';
import { resourcePath } from '../platform/locations.ts';
import { readStored } from '../platform/stored-json.ts';
import { toLabError } from '../platform/system-errors.ts';
import { readTree } from '../workspace/open-tree.ts';
import { type FileSet, LAB_FOLDER } from '../workspace/sources.ts';
import { readStarter } from '../workspace/templates.ts';
import { messages } from './messages.ts';

export interface Course {
  readonly points: Readonly<Record<CheckId, number>>;
  /** A folder or a zip with the course's own xv6. Without one, the base is the lab's starter. */
  readonly base: string | undefined;
  /** The folder that holds the handout, in a folder for each language. */
  readonly handout: string;
  /** `{ids}` stands for the student numbers, joined by underscores. Ends in `.zip`. */
  readonly zipName: string;
}

export const LAB_HANDOUT = resourcePath('xv6', 'handout');
const LAB_COURSE = resourcePath('xv6', 'checks', 'course.json');
const ZIP_NAME = '{ids}_hw3.zip';
const MAX_POINTS = 1_000_000;

const Points = z.partialRecord(CheckId, z.number().min(0).max(MAX_POINTS));
const Place = z.string().min(1);
const ZipName = z
  .string()
  .max(100)
  .refine(
    (name) => name.split(IDS_FIELD).length === 2 && /^[^<>:"|?*\\/\p{Cc}]+\.zip$/u.test(name),
    {
      error: () => messages.badZipName(IDS_FIELD),
    },
  );

export const COURSE_FORMAT = {
  version: 2,
  schema: z.discriminatedUnion('version', [
    z.object({ version: z.literal(1), points: Points }),
    // A misspelt field must not pass for one that was left out.
    z.strictObject({
      version: z.literal(2),
      points: Points.optional(),
      base: Place.optional(),
      handout: Place.optional(),
      zipName: ZipName.optional(),
    }),
  ]),
};

function locate(file: string, field: string, written: string | undefined): string | undefined {
  if (written === undefined) return undefined;
  const place = besideFile(file, written);
  if (!existsSync(place)) throw new LabError('not-found', messages.missingPart(file, field, place));
  return place;
}

/** Without a file: the course that this computer's policy names, or else the lab's own. */
export async function readCourse(named?: string): Promise<Course> {
  const file = named ?? (await readPolicy())?.course ?? LAB_COURSE;
  const stored = await readStored(file, COURSE_FORMAT).catch((error: unknown) => {
    throw toLabError(error, file);
  });
  if (!stored) throw new LabError('not-found', messages.noCourse(file));
  const { base, handout, zipName = ZIP_NAME } = stored.version === 2 ? stored : {};
  const given = stored.points ?? (await readCourse(LAB_COURSE)).points;
  const points = CheckId.options.map((id) => [id, given[id] ?? 0]);
  return {
    points: Object.fromEntries(points) as Course['points'],
    base: locate(file, 'base', base),
    handout: locate(file, 'handout', handout) ?? LAB_HANDOUT,
    zipName,
  };
}

export const keptCourseFile = (root: string): string => path.join(root, LAB_FOLDER, 'course.json');

/** The course that a workspace follows. Never for a submission, which could name its own points. */
export async function courseOf(root: string | undefined): Promise<Course> {
  const inExam = (await readPolicy())?.exam !== undefined;
  const isKept = root !== undefined && !inExam && existsSync(keptCourseFile(root));
  if (!isKept) return readCourse();
  return readCourse(keptCourseFile(root)).catch((error: unknown) => {
    const { code, message } = toLabError(error);
    throw new LabError(code, messages.brokenCopy(message), { cause: error });
  });
}

export function readCourseBase({ base }: Course): Promise<FileSet> {
  return base === undefined ? readStarter() : readTree(base);
}
