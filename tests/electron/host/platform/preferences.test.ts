import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { dataPath } from '../../../../electron/host/platform/locations.ts';
import { Preferences } from '../../../../electron/host/platform/preferences.ts';
import { replacementsSettled } from '../../../../electron/host/platform/replace-file.ts';
import { scratchFolder } from '../../../support/scratch.ts';

const file = () => dataPath('preferences.json');

beforeEach(() => {
  process.env.XV6LAB_HOME = scratchFolder();
  mkdirSync(dataPath(), { recursive: true });
  vi.spyOn(console, 'warn').mockReturnValue();
});

test('version 1 opens whole, even after Notepad has saved it', async () => {
  const recent = [{ root: '/gone/xv6', openedAt: 5, views: { tabs: '[1]' } }];
  const stored = {
    version: 1,
    settings: { theme: 'dark', harts: 2 },
    views: { layout: 'x' },
    recent,
  };
  writeFileSync(file(), `\ufeff${JSON.stringify(stored, null, 1).replaceAll('\n', '\r\n')}`);
  const preferences = await Preferences.load();
  expect(preferences.settings).toMatchObject({ theme: 'dark', harts: 2, toolchain: 'auto' });
  expect(preferences.recent).toEqual([
    { root: '/gone/xv6', name: 'xv6', openedAt: 5, exists: false },
  ]);
  expect(preferences.loadView(null, 'layout')).toBe('x');
  expect(preferences.loadView('/gone/xv6', 'tabs')).toBe('[1]');
});

test('reopening a workspace moves it to the front and keeps its view', async () => {
  const preferences = await Preferences.load();
  await preferences.remember('/a');
  await preferences.saveView('/a', 'tabs', 'vm.c');
  await preferences.remember('/b');
  await preferences.remember('/a');
  const reloaded = await Preferences.load();
  expect(reloaded.recent.map(({ root }) => root)).toEqual(['/a', '/b']);
  expect(reloaded.loadView('/a', 'tabs')).toBe('vm.c');
});

test('a damaged file is set aside', async () => {
  writeFileSync(file(), '{"version": 1, "sett');
  await (await Preferences.load()).updateSettings({ theme: 'dark' });
  expect(readFileSync(`${file()}.damaged`, 'utf8')).toBe('{"version": 1, "sett');
  expect((await Preferences.load()).settings.theme).toBe('dark');
});

test("a newer lab's file is not overwritten", async () => {
  writeFileSync(file(), '{"version": 2}');
  await (await Preferences.load()).updateSettings({ theme: 'dark' });
  expect(readFileSync(file(), 'utf8')).toBe('{"version": 2}');
});

test('the last of several saves can be waited for before the process ends', async () => {
  const preferences = await Preferences.load();
  for (const value of ['a', 'b', 'c']) void preferences.saveView(null, 'tabs', value);
  await replacementsSettled();
  expect(JSON.parse(readFileSync(file(), 'utf8')).views).toEqual({ tabs: 'c' });
});

test('two labs that run at once keep what each other saves', async () => {
  const [first, second] = [await Preferences.load(), await Preferences.load()];
  await first.updateSettings({ theme: 'dark' });
  await first.remember('/a');
  await second.updateSettings({ harts: 2 });
  await second.remember('/b');
  await second.remember('/c');
  await first.saveView('/a', 'tabs', 'vm.c');
  await second.forget('/c');
  await first.saveView(null, 'layout', 'wide');

  const next = await Preferences.load();
  expect(next.settings).toMatchObject({ theme: 'dark', harts: 2 });
  expect(next.recent.map(({ root }) => root)).toEqual(['/b', '/a']);
  expect([next.loadView('/a', 'tabs'), next.loadView(null, 'layout')]).toEqual(['vm.c', 'wide']);
});

test('nor is a file overwritten that a newer lab saves meanwhile', async () => {
  const preferences = await Preferences.load();
  writeFileSync(file(), '{"version": 2}');
  await preferences.updateSettings({ theme: 'dark' });
  expect(readFileSync(file(), 'utf8')).toBe('{"version": 2}');
});

test('two labs that save at the same moment lose nothing', async () => {
  const home = dataPath('..');
  // By another path, the second shares no queue of writes with the first, as in another process.
  const alias = path.join(scratchFolder(), 'alias');
  symlinkSync(home, alias, 'junction');
  const first = await Preferences.load();
  process.env.XV6LAB_HOME = alias;
  const second = await Preferences.load();
  for (const round of [1, 2, 3])
    await Promise.all([
      first.saveView(null, `a${round}`, ''),
      second.saveView(null, `b${round}`, ''),
    ]);
  const { views } = JSON.parse(readFileSync(file(), 'utf8'));
  expect(Object.keys(views).sort()).toEqual(['a1', 'a2', 'a3', 'b1', 'b2', 'b3']);
});

test('the lock of a lab that was killed does not stop the next', async () => {
  writeFileSync(`${file()}.lock`, String(spawnSync(process.execPath, ['--version']).pid));
  await (await Preferences.load()).updateSettings({ theme: 'dark' });
  expect((await Preferences.load()).settings.theme).toBe('dark');
  expect(readdirSync(dataPath())).toEqual(['preferences.json']);
});
