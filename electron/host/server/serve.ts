import { decode, encode } from '@msgpack/msgpack';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type WebSocket, WebSocketServer } from 'ws';
import { SOCKET_PATH } from '../../protocol/addresses.ts';
import type { Channel } from '../../protocol/channel.ts';
import { LabError } from '../../protocol/errors.ts';
import { MAX_TEXT_BYTES } from '../../protocol/api.ts';
import { errnoOf } from '../platform/system-errors.ts';
import { readWindowFile } from '../platform/window-files.ts';
import { Guard } from './guard.ts';
import { messages } from './messages.ts';

/** Far above the largest file, so that one over the limit gets an error, not a closed socket. */
const MAX_MESSAGE_BYTES = 16 * MAX_TEXT_BYTES;

interface LabServer {
  readonly url: string;
  close(): void;
}

function socketChannel(socket: WebSocket): Channel {
  return {
    send: (message) => socket.send(encode(message, { ignoreUndefined: true })),
    listen(onMessage, onClose) {
      socket.on('message', (data) => {
        let message: unknown;
        try {
          message = decode(data as Buffer);
        } catch {
          return socket.close(1007, 'Messages are MessagePack.');
        }
        onMessage(message);
      });
      socket.on('error', () => socket.terminate());
      socket.on('close', onClose);
    },
    close: () => socket.close(),
  };
}

async function respond(
  guard: Guard,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const refuse = (status: number, text: string): void => {
    response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${text}\n`);
  };
  const name = guard.admit(request);
  if (name === undefined) return refuse(403, messages.wholeAddress);
  const file = await readWindowFile(name, `ws://${request.headers.host}`);
  if (!file) return refuse(404, messages.notFound);
  response.writeHead(200, file.headers).end(file.body);
}

/** Serves the window on loopback. Port 0 takes any free port. */
export async function serve(
  port: number,
  onConnect: (channel: Channel) => void,
): Promise<LabServer> {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening').catch((error: unknown) => {
    const message = errnoOf(error) === 'EADDRINUSE' ? messages.portInUse : messages.portUnusable;
    throw new LabError('unavailable', message(port));
  });
  const guard = new Guard((server.address() as AddressInfo).port);
  const sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  server.on('request', (request, response) => {
    respond(guard, request, response).catch(() => response.destroy());
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    // Browsers let any page open a WebSocket, but always say which page did.
    if (request.headers.origin === undefined || guard.admit(request) !== SOCKET_PATH) {
      socket.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
      return;
    }
    sockets.handleUpgrade(request, socket, head, (client) => onConnect(socketChannel(client)));
  });

  return {
    url: guard.url,
    close() {
      for (const client of sockets.clients) client.terminate();
      server.close();
      server.closeAllConnections();
    },
  };
}
