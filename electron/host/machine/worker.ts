/** The entry point of the machine's thread. `MachineThread` and `GuestHandle` are the other end. */
import { type MessagePort, workerData } from 'node:worker_threads';
import { prepareMemory } from '../../../emulator/machine.ts';
import type { LabError } from '../../protocol/errors.ts';
import { explainError } from '../explain/emulator.ts';
import { toLabError } from '../platform/system-errors.ts';
import { Channel, serveParent } from '../platform/threads.ts';
import { Guest, type GuestImage, type GuestListener } from './guest.ts';
import { messages } from './messages.ts';
import type { BootedFrom } from './trace/second-run.ts';
import { TraceService } from './trace/trace-service.ts';

let memory = prepareMemory(workerData as number);
let endGuest: (() => void) | undefined;

function convertError(thrown: unknown): LabError {
  const error = toLabError(explainError(thrown));
  if (error.code === 'internal') console.error(thrown);
  return error;
}

function boot(image: GuestImage, port: MessagePort): void {
  // The previous guest must never run again, as this one is about to reuse its memory.
  endGuest?.();
  const { ramBytes } = image.options;
  memory = memory.ramBytes === ramBytes ? memory.recycle() : prepareMemory(ramBytes);

  const host = new Channel<GuestListener>(port, {});
  host.convertError = convertError;
  const guest = new Guest(image, (event) => host.notify('onEvent', event), memory);
  host.local = guest;
  endGuest = () => {
    host.close(new Error(messages.gone));
    guest.end();
  };
}

function trace(booted: BootedFrom, port: MessagePort): void {
  new Channel(port, new TraceService(booted, memory)).convertError = convertError;
}

// An error in the middle of a run ends the thread, and the host shows its message.
process.on('uncaughtException', (error) => {
  throw explainError(error);
});

export type MachineWorker = { boot: typeof boot; trace: typeof trace };
serveParent({ boot, trace });
