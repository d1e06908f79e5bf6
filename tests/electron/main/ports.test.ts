import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { PORT_CHANNEL } from '../../../electron/protocol/addresses.ts';

// Electron itself is replaced here: this tests our decision, not its delivery of messages.
const ipcMain = new EventEmitter();
vi.doMock('electron', () => ({ ipcMain }));
const { acceptPorts } = await import('../../../electron/main/ports.ts');

test.each([
  ["the lab's page", { origin: 'xv6lab://lab', parent: null }, true],
  ['a frame inside it', { origin: 'xv6lab://lab', parent: {} }, false],
  ['another origin', { origin: 'https://lab.example', parent: null }, false],
  ['a frame that is gone', null, false],
])('a port from %s is judged by its sender', (_, senderFrame, accepted) => {
  const [onConnect, close] = [vi.fn(), vi.fn()];
  ipcMain.removeAllListeners();
  acceptPorts(onConnect);
  ipcMain.emit(PORT_CHANNEL, {
    senderFrame,
    ports: [Object.assign(new EventEmitter(), { close })],
  });
  expect(onConnect).toHaveBeenCalledTimes(Number(accepted));
  expect(close).toHaveBeenCalledTimes(Number(!accepted));
});

test("quitting waits until the page's port has closed", async () => {
  const [port, onDrained] = [new EventEmitter(), vi.fn()];
  ipcMain.removeAllListeners();
  const lastMessages = acceptPorts(vi.fn());
  ipcMain.emit(PORT_CHANNEL, {
    senderFrame: { origin: 'xv6lab://lab', parent: null },
    ports: [port],
  });
  void lastMessages().then(onDrained);
  await new Promise(setImmediate);
  expect(onDrained).not.toHaveBeenCalled();
  port.emit('close');
  await new Promise(setImmediate);
  expect(onDrained).toHaveBeenCalled();
});
