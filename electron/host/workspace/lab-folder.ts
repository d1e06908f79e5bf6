import { lstat, mkdir, readdir, unlink } from 'node:fs/promises';
import path from 'node:path';
import { unlessMissing } from '../platform/system-errors.ts';
import { LAB_FOLDER } from './sources.ts';

/**
 * Makes the lab's folder in a tree ready to be written to. A clone can hold links under its name,
 * through which a write would go outside the tree. The lab makes none, so they are removed.
 */
export async function prepareLabFolder(root: string): Promise<string> {
  const folder = path.join(root, LAB_FOLDER);
  if ((await unlessMissing(lstat(folder)))?.isSymbolicLink()) await unlink(folder);
  await mkdir(folder, { recursive: true });
  for (const child of await readdir(folder, { withFileTypes: true }))
    if (child.isSymbolicLink()) await unlink(path.join(folder, child.name));
  return folder;
}
