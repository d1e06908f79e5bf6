import { existsSync } from 'node:fs';
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { replaceEntry } from '../platform/replace-file.ts';
import { errnoOf, unlessMissing, withSubject } from '../platform/system-errors.ts';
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
  await replaceEntry(folder, (temporary) => writeFiles(temporary, files));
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
  await withSubject(messages.cannotBeMade(folder), writeNewFolder(folder, files));
}

/** `wanted`, or the first of `wanted-2`, `wanted-3` … that does not exist. */
export function unusedPath(wanted: string): string {
  let candidate = wanted;
  for (let number = 2; existsSync(candidate); number++) candidate = `${wanted}-${number}`;
  return candidate;
}
