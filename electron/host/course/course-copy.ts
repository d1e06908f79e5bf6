/** The copy of its course that a tree stores, so that a partner's clone has it too. */
import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { z } from '../../protocol/schema.ts';
import { writeStored } from '../platform/stored-json.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { NO_TIME } from '../workspace/base.ts';
import { changesBetween } from '../workspace/changes.ts';
import { baseFingerprint } from '../workspace/hand-in-format.ts';
import { prepareLabFolder } from '../workspace/lab-folder.ts';
import { type FileSet, readSources } from '../workspace/sources.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { packZip } from '../workspace/zip.ts';
import { DEFAULT_ASSIGNMENT } from './assignment.ts';
import { COURSE_FORMAT, DEFAULT_ID, isLabAssignment, type Syllabus } from './course-file.ts';
import { type Course, courseAt, readCourseBase, workspaceCourseFile } from './course.ts';
import { studentCopyOf } from './student-copy.ts';

const COPY_PREFIX = 'course-';

/** One assignment's part of the copy: its files, and its fields once the copy's folder has a name. */
interface CopiedPhase {
  readonly files: FileSet;
  fields(copy: string): Record<string, unknown>;
}

/** The handout is copied apart, since a course may have its own. */
async function studentFiles(folder: string): Promise<FileSet> {
  const files = [...(await studentCopyOf(folder))];
  return new Map(files.filter(([name]) => !name.startsWith('handout/')));
}

async function copyPhase(course: Course, isList: boolean): Promise<CopiedPhase> {
  const { id, assignment, handout } = course;
  const files: FileSet = new Map();
  const add = (folder: string, added: FileSet): void =>
    added.forEach((data, name) => files.set(`${folder}/${name}`, data));

  const base = course.base === undefined ? undefined : await readCourseBase(course);
  const baseZip = base && (isList ? `base-${baseFingerprint(base).slice(0, 8)}.zip` : 'base.zip');
  if (base && baseZip) files.set(baseZip, await packZip(base, '', NO_TIME));
  const isOwn = !isLabAssignment(assignment.folder);
  if (isOwn) add(`assignments/${id}`, await studentFiles(assignment.folder));
  const hasHandout =
    (isOwn || handout !== path.join(assignment.folder, 'handout')) && existsSync(handout);
  const steps: FileSet = hasHandout ? await readSources(handout) : new Map();
  const stepsFolder = isList ? `handouts/${id}` : 'handout';
  add(stepsFolder, steps);

  const labName =
    assignment.folder === DEFAULT_ASSIGNMENT ? undefined : path.basename(assignment.folder);
  return {
    files,
    fields: (copy) => ({
      assignment: isOwn ? `${copy}/assignments/${id}` : labName,
      points: course.points,
      zipName: course.zipName,
      base: baseZip && `${copy}/${baseZip}`,
      handout: steps.size > 0 ? `${copy}/${stepsFolder}` : undefined,
    }),
  };
}

export async function copyCourse(root: string, syllabus: Syllabus): Promise<void> {
  const { phases, isList } = syllabus;
  const copied = await Promise.all(
    phases.map(async ({ id }) => copyPhase(await courseAt(syllabus, id), isList)),
  );
  const parts = new Map(copied.flatMap(({ files }) => [...files]));

  const labFolder = await prepareLabFolder(root);
  // Named by its contents, so that partners who each follow the course can merge their commits.
  const copy = COPY_PREFIX + baseFingerprint(parts).slice(0, 8);
  const copyFolder = path.join(labFolder, copy);
  const existing = (await unlessMissing(readSources(copyFolder))) ?? new Map();
  if (changesBetween(existing, parts).length > 0) {
    await rm(copyFolder, { recursive: true, force: true });
    await writeTree(copyFolder, parts);
  }

  const fields = copied.map((phase) => phase.fields(copy));
  const assignments = phases.map(({ id, title, alone, extra, late }, at) => ({
    ...{ id, title, alone, extra, ...fields[at] },
    assignment: fields[at].assignment ?? DEFAULT_ID,
    late: late && { ...late, deadline: new Date(late.deadline).toISOString() },
  }));
  // The oldest version that can express it, since a partner may have an older lab.
  const version = isList ? COURSE_FORMAT.version : fields[0].assignment ? 3 : 2;
  // The old copy is removed only after this file names the new one, so a crash leaves one complete.
  await writeStored(
    workspaceCourseFile(root),
    { version, schema: z.unknown() },
    isList ? { assignments } : fields[0],
  );
  for (const name of await readdir(labFolder))
    if (name.startsWith(COPY_PREFIX) && name !== copy)
      await rm(path.join(labFolder, name), { recursive: true, force: true });
}
