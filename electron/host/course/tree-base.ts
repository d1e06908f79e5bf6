import { type Base, readBase } from '../workspace/base.ts';
import type { FileSet } from '../workspace/sources.ts';
import { type Course, readCourseBase } from './course.ts';

export interface TreeBase {
  /** `unrecorded` is the starter, for want of anything better. */
  readonly origin: Base['origin'] | 'course' | 'unrecorded';
  readonly files: FileSet;
}

/** What a tree's changes are measured against. A course's own base is the one that is graded. */
export async function baseOfTree(root: string, course: Course): Promise<TreeBase> {
  if (course.base !== undefined) return { origin: 'course', files: await readCourseBase(course) };
  return (await readBase(root)) ?? { origin: 'unrecorded', files: await readCourseBase(course) };
}
