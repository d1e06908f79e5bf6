/** Starts a tree for a course, or makes an existing one follow it. */
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { recordBase } from '../workspace/base.ts';
import type { FileSet } from '../workspace/sources.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { assignmentTree } from './assignment-tree.ts';
import { DEFAULT_ASSIGNMENT } from './assignment.ts';
import { copyCourse } from './course-copy.ts';
import { readCourseFile, syllabusOf } from './course-file.ts';
import { courseAt, courseOf, readBaseFor, readCourse, readSyllabus } from './course.ts';
import { messages } from './messages.ts';
import { writePhaseRecord } from './phase-record.ts';

/** Sets the course of an existing tree. If the course has a base, that becomes the tree's base. */
export async function followCourse(root: string, courseFile: string): Promise<void> {
  const syllabus = await readCourseFile(courseFile);
  const course = await courseAt(syllabus);
  const base = await readBaseFor(course);
  await copyCourse(root, syllabus);
  if (course.base) await recordBase(root, base);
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
  const { id, assignment, isIdFixed } = course;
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
  const isImplied = id === syllabus.usual && assignment.folder === DEFAULT_ASSIGNMENT;
  if (isIdFixed && !isImplied) await writePhaseRecord(root, { current: id, phases: [{ id }] });
  return root;
}

/** `base` is a folder, a zip or `starter`. */
export async function chooseBase(root: string, base: string): Promise<void> {
  const course = await courseOf(root);
  if (course.base) throw new LabError('invalid', messages.baseIsSet);
  await recordBase(root, await readBaseFor(course, base));
}
