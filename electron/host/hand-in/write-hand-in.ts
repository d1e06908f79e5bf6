/** Writes the zip: the report, and beside it one folder with the changed and added files. */
import { mkdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { type HandIn, REPORT_EXTENSIONS, zipNameFor } from '../../protocol/hand-in.ts';
import { type Course, idInHandIn, readCourseBase } from '../course/course.ts';
import { hashOf } from '../platform/cache-files.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { hasErrno, toLabError, unlessMissing } from '../platform/system-errors.ts';
import { removeAbandonedFiles } from '../platform/temporary-files.ts';
import { NO_TIME } from '../workspace/base.ts';
import { type FileSet, toTreePath } from '../workspace/sources.ts';
import { unusedPath } from '../workspace/write-tree.ts';
import { MAX_ZIP_BYTES, packZip } from '../workspace/zip.ts';
import { gatherContents, isBlank, isReport, withoutExtras } from './contents.ts';
import { commentFor, INCLUDED_BASE, isLabHandIn } from '../workspace/hand-in-format.ts';
import { parseStudentNumbers } from './student-numbers.ts';
import { messages } from './messages.ts';

export const MAX_REPORT_BYTES = 32 * 1024 * 1024;

export interface HandInOptions {
  readonly root: string;
  readonly course: Course;
  /** The student numbers, as typed. */
  readonly ids: readonly string[];
  /** Where the zip goes. */
  readonly folder: string;
  /** A file to use instead of the tree's own report. */
  readonly report?: string;
  /** Used if the tree has no report: the reports of the zip that it was unpacked from. */
  readonly fallbackReports?: FileSet;
  /** A folder, a zip or `starter`. */
  readonly base?: string;
}

export interface WrittenHandIn {
  readonly summary: HandIn;
  readonly zip: Buffer;
  readonly base: FileSet;
  readonly course: Course;
}

async function readReportFile(file: string): Promise<FileSet> {
  const stats = await stat(file);
  const extension = path.extname(file).slice(1).toLowerCase();
  if (!stats.isFile() || !REPORT_EXTENSIONS.includes(extension))
    throw new LabError('invalid', messages.notAReport(file, REPORT_EXTENSIONS));
  if (stats.size > MAX_REPORT_BYTES)
    throw new LabError('too-large', messages.reportTooLarge(file, MAX_REPORT_BYTES >> 20));
  const data = await readFile(file);
  if (isBlank(data)) throw new LabError('invalid', messages.emptyReport(file));
  return new Map([[`report.${extension}`, data]]);
}

/** A file of that name that the lab did not write may be the only copy of some work. */
async function backUpOtherFile(file: string): Promise<string[]> {
  const existing = await unlessMissing(readFile(file));
  if (!existing || isLabHandIn(existing)) return [];
  const backup = unusedPath(`${file}.earlier`);
  await replaceFile(backup, existing);
  return [messages.backedUp(backup)];
}

/** The date for the zip's files, chosen so that the same work always has the same checksum. */
async function lastChange(root: string, treePaths: string[]): Promise<Date | undefined> {
  const stats = await Promise.all(
    treePaths.map((name) => unlessMissing(stat(path.join(root, name)))),
  );
  const times = stats.flatMap((each) => each?.mtimeMs ?? []);
  return times.length > 0 ? new Date(Math.max(...times)) : undefined;
}

export async function writeHandIn(options: HandInOptions): Promise<WrittenHandIn> {
  const ids = parseStudentNumbers(options.ids);
  const name = zipNameFor(options.course.zipName, ids);
  const chosen = options.report === undefined ? undefined : await readReportFile(options.report);
  const contents = await gatherContents(options.root, options.course, options.base);
  const { base, tree, warnings } = contents;
  const own = contents.reports;
  const reports = chosen ?? (own.size > 0 ? own : (options.fallbackReports ?? own));
  const unchanged = [...tree].find(([treePath, data]) => isReport(treePath) && !isBlank(data));
  if (reports.size === 0)
    warnings.push(unchanged ? messages.oldReport(unchanged[0]) : messages.noReport);
  if (options.course.alone && ids.length > 1) warnings.push(messages.doneAlone);
  const chosenPath = options.report && toTreePath(options.root, options.report);
  const files = contents.files.filter((change) => change.path !== chosenPath);

  const entries = new Map(reports);
  const wanted = new Set(files.map((change) => change.path));
  const inner = path.basename(name, '.zip');
  for (const [treePath, data] of tree)
    if (wanted.has(treePath)) entries.set(`${inner}/${treePath}`, data);
  // The grader has only the course's base.
  if (commentFor(base) !== commentFor(await readCourseBase(options.course)))
    entries.set(`${inner}/${INCLUDED_BASE}`, await packZip(withoutExtras(base), '', NO_TIME));
  const packed = [...wanted, ...(chosen ? [] : reports.keys())];
  const comment = commentFor(base, idInHandIn(options.course));
  const zip = await packZip(entries, comment, await lastChange(options.root, packed));
  if (zip.length > MAX_ZIP_BYTES) {
    const sizeOf = (treePath: string): number => tree.get(treePath)?.length ?? 0;
    const largest = [...tree.keys()].reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
    throw new LabError('too-large', messages.zipTooLarge(MAX_ZIP_BYTES >> 20, largest));
  }

  const file = path.join(options.folder, name);
  try {
    await mkdir(options.folder, { recursive: true });
    await removeAbandonedFiles(options.folder);
    warnings.push(...(await backUpOtherFile(file)));
    await replaceFile(file, zip);
  } catch (error) {
    if (hasErrno(error, 'EEXIST', 'ENOTDIR'))
      throw new LabError('invalid', messages.notAFolder(options.folder));
    throw toLabError(error, file);
  }
  const zipFacts = { path: file, bytes: zip.length, sha256: hashOf(zip) };
  const summary = { ...zipFacts, files, warnings, reports: [...reports.keys()] };
  return { summary, zip, base, course: options.course };
}
