import { Worker } from 'node:worker_threads';
import { resourcePath } from '../locations.ts';
import type { Guest, GuestEvent, GuestImage } from './guest.ts';

type Method = keyof Guest;
type Argument<Name extends Method> = Parameters<Guest[Name]>[0];

export interface GuestCall {
  readonly method: Method;
  readonly argument: unknown;
  /** Present when an answer is wanted. */
  readonly id?: number;
}

export type GuestMessage = GuestEvent | { kind: 'answer'; id: number; result: unknown };

/** A `Guest` on a thread of its own, so that nothing it does can freeze the window or the host. */
export class GuestThread {
  private readonly worker: Worker;
  private readonly pending = new Map<number, (result: unknown) => void>();
  private nextId = 0;
  private ended = false;

  constructor(
    image: GuestImage,
    onEvent: (event: GuestEvent) => void,
    onFailure: (error: Error) => void,
  ) {
    this.worker = new Worker(resourcePath('dist', 'machine-worker.js'), { workerData: image });
    this.worker.on('message', (message: GuestMessage) => {
      if (this.ended) return;
      if (message.kind !== 'answer') return onEvent(message);
      this.pending.get(message.id)?.(message.result);
      this.pending.delete(message.id);
    });
    this.worker.on('error', (error) => {
      if (!this.ended) onFailure(error);
      void this.end();
    });
  }

  tell<Name extends Method>(method: Name, argument: Argument<Name>): void {
    this.worker.postMessage({ method, argument } satisfies GuestCall);
  }

  /** Null when the thread ends before it answers. */
  ask<Name extends Method>(
    method: Name,
    argument: Argument<Name>,
  ): Promise<ReturnType<Guest[Name]> | null> {
    if (this.ended) return Promise.resolve(null);
    const id = this.nextId++;
    return new Promise((resolve) => {
      this.pending.set(id, resolve as (result: unknown) => void);
      this.worker.postMessage({ method, argument, id } satisfies GuestCall);
    });
  }

  async end(): Promise<void> {
    this.ended = true;
    for (const resolve of this.pending.values()) resolve(null);
    this.pending.clear();
    await this.worker.terminate();
  }
}
