import type { HistoryStatus, RepositoryStatus } from '../../protocol/history.ts';
import { toLabError } from '../platform/system-errors.ts';
import { changesBetween } from '../workspace/changes.ts';
import { nextParent, pendingBaseline } from './baseline.ts';
import { currentSources } from './big-files.ts';
import { authorIn } from './config.ts';
import { FIRST_BRANCH } from './create.ts';
import { currentBase } from './current-base.ts';
import { isLabFile } from './disk-files.ts';
import { listKept } from './backups.ts';
import { entryChanges } from './objects.ts';
import { findRepository } from './find-repository.ts';
import { type Repository, unfinishedWork } from './repository.ts';
import { type Survey, surveyTree } from './working-tree.ts';
import { messages } from './messages.ts';

/** Why the repository must be left to git for now. */
export function refusalFor(repository: Repository, { conflicts }: Survey): string | undefined {
  const conflicted = conflicts.length > 0 ? messages.conflicted(conflicts[0]) : undefined;
  return unfinishedWork(repository) ?? conflicted;
}

async function repositoryStatus(root: string): Promise<RepositoryStatus> {
  const repository = await findRepository(root);
  const survey = await surveyTree(root, repository);
  const { head, committed, onDisk } = survey;
  const baseline = await pendingBaseline(root, survey);
  const changes = entryChanges(nextParent(survey, baseline), onDisk);
  return {
    folder: repository?.top ?? null,
    branch: head ? (head.branch ?? null) : FIRST_BRANCH,
    head: head?.commit ?? null,
    holdsTree: !baseline,
    author: authorIn(survey.config),
    uncommitted: changes.filter(({ path }) => !isLabFile(path)),
    labFilesChanged: entryChanges(committed, onDisk).some(({ path }) => isLabFile(path)),
    refusal: (repository && refusalFor(repository, survey)) ?? null,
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
    listKept(root),
  ]);
  const repository = await repositoryStatus(root).catch(unreadable);
  return { base: base.origin, sinceBase: changesBetween(base.files, sources), repository, kept };
}
