/** Grades a submission on its own thread, in a temporary folder. */
import { cp, mkdir, mkdtemp } from 'node:fs/promises';
import path from 'node:path';
import type { CheckId } from '../../protocol/checks.ts';
import { LabError, messageOf } from '../../protocol/errors.ts';
import type { Language } from '../../protocol/language.ts';
import { buildGuestPrograms } from '../checks/guest-programs.ts';
import { inLanguage } from '../platform/language.ts';
import { cachePath } from '../platform/locations.ts';
import { errnoOf } from '../platform/system-errors.ts';
import { Thread, workerFile } from '../platform/threads.ts';
import { discard, prune } from '../platform/cache-files.ts';
import type { GradingListener, Job } from './grade-one.ts';
import { type Graded, type Result, unscored } from './results.ts';
import { messages } from './messages.ts';
import type { GradingWorker } from './worker.ts';

interface ThreadOptions {
  readonly language: Language;
  readonly seconds: number;
  /** How many compilers its build may run at once. */
  readonly compilers: number;
  readonly signal: AbortSignal;
  readonly onStep: (id: CheckId) => void;
}

/** Sixty times what a correct kernel takes. A kernel that hangs hits the checks' limits sooner. */
export const DEFAULT_SECONDS = 600;
export const MAX_SECONDS = 6 * 60 * 60;
/** Besides this heap, a thread holds the unpacked files and the guest's RAM, which have limits too. */
const HEAP_MB = 1024;
/** How long a build has to stop its compilers before its thread is terminated. */
const GRACE_MS = 3000;

/** Removes the temporary folders of grading runs that were killed. */
export function clearOldScratch(): Promise<void> {
  return prune(cachePath('grading'), 0, MAX_SECONDS * 1000);
}

/** Prepares the thread's `XV6LAB_HOME`, with the checks' programs already in its cache. */
async function makeHome(scratch: string, { course }: Job): Promise<void> {
  const { folder: programs } = await buildGuestPrograms(course.assignment);
  const copy = path.join(scratch, 'cache', path.relative(cachePath(), programs));
  await cp(programs, copy, { recursive: true });
}

function noteOf(error: unknown): string {
  const isOutOfMemory = errnoOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
  return isOutOfMemory ? messages.outOfMemory(HEAP_MB) : messages.crashed(messageOf(error));
}

async function runThread(job: Job, scratch: string, options: ThreadOptions): Promise<Graded> {
  const { language, seconds, signal } = options;
  signal.throwIfAborted();
  const env = {
    ...process.env,
    XV6LAB_HOME: scratch,
    // Only compiled objects outlive the thread, in a store whose size is bounded.
    XV6LAB_BUILD_STORE: process.env.XV6LAB_BUILD_STORE || cachePath('builds'),
    XV6LAB_BUILD_JOBS: String(options.compilers),
  };
  let read: Graded = { result: unscored('failed', []), attachments: [] };
  let isBuilding = false;
  const listener: GradingListener = {
    onRead: (graded) => (read = graded),
    onStep: (id) => {
      isBuilding = id === job.course.assignment.checks[0].id;
      options.onStep(id);
    },
  };
  const thread = inLanguage(language, () => {
    const resourceLimits = { maxOldGenerationSizeMb: HEAP_MB };
    const settings = { env, resourceLimits, exitMessage: messages.endedEarly };
    return new Thread<GradingWorker>(workerFile('grading'), listener, settings);
  });

  let timedOut = false;
  const stop = (): void => {
    thread.notify('stop');
    setTimeout(() => void thread.end(), isBuilding ? GRACE_MS : 0).unref();
  };
  const timer = setTimeout(() => {
    timedOut = true;
    stop();
  }, seconds * 1000);
  signal.addEventListener('abort', stop);

  const result = await thread.call('grade', job, scratch).catch((error: unknown): Result => {
    const note = inLanguage(language, () => (timedOut ? messages.tooSlow(seconds) : noteOf(error)));
    return { ...read.result, status: 'failed', notes: [note, ...read.result.notes] };
  });
  signal.removeEventListener('abort', stop);
  clearTimeout(timer);
  await thread.end();
  // A full disk is not this submission's failure, and every other one would fail too.
  if ('diskFull' in result) throw new LabError('unavailable', result.diskFull);
  return { result, attachments: read.attachments };
}

/** Any failure of the submission becomes a result. An abort rejects with the signal's reason. */
export async function gradeOnThread(job: Job, options: ThreadOptions): Promise<Graded> {
  await mkdir(cachePath('grading'), { recursive: true });
  const scratch = await mkdtemp(cachePath('grading', 's'));
  let graded: Graded;
  try {
    await makeHome(scratch, job);
    graded = await runThread(job, scratch, options);
  } finally {
    await discard(scratch);
  }
  // Ctrl-C reaches the compilers too, and that must not count as the student's build error.
  options.signal.throwIfAborted();
  return graded;
}
