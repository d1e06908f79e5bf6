import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { renameWithRetries } from '../platform/replace-file.ts';
import { errnoOf, toLabError, unlessMissing } from '../platform/system-errors.ts';
import { isSystemJunk } from './junk.ts';
import type { FileSet } from './sources.ts';
import { messages } from './messages.ts';

async function writeFiles(folder: string, files: FileSet): Promise<void> {
  for (const [name, data] of files) {
    const file = path.join(folder, name);
    await mkdir(path.dirname(file), { recursive: true });
    // Makefiles run some scripts directly, and a zip made on Windows has no modes.
    const mode = data.toString('latin1', 0, 2) === '#!' ? 0o777 : 0o666;
    await writeFile(file, data, { mode, flag: 'wx' }).catch((error: unknown) => {
      if (errnoOf(error) !== 'EEXIST') throw error;
      throw new LabError('exists', messages.nameClash(name));
    });
  }
}

async function writeNewFolder(folder: string, files: FileSet): Promise<void> {
  await mkdir(path.dirname(folder), { recursive: true });
  const staging = await mkdtemp(path.join(path.dirname(folder), '.xv6lab-'));
  try {
    await writeFiles(path.join(staging, 'tree'), files);
    await renameWithRetries(path.join(staging, 'tree'), folder);
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** Fills a folder that is new or empty. A new one appears atomically. */
export async function writeTree(folder: string, files: FileSet): Promise<void> {
  const present = await unlessMissing(readdir(folder));
  if (present?.some((name) => !isSystemJunk(name) && name !== '.git')) {
    throw new LabError('exists', messages.notEmpty(folder));
  }
  // An existing folder may be somebody's working directory, so it is filled in place.
  if (present) return writeFiles(folder, files);
  if (existsSync(folder)) throw new LabError('exists', messages.notAFolder(folder));
  await writeNewFolder(folder, files).catch((error: unknown) => {
    // The error's own path may be in the staging folder, which means nothing to the user.
    throw toLabError(error, messages.cannotBeMade(folder));
  });
}

/** `wanted`, or the first of `wanted-2`, `wanted-3` … that does not exist. */
export function unusedPath(wanted: string): string {
  let candidate = wanted;
  for (let number = 2; existsSync(candidate); number++) candidate = `${wanted}-${number}`;
  return candidate;
}
