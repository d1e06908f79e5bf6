/** The thread on which one submission is graded. Any message to it means stop. */
import { parentPort, workerData } from 'node:worker_threads';
import type { CheckId } from '../../protocol/checks.ts';
import { errnoOf, toLabError } from '../platform/system-errors.ts';
import { gradeOne, type Order } from './grade-one.ts';
import type { Graded, Result } from './results.ts';

export type WorkerMessage =
  | { readonly kind: 'read'; readonly graded: Graded }
  | { readonly kind: 'step'; readonly id: CheckId }
  | { readonly kind: 'result'; readonly result: Result }
  | { readonly kind: 'error'; readonly message: string; readonly isDiskFull: boolean };

const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

/** A buffer loses its class on the way between threads. */
const revive = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

const { order, scratch } = workerData as { order: Order; scratch: string };
const { archive, files, unread } = order.parcel;
const parcel = {
  archive: archive && revive(archive),
  files: new Map([...files].map(([name, data]) => [name, revive(data)])),
  unread,
};

const controller = new AbortController();
parentPort?.once('message', () => controller.abort());
try {
  const result = await gradeOne(
    { ...order, parcel, baseZip: revive(order.baseZip) },
    scratch,
    {
      onRead: (graded) => post({ kind: 'read', graded }),
      onStep: (id) => post({ kind: 'step', id }),
    },
    controller.signal,
  );
  post({ kind: 'result', result });
} catch (thrown) {
  const error = toLabError(thrown);
  const isDiskFull = ['ENOSPC', 'EDQUOT'].includes(errnoOf(error.cause) ?? '');
  post({ kind: 'error', message: error.message, isDiskFull });
}
