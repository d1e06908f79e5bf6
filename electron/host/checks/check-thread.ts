import { Thread, workerFile } from '../platform/threads.ts';
import type { CheckJob, RunnerEvent } from './run-checks.ts';
import { messages } from './messages.ts';
import type { ChecksWorker } from './worker.ts';

/** Runs the checks, on this thread or another. An abort rejects with the signal's reason. */
export type CheckRunner = (
  job: CheckJob,
  report: (progress: RunnerEvent) => void,
  signal: AbortSignal | undefined,
) => Promise<void> | void;

/** A separate thread keeps the host responsive, can be stopped at once, and frees its memory. */
export const runChecksOnThread: CheckRunner = async (job, report, signal) => {
  const options = { exitMessage: messages.endedEarly, signal };
  const thread = new Thread<ChecksWorker>(workerFile('checks'), { report }, options);
  await thread.call('run', job).finally(() => thread.end());
};
