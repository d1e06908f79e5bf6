import { ipcMain, type MessagePortMain } from 'electron';
import { setTimeout as sleep } from 'node:timers/promises';
import { PORT_CHANNEL } from '../protocol/addresses.ts';
import type { Channel } from '../protocol/channel.ts';
import { WINDOW_ORIGIN } from './scheme.ts';

/** How long quitting waits for the port of a closed page. */
const DRAIN_LIMIT_MS = 2000;

function portChannel(port: MessagePortMain): Channel {
  return {
    send: (message) => port.postMessage(message),
    listen(onMessage, onClose) {
      port.on('message', (event) => onMessage(event.data));
      port.on('close', onClose);
      port.start();
    },
    close: () => port.close(),
  };
}

/**
 * The only IPC listener. It takes a port from the lab's own top frame, and from nothing else.
 * Returns a function that waits for the last messages of a page that has closed: they may arrive
 * after its window is gone, but not after its port's `close`.
 */
export function acceptPorts(onConnect: (channel: Channel) => void): () => Promise<void> {
  let closed = Promise.resolve();
  ipcMain.on(PORT_CHANNEL, ({ senderFrame, ports }) => {
    const trusted = senderFrame?.origin === WINDOW_ORIGIN && senderFrame.parent === null;
    if (!trusted || ports.length !== 1) return ports.forEach((port) => port.close());
    closed = new Promise((resolve) => ports[0].once('close', () => resolve()));
    onConnect(portChannel(ports[0]));
  });
  return () => Promise.race([closed, sleep(DRAIN_LIMIT_MS)]);
}
