/** The course file, in which an instructor lists the assignments, with their bases, points and zip names. */
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import type { Localized } from '../../protocol/language.ts';
import { z } from '../../protocol/schema.ts';
import { closestName } from '../platform/closest-name.ts';
import type { FieldPath } from '../platform/written/fields.ts';
import { messages as advise } from '../platform/written/messages.ts';
import { trimmed } from '../platform/written/paths.ts';
import type { WrittenFile } from '../platform/written/written-file.ts';
import { ASSIGNMENTS, DEFAULT_ASSIGNMENT, Points, ZipName } from './assignment.ts';
import { LatePolicy } from './late.ts';
import { messages } from './messages.ts';
import { openRequired } from './required-file.ts';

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

const Title = z
  .string({ error: () => messages.badText })
  .min(1)
  .max(100);

const Entry = Fields.extend({
  assignment: Path,
  /** The default is the name of the assignment's folder. */
  id: z.string().optional(),
  title: z
    .preprocess(
      (text) => (typeof text === 'string' ? { en: text, fa: text } : text),
      z.strictObject({ en: Title, fa: Title }, { error: () => messages.badText }),
    )
    .optional(),
  /** Whether students do it without a partner. */
  alone: z.boolean().optional(),
  /** Whether it is optional, and so not a numbered phase. */
  extra: z.boolean().optional(),
});
type Entry = Partial<z.infer<typeof Entry>>;

const MAX_ASSIGNMENTS = 30;
const needsVersion = (version: number): z.ZodOptional<z.ZodNever> =>
  z.never({ error: () => messages.needsVersion(version) }).optional();
const [Since3, Since4] = [needsVersion(3), needsVersion(4)];

export const COURSE_FORMAT = {
  version: 4,
  versionFor: (fields: object): number => ('assignments' in fields ? 4 : 3),
  schema: z.discriminatedUnion('version', [
    z.object({
      version: z.literal(1),
      points: Fields.shape.points.unwrap(),
      marks: Since3,
      late: Since3,
    }),
    Fields.extend({ version: z.literal(2), assignment: Since3, assignments: Since4 }),
    Fields.extend({ version: z.literal(3), assignments: Since4 }),
    z.strictObject({
      version: z.literal(4),
      base: Path.optional(),
      assignments: z
        .array(
          z.preprocess((item) => (typeof item === 'string' ? { assignment: item } : item), Entry),
        )
        .min(1)
        .max(MAX_ASSIGNMENTS),
    }),
  ]),
};
type CourseFile = WrittenFile<z.infer<typeof COURSE_FORMAT.schema>>;

/** One assignment of a course, with full paths. */
export interface Phase extends Entry {
  readonly id: string;
  readonly assignment: string;
  /** An error that names the line of the course file on which the points of `check` are. */
  pointsError?(check: string, advice: string): LabError;
}

/** What a course file says, before any of its assignments is read. */
export interface Syllabus {
  readonly phases: readonly Phase[];
  /** The id of the assignment to use when nothing names one. */
  readonly usual: string;
  /** False for a file from before version 4, which has one assignment. */
  readonly isList: boolean;
  /** Whether it is the lab's own course. */
  readonly isLabs?: boolean;
  /** Whether the user named its file. */
  readonly isNamed?: boolean;
}

export const DEFAULT_ID = path.basename(DEFAULT_ASSIGNMENT);

const LAB_PHASES: Record<string, Entry & { title: Localized }> = {
  syscalls: { title: { en: 'System calls', fa: 'فراخوانی‌های سیستمی' }, alone: true },
  scheduling: { title: { en: 'Scheduling', fa: 'زمان‌بندی' } },
  cow: { title: { en: 'Copy-on-write', fa: 'کپی هنگام نوشتن' } },
  lazy: { title: { en: 'Lazy allocation', fa: 'تخصیص تنبل حافظه' }, extra: true },
};

export const isLabAssignment = (folder: string): boolean => path.dirname(folder) === ASSIGNMENTS;

/** The course that is used without a course file. */
export function labSyllabus(): Syllabus {
  const present = namesIn(ASSIGNMENTS).filter((id) => CheckId.safeParse(id).success);
  const ids = new Set([
    ...Object.keys(LAB_PHASES).filter((id) => present.includes(id)),
    ...present,
  ]);
  const phases = [...ids].map((id) => ({
    id,
    assignment: path.join(ASSIGNMENTS, id),
    ...(LAB_PHASES[id] ?? { extra: true }),
  }));
  return { phases, usual: DEFAULT_ID, isList: true, isLabs: true };
}

/** A course of one assignment. */
export function syllabusOf(phase: Phase): Syllabus {
  return { phases: [phase], usual: phase.id, isList: false };
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

export const normalId = (typed: string): string => trimmed(typed).normalize('NFKC').toLowerCase();

/** The file or folder that a field names. */
function existingPath(file: CourseFile, at: FieldPath, field: string, written: string): string {
  const paths = [file.resolve([...at, field], written)];
  if (field === 'assignment' && CheckId.safeParse(normalId(written)).success)
    paths.push(path.join(ASSIGNMENTS, normalId(written)));
  const found = paths.find((each) => existsSync(each));
  if (found) return found;
  const meant = closestName(path.basename(paths[0]), [
    ...namesIn(path.dirname(paths[0])),
    ...(field === 'assignment' ? namesIn(ASSIGNMENTS) : []),
  ]);
  const advice = [messages.missingPath(field, paths[0]), meant ? advise.didYouMean(meant) : []]
    .flat()
    .join(' ');
  const { message } = file.error({ path: [...at, field], advice, namesField: true });
  throw new LabError('not-found', message);
}

function phaseAt(file: CourseFile, at: FieldPath, entry: Entry): Phase {
  const [assignment = DEFAULT_ASSIGNMENT, base, handout] = (
    ['assignment', 'base', 'handout'] as const
  ).map((field) => entry[field] && existingPath(file, at, field, entry[field]));
  const name = path.basename(assignment);
  return {
    ...entry,
    id: normalId(entry.id ?? name),
    title: entry.title ?? (isLabAssignment(assignment) ? LAB_PHASES[name]?.title : undefined),
    assignment,
    base,
    handout,
    pointsError: (check, advice) =>
      file.error({ path: [...at, 'points', check], advice, namesField: true }),
  };
}

export async function readCourseFile(name: string): Promise<Syllabus> {
  const file = await openRequired(name, COURSE_FORMAT, messages.noCourse);
  const { value } = file;
  if (value.version !== 4) return syllabusOf(phaseAt(file, [], value));

  const base = value.base && existingPath(file, [], 'base', value.base);
  const phases: Phase[] = [];
  for (const [index, entry] of value.assignments.entries()) {
    const at = ['assignments', index];
    const phase = phaseAt(file, at, entry);
    if (!CheckId.safeParse(phase.id).success)
      throw file.error({ path: [...at, 'id'], advice: messages.badId });
    if (phases.some(({ id }) => id === phase.id))
      throw file.error({ path: at, advice: messages.listedTwice(phase.id) });
    phases.push({ ...phase, base: phase.base ?? base });
  }
  return { phases, usual: phases[0].id, isList: true };
}
