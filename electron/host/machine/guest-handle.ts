import type { MessagePort } from 'node:worker_threads';
import { type ErrorCode, LabError } from '../../protocol/errors.ts';
import type { Guest, GuestEvent, GuestImage } from './guest.ts';
import type { MachineThread } from './machine-thread.ts';
import { messages } from './messages.ts';

type Method = keyof Guest;
type Argument<Name extends Method> = Parameters<Guest[Name]>[0];
type Answer<Name extends Method> = Awaited<ReturnType<Guest[Name]>>;

export interface GuestCall {
  readonly method: Method;
  readonly argument: unknown;
  /** Present when an answer is wanted. */
  readonly id?: number;
}

export type GuestMessage =
  | GuestEvent
  | { kind: 'answer'; id: number; result: unknown }
  | { kind: 'refusal'; id: number; code: ErrorCode; message: string };

interface Pending {
  readonly method: Method;
  resolve(result: unknown): void;
  reject(error: LabError): void;
}

/** The host's handle on one `Guest`, which runs on the machine's thread. */
export class GuestHandle {
  private readonly port: MessagePort;
  private readonly pending = new Map<number, Pending>();
  private nextId = 0;
  /** Set once the guest has ended, to why it did. */
  private ending: LabError | undefined;

  constructor(
    thread: MachineThread,
    image: GuestImage,
    onEvent: (event: GuestEvent) => void,
    onFailure: (error: Error) => void,
  ) {
    this.port = thread.boot(image, (error) => {
      if (!this.ending) onFailure(error);
      this.end(error.message);
    });
    this.port.on('message', (message: GuestMessage) => {
      if (this.ending) return;
      if (message.kind !== 'answer' && message.kind !== 'refusal') return onEvent(message);
      const pending = this.pending.get(message.id);
      this.pending.delete(message.id);
      if (message.kind === 'answer') pending?.resolve(message.result);
      else pending?.reject(new LabError(message.code, message.message));
    });
  }

  tell<Name extends Method>(method: Name, argument: Argument<Name>): void {
    this.port.postMessage({ method, argument } satisfies GuestCall);
  }

  /** Rejects when the guest refuses, or the thread ends before it answers. */
  demand<Name extends Method>(method: Name, argument: Argument<Name>): Promise<Answer<Name>> {
    if (this.ending) return Promise.reject(this.ending);
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      this.pending.set(id, { method, resolve, reject });
      this.port.postMessage({ method, argument, id } satisfies GuestCall);
    });
  }

  /** Like `demand`, but null when the thread ends before it answers. */
  async ask<Name extends Method>(
    method: Name,
    argument: Argument<Name>,
  ): Promise<Answer<Name> | null> {
    try {
      return await this.demand(method, argument);
    } catch (error) {
      if (error === this.ending) return null;
      throw error;
    }
  }

  isAwaited(method: Method): boolean {
    return [...this.pending.values()].some((pending) => pending.method === method);
  }

  end(why = messages.gone): void {
    this.ending ??= new LabError('unavailable', why);
    for (const { reject } of this.pending.values()) reject(this.ending);
    this.pending.clear();
    this.port.close();
  }
}
