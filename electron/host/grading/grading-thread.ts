/** Grades a submission on a thread and in a folder of its own, both of which then go. */
import { cp, mkdir, mkdtemp, rm } from 'node:fs/promises';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { CheckId } from '../../protocol/checks.ts';
import { LabError, messageOf } from '../../protocol/errors.ts';
import type { Language } from '../../protocol/language.ts';
import { buildGuestPrograms } from '../checks/guest-programs.ts';
import { inLanguage } from '../platform/language.ts';
import { cachePath, resourcePath } from '../platform/locations.ts';
import { errnoOf } from '../platform/system-errors.ts';
import { newestFirst } from '../toolchain/cache-files.ts';
import type { Order } from './grade-one.ts';
import { type Graded, type Result, unscored } from './results.ts';
import { messages } from './messages.ts';
import type { WorkerMessage } from './worker.ts';

export interface Conditions {
  readonly language: Language;
  readonly seconds: number;
  /** How many compilers its build may run at once. */
  readonly compilers: number;
  readonly signal: AbortSignal;
  readonly onStep: (id: CheckId) => void;
}

/** Sixty times what a correct kernel takes. An endless one meets the checks' own limits sooner. */
export const USUAL_SECONDS = 600;
export const MAX_SECONDS = 6 * 60 * 60;
/** Besides this heap, a thread holds the unpacked files and the guest's RAM, which have limits too. */
const HEAP_MB = 1024;
/** How long a build is given to end its compilers before its thread is ended. */
const GRACE_MS = 3000;

function discard(place: string): Promise<void> {
  return rm(place, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
}

/** Removes what a grading that was killed left behind. */
export async function clearOldScratch(): Promise<void> {
  for (const { place, time } of await newestFirst(cachePath('grading')))
    if (Date.now() - time > MAX_SECONDS * 1000) await discard(place);
}

/** The thread's home, whose cache starts with the checks' own programs. */
async function makeHome(scratch: string, { course }: Order): Promise<void> {
  const { folder: programs } = await buildGuestPrograms(course.assignment);
  const copy = path.join(scratch, 'cache', path.relative(cachePath(), programs));
  await cp(programs, copy, { recursive: true });
}

async function runThread(order: Order, scratch: string, conditions: Conditions): Promise<Graded> {
  const { language, seconds, signal } = conditions;
  signal.throwIfAborted();
  const env = {
    ...process.env,
    XV6LAB_HOME: scratch,
    // Only compiled objects outlive the thread, in a store whose size is bounded.
    XV6LAB_BUILD_STORE: process.env.XV6LAB_BUILD_STORE || cachePath('builds'),
    XV6LAB_BUILD_JOBS: String(conditions.compilers),
  };
  const options = {
    workerData: { order, scratch },
    env,
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
  };
  const worker = inLanguage(
    language,
    () => new Worker(resourcePath('dist', 'grading-worker.js'), options),
  );

  let read: Graded = { result: unscored('failed', []), attachments: [] };
  let step: CheckId | undefined;
  let isLate = false;
  const timers: NodeJS.Timeout[] = [];
  const stop = (): void => {
    worker.postMessage('stop');
    timers.push(
      setTimeout(
        () => void worker.terminate(),
        step === order.course.assignment.checks[0].id ? GRACE_MS : 0,
      ),
    );
  };
  timers.push(
    setTimeout(() => {
      isLate = true;
      stop();
    }, seconds * 1000),
  );
  signal.addEventListener('abort', stop);
  try {
    const result = await new Promise<Result>((resolve, reject) => {
      const fail = (why: () => string): void => {
        const note = inLanguage(language, isLate ? () => messages.tooSlow(seconds) : why);
        resolve({ ...read.result, status: 'failed', notes: [note, ...read.result.notes] });
      };
      worker.on('message', (message: WorkerMessage) => {
        if (message.kind === 'read') read = message.graded;
        else if (message.kind === 'step') conditions.onStep((step = message.id));
        else if (message.kind === 'result') resolve(message.result);
        // That is no fault of this submission's, and would strike all the rest.
        else if (message.isDiskFull) reject(new LabError('unavailable', message.message));
        else fail(() => messages.brokeDown(message.message));
      });
      worker.on('error', (error) => {
        const isMemory = errnoOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
        fail(() =>
          isMemory ? messages.outOfMemory(HEAP_MB) : messages.brokeDown(messageOf(error)),
        );
      });
      worker.on('exit', () => fail(() => messages.endedEarly));
    });
    return { result, attachments: read.attachments };
  } finally {
    signal.removeEventListener('abort', stop);
    timers.forEach(clearTimeout);
    await worker.terminate();
  }
}

/** Whatever the submission does comes back as a result. An abort rejects with the signal's reason. */
export async function gradeOnThread(order: Order, conditions: Conditions): Promise<Graded> {
  await mkdir(cachePath('grading'), { recursive: true });
  const scratch = await mkdtemp(cachePath('grading', 's'));
  let graded: Graded;
  try {
    await makeHome(scratch, order);
    graded = await runThread(order, scratch, conditions);
  } finally {
    await discard(scratch);
  }
  // Ctrl-C reaches the compilers too, and their end must not pass for the student's fault.
  conditions.signal.throwIfAborted();
  return graded;
}
