import { type Channel, HostEnvelope } from './channel.ts';
import { LabError } from './errors.ts';
import type { Language } from './language.ts';
import {
  EVENTS,
  type EventData,
  type EventName,
  type Params,
  REQUESTS,
  type RequestName,
  type Result,
} from './api.ts';

interface Pending {
  resolve(result: unknown): void;
  reject(error: LabError): void;
}

const DISCONNECTED: Record<Language, string> = {
  en: 'The connection to the lab is closed.',
  fa: 'ارتباط با آزمایشگاه قطع شده است.',
};

/** The window's end of the protocol. */
export class LabClient {
  /** Settles when the transport closes. */
  readonly closed: Promise<void>;
  private readonly pending = new Map<number, Pending>();
  private readonly listeners = new Map<string, Set<(data: never) => void>>();
  private nextId = 0;
  private open = true;

  constructor(
    private readonly channel: Channel,
    private readonly language: Language = 'en',
  ) {
    this.closed = new Promise((resolve) => {
      channel.listen(
        (message) => this.receive(HostEnvelope.parse(message)),
        () => {
          this.open = false;
          for (const request of this.pending.values()) request.reject(this.disconnected());
          this.pending.clear();
          resolve();
        },
      );
    });
  }

  /** Rejects with a `LabError`. */
  async request<Name extends RequestName>(name: Name, params: Params<Name>): Promise<Result<Name>> {
    if (!this.open) throw this.disconnected();
    const id = this.nextId++;
    const result = await new Promise((resolve, reject) => {
      this.pending.set(id, { resolve, reject });
      this.channel.send({ id, name, params });
    });
    return REQUESTS[name].result.parse(result) as Result<Name>;
  }

  /** Returns the function that unsubscribes. */
  on<Name extends EventName>(name: Name, listener: (data: EventData<Name>) => void): () => void {
    const listeners = this.listeners.get(name) ?? new Set();
    this.listeners.set(name, listeners.add(listener));
    return () => listeners.delete(listener);
  }

  private disconnected(): LabError {
    return new LabError('unavailable', DISCONNECTED[this.language]);
  }

  private receive(message: HostEnvelope): void {
    if (message.kind === 'event') {
      const listeners = this.listeners.get(message.name);
      if (!listeners) return;
      const data = EVENTS[message.name as EventName].parse(message.data);
      for (const listener of listeners) listener(data as never);
      return;
    }
    const request = this.pending.get(message.id);
    this.pending.delete(message.id);
    if (message.kind === 'result') request?.resolve(message.result);
    else request?.reject(new LabError(message.code, message.message));
  }
}
