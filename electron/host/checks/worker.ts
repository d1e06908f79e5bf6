/** The thread on which one tree's checks run. */
import { parentPort, workerData } from 'node:worker_threads';
import { examine, type Order } from './examine.ts';

examine(workerData as Order, (progress) => parentPort?.postMessage(progress));
