/** Makes a workspace follow a course. The workspace stores a copy, so a partner's clone has it too. */
import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { baseFingerprint } from '../workspace/hand-in-format.ts';
import { writeStored } from '../platform/stored-json.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { NO_TIME, recordBase } from '../workspace/base.ts';
import { changesBetween } from '../workspace/changes.ts';
import { prepareLabFolder } from '../workspace/lab-folder.ts';
import { readNamedBase } from '../workspace/open-tree.ts';
import { type FileSet, readSources } from '../workspace/sources.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { packZip } from '../workspace/zip.ts';
import { DEFAULT_ASSIGNMENT } from './assignment.ts';
import {
  type Course,
  COURSE_FORMAT,
  courseOf,
  workspaceCourseFile,
  readCourse,
  readCourseBase,
} from './course.ts';
import { messages } from './messages.ts';

const COPY_PREFIX = 'course-';

async function copyCourse(root: string, course: Course, base: FileSet): Promise<void> {
  const parts: FileSet = new Map();
  if (course.base) parts.set('base.zip', await packZip(base, '', NO_TIME));
  const { folder } = course.assignment;
  const isOwnAssignment = folder !== DEFAULT_ASSIGNMENT;
  // Only the manifest and the checks are copied: a student's tree must never hold the solution.
  for (const [name, data] of isOwnAssignment ? await readSources(folder) : [])
    if (/^(assignment\.json$|checks\/)/.test(name)) parts.set(`assignment/${name}`, data);
  const hasHandout =
    course.handout !== path.join(DEFAULT_ASSIGNMENT, 'handout') && existsSync(course.handout);
  const handout: FileSet = hasHandout ? await readSources(course.handout) : new Map();
  for (const [name, data] of handout) parts.set(`handout/${name}`, data);

  const labFolder = await prepareLabFolder(root);
  // Named by its contents, so that partners who each follow the course can merge their commits.
  const copy = COPY_PREFIX + baseFingerprint(parts).slice(0, 8);
  const copyFolder = path.join(labFolder, copy);
  const existing = (await unlessMissing(readSources(copyFolder))) ?? new Map();
  if (changesBetween(existing, parts).length > 0) {
    await rm(copyFolder, { recursive: true, force: true });
    await writeTree(copyFolder, parts);
  }
  // The old copy is removed only after this file names the new one, so a crash leaves one complete.
  await writeStored(workspaceCourseFile(root), COURSE_FORMAT, {
    // The oldest version that can express it, since a partner may have an older lab.
    ...(isOwnAssignment ? { version: 3, assignment: `${copy}/assignment` } : { version: 2 }),
    points: course.points,
    zipName: course.zipName,
    base: course.base && `${copy}/base.zip`,
    handout: handout.size > 0 ? `${copy}/handout` : undefined,
  });
  for (const name of await readdir(labFolder))
    if (name.startsWith(COPY_PREFIX) && name !== copy)
      await rm(path.join(labFolder, name), { recursive: true, force: true });
}

/** Sets the course of an existing tree. If the course has a base, that becomes the tree's base. */
export async function followCourse(root: string, courseFile: string): Promise<void> {
  const course = await readCourse(courseFile);
  const files = await readCourseBase(course);
  await copyCourse(root, course, files);
  if (course.base) await recordBase(root, { origin: 'chosen', files });
}

/**
 * Writes a course's base, with `changes` applied, into a new or empty folder. Without a file, the
 * course is this computer's.
 */
export async function startCourse(
  folder: string,
  courseFile?: string,
  changes: FileSet = new Map(),
): Promise<string> {
  const root = path.resolve(folder);
  const course = await readCourse(courseFile);
  const files = await readCourseBase(course);
  await writeTree(root, new Map([...files, ...changes]));
  await recordBase(root, { origin: course.base ? 'chosen' : 'starter', files });
  if (courseFile !== undefined) await copyCourse(root, course, files);
  return root;
}

/** `base` is a folder, a zip or `starter`. */
export async function chooseBase(root: string, base: string): Promise<void> {
  if ((await courseOf(root)).base) throw new LabError('invalid', messages.baseIsSet);
  await recordBase(root, await readNamedBase(base));
}
