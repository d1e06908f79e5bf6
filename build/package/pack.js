import { build } from 'electron-builder';
import { mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { configuration } from './configuration.js';
import { stage } from './stage.js';

/**
 * Makes this system's packages. Resolves to their files.
 * @param {import('./configuration.js').Options} options
 * @param {import('electron-builder').CliOptions} builderOptions
 */
export async function pack(options, builderOptions = {}) {
  // Files keep their modes when installed, and every user must be able to read them.
  const umask = process.umask(0o022);
  const folder = await realpath(await mkdtemp(path.join(tmpdir(), 'xv6lab-package-')));
  try {
    await stage(folder, options);
    const config = configuration(folder, options);
    return await build({ projectDir: folder, config, publish: 'never', ...builderOptions });
  } finally {
    process.umask(umask);
    await rm(folder, { recursive: true, force: true });
  }
}
