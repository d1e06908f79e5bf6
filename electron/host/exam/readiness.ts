/** Tries all that an exam will need, so that it does not fail for the first time in front of a student. */
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rm, rmdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { checkTree } from '../checks/check-tree.ts';
import { type Course, readCourse, readCourseBase, readSyllabus } from '../course/course.ts';
import { startCourse } from '../course/follow-course.ts';
import type { ExamPolicy, Policy } from '../course/policy.ts';
import { writeHandIn } from '../hand-in/write-hand-in.ts';
import { handoutMistakes } from '../handout/proofread.ts';
import { toLabError } from '../platform/system-errors.ts';
import { STARTER } from '../workspace/open-tree.ts';
import { ExamFolder } from './exam-folder.ts';
import { messages } from './messages.ts';

interface Readiness {
  /** The exam cannot work until these are fixed. */
  readonly problems: string[];
  readonly warnings: string[];
}

/** Runs `work` in a new folder inside `folder`. Leaves nothing behind, which might belong to the wrong user. */
async function inTrialFolder<T>(folder: string, work: (trial: string) => Promise<T>): Promise<T> {
  const missing: string[] = [];
  for (
    let each = folder;
    !existsSync(each) && each !== path.dirname(each);
    each = path.dirname(each)
  )
    missing.push(each);
  let trial: string | undefined;
  try {
    // Node's recursive `mkdir` never returns on some disks that refuse new folders.
    for (const each of missing.toReversed()) await mkdir(each);
    return await work((trial = await mkdtemp(path.join(folder, '.xv6lab-trial-'))));
  } finally {
    if (trial) await rm(trial, { recursive: true, force: true });
    for (const each of missing) await rmdir(each).catch(() => undefined);
  }
}

/** Makes a workspace and hands it in, as the first student will. */
async function tryFolder({ folder }: ExamPolicy, course: Course | undefined): Promise<void> {
  const { handIns, current, archive } = new ExamFolder(folder);
  const attempt = async (trial: string): Promise<void> => {
    if (!course) return;
    const root = await startCourse(path.join(trial, '1'));
    await writeHandIn({ root, course, ids: ['1'], base: course.base ?? STARTER, folder: trial });
  };
  for (const each of [
    folder,
    ...[handIns, current, archive].filter((inner) => existsSync(inner)),
  ]) {
    await inTrialFolder(each, each === folder ? attempt : () => Promise.resolve()).catch(
      (error: unknown) => {
        throw new LabError('unavailable', messages.badFolder(toLabError(error, each).message));
      },
    );
  }
}

/** A base that does not boot may be the exam's own question. */
function tryBase(course: Course, { problems, warnings }: Readiness): Promise<void> {
  return inTrialFolder(tmpdir(), async (trial) => {
    const root = await startCourse(path.join(trial, 'xv6'));
    const only = course.assignment.checks.slice(0, 2).map(({ id }) => id);
    const { report } = await checkTree({ root, course, only, toolchain: 'embedded' });
    const [build, boot] = report.checks;
    if (build.status !== 'pass') problems.push(messages.baseDoesNotBuild(build.reason));
    else if (boot.status !== 'pass') warnings.push(messages.baseDoesNotBoot(boot.reason));
  });
}

async function hasAttempts({ folder }: ExamPolicy): Promise<boolean> {
  const attempts = new ExamFolder(folder);
  return existsSync(attempts.current) || (await attempts.archivedIds()).length > 0;
}

/** Without an exam, only the policy's course is tried, with all its assignments. */
export async function checkReadiness({ exam, rehearsal }: Policy): Promise<Readiness> {
  const readiness: Readiness = { problems: [], warnings: [] };
  const { problems, warnings } = readiness;
  const tried = <T>(step: Promise<T>): Promise<T | undefined> =>
    step.catch((error: unknown) => void problems.push(toLabError(error).message));

  const course = await tried(readCourse());
  const withBase = course && (await tried(readCourseBase(course))) && course;
  // An assignment need not have a handout.
  const proofread = async (each: Course | undefined): Promise<void> => {
    if (each && existsSync(each.handout)) problems.push(...(await handoutMistakes(each)));
  };
  await proofread(course);
  if (!exam) {
    const syllabus = course && (await readSyllabus());
    const others = syllabus?.isLabs ? [] : syllabus?.phases.filter(({ id }) => id !== course?.id);
    for (const { id } of others ?? []) {
      const other = await tried(readCourse(undefined, id));
      if (other) await tried(readCourseBase(other));
      await proofread(other);
    }
    return readiness;
  }

  // Once students have sat the exam, the status is read for their receipts, and must not fail for these.
  const beforeExam = (await tried(hasAttempts(exam))) ? warnings : problems;
  if (exam.deadline !== undefined && exam.deadline <= Date.now())
    beforeExam.push(messages.deadlinePassed(new Date(exam.deadline).toISOString()));
  await tried(tryFolder(exam, withBase));
  if (withBase) await tried(tryBase(withBase, { problems: beforeExam, warnings }));
  if (!rehearsal && process.getuid?.() === 0) warnings.push(messages.triedAsRoot);
  return readiness;
}
