import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { resourcePath } from '../platform/locations.ts';
import type { GuestImage } from './guest.ts';

export interface BootOrder {
  readonly image: GuestImage;
  /** Carries this guest's calls and events, so those of two boots can never mix. */
  readonly port: MessagePort;
}

/**
 * The worker on which guests run, one after another, so that nothing they do can freeze the window
 * or the host. It outlives each of them: a boot is twice as fast on optimised code and touched RAM.
 */
export class MachineThread {
  /** Set once the worker has died. */
  failure: Error | undefined;
  private readonly worker: Worker;
  private onFailure: ((error: Error) => void) | undefined;

  /** The thread loads its code and readies this much RAM at once, while a build may still run. */
  constructor(expectedRamBytes: number) {
    const file = resourcePath('dist', 'machine-worker.js');
    this.worker = new Worker(file, { workerData: expectedRamBytes });
    this.worker.on('error', (error) => {
      this.failure = error;
      this.onFailure?.(error);
    });
  }

  /** Ends the guest before, if any, and returns the port of the new one. */
  boot(image: GuestImage, onFailure: (error: Error) => void): MessagePort {
    const { port1: ours, port2: port } = new MessageChannel();
    this.onFailure = onFailure;
    this.worker.postMessage({ image, port } satisfies BootOrder, [port]);
    return ours;
  }

  async end(): Promise<void> {
    await this.worker.terminate();
  }
}
