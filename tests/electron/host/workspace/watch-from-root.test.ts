import { EventEmitter } from 'node:events';
import * as fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../../support/scratch.ts';

// The system's watcher is replaced by one that says as little as Windows may.
const watch = vi.fn(() => Object.assign(new EventEmitter(), { close: vi.fn() }));
vi.doMock('node:fs', () => ({ ...fs, watch }));
const { watchTree } = await import('../../../../electron/host/workspace/watch-tree.ts');

test('on Windows only the root is held open, and each changed source is still named', async () => {
  const root = scratchFolder();
  const at = (name: string) => path.join(root, name);
  fs.mkdirSync(at('user/regress'), { recursive: true });
  fs.writeFileSync(at('user/regress/a.c'), 'a');
  const changes = [];
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  const starting = watchTree(root, (change) => changes.push(change));
  platform.mockRestore();
  onTestFinished(await starting);
  expect(watch.mock.calls).toEqual([[root, { recursive: true }, expect.any(Function)]]);
  const afterEvent = async (name: string | null) => {
    watch.mock.calls[0][2]('rename', name);
    const { paths, listChanged } = await vi.waitUntil(() => changes.shift(), 30_000);
    return [paths.sort(), listChanged];
  };

  fs.writeFileSync(at('user/regress/a.c'), 'edited');
  fs.writeFileSync(at('user/regress/a.o'), 'built');
  expect(await afterEvent(null)).toEqual([['user/regress/a.c'], false]);
  fs.renameSync(at('user/regress'), at('user/old'));
  expect(await afterEvent('user\\old')).toEqual([
    ['user/old', 'user/old/a.c', 'user/regress', 'user/regress/a.c'],
    true,
  ]);
});
