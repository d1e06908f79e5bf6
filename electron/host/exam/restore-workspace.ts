import { existsSync } from 'node:fs';
import path from 'node:path';
import { zipNameFor } from '../../protocol/hand-in.ts';
import { readCourse } from '../course/course.ts';
import { startCourse } from '../course/follow-course.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { readZip } from '../workspace/zip.ts';
import type { ExamFolder } from './exam-folder.ts';

/**
 * Recreates a student's workspace if something outside the lab has deleted it. The last hand-in
 * is applied to the base, so that the next hand-in does not overwrite it with an empty one.
 */
export async function restoreWorkspace(folder: ExamFolder, ids: string[]): Promise<void> {
  const root = folder.workspace(ids);
  if (existsSync(root)) return;
  const zip = path.join(folder.handIns, zipNameFor((await readCourse()).zipName, ids));
  const entries = [...((await unlessMissing(readZip(zip))) ?? [])];
  // The report is at the top of the zip, and everything else is in one folder.
  const changes = new Map(entries.map(([name, data]) => [name.slice(name.indexOf('/') + 1), data]));
  await startCourse(root, { changes });
}
