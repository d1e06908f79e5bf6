import { readFile } from 'node:fs/promises';
import { resourcePath } from '../platform/locations.ts';
import { type FileSet, readSources } from './sources.ts';

export async function readStarter(): Promise<FileSet> {
  const files = await readSources(resourcePath('xv6', 'starter'));
  // npm packs no file of this name, so its package has a copy under another.
  if (!files.has('.gitignore'))
    files.set('.gitignore', await readFile(resourcePath('dist', 'starter.gitignore')));
  return files;
}
