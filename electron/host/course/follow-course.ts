/** Starts a tree for a course, or makes an existing one follow it. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { readBase, recordBase } from '../workspace/base.ts';
import type { FileSet } from '../workspace/sources.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { assignmentTree } from './assignment-tree.ts';
import { copyCourse } from './course-copy.ts';
import { DEFAULT_ID, readCourseFile, type Syllabus, syllabusOf } from './course-file.ts';
import {
  type Course,
  courseAt,
  courseOf,
  readBaseFor,
  readCourse,
  readSyllabus,
  workspaceCourseFile,
} from './course.ts';
import { messages } from './messages.ts';
import { begunPhase, type PhaseRecord, readPhaseRecord, writePhaseRecord } from './phase-record.ts';

const UNNAMED = 'own-assignment';

/** Nothing is known of a folder that was only opened, or whose copy of its course is damaged. */
async function knownPhase(root: string): Promise<string | undefined> {
  const record = await readPhaseRecord(root);
  if (record) return record.current;
  const origin = (await readBase(root).catch(() => undefined))?.origin ?? 'opened';
  if (origin === 'opened' && !existsSync(workspaceCourseFile(root))) return undefined;
  return (await courseOf(root).catch(() => undefined))?.id;
}

/**
 * Sets the course of an existing tree. If the course has a base, that becomes the tree's base,
 * unless the tree builds on its own earlier phase. Returns the id of the phase that it is to be on.
 */
export async function followCourse(root: string, courseFile: string): Promise<string> {
  const syllabus = await readCourseFile(courseFile);
  const current = await knownPhase(root);
  const course = await courseAt(syllabus, syllabus.phases.find(({ id }) => id === current)?.id);
  const base = await readBaseFor(course);
  await copyCourse(root, syllabus);
  const { from, saved } = (await begunPhase(root, course.id)) ?? {};
  if (course.base && from === undefined && !saved) await recordBase(root, base);
  const record = await readPhaseRecord(root);
  if (!saved && record?.current !== course.id) await relabel(root, course, syllabus, record);
  return course.id;
}

/** Records that the files in the tree are for `course`, unless that goes without saying. */
async function relabel(
  root: string,
  { id, isIdFixed }: Course,
  syllabus: Syllabus,
  record?: PhaseRecord,
): Promise<void> {
  const isImplied = !isIdFixed || (id === DEFAULT_ID && id === syllabus.usual);
  if (isImplied && !record) return;
  // The name of an instructor's folder may not be an id. Any id that the course lacks does as well.
  const current = isIdFixed ? id : UNNAMED;
  const others = record?.phases.filter((phase) => ![record.current, current].includes(phase.id));
  await writePhaseRecord(root, { current, phases: [...(others ?? []), { id: current }] });
}

export interface StartOptions {
  /** A course file. The default is this computer's course. */
  readonly course?: string;
  /** An id, or the full path of an assignment's folder. */
  readonly assignment?: string;
  readonly solution?: boolean;
  /** Files to put over the base. */
  readonly changes?: FileSet;
}

/** Writes an assignment's base into a new or empty folder. Returns the root. */
export async function startCourse(folder: string, options: StartOptions = {}): Promise<string> {
  const root = path.resolve(folder);
  const course = await readCourse(options.course, options.assignment);
  const { id, assignment } = course;
  const base = await readBaseFor(course);
  const files = await assignmentTree(
    assignment.folder,
    options.solution ? 'solution' : 'starter',
    base.files,
  );
  await writeTree(root, new Map([...files, ...(options.changes ?? [])]));
  await recordBase(root, base);

  const syllabus = await readSyllabus(options.course);
  if (!syllabus.phases.some((phase) => phase.assignment === assignment.folder))
    await copyCourse(root, syllabusOf({ id, assignment: assignment.folder }));
  else if (options.course !== undefined) await copyCourse(root, syllabus);
  await relabel(root, course, syllabus);
  return root;
}

/** `base` is a folder, a zip or `starter`. */
export async function chooseBase(root: string, base: string): Promise<void> {
  const course = await courseOf(root);
  if (course.base) throw new LabError('invalid', messages.baseIsSet);
  await recordBase(root, await readBaseFor(course, base));
  // The phase no longer builds on an earlier one, whose changes would be carried into it.
  const record = await readPhaseRecord(root);
  const phase = record?.phases.find(({ id }) => id === course.id);
  if (!record || !phase?.from) return;
  phase.from = undefined;
  await writePhaseRecord(root, record);
}
