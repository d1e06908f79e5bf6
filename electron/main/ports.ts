import { ipcMain, type MessagePortMain } from 'electron';
import { PORT_CHANNEL } from '../protocol/addresses.ts';
import type { Channel } from '../protocol/channel.ts';
import { WINDOW_ORIGIN } from './scheme.ts';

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

/** The only IPC listener. It takes a port from the lab's own top frame, and from nothing else. */
export function acceptPorts(onConnect: (channel: Channel) => void): void {
  ipcMain.on(PORT_CHANNEL, ({ senderFrame, ports }) => {
    const trusted = senderFrame?.origin === WINDOW_ORIGIN && senderFrame.parent === null;
    if (trusted && ports.length === 1) onConnect(portChannel(ports[0]));
    else for (const port of ports) port.close();
  });
}
