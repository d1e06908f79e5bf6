import { type Base, readBase } from '../workspace/base.ts';
import type { FileSet } from '../workspace/sources.ts';
import { type Course, readBaseFor, readCourseBase } from './course.ts';
import { begunPhase, readSnapshot } from './phase-record.ts';

export interface TreeBase {
  /** `unrecorded` means that no base is known, so the starter is used. */
  readonly origin: Base['origin'] | 'course' | 'unrecorded';
  readonly files: FileSet;
}

/**
 * The base that a tree is compared with. In order of preference: `named` (a folder, a zip or
 * `starter`), the student's own files from the phase before, the course's base, which grading
 * uses, and the base recorded in the tree.
 */
export async function baseOfTree(root: string, course: Course, named?: string): Promise<TreeBase> {
  if (named !== undefined) return readBaseFor(course, named);
  const { from, saved } = (await begunPhase(root, course.id)) ?? {};
  if (course.base !== undefined && from === undefined)
    return { origin: 'course', files: await readCourseBase(course) };
  if (saved) return { origin: saved.origin, files: await readSnapshot(root, saved.base) };
  return (await readBase(root)) ?? { origin: 'unrecorded', files: await readCourseBase(course) };
}
