/** Which of a course's assignments is being graded, and which one a submission was made for. */
import path from 'node:path';
import { toAsciiDigits } from '../../protocol/digits.ts';
import { LabError } from '../../protocol/errors.ts';
import type { GradingJob } from '../../protocol/grading.ts';
import { IDS_FIELD } from '../../protocol/hand-in.ts';
import { DEFAULT_ID, normalId, type Syllabus } from '../course/course-file.ts';
import { type Course, courseAt, idInHandIn, readCourseBase } from '../course/course.ts';
import { assignmentNamedIn, baseFingerprint, commentIn } from '../workspace/hand-in-format.ts';
import type { FileSet } from '../workspace/sources.ts';
import { readLastJob } from './last-job.ts';
import type { Decisions } from './marks/marks-file.ts';
import { messages } from './messages.ts';
import type { Submission } from './reading/find-submissions.ts';
import { readRawSubmission } from './reading/raw-submission.ts';
import type { Unpacked } from './unpack.ts';

/** How many submissions are read to find what a class handed in. */
const SAMPLE = 21;

/** Whether `name` contains the zip name, whatever a platform or a browser has added around it. */
function hasZipName(name: string, zipName: string): boolean {
  const [before, after] = toAsciiDigits(zipName)
    .replace(/\.zip$/i, '')
    .split(IDS_FIELD)
    .map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  const pattern = new RegExp(`${before}\\d+(_\\d+)?${after}(?![a-z\\d])`, 'i');
  return pattern.test(toAsciiDigits(name));
}

/** The course's assignments, but for those that cannot be read: they must not stop another's grading. */
export async function readPhases(syllabus: Syllabus): Promise<Course[]> {
  const read = await Promise.allSettled(syllabus.phases.map(({ id }) => courseAt(syllabus, id)));
  return read.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
}

/** The one assignment whose zip name a submission has. A name of digits alone says nothing. */
export function phaseNamedBy(name: string, phases: readonly Course[]): Course | undefined {
  const fitting = phases.filter(({ zipName }) => hasZipName(name, zipName));
  const isTelling = /\p{L}/u.test(fitting[0]?.zipName.replace(/\{ids\}|\.zip$/gi, '') ?? '');
  return fitting.length === 1 && isTelling ? fitting[0] : undefined;
}

async function idInZipOf(submission: Submission): Promise<string | undefined> {
  const raw = await readRawSubmission(submission).catch(() => undefined);
  const zips = [...(raw?.files ?? [])].flatMap(([name, data]) =>
    /\.zip$/i.test(name) ? data : [],
  );
  return [raw?.archive ?? [], zips]
    .flat()
    .map((zip) => assignmentNamedIn(commentIn(zip)))
    .find(Boolean);
}

/**
 * The assignment that most of the submissions are for. The lab's own course falls back on `cow`,
 * and goes only by what the lab wrote into the zips, since other courses number their phases too.
 */
export async function assignmentOfClass(
  submissions: readonly Submission[],
  phases: readonly Course[],
  isLabs: boolean,
): Promise<string> {
  const step = Math.ceil(submissions.length / SAMPLE);
  const ids: (string | undefined)[] = [];
  for (const submission of submissions.filter((_, at) => at % step === 0)) {
    const named = isLabs ? undefined : phaseNamedBy(submission.name, phases)?.id;
    ids.push((await idInZipOf(submission)) ?? named);
  }
  const common = phases.find(({ id }) => ids.filter((each) => each === id).length > ids.length / 2);
  if (common || isLabs) return common?.id ?? DEFAULT_ID;
  throw new LabError('invalid', messages.whichAssignment(phases.map(({ id }) => id).join(', ')));
}

/** The id of the other assignment that the lab wrote this hand-in for, if it did. */
export function otherAssignmentOf({ handIn, files }: Unpacked, course: Course): string | undefined {
  if (!handIn) return undefined;
  if (handIn.assignment !== undefined)
    return handIn.assignment === course.id ? undefined : handIn.assignment;
  if (idInHandIn(course) === undefined) return undefined;
  // An older lab wrote no id for any assignment. Its folder has the name that the zip had.
  const folders = [...files.keys()].flatMap(
    (name) => /^[^/]+(?=\/)/.exec(name.slice(handIn.prefix.length)) ?? [],
  );
  return folders.every((folder) => hasZipName(folder, course.zipName)) ? undefined : DEFAULT_ID;
}

/** The bases of the phases before `course`, which those phases' hand-ins may need. */
export async function earlierBasesOf(
  course: Course,
  phases: readonly Course[],
  base: FileSet,
): Promise<FileSet[]> {
  const at = phases.findIndex(({ id }) => id === course.id);
  const bases = await Promise.all(phases.slice(0, Math.max(at, 0)).map(readCourseBase));
  const distinct = new Map(bases.map((files) => [baseFingerprint(files), files]));
  distinct.delete(baseFingerprint(base));
  return [...distinct.values()];
}

/** Marks are kept by student, so those of one assignment would count for the next. */
export async function refuseOtherMarks(job: GradingJob, { marks }: Decisions): Promise<void> {
  const last = marks.length > 0 ? await readLastJob(job.out).catch(() => undefined) : undefined;
  const idOf = ({ assignment = DEFAULT_ID }): string => normalId(path.basename(assignment));
  if (last && idOf(last) !== idOf(job))
    throw new LabError('invalid', messages.marksOfOther(job.out, idOf(last)));
}
