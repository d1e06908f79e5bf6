import { type Channel, type HostEnvelope, RequestEnvelope } from '../../protocol/channel.ts';
import { LabError } from '../../protocol/errors.ts';
import {
  type EventData,
  type EventName,
  type Params,
  REQUESTS,
  type RequestName,
  type Result,
} from '../../protocol/api.ts';
import { z } from '../../protocol/schema.ts';
import { toLabError } from './system-errors.ts';

/** A request whose result is empty is handled by a function that returns nothing. */
export type Handlers = {
  [Name in RequestName]: Result<Name> extends Record<string, never>
    ? (params: Params<Name>) => void | Promise<void>
    : (params: Params<Name>) => Result<Name> | Promise<Result<Name>>;
};

export type Emit = <Name extends EventName>(name: Name, data: EventData<Name>) => void;

/** The host's end of the protocol, and the one gate through which requests reach its services. */
export class Connection {
  private open = true;

  constructor(
    private readonly channel: Channel,
    private readonly handlers: Handlers,
    onClose: () => void,
  ) {
    channel.listen(
      (message) => void this.receive(message),
      () => {
        this.open = false;
        onClose();
      },
    );
  }

  readonly emit: Emit = (name, data) => this.send({ kind: 'event', name, data });

  close(): void {
    this.open = false;
    this.channel.close();
  }

  private send(message: HostEnvelope): void {
    if (this.open) this.channel.send(message);
  }

  private async receive(message: unknown): Promise<void> {
    const envelope = RequestEnvelope.safeParse(message);
    if (!envelope.success) return this.close();
    const { id, name, params } = envelope.data;
    try {
      const result = await this.dispatch(name, params);
      this.send({ kind: 'result', id, result: result === undefined ? {} : result });
    } catch (thrown) {
      const { code, message } = toLabError(thrown);
      if (code === 'internal') console.error(thrown);
      this.send({ kind: 'error', id, code, message });
    }
  }

  private dispatch(name: string, params: unknown): unknown {
    if (!Object.hasOwn(REQUESTS, name)) throw new LabError('invalid', `Unknown request: ${name}`);
    const parsed = REQUESTS[name as RequestName].params.safeParse(params);
    if (!parsed.success) throw new LabError('invalid', `${name}: ${z.prettifyError(parsed.error)}`);
    return this.handlers[name as RequestName](parsed.data as never);
  }
}
