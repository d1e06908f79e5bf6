/** Finds the repository that a tree belongs to. */
import { realpath } from 'node:fs/promises';
import { homedir } from 'node:os';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { isInside } from '../workspace/sources.ts';
import { readIndex } from './index-file.ts';
import { messages } from './messages.ts';
import { openRepository, type Repository } from './repository.ts';

/** A repository up to this many folders above the tree counts even if it cannot be read. */
const MAX_NEARBY_LEVELS = 2;

/** The folders whose `.git` may be the tree's, nearest first. A home folder's is never used. */
export async function candidateTops(root: string): Promise<string[]> {
  const home = await realpath(homedir()).catch(() => homedir());
  const tops = [root];
  for (let top = path.dirname(root); top !== path.dirname(top); top = path.dirname(top)) {
    if (isInside(top, home)) break;
    tops.push(top);
  }
  return tops;
}

/** A repository above the tree counts if the tree is directly in it, or it tracks the tree's files. */
export async function findRepository(root: string): Promise<Repository | undefined> {
  for (const [height, top] of (await candidateTops(root)).entries()) {
    try {
      const repository = await openRepository(top, root);
      if (!repository) continue;
      if (height <= 1) return repository;
      const { entries } = await readIndex(repository);
      return entries.size > 0 ? repository : undefined;
    } catch (error) {
      if (height <= MAX_NEARBY_LEVELS) throw error;
      return undefined;
    }
  }
  return undefined;
}

export async function requireRepository(root: string): Promise<Repository> {
  const repository = await findRepository(root);
  if (!repository) throw new LabError('not-found', messages.noRepository);
  return repository;
}
