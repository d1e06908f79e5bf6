import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Channel, Thread } from '../../../../electron/host/platform/threads.ts';
import { LabError } from '../../../../electron/protocol/errors.ts';
import type { Counting } from './fixtures/counting-worker.ts';

const folder = mkdtempSync(path.join(tmpdir(), 'xv6lab-threads-'));
const outfile = path.join(folder, 'worker.mjs');
const entry = path.join(import.meta.dirname, 'fixtures', 'counting-worker.ts');

beforeAll(async () => {
  await build({ entryPoints: [entry], outfile, bundle: true, platform: 'node', format: 'esm' });
});
afterAll(() => rmSync(folder, { recursive: true }));

function start(options: { workerData?: number; signal?: AbortSignal } = {}, onFirst = () => {}) {
  const numbers: number[] = [];
  const local = {
    onNumber: (number: number) => numbers.push(number) === 1 && onFirst(),
    secret: () => 21,
  };
  const thread = new Thread<Counting>(outfile, local, { ...options, exitMessage: 'It ended.' });
  onTestFinished(() => thread.end());
  return { thread, numbers };
}

test('calls go in both directions, and each gets its own reply', async () => {
  const { thread } = start({ workerData: 100 });
  expect(await Promise.all([thread.call('twice'), thread.call('add', 1, 2)])).toEqual([42, 103]);
});

test('notifications arrive in order, before the reply that was sent after them', async () => {
  const { thread, numbers } = start();
  thread.notify('count', 2);
  await thread.call('count', 3);
  expect(numbers).toEqual([1, 2, 1, 2, 3]);
});

test('an error keeps its code and message, and the thread goes on', async () => {
  const { thread } = start();
  const error = await thread.call('refuse').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(LabError);
  expect(error).toMatchObject({ code: 'not-found', message: 'There is no such thing.' });
  await expect(thread.call('crash')).rejects.toMatchObject({ code: 'internal', message: 'A bug.' });
  await expect(thread.call('unsendable')).rejects.toThrow('could not be cloned');
  expect(await thread.call('add', 1, 1)).toBe(2);
});

test.each([
  ['crash', 'A bug.'],
  ['exit', 'It ended.'],
] as const)('after %s, pending and later calls reject with the cause', async (method, cause) => {
  const { thread, numbers } = start();
  const pending = thread.call('never');
  thread.notify('count', 500);
  thread.notify(method);
  await expect(pending).rejects.toThrow(cause);
  expect(numbers).toHaveLength(500);
  await expect(thread.call('add', 1, 1)).rejects.toThrow(cause);
  expect((await thread.exited).message).toBe(cause);
});

test('an abort ends a busy thread, and nothing more is heard from it', async () => {
  const controller = new AbortController();
  const reason = new Error('Cancelled.');
  const { thread, numbers } = start({ signal: controller.signal }, () => controller.abort(reason));
  await expect(thread.call('spin')).rejects.toBe(reason);
  expect(await thread.exited).toBe(reason);
  expect(numbers).toHaveLength(1);
  expect(() => start({ signal: controller.signal })).toThrow(reason);
});

test('a port can be passed, and closing its channel leaves the thread running', async () => {
  const { thread } = start();
  const { port1, port2 } = new MessageChannel();
  const second = new Channel<{ name(): string }>(port1, {});
  thread.notify('serve', port2);
  expect(await second.call('name')).toBe('second');
  const pending = second.call('name');
  second.close(new Error('Closed.'));
  await expect(pending).rejects.toThrow('Closed.');
  expect(await thread.call('add', 2, 2)).toBe(4);
});
