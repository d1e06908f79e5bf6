/** The entry point of the machine's thread. `MachineThread` and `GuestHandle` are the other end. */
import { parentPort, workerData } from 'node:worker_threads';
import { prepareMemory } from '../../../emulator/machine.ts';
import { explainError } from '../explain/emulator.ts';
import { toLabError } from '../platform/system-errors.ts';
import type { GuestCall, GuestMessage } from './guest-handle.ts';
import { Guest } from './guest.ts';
import type { BootOrder } from './machine-thread.ts';

let memory = prepareMemory(workerData as number);
let endGuest: (() => void) | undefined;

// An error in the middle of a run ends the thread, and the host shows its message.
process.on('uncaughtException', (error) => {
  throw explainError(error);
});

async function answer(id: number, call: () => unknown): Promise<GuestMessage> {
  try {
    return { kind: 'answer', id, result: await call() };
  } catch (error) {
    const { code, message } = toLabError(explainError(error));
    if (code === 'internal') console.error(error);
    return { kind: 'refusal', id, code, message };
  }
}

parentPort?.on('message', ({ image, port }: BootOrder) => {
  // The guest before must never run again, as its memory is about to be this one's.
  endGuest?.();
  const { ramBytes } = image.options;
  memory = memory.ramBytes === ramBytes ? memory.recycle() : prepareMemory(ramBytes);

  const post = (message: GuestMessage): void => port.postMessage(message);
  const guest = new Guest(image, post, memory);
  port.on('message', ({ method, argument, id }: GuestCall) => {
    const call = (): unknown => guest[method](argument as never);
    if (id === undefined) call();
    else void answer(id, call).then(post);
  });
  endGuest = () => {
    port.removeAllListeners('message').close();
    guest.end();
  };
});
