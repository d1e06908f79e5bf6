import { type Base, readBase } from '../workspace/base.ts';
import { readNamedBase } from '../workspace/named-base.ts';
import type { FileSet } from '../workspace/sources.ts';
import { type Course, readCourseBase } from './course.ts';

export interface TreeBase {
  /** `unrecorded` is the starter, for want of anything better. */
  readonly origin: Base['origin'] | 'course' | 'unrecorded';
  readonly files: FileSet;
}

/**
 * What a tree's changes are measured against: the folder, zip or `starter` that is `named`, or else
 * the course's own base, which is the one that is graded, or else the one that the tree records.
 */
export async function baseOfTree(root: string, course: Course, named?: string): Promise<TreeBase> {
  if (named !== undefined) return readNamedBase(named);
  if (course.base !== undefined) return { origin: 'course', files: await readCourseBase(course) };
  return (await readBase(root)) ?? { origin: 'unrecorded', files: await readCourseBase(course) };
}
