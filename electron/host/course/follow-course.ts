/** Makes a workspace follow a course. It keeps a copy, so a partner's clone follows the same. */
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
import { readNamedBase } from '../workspace/named-base.ts';
import { type FileSet, readSources } from '../workspace/sources.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { packZip } from '../workspace/zip.ts';
import { DEFAULT_ASSIGNMENT } from './assignment.ts';
import {
  type Course,
  COURSE_FORMAT,
  courseOf,
  keptCourseFile,
  readCourse,
  readCourseBase,
} from './course.ts';
import { messages } from './messages.ts';

const COPY_PREFIX = 'course-';

async function keepCourse(root: string, course: Course, base: FileSet): Promise<void> {
  const parts: FileSet = new Map();
  if (course.base) parts.set('base.zip', await packZip(base, '', NO_TIME));
  const { folder } = course.assignment;
  const isOwnAssignment = folder !== DEFAULT_ASSIGNMENT;
  // Nothing else of it: a student's tree must never hold the solution.
  for (const [name, data] of isOwnAssignment ? await readSources(folder) : [])
    if (/^(assignment\.json$|checks\/)/.test(name)) parts.set(`assignment/${name}`, data);
  const hasHandout =
    course.handout !== path.join(DEFAULT_ASSIGNMENT, 'handout') && existsSync(course.handout);
  for (const [name, data] of hasHandout ? await readSources(course.handout) : [])
    parts.set(`handout/${name}`, data);

  const labFolder = await prepareLabFolder(root);
  // Named by its contents, so that partners who each follow the course can merge their commits.
  const copy = COPY_PREFIX + baseFingerprint(parts).slice(0, 8);
  const place = path.join(labFolder, copy);
  const there = (await unlessMissing(readSources(place))) ?? new Map();
  if (changesBetween(there, parts).length > 0) {
    await rm(place, { recursive: true, force: true });
    await writeTree(place, parts);
  }
  // The file goes last, and the earlier course's parts after it: either course is always whole.
  await writeStored(keptCourseFile(root), COURSE_FORMAT, {
    // The oldest version that will do, since a partner may have an older lab.
    ...(isOwnAssignment ? { version: 3, assignment: `${copy}/assignment` } : { version: 2 }),
    points: course.points,
    zipName: course.zipName,
    base: course.base && `${copy}/base.zip`,
    handout: [...parts.keys()].some((name) => name.startsWith('handout/'))
      ? `${copy}/handout`
      : undefined,
  });
  for (const name of await readdir(labFolder))
    if (name.startsWith(COPY_PREFIX) && name !== copy)
      await rm(path.join(labFolder, name), { recursive: true, force: true });
}

/** For a tree that exists already. A course that has a base of its own sets the tree's too. */
export async function followCourse(root: string, courseFile: string): Promise<void> {
  const course = await readCourse(courseFile);
  const files = await readCourseBase(course);
  await keepCourse(root, course, files);
  if (course.base) await recordBase(root, { origin: 'chosen', files });
}

/** Writes a course's base into a new or empty folder. Without a file, it is this computer's course. */
export async function startCourse(folder: string, courseFile?: string): Promise<string> {
  const root = path.resolve(folder);
  const course = await readCourse(courseFile);
  const files = await readCourseBase(course);
  await writeTree(root, files);
  await recordBase(root, { origin: course.base ? 'chosen' : 'starter', files });
  if (courseFile !== undefined) await keepCourse(root, course, files);
  return root;
}

/** `base` is a folder, a zip or `starter`. */
export async function chooseBase(root: string, base: string): Promise<void> {
  if ((await courseOf(root)).base) throw new LabError('invalid', messages.baseIsSet);
  await recordBase(root, await readNamedBase(base));
}
