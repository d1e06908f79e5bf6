import type { HistoryStatus, RepositoryStatus } from '../../protocol/history.ts';
import { toLabError } from '../platform/system-errors.ts';
import { changesBetween } from '../workspace/changes.ts';
import { nextParent, pendingBaseline } from './baseline.ts';
import { currentSources } from './big-files.ts';
import { authorIn } from './config.ts';
import { FIRST_BRANCH } from './create.ts';
import { currentBase } from './current-base.ts';
import { isLabFile } from './disk-files.ts';
import { listBackups } from './backups.ts';
import { entryChanges } from './objects.ts';
import { findRepository } from './find-repository.ts';
import { type Repository, unfinishedCommand } from './repository.ts';
import { type WorkingTree, readWorkingTree } from './working-tree.ts';
import { messages } from './messages.ts';

/** Why the lab may not commit or restore now, if there is a reason. */
export function whyBlocked(repository: Repository, { conflicts }: WorkingTree): string | undefined {
  const conflicted = conflicts.length > 0 ? messages.conflicted(conflicts[0]) : undefined;
  return unfinishedCommand(repository) ?? conflicted;
}

async function repositoryStatus(root: string): Promise<RepositoryStatus> {
  const repository = await findRepository(root);
  const working = await readWorkingTree(root, repository);
  const { head, committed, onDisk } = working;
  const baseline = await pendingBaseline(root, working);
  const changes = entryChanges(nextParent(working, baseline), onDisk);
  return {
    folder: repository?.top ?? null,
    branch: head ? (head.branch ?? null) : FIRST_BRANCH,
    head: head?.commit ?? null,
    holdsTree: !baseline,
    author: authorIn(working.config),
    uncommitted: changes.filter(({ path }) => !isLabFile(path)),
    labFilesChanged: entryChanges(committed, onDisk).some(({ path }) => isLabFile(path)),
    refusal: (repository && whyBlocked(repository, working)) ?? null,
  };
}

/** The changes against the base are still shown beside a repository that cannot be read. */
function unreadable(error: unknown): RepositoryStatus {
  const failure = toLabError(error);
  if (failure.code === 'internal') console.error(error);
  const nothingKnown = { folder: null, branch: null, head: null, author: null, uncommitted: [] };
  return { ...nothingKnown, holdsTree: false, labFilesChanged: false, refusal: failure.message };
}

export async function readStatus(root: string): Promise<HistoryStatus> {
  const [base, sources, kept] = await Promise.all([
    currentBase(root),
    currentSources(root),
    listBackups(root),
  ]);
  const repository = await repositoryStatus(root).catch(unreadable);
  return { base: base.origin, sinceBase: changesBetween(base.files, sources), repository, kept };
}
