import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { onTestFinished } from 'vitest';
import { Lab } from '../../electron/host/lab.ts';
import type { Channel } from '../../electron/protocol/channel.ts';
import { LabClient } from '../../electron/protocol/client.ts';

function portChannel(port: MessagePort): Channel {
  return {
    send: (message) => port.postMessage(message),
    listen: (onMessage, onClose) => void port.on('message', onMessage).on('close', onClose),
    close: () => port.close(),
  };
}

/** Connects a window's client over a message port, as the desktop app does. */
export function connectTo(lab: Lab) {
  const { port1, port2 } = new MessageChannel();
  lab.connect(portChannel(port1));
  onTestFinished(() => port2.close());
  return new LabClient(portChannel(port2));
}

export async function startLab() {
  const lab = await Lab.start();
  onTestFinished(() => lab.close());
  return { lab, client: connectTo(lab) };
}

/** For `expect.poll`: a limit for a hung test, not for speed. */
export const PATIENTLY = { timeout: 60_000, interval: 20 };
