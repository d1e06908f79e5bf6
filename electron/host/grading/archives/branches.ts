/** Finds work that is in a repository, but not on the branch that is checked out. */
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { CommitObject } from 'isomorphic-git';
import { readCommit, readTree } from '../../history/objects.ts';
import type { GitFolders } from '../../history/repository.ts';
import { unlessMissing } from '../../platform/system-errors.ts';
import { readFiles, walkTree } from '../../workspace/walk.ts';
import { messages } from '../messages.ts';

const BRANCH = /^refs\/(?:heads|remotes)\/(.+)$/;
const MAX_BRANCHES = 100;
const MAX_REF_BYTES = 1 << 20;

/** The commit of each branch, by its name. A fresh clone has most of them only as the remote's. */
async function branchesOf({ common }: GitFolders): Promise<Map<string, string>> {
  const packed = (await unlessMissing(readFile(path.join(common, 'packed-refs'), 'utf8'))) ?? '';
  const entries = await walkTree(common, {
    include: (entry) => /^refs(\/|$)/.test(entry.path),
    followLinksTo: [],
  });
  const message = (): string => messages.tooManyBytes(MAX_REF_BYTES >> 20);
  const loose = await readFiles(entries, { max: MAX_REF_BYTES, message });
  const refs = [
    ...packed.split(/\r?\n/).map((line) => line.split(' ')),
    ...[...loose].map(([ref, data]) => [String(data).trim(), ref]),
  ];
  const branches = new Map<string, string>();
  for (const [id, ref = ''] of refs) {
    const name = BRANCH.exec(ref)?.[1];
    if (name !== undefined && /^[\da-f]{40}$/.test(id)) branches.set(name, id);
  }
  return branches;
}

/**
 * The branches that change the kernel, and are no older than `head`. `reached` is the history of
 * `head`, and `isOwn` tells the students' commits from xv6's.
 */
export async function laterBranchesOf(
  git: GitFolders,
  head: string,
  reached: ReadonlySet<string>,
  isOwn: (commit: CommitObject) => boolean,
): Promise<string[]> {
  const kernelOf = async ({ tree }: CommitObject): Promise<string> =>
    (await readTree(git, tree)).find((entry) => entry.path === 'kernel')?.oid ?? tree;
  const current = await readCommit(git, head);
  const names: string[] = [];
  for (const [name, id] of [...(await branchesOf(git))].slice(0, MAX_BRANCHES)) {
    // A shallow or partial clone may name a commit that it does not have.
    const tip = reached.has(id) ? undefined : await readCommit(git, id).catch(() => undefined);
    const isLater = tip && isOwn(tip) && tip.committer.timestamp >= current.committer.timestamp;
    if (isLater && (await kernelOf(tip)) !== (await kernelOf(current))) names.push(name);
  }
  return names;
}
