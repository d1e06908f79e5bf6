/** A repository's blobs, trees and commits. */
import { createHash } from 'node:crypto';
import type { CommitObject, PromiseFsClient, TreeEntry } from 'isomorphic-git';
import { LabError, messageOf } from '../../protocol/errors.ts';
import type { FileChange } from '../../protocol/workspace.ts';
import { diffByPath } from '../workspace/changes.ts';
import { atomicDisk, loadGit } from './git-library.ts';
import type { GitFolders, Repository } from './repository.ts';
import { messages } from './messages.ts';

export const MODES = { file: 0o100644, executable: 0o100755, link: 0o120000, submodule: 0o160000 };

export interface Entry {
  readonly mode: number;
  readonly oid: string;
}

/** Files by their path. In a set of changes, undefined removes a file. */
export type Entries = ReadonlyMap<string, Entry>;
type Changes = ReadonlyMap<string, Entry | undefined>;

interface Store {
  readonly fs: PromiseFsClient;
  readonly gitdir: string;
  readonly cache: object;
}

/** Only the last one is kept, as its cache holds whole pack files. */
let lastStore: Store | undefined;

function storeOf({ common }: GitFolders): Store {
  if (lastStore?.gitdir !== common) {
    lastStore = { fs: atomicDisk(common), gitdir: common, cache: {} };
  }
  return lastStore;
}

async function reading<T>(oid: string, read: Promise<T>): Promise<T> {
  try {
    return await read;
  } catch (error) {
    // The cache remembers failures too, such as a pack that git was replacing.
    lastStore = undefined;
    const missing = (error as { code?: string }).code === 'NotFoundError';
    if (missing) throw new LabError('not-found', messages.missingObject(oid));
    throw new LabError('unavailable', messages.unreadableObject(oid, messageOf(error)));
  }
}

/** An unchanged big file comes back as the same buffer, and so is hashed once. */
const blobIds = new WeakMap<Buffer, string>();

export function blobId(data: Buffer): string {
  const id =
    blobIds.get(data) ??
    createHash('sha1').update(`blob ${data.length}\0`).update(data).digest('hex');
  blobIds.set(data, id);
  return id;
}

export function entryChanges(before: Entries, after: Entries): FileChange[] {
  return diffByPath(before, after, (a, b) => a.oid === b.oid && a.mode === b.mode);
}

export async function readBlob(repository: Repository, oid: string): Promise<Buffer> {
  const git = await loadGit();
  return Buffer.from((await reading(oid, git.readBlob({ ...storeOf(repository), oid }))).blob);
}

export async function readCommit(repository: GitFolders, oid: string): Promise<CommitObject> {
  const git = await loadGit();
  return (await reading(oid, git.readCommit({ ...storeOf(repository), oid }))).commit;
}

export async function readTree(
  repository: GitFolders,
  oid: string | undefined,
): Promise<TreeEntry[]> {
  if (oid === undefined) return [];
  const git = await loadGit();
  return (await reading(oid, git.readTree({ ...storeOf(repository), oid }))).tree;
}

/** The id of the tree's own folder in a commit, if it is there. */
export async function folderIn(
  repository: Repository,
  commit: CommitObject,
): Promise<string | undefined> {
  let oid: string | undefined = commit.tree;
  for (const name of repository.prefix.split('/').slice(0, -1)) {
    const entries: TreeEntry[] = await readTree(repository, oid);
    oid = entries.find((entry) => entry.path === name && entry.type === 'tree')?.oid;
  }
  return oid;
}

/** Everything that a commit has in the tree's folder. Empty when there is no commit. */
export async function entriesOf(repository: Repository, id: string | undefined): Promise<Entries> {
  const entries = new Map<string, Entry>();
  async function visit(tree: string | undefined, folder: string): Promise<void> {
    for (const { path, type, mode, oid } of await readTree(repository, tree)) {
      if (type === 'tree') await visit(oid, `${folder}${path}/`);
      else entries.set(folder + path, { oid, mode: parseInt(mode, 8) });
    }
  }
  if (id !== undefined)
    await visit(await folderIn(repository, await readCommit(repository, id)), '');
  return entries;
}

export async function writeBlob(repository: Repository, blob: Buffer): Promise<string> {
  return (await loadGit()).writeBlob({ ...storeOf(repository), blob });
}

export async function writeCommit(repository: Repository, commit: CommitObject): Promise<string> {
  return (await loadGit()).writeCommit({ ...storeOf(repository), commit });
}

async function writeTree(repository: Repository, tree: TreeEntry[]): Promise<string> {
  // A name that is not UTF-8 has been read with U+FFFD, and would be written back changed.
  const garbled = tree.find(({ path }) => path.includes('\ufffd'));
  if (garbled) throw new LabError('unavailable', messages.nameNotUtf8(garbled.path));
  return (await loadGit()).writeTree({ ...storeOf(repository), tree });
}

async function changedEntries(
  repository: Repository,
  tree: string | undefined,
  changes: Changes,
): Promise<TreeEntry[]> {
  const entries = new Map((await readTree(repository, tree)).map((entry) => [entry.path, entry]));
  const inner = new Map<string, Map<string, Entry | undefined>>();
  for (const [treePath, entry] of changes) {
    const [path, ...rest] = treePath.split('/');
    if (rest.length > 0) inner.set(path, (inner.get(path) ?? new Map()).set(rest.join('/'), entry));
    else if (!entry) entries.delete(path);
    else entries.set(path, { path, type: 'blob', oid: entry.oid, mode: entry.mode.toString(8) });
  }
  for (const [path, innerChanges] of inner) {
    const old = entries.get(path);
    const oldTree = old?.type === 'tree' ? old.oid : undefined;
    const children = await changedEntries(repository, oldTree, innerChanges);
    if (children.length > 0) {
      const oid = await writeTree(repository, children);
      entries.set(path, { path, type: 'tree', oid, mode: '040000' });
    } else if (oldTree !== undefined) entries.delete(path);
  }
  return [...entries.values()];
}

/** Writes the top tree that `parent` has with `changes` made in the tree's folder. */
export async function writeChangedTree(
  repository: Repository,
  parent: string | undefined,
  changes: Changes,
): Promise<string> {
  const old = parent === undefined ? undefined : (await readCommit(repository, parent)).tree;
  const fromTop = new Map([...changes].map(([path, entry]) => [repository.prefix + path, entry]));
  return writeTree(repository, await changedEntries(repository, old, fromTop));
}
