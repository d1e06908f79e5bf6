/** Makes a candidate's workspace again, when something outside the lab has removed it. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { zipNameFor } from '../../protocol/hand-in.ts';
import { readCourse, readCourseBase } from '../course/course.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { recordBase } from '../workspace/base.ts';
import { readZip } from '../workspace/zip.ts';
import type { SittingFiles } from './sitting-files.ts';

/** Its last hand-in goes over the base, so that the next one does not replace that with nothing. */
export async function restoreWorkspace(sitting: SittingFiles, ids: string[]): Promise<void> {
  const root = sitting.workspace(ids);
  if (existsSync(root)) return;
  const course = await readCourse();
  const base = await readCourseBase(course);
  const zip = path.join(sitting.handIns, zipNameFor(course.zipName, ids));
  const files = new Map(base);
  // The report is at the zip's top, and all else is in one folder.
  for (const [name, data] of (await unlessMissing(readZip(zip))) ?? [])
    files.set(name.slice(name.indexOf('/') + 1), data);
  await writeTree(root, files);
  await recordBase(root, { origin: course.base ? 'chosen' : 'starter', files: base });
}
