/** The thread on which one tree's checks run. */
import { parentPort, workerData } from 'node:worker_threads';
import { runChecks, type CheckJob } from './run-checks.ts';

runChecks(workerData as CheckJob, (progress) => parentPort?.postMessage(progress));
