import { decode, encode } from '@msgpack/msgpack';
import { SOCKET_PATH } from '../../../electron/protocol/addresses.ts';
import type { Channel } from '../../../electron/protocol/channel.ts';
import { LabError } from '../../../electron/protocol/errors.ts';
import { messages } from '../messages.ts';

/** The browser transport. The page's address carries the token, and so the socket's does. */
export async function openSocketChannel(): Promise<Channel> {
  const address = new URL(SOCKET_PATH, location.href);
  address.protocol = 'ws:';
  const socket = new WebSocket(address);
  socket.binaryType = 'arraybuffer';
  await new Promise((resolve, reject) => {
    socket.onopen = resolve;
    socket.onerror = () => reject(new LabError('unavailable', messages.noAnswer));
  });
  return {
    send: (message) => socket.send(encode(message, { ignoreUndefined: true })),
    listen(onMessage, onClose) {
      socket.onmessage = (event) => onMessage(decode(event.data as ArrayBuffer));
      socket.onclose = onClose;
    },
    close: () => socket.close(),
  };
}
