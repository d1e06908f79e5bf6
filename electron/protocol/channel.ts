import { ERROR_CODES } from './errors.ts';
import { count, z } from './schema.ts';

/** One end of a transport. It carries plain data and `Uint8Array`s, in order. */
export interface Channel {
  send(message: unknown): void;
  listen(onMessage: (message: unknown) => void, onClose: () => void): void;
  close(): void;
}

export const RequestEnvelope = z.object({ id: count, name: z.string(), params: z.unknown() });

export const HostEnvelope = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('result'), id: count, result: z.unknown() }),
  z.object({ kind: z.literal('error'), id: count, code: z.enum(ERROR_CODES), message: z.string() }),
  z.object({ kind: z.literal('event'), name: z.string(), data: z.unknown() }),
]);
export type HostEnvelope = z.infer<typeof HostEnvelope>;
