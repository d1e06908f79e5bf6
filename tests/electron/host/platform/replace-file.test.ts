import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { rename } from 'node:fs/promises';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { replaceFile } from '../../../../electron/host/platform/replace-file.ts';
import { CHECKOUT, scratchFolder } from '../../../support/scratch.ts';

vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  return { ...real, rename: vi.fn(real.rename) };
});

const onUnix = test.skipIf(process.platform === 'win32');

function oldFile() {
  const file = path.join(scratchFolder(), 'vm.c');
  writeFileSync(file, 'old');
  return file;
}

onUnix('a write that the disk cuts short fails, and leaves the old file alone', () => {
  const file = oldFile();
  const script = `import { replaceFile } from './electron/host/platform/replace-file.ts';
    await replaceFile(process.argv[1], Buffer.alloc(8e6));`;
  const node = [process.execPath, '--import=tsx', '--input-type=module', '-e', script, file];
  const { stderr } = spawnSync('sh', ['-c', 'ulimit -f 2000; exec "$@"', 'sh', ...node], {
    cwd: CHECKOUT,
  });
  expect(String(stderr)).toContain('EFBIG');
  expect(readFileSync(file, 'utf8')).toBe('old');
  expect(readdirSync(path.dirname(file))).toEqual(['vm.c']);
});

onUnix('a link is followed, and the mode is kept', async () => {
  const file = oldFile();
  chmodSync(file, 0o775);
  symlinkSync(file, `${file}.link`);
  await replaceFile(`${file}.link`, 'new');
  expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['new', 0o775]);
});

test('on Windows a file that is held open for a moment is still saved', async () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  onTestFinished(() => platform.mockRestore());
  vi.mocked(rename).mockRejectedValueOnce(Object.assign(new Error('held'), { code: 'EPERM' }));
  const file = oldFile();
  await replaceFile(file, 'new');
  expect(readFileSync(file, 'utf8')).toBe('new');
});
