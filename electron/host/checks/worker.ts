/** The thread on which one tree's checks run. */
import { serveParent } from '../platform/threads.ts';
import { type CheckJob, runChecks, type RunnerEvent } from './run-checks.ts';

const methods = {
  run: (job: CheckJob): void => runChecks(job, (event) => host.notify('report', event)),
};
export type ChecksWorker = typeof methods;

const host = serveParent<{ report(event: RunnerEvent): void }>(methods);
