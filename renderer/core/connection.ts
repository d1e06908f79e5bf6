/** The window's connection to the host. */
import { create } from 'zustand';
import { DESKTOP_SCHEME } from '../../electron/protocol/addresses.ts';
import type {
  EventData,
  EventName,
  Params,
  RequestName,
  Result,
} from '../../electron/protocol/api.ts';
import { LabClient } from '../../electron/protocol/client.ts';
import { type ErrorCode, LabError } from '../../electron/protocol/errors.ts';
import { language } from './language.ts';
import { openPortChannel } from './transport/port-channel.ts';
import { openSocketChannel } from './transport/socket-channel.ts';

interface ConnectionState {
  phase: 'connecting' | 'open' | 'refused' | 'closed' | 'superseded';
  /** Why the connection was refused. */
  reason: string | null;
}

export const useConnection = create<ConnectionState>(() => ({ phase: 'connecting', reason: null }));

let client: LabClient | null = null;

export async function openConnection(): Promise<void> {
  // The transport is whichever served this page.
  const desktop = location.protocol === `${DESKTOP_SCHEME}:`;
  client = new LabClient(desktop ? openPortChannel() : await openSocketChannel(), language);
  client.on('superseded', () => useConnection.setState({ phase: 'superseded' }));
  void client.closed.then(() => {
    if (useConnection.getState().phase === 'open') useConnection.setState({ phase: 'closed' });
  });
}

function connected(): LabClient {
  if (!client) throw new Error('The window has not connected yet.');
  return client;
}

export function request<Name extends RequestName>(
  name: Name,
  params: Params<Name>,
): Promise<Result<Name>> {
  return connected().request(name, params);
}

export function onEvent<Name extends EventName>(
  name: Name,
  listener: (data: EventData<Name>) => void,
): () => void {
  return connected().on(name, listener);
}

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof LabError && error.code === code;
}
