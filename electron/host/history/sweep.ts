/** Clears away what a lab that was killed left behind: temporary files, and its locks on git. */
import { lstat, readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { dataPath } from '../platform/locations.ts';
import { writerOf } from '../platform/replace-file.ts';
import { LAB_FOLDER, listSources } from '../workspace/sources.ts';
import { readHead } from './head.ts';
import { isAbandoned, staysLocked } from './locks.ts';
import { candidateTops, gitFoldersOf } from './repository.ts';

/** Litter that cannot be cleared harms nothing, and must not keep a workspace from opening. */
const leaveIt = (): undefined => undefined;

/** Removes the folder's own leftovers, but not what a running lab is writing. Never fails. */
export async function sweepFolder(folder: string): Promise<void> {
  for (const name of (await readdir(folder).catch(leaveIt)) ?? []) {
    const writer = writerOf(name);
    if (writer === undefined) continue;
    const file = path.join(folder, name);
    const stats = await lstat(file).catch(leaveIt);
    if (stats && isAbandoned(writer, stats.mtimeMs)) {
      await rm(file, { recursive: true, force: true }).catch(leaveIt);
    }
  }
}

async function sweepLabFolder(folder: string): Promise<void> {
  await sweepFolder(folder);
  for (const child of await readdir(folder, { withFileTypes: true })) {
    if (child.isDirectory()) await sweepLabFolder(path.join(folder, child.name));
  }
}

async function sweepSources(root: string): Promise<void> {
  for (const entry of await listSources(root)) {
    if (entry.kind === 'folder') await sweepFolder(path.join(root, entry.path));
  }
}

async function sweepRepository(top: string): Promise<void> {
  const folders = await gitFoldersOf(top);
  if (!folders) return;
  const { own, common } = folders;
  for (const folder of new Set([own, common])) await sweepFolder(folder);
  await staysLocked(path.join(own, 'index'));
  await staysLocked(path.join(common, 'config'));
  await staysLocked((await readHead(folders)).file);
}

/** Sweeps a tree, its repository, the folder that it is in, and the lab's settings. Never fails. */
export async function sweepWorkspace(root: string): Promise<void> {
  await Promise.allSettled([
    ...[root, path.dirname(root), dataPath()].map(sweepFolder),
    sweepSources(root),
    sweepLabFolder(path.join(root, LAB_FOLDER)),
    ...(await candidateTops(root)).map(sweepRepository),
  ]);
}
