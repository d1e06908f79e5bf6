import { type Base, readBase } from '../workspace/base.ts';
import { readNamedBase } from '../workspace/open-tree.ts';
import type { FileSet } from '../workspace/sources.ts';
import { type Course, readCourseBase } from './course.ts';

export interface TreeBase {
  /** `unrecorded` means that no base is known, so the starter is used. */
  readonly origin: Base['origin'] | 'course' | 'unrecorded';
  readonly files: FileSet;
}

/**
 * The base that a tree is compared with. In order of preference: `named` (a folder, a zip or
 * `starter`), the course's base, which grading uses, and the base recorded in the tree.
 */
export async function baseOfTree(root: string, course: Course, named?: string): Promise<TreeBase> {
  if (named !== undefined) return readNamedBase(named);
  if (course.base !== undefined) return { origin: 'course', files: await readCourseBase(course) };
  return (await readBase(root)) ?? { origin: 'unrecorded', files: await readCourseBase(course) };
}
