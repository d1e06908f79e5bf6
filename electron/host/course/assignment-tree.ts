/** An assignment's trees. Its `starter/` lies over the lab's starter, and its `solution/` over that. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { type FileSet, readSources } from '../workspace/sources.ts';
import { readStarter } from '../workspace/templates.ts';
import { ASSIGNMENTS } from './assignment.ts';
import { messages } from './messages.ts';

/** A file named `user/zombie.c.removed` takes `user/zombie.c` out of the tree. */
const REMOVED = '.removed';

async function withDifferences(tree: FileSet, folder: string): Promise<FileSet> {
  const files = new Map(tree);
  for (const [name, data] of await readSources(folder)) {
    if (name.endsWith(REMOVED)) files.delete(name.slice(0, -REMOVED.length));
    else files.set(name, data);
  }
  return files;
}

/** `folder` is the assignment's. `base` is a course's own xv6, which replaces the starter. */
export async function assignmentTree(
  folder: string,
  which: 'starter' | 'solution',
  base?: FileSet,
): Promise<FileSet> {
  const differences = path.join(folder, which);
  const exists = existsSync(differences);
  if (which === 'starter')
    return base ?? (exists ? withDifferences(await readStarter(), differences) : readStarter());
  if (exists) return withDifferences(await assignmentTree(folder, 'starter', base), differences);
  const isLabs = path.dirname(folder) === ASSIGNMENTS;
  throw new LabError('not-found', isLabs ? messages.noSolution : messages.missingFile(differences));
}
