/** Typed calls between threads. Calls, notifications and replies arrive in the order of sending. */
import { MessagePort, parentPort, Worker, type WorkerOptions } from 'node:worker_threads';
import { type ErrorCode, LabError } from '../../protocol/errors.ts';
import { resourcePath } from './locations.ts';
import { toLabError } from './system-errors.ts';

export type Arguments<Method> = Method extends (...args: infer List) => unknown ? List : never;
export type Reply<Method> = Method extends (...args: never) => infer Value ? Awaited<Value> : never;

type Message =
  | { method: PropertyKey; args: unknown[]; id?: number }
  | { id: number; value: unknown }
  | { id: number; code: ErrorCode; message: string };

interface PendingCall {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** One end of a port: it serves the methods of `local`, and calls those of the other end. */
export class Channel<Remote> {
  /** Set once the channel is closed. Every call then rejects with it. */
  closedBy: Error | undefined;
  /** Converts what a local method throws. The caller gets the result's code and message. */
  convertError: (error: unknown) => LabError = toLabError;
  private readonly pending = new Map<number, PendingCall>();
  private nextId = 0;

  constructor(
    private readonly port: MessagePort | Worker,
    public local: object,
  ) {
    port.on('message', (message: Message) => this.closedBy ?? this.receive(message));
  }

  /** Calls a method without waiting. If it throws, that is an uncaught error on its own thread. */
  notify<Name extends keyof Remote>(method: Name, ...args: Arguments<Remote[Name]>): void {
    this.post({ method, args });
  }

  async call<Name extends keyof Remote>(
    method: Name,
    ...args: Arguments<Remote[Name]>
  ): Promise<Reply<Remote[Name]>> {
    if (this.closedBy) throw this.closedBy;
    const id = this.nextId++;
    this.post({ method, args, id });
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject }));
  }

  /** Rejects the pending calls, and ignores any message that is still on its way. */
  close(reason: Error): void {
    this.closedBy ??= reason;
    for (const { reject } of this.pending.values()) reject(this.closedBy);
    this.pending.clear();
    if (this.port instanceof Worker) void this.port.terminate();
    else this.port.close();
  }

  private post(message: Message): void {
    const ports = 'args' in message ? message.args.filter((arg) => arg instanceof MessagePort) : [];
    if (!this.closedBy) this.port.postMessage(message, ports);
  }

  private receive(message: Message): void {
    if ('method' in message) {
      const { local } = this;
      const run = (): unknown => Reflect.get(local, message.method).apply(local, message.args);
      return void (message.id === undefined ? run() : this.answer(message.id, run));
    }
    const reply = this.pending.get(message.id);
    this.pending.delete(message.id);
    if ('code' in message) reply?.reject(new LabError(message.code, message.message));
    else reply?.resolve(message.value);
  }

  private async answer(id: number, run: () => unknown): Promise<void> {
    try {
      this.post({ id, value: await run() });
    } catch (error) {
      const { code, message } = this.convertError(error);
      this.post({ id, code, message });
    }
  }
}

interface ThreadOptions extends WorkerOptions {
  /** What pending calls are told if the thread ends without an error. */
  readonly exitMessage: string;
  /** Ends the thread at once. Pending calls reject with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** A worker thread. If it dies, pending calls reject with the error that it died of. */
export class Thread<Remote> extends Channel<Remote> {
  /** Resolves to `closedBy` once the thread has exited, for whatever reason. */
  readonly exited: Promise<Error>;
  private readonly exitError: Error;

  constructor(file: string | URL, local: object, options: ThreadOptions) {
    const { exitMessage, signal } = options;
    signal?.throwIfAborted();
    const worker = new Worker(file, options);
    super(worker, local);
    let cause = (this.exitError = new Error(exitMessage));
    const abort = (): void => this.close(signal?.reason as Error);
    signal?.addEventListener('abort', abort);
    // Closing waits for `exit`, before which Node delivers all that the thread has sent.
    worker.on('error', (error) => (cause = error));
    this.exited = new Promise((resolve) => {
      worker.on('exit', () => {
        signal?.removeEventListener('abort', abort);
        this.close(cause);
        resolve(this.closedBy ?? cause);
      });
    });
  }

  async end(): Promise<void> {
    this.close(this.exitError);
    await this.exited;
  }
}

/** The bundle of a service's `worker.ts`. */
export function workerFile(service: string): string {
  return resourcePath('dist', `${service}-worker.js`);
}

/** For a `worker.ts`: serves `local` to the `Thread` that started it. */
export function serveParent<Remote>(local: object): Channel<Remote> {
  if (!parentPort) throw new Error('This file must run on a worker thread.');
  return new Channel(parentPort, local);
}
