/** A course, as it applies to one of its assignments. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import type { Localized } from '../../protocol/language.ts';
import { closestName } from '../platform/closest-name.ts';
import { toLabError } from '../platform/system-errors.ts';
import { messages as advise } from '../platform/written/messages.ts';
import type { Base } from '../workspace/base.ts';
import { readNamedBase, STARTER } from '../workspace/open-tree.ts';
import { type FileSet, LAB_FOLDER } from '../workspace/sources.ts';
import { assignmentTree } from './assignment-tree.ts';
import { type Assignment, readAssignment } from './assignment.ts';
import {
  DEFAULT_ID,
  isLabAssignment,
  labSyllabus,
  normalId,
  type Phase,
  readCourseFile,
  type Syllabus,
  syllabusOf,
} from './course-file.ts';
import type { LatePolicy } from './late.ts';
import { messages } from './messages.ts';
import { type PhaseRecord, readPhaseRecord } from './phase-record.ts';
import { readPolicy } from './policy.ts';
import { unknownCheck } from './unknown-check.ts';

/** Plain data, so that it can be sent to another thread. */
export interface Course {
  /** The assignment's id in this course. */
  readonly id: string;
  /** False if the id is only the name of a folder, which may differ in a student's copy. */
  readonly isIdFixed: boolean;
  readonly title: Localized;
  readonly assignment: Assignment;
  /** The points for each of the assignment's checks. */
  readonly points: Readonly<Record<CheckId, number>>;
  /** A folder or a zip with the course's own xv6. Without one, the base is the assignment's starter. */
  readonly base: string | undefined;
  /** The folder that holds the handout, in a folder for each language. */
  readonly handout: string;
  /** `{ids}` stands for the student numbers, joined by underscores. Ends in `.zip`. */
  readonly zipName: string;
  /** The points that an assistant gives by hand, besides those of the checks. */
  readonly marks: { readonly report: number; readonly defence: number };
  readonly late: LatePolicy | undefined;
  readonly alone: boolean;
}

/** Without a file, reads the course that this computer's policy names, or else the lab's. */
export async function readSyllabus(named?: string): Promise<Syllabus> {
  const file = named ?? (await readPolicy())?.course;
  if (file === undefined) return labSyllabus();
  return { ...(await readCourseFile(file)), isNamed: named !== undefined };
}

/** `name` is an id, or the full path of an assignment's folder. */
function findPhase({ phases }: Syllabus, name: string): Phase | undefined {
  return phases.find(({ id, assignment }) => id === normalId(name) || assignment === name);
}

/** Whether `courseAt` can read it. Any folder will do, unless the user has named a course too. */
export function hasAssignment(syllabus: Syllabus, name: string): boolean {
  return (path.isAbsolute(name) && !syllabus.isNamed) || findPhase(syllabus, name) !== undefined;
}

function unknownAssignment({ phases }: Syllabus, name: string): LabError {
  const ids = phases.map(({ id }) => id);
  const meant = closestName(name, ids);
  const advice = meant === undefined ? '' : ` ${advise.didYouMean(meant)}`;
  return new LabError('not-found', messages.unknownAssignment(name, ids.join(', ')) + advice);
}

/** Reads one of a course's assignments. `name` is its id, or the full path of a folder. */
export async function courseAt(syllabus: Syllabus, name = syllabus.usual): Promise<Course> {
  const phase = findPhase(syllabus, name);
  if (!phase && hasAssignment(syllabus, name))
    return courseAt(syllabusOf({ id: normalId(path.basename(name)), assignment: name }));
  if (!phase) throw unknownAssignment(syllabus, name);

  const assignment = await readAssignment(phase.assignment);
  const known = assignment.checks.map(({ id }) => id);
  const unknown = Object.keys(phase.points ?? {}).find(
    (id) => !known.includes(id) && !assignment.withheld.includes(id),
  );
  if (phase.pointsError && unknown !== undefined)
    throw phase.pointsError(unknown, unknownCheck(unknown, known));
  const points = assignment.checks.map(({ id, points }): [CheckId, number] => [
    id,
    phase.points ? (phase.points[id] ?? 0) : points,
  ]);
  return {
    id: phase.id,
    isIdFixed: syllabus.isList || isLabAssignment(assignment.folder),
    title: phase.title ?? { en: phase.id, fa: phase.id },
    assignment,
    points: Object.fromEntries(points),
    base: phase.base,
    handout: phase.handout ?? path.join(assignment.folder, 'handout'),
    zipName: phase.zipName ?? assignment.zipName,
    marks: { report: phase.marks?.report ?? 0, defence: phase.marks?.defence ?? 0 },
    late: phase.late,
    alone: phase.alone ?? false,
  };
}

/** Without `assignment`, it is that of this computer's exam, or else the course's usual one. */
export async function readCourse(file?: string, assignment?: string): Promise<Course> {
  const exam = file === undefined ? (await readPolicy())?.exam : undefined;
  return courseAt(await readSyllabus(file), assignment ?? exam?.assignment);
}

export const workspaceCourseFile = (root: string): string =>
  path.join(root, LAB_FOLDER, 'course.json');

/** The course that a workspace follows. Never use it to grade: a submission could set its points. */
export async function courseOf(root: string | undefined, assignment?: string): Promise<Course> {
  if (root === undefined || (await readPolicy())?.exam) return readCourse(undefined, assignment);
  const syllabus = await treeSyllabus(root);
  const name = assignment ?? currentPhaseIn(syllabus, await readPhaseRecord(root));
  const reading = courseAt(syllabus, name);
  const isListed = findPhase(syllabus, name) !== undefined;
  return isListed && existsSync(workspaceCourseFile(root)) ? reading.catch(brokenCopy) : reading;
}

function brokenCopy(error: unknown): never {
  const { code, message } = toLabError(error);
  throw new LabError(code, messages.brokenCopy(message), { cause: error });
}

export function treeSyllabus(root: string): Promise<Syllabus> {
  const copy = workspaceCourseFile(root);
  return existsSync(copy) ? readCourseFile(copy).catch(brokenCopy) : readSyllabus();
}

/** A tree that was on an assignment of another course is on this one's usual assignment. */
export function currentPhaseIn(syllabus: Syllabus, record: PhaseRecord | undefined): string {
  return (record && findPhase(syllabus, record.current)?.id) ?? syllabus.usual;
}

/** The id that a hand-in carries. One for `cow` carries none, as before there were others. */
export function idInHandIn({ id, isIdFixed }: Course): string | undefined {
  return isIdFixed && id !== DEFAULT_ID ? id : undefined;
}

/** `name` is a folder, a zip or `starter`, which is the assignment's. The default is the course's base. */
export function readBaseFor(course: Course, name = course.base ?? STARTER): Promise<Base> {
  return readNamedBase(name, starterOf(course));
}

export function starterOf({ assignment }: Course): () => Promise<FileSet> {
  return () => assignmentTree(assignment.folder, 'starter');
}

export async function readCourseBase(course: Course): Promise<FileSet> {
  return (await readBaseFor(course)).files;
}
