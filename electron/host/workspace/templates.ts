import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { resourcePath } from '../platform/locations.ts';
import { recordBase } from './base.ts';
import { type FileSet, readSources } from './sources.ts';
import { messages } from './messages.ts';
import { writeTree } from './write-tree.ts';

export async function readStarter(): Promise<FileSet> {
  const files = await readSources(resourcePath('xv6', 'starter'));
  // npm packs no file of this name, so its package has a copy under another.
  if (!files.has('.gitignore'))
    files.set('.gitignore', await readFile(resourcePath('dist', 'starter.gitignore')));
  return files;
}

/** Fills a new or empty folder with the starter, and `solution`'s files over it. Returns the root. */
export async function createTree(folder: string, solution?: string): Promise<string> {
  const root = path.resolve(folder);
  const starter = await readStarter();
  const files = new Map(starter);
  if (solution !== undefined) {
    if (!existsSync(solution)) throw new LabError('not-found', messages.noSolution);
    for (const [name, data] of await readSources(solution)) files.set(name, data);
  }
  await writeTree(root, files);
  await recordBase(root, { origin: 'starter', files: starter });
  return root;
}
