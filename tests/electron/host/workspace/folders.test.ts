import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { typedPath } from '../../../../electron/host/workspace/folders.ts';
import { openForReading } from '../../../../electron/host/workspace/open-tree.ts';
import { MAX_UNPACKED_BYTES, readSources } from '../../../../electron/host/workspace/sources.ts';
import { scratchFolder, scratchTree } from '../../../support/scratch.ts';

// Modes do not stop the superuser, so a folder's name makes it unreadable here.
vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  const denied = Object.assign(new Error('denied'), { code: 'EACCES' });
  return {
    ...real,
    readFile: vi.fn(real.readFile),
    readdir: (...args: Parameters<typeof real.readdir>) =>
      String(args[0]).endsWith('locked') ? Promise.reject(denied) : real.readdir(...args),
  };
});

test('an unreadable folder does not hide the tree beside it', async () => {
  const outer = path.dirname(scratchTree());
  mkdirSync(path.join(outer, 'locked'));
  expect(path.basename((await openForReading(outer)).root)).toBe('xv6');
});

test('an unreadable folder is named when no tree is found', async () => {
  const outer = path.dirname(scratchTree('starter', 'locked'));
  await expect(openForReading(outer)).rejects.toThrow('locked cannot be read');
});

test('a folder that is too large is refused before any file is read', async () => {
  const folder = scratchFolder();
  for (const name of ['a.c', 'film.mp4']) writeFileSync(path.join(folder, name), 'x');
  truncateSync(path.join(folder, 'film.mp4'), MAX_UNPACKED_BYTES);
  vi.mocked(readFile).mockClear();
  await expect(readSources(folder)).rejects.toThrow('more than 256 MB');
  expect(readFile).not.toHaveBeenCalled();
});

test('a pasted path loses its quotes and direction marks', () => {
  const folder = path.resolve('پروژه\u200cها');
  for (const pasted of [`"${folder}"`, `'${folder}' `, `\u202a${folder}\u202c`]) {
    expect(typedPath(pasted)).toBe(folder);
  }
});
