/** The entry point of the machine's thread. `GuestThread` is the other end. */
import { parentPort, workerData } from 'node:worker_threads';
import type { GuestCall, GuestMessage } from './guest-thread.ts';
import { Guest, type GuestImage } from './guest.ts';

function post(message: GuestMessage): void {
  parentPort?.postMessage(message);
}

const guest = new Guest(workerData as GuestImage, post);

parentPort?.on('message', ({ method, argument, id }: GuestCall) => {
  const result = guest[method](argument as never);
  if (id !== undefined) post({ kind: 'answer', id, result });
});
