/** The commits of a tree, and the files of each. */
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import type { CommitObject } from 'isomorphic-git';
import { type Commit, COMMITS_PER_PAGE } from '../../protocol/history.ts';
import type { Result } from '../../protocol/api.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { isStudentFile } from './disk-files.ts';
import { type Entries, entriesOf, folderIn, MODES, readCommit } from './objects.ts';
import type { GitFolders, Repository } from './repository.ts';

type Found = readonly [id: string, commit: CommitObject];

/** The commits whose parents a shallow clone does not have. */
export async function shallowCommits({ common }: GitFolders): Promise<Set<string>> {
  const text = await unlessMissing(readFile(path.join(common, 'shallow'), 'utf8'));
  return new Set(text?.split(/\s+/));
}

function describe([id, { message, author }]: Found): Commit {
  const time = new Date(author.timestamp * 1000).getTime() || 0;
  return { id, message: message.trim(), author: { name: author.name, email: author.email }, time };
}

/** In a repository of several projects, most commits are about the others. */
async function touchesTree(
  repository: Repository,
  commit: CommitObject,
  parents: Found[],
): Promise<boolean> {
  if (repository.prefix === '') return true;
  const folder = await folderIn(repository, commit);
  const before = await Promise.all(parents.map(([, parent]) => folderIn(repository, parent)));
  return parents.length === 0 ? folder !== undefined : !before.includes(folder);
}

export async function readLog(
  repository: Repository,
  from: string,
  skip: number,
): Promise<Result<'history.log'>> {
  const shallow = await shallowCommits(repository);
  const read = async (id: string): Promise<Found> => [id, await readCommit(repository, id)];
  const [waiting, seen] = [[await read(from)], new Set([from])];
  const commits: Commit[] = [];
  const end = skip + COMMITS_PER_PAGE;
  for (let next = waiting.shift(); next && commits.length <= end; next = waiting.shift()) {
    const [id, commit] = next;
    const parents = await Promise.all((shallow.has(id) ? [] : commit.parent).map(read));
    if (await touchesTree(repository, commit, parents)) commits.push(describe(next));
    for (const parent of parents) {
      if (!seen.has(parent[0])) waiting.push(parent);
      seen.add(parent[0]);
    }
    waiting.sort(([, a], [, b]) => b.committer.timestamp - a.committer.timestamp);
  }
  return { commits: commits.slice(skip, end), more: commits.length > end };
}

/** The student's files in a commit. */
export async function studentFilesIn(
  repository: Repository,
  id: string | undefined,
): Promise<Entries> {
  const entries = [...(await entriesOf(repository, id))];
  return new Map(
    entries.filter(([name, { mode }]) => isStudentFile(name) && mode !== MODES.submodule),
  );
}

/** The student's files in a commit's first parent, and in the commit. */
export async function filesBeforeAndAfter(
  repository: Repository,
  id: string,
): Promise<[Entries, Entries]> {
  const { parent } = await readCommit(repository, id);
  const first = (await shallowCommits(repository)).has(id) ? undefined : parent.at(0);
  return [await studentFilesIn(repository, first), await studentFilesIn(repository, id)];
}
