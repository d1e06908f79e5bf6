import { MessageChannel } from 'node:worker_threads';
import { LabError } from '../../protocol/errors.ts';
import { type Arguments, Channel, type Reply, Thread, workerFile } from '../platform/threads.ts';
import type { Guest, GuestImage, GuestListener } from './guest.ts';
import { messages } from './messages.ts';
import type { BootedFrom } from './trace/second-run.ts';
import type { TraceService } from './trace/trace-service.ts';
import type { MachineWorker } from './worker.ts';

/** The host's handle on one `Guest`, which runs on the machine's thread. */
export class GuestHandle extends Channel<Guest> {
  /** Like `call`, but null if the guest ends before it replies. */
  async callOrNull<Name extends keyof Guest>(
    method: Name,
    ...args: Arguments<Guest[Name]>
  ): Promise<Reply<Guest[Name]> | null> {
    try {
      return await this.call(method, ...args);
    } catch (error) {
      if (error === this.closedBy) return null;
      throw error;
    }
  }

  end(why = messages.gone): void {
    this.close(new LabError('unavailable', why));
  }
}

/**
 * The worker on which guests run, one after another, so that nothing they do can freeze the window
 * or the host. It outlives each of them: a boot is twice as fast on optimised code and touched RAM.
 */
export class MachineThread extends Thread<MachineWorker> {
  private onExit: ((error: Error) => void) | undefined;

  /** The thread loads its code and prepares this much RAM at once, while a build may still run. */
  constructor(expectedRamBytes: number) {
    super(workerFile('machine'), {}, { workerData: expectedRamBytes, exitMessage: messages.gone });
    void this.exited.then((error) => this.onExit?.(error));
  }

  /** Ends the previous guest. Each has a port of its own, so the messages of two can never mix. */
  boot(image: GuestImage, listener: GuestListener, onFailure: (error: Error) => void): GuestHandle {
    const { port1, port2 } = new MessageChannel();
    const guest = new GuestHandle(port1, listener);
    this.notify('boot', image, port2);
    this.onExit = (error) => {
      if (!guest.closedBy) onFailure(error);
      guest.end(error.message);
    };
    return guest;
  }

  /** For a thread that runs no guest, and repeats the run of another's. */
  trace(booted: BootedFrom): Channel<TraceService> {
    const { port1, port2 } = new MessageChannel();
    const service = new Channel<TraceService>(port1, {});
    this.notify('trace', booted, port2);
    this.onExit = ({ message }) => service.close(new LabError('unavailable', message));
    return service;
  }
}
