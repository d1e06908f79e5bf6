import { appendFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { connectTo, PATIENTLY, startLab } from '../../support/lab.ts';
import { scratchFolder, scratchTree } from '../../support/scratch.ts';

test('a request that breaks the protocol is refused with the cause', async () => {
  const { client } = await startLab();
  await expect(client.request('settings.update', { harts: 9 })).rejects.toThrow(/harts/);
  await expect(client.request('constructor' as never, {} as never)).rejects.toThrow(
    'Unknown request',
  );
  await expect(client.request('files.list', {})).rejects.toThrow('No folder is open');
});

test('a new workspace opens and is remembered', async () => {
  const { client } = await startLab();
  const root = path.join(scratchFolder(), 'تمرین ۳');
  expect(await client.request('workspace.create', { path: root })).toMatchObject({
    root,
    name: 'تمرین ۳',
  });
  expect(await client.request('files.list', {})).toContainEqual({
    path: 'kernel/vm.c',
    kind: 'file',
  });
  expect((await client.request('lab.state', {})).recent[0]).toMatchObject({ root, exists: true });
});

test('a folder that cannot be opened leaves the open one as it is', async () => {
  const { client } = await startLab();
  const { root } = await client.request('workspace.open', { path: scratchTree() });
  const missing = client.request('workspace.open', { path: path.join(root, 'nowhere') });
  await expect(missing).rejects.toThrow('no such file or folder');
  expect((await client.request('lab.state', {})).workspace?.root).toBe(root);
});

test('changes made outside are reported, and build products are not', async () => {
  const { client } = await startLab();
  const { root } = await client.request('workspace.open', { path: scratchTree() });
  const changed = new Set<string>();
  client.on('files.changed', ({ paths }) => paths.forEach((file) => changed.add(file)));
  writeFileSync(path.join(root, 'kernel', 'vm.o'), '');
  appendFileSync(path.join(root, 'kernel', 'vm.c'), '\n');
  writeFileSync(path.join(root, 'user', 'new.c'), '');
  await expect.poll(() => [...changed].sort(), PATIENTLY).toEqual(['kernel/vm.c', 'user/new.c']);
});

test('a second window takes over, and the first is told', async () => {
  const { lab, client: first } = await startLab();
  let told = false;
  first.on('superseded', () => (told = true));
  const second = connectTo(lab);
  await first.closed;
  expect(told).toBe(true);
  await expect(first.request('lab.state', {})).rejects.toMatchObject({ code: 'unavailable' });
  expect((await second.request('lab.state', {})).workspace).toBeNull();
});
