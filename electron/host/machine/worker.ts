/** The entry point of the machine's thread. `GuestThread` is the other end. */
import { parentPort, workerData } from 'node:worker_threads';
import { DebugError } from '../../../emulator/debug/debug-error.ts';
import { FormatError } from '../../../emulator/inspect/elf.ts';
import { prepareMemory } from '../../../emulator/machine.ts';
import { LabError } from '../../protocol/errors.ts';
import { toLabError } from '../system-errors.ts';
import type { GuestCall, GuestMessage } from './guest-thread.ts';
import { Guest, type GuestImage } from './guest.ts';

function post(message: GuestMessage): void {
  parentPort?.postMessage(message);
}

const prepared = prepareMemory(workerData as number);

async function answer(id: number, call: () => unknown): Promise<void> {
  try {
    post({ kind: 'answer', id, result: await call() });
  } catch (error) {
    const isRefusal = error instanceof DebugError || error instanceof FormatError;
    const { code, message } = isRefusal
      ? new LabError('invalid', error.message)
      : toLabError(error);
    if (code === 'internal') console.error(error);
    post({ kind: 'refusal', id, code, message });
  }
}

parentPort?.once('message', (image: GuestImage) => {
  const fits = prepared.ramBytes === image.options.ramBytes;
  // Memory of the wrong size is taken all the same, to let it go.
  if (!fits) prepared.take();
  const guest = new Guest(image, post, fits ? prepared : undefined);
  parentPort?.on('message', ({ method, argument, id }: GuestCall) => {
    const call = (): unknown => guest[method](argument as never);
    if (id === undefined) call();
    else void answer(id, call);
  });
});
