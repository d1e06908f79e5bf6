import { Worker } from 'node:worker_threads';
import { resourcePath } from '../platform/locations.ts';
import type { CheckJob, RunnerEvent } from './run-checks.ts';
import { messages } from './messages.ts';

/** Runs the checks, here or elsewhere. An abort rejects with the signal's reason. */
export type CheckRunner = (
  job: CheckJob,
  report: (progress: RunnerEvent) => void,
  signal: AbortSignal | undefined,
) => Promise<void> | void;

/** A thread of its own keeps the host responsive, can be stopped at once, and gives back its memory. */
export const runChecksOnThread: CheckRunner = async (job, report, signal) => {
  signal?.throwIfAborted();
  const worker = new Worker(resourcePath('dist', 'checks-worker.js'), { workerData: job });
  const finished = new AbortController();
  try {
    await new Promise<void>((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason), { signal: finished.signal });
      worker.on('error', reject);
      worker.on('exit', () => reject(new Error(messages.endedEarly)));
      worker.on('message', (progress: RunnerEvent) => {
        if (!signal?.aborted) report(progress);
        if (progress.kind === 'end') resolve();
      });
    });
  } finally {
    finished.abort();
    await worker.terminate();
  }
};
