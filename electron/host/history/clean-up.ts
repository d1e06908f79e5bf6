/** Removes what a lab that was killed left behind: temporary files, and its locks on git. */
import path from 'node:path';
import { dataPath } from '../platform/locations.ts';
import { removeAbandonedFiles } from '../platform/temporary-files.ts';
import { LAB_FOLDER, walkSources } from '../workspace/sources.ts';
import { type WalkEntry, walkTree } from '../workspace/walk.ts';
import { readHead } from './head.ts';
import { clearStaleLock } from './locks.ts';
import { candidateTops } from './find-repository.ts';
import { gitFoldersOf } from './repository.ts';

async function cleanFolders(entries: Promise<WalkEntry[]>): Promise<void> {
  for (const { kind, location } of await entries)
    if (kind === 'folder') await removeAbandonedFiles(String(location));
}

async function cleanRepository(top: string): Promise<void> {
  const folders = await gitFoldersOf(top);
  if (!folders) return;
  const { own, common } = folders;
  for (const folder of new Set([own, common])) await removeAbandonedFiles(folder);
  await clearStaleLock(path.join(own, 'index'));
  await clearStaleLock(path.join(common, 'config'));
  await clearStaleLock((await readHead(folders)).file);
}

/** Cleans a tree, its repository, the folder that it is in, and the lab's settings. Never fails. */
export async function cleanUpWorkspace(root: string): Promise<void> {
  const labFolder = path.join(root, LAB_FOLDER);
  const tops = await candidateTops(root);
  await Promise.allSettled([
    ...[root, labFolder, path.dirname(root), dataPath()].map(removeAbandonedFiles),
    cleanFolders(walkSources(root)),
    cleanFolders(walkTree(labFolder, { include: () => true, followLinksTo: [] })),
    ...tops.map(cleanRepository),
  ]);
}
