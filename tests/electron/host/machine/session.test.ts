import { appendFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import type { LabClient } from '../../../../electron/protocol/client.ts';
import type { MemoryUpdate } from '../../../../electron/protocol/memory.ts';
import { addProgram } from '../../../support/edit-tree.ts';
import { connectTo, PATIENTLY, startLab } from '../../../support/lab.ts';
import { scratchTree } from '../../../support/scratch.ts';

const root = scratchTree();
addProgram(
  root,
  'flood',
  'static char line[4096]; memset(line, 120, 4096); for (;;) write(1, line, 4096);',
);

function attachConsole(client: LabClient) {
  const screen = {
    text: '',
    showing: true,
    type: (keys: string) => client.request('console.input', { data: Buffer.from(keys) }),
    shows: (text: string) => expect.poll(() => screen.text, PATIENTLY).toContain(text),
  };
  client.on('console.output', ({ data }) => {
    screen.text += Buffer.from(data).toString();
    if (screen.showing)
      client.request('console.shown', { byteCount: data.length }).catch(() => undefined);
  });
  return screen;
}

async function open(tree = root) {
  const { lab, client } = await startLab();
  const machine = async () => (await client.request('lab.state', {})).machine;
  await machine();
  await client.request('workspace.open', { path: tree });
  return { lab, client, machine, screen: attachConsole(client) };
}

async function boot() {
  const opened = await open();
  expect(await opened.client.request('machine.run', {})).toMatchObject({ ok: true });
  await opened.screen.shows('$ ');
  return opened;
}

test('Reboot keeps what the guest wrote to its disk, and Run starts afresh', async () => {
  const { client, screen } = await boot();
  await screen.type('echo kept > note; wc note\n');
  await screen.shows('1 1 5');
  for (const [request, expected] of [
    ['machine.reset', 'kept'],
    ['machine.run', 'cannot open'],
  ] as const) {
    await client.request(request, {});
    screen.text = '';
    await screen.shows('$ ');
    await screen.type('cat note\n');
    await screen.shows(expected);
  }
});

test('a paused machine executes nothing, and keeps what was typed', async () => {
  const { client, screen } = await boot();
  let update: MemoryUpdate | undefined;
  client.on('memory.update', (latest) => (update = latest));
  const instructions = async () => {
    await client.request('memory.watch', { on: true });
    await client.request('memory.frame', { frame: 0 });
    return update!.instructions;
  };
  await client.request('machine.pause', {});
  const before = await instructions();
  await screen.type('echo later\n');
  await sleep(300);
  expect(await instructions()).toBe(before);
  await client.request('machine.resume', {});
  await screen.shows('\nlater\n');
});

test('a long paste arrives whole', async () => {
  const { screen } = await boot();
  await screen.type(`wc\n${'0123456789 abcdefghi\n'.repeat(200)}\x04`);
  await screen.shows('200 400 4200');
});

test('endless output waits for the window, and Stop still answers', async () => {
  const { client, screen, machine } = await boot();
  screen.showing = false;
  await screen.type('flood\n');
  await expect.poll(() => screen.text.length, PATIENTLY).toBeGreaterThan(128 * 1024);
  await client.request('memory.frame', { frame: 0 });
  const held = screen.text.length;
  await sleep(300);
  expect(screen.text.length).toBe(held);
  await client.request('console.shown', { byteCount: held });
  await expect.poll(() => screen.text.length, PATIENTLY).toBeGreaterThan(held);
  await client.request('machine.stop', {});
  expect((await machine()).state).toBe('stopped');
});

test('a window that reconnects finds the machine running, with its output', async () => {
  const { lab } = await boot();
  const { machine, consoleBacklog } = await connectTo(lab).request('lab.state', {});
  expect(machine.state).toBe('running');
  expect(Buffer.from(consoleBacklog).toString()).toContain('init: starting sh');
});

test('a compile error boots nothing', async () => {
  const broken = scratchTree();
  appendFileSync(path.join(broken, 'kernel', 'vm.c'), 'int oops = ;\n');
  const { client, machine } = await open(broken);
  const report = await client.request('machine.run', {});
  expect(report?.diagnostics).toContainEqual(
    expect.objectContaining({ file: 'kernel/vm.c', severity: 'error' }),
  );
  expect(await machine()).toEqual({ state: 'stopped', boot: null, crash: null });
});

test('Stop cancels a build', async () => {
  const { client, machine } = await open(scratchTree());
  client.on(
    'machine.status',
    ({ state }) => state === 'building' && void client.request('machine.stop', {}),
  );
  expect(await client.request('machine.run', {})).toBeNull();
  expect(await machine()).toMatchObject({ state: 'stopped', boot: null });
});
