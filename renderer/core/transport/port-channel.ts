import { PORT_CHANNEL } from '../../../electron/protocol/addresses.ts';
import type { Channel } from '../../../electron/protocol/channel.ts';

/** The desktop transport: the preload script passes one end of a channel to the main process. */
export function openPortChannel(): Channel {
  const { port1: ours, port2: theirs } = new MessageChannel();
  window.postMessage(PORT_CHANNEL, '/', [theirs]);
  return {
    send: (message) => ours.postMessage(message),
    listen(onMessage, onClose) {
      ours.addEventListener('message', (event) => onMessage(event.data));
      // Electron adds this event to the web's ports.
      ours.addEventListener('close', onClose);
      ours.start();
    },
    close: () => ours.close(),
  };
}
