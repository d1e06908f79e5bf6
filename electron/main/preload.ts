/** Passes the page's port to the main process. The page is given no API at all. */
import { ipcRenderer } from 'electron';
import { PORT_CHANNEL } from '../protocol/addresses.ts';

interface PageMessage {
  readonly source: unknown;
  readonly data: unknown;
  readonly ports: Parameters<typeof ipcRenderer.postMessage>[2] & object;
}

// This folder compiles without the DOM's types.
declare const window: {
  addEventListener(type: 'message', listener: (event: PageMessage) => void): void;
};

window.addEventListener('message', ({ source, data, ports }) => {
  if (source === window && data === PORT_CHANNEL)
    ipcRenderer.postMessage(PORT_CHANNEL, null, [...ports]);
});
