/**
 * Commits as `git commit --only` does. The order is objects, index, branch, and each write is
 * atomic. If interrupted, it leaves a valid repository in which the files may be staged.
 */
import pLimit from 'p-limit';
import { LabError } from '../../protocol/errors.ts';
import { type Author, MAX_MESSAGE_LENGTH } from '../../protocol/history.ts';
import type { Params } from '../../protocol/api.ts';
import { type Baseline, nextParent, pendingBaseline } from './baseline.ts';
import { authorIn, checkedAuthor, saveAuthor, readConfig } from './config.ts';
import { createRepository } from './create.ts';
import { isLabFile } from './disk-files.ts';
import { advanceHead, type NewCommit, readHead } from './head.ts';
import { indexFile, stage } from './index-file.ts';
import { refuseIfLocked, withLock } from './locks.ts';
import { entryChanges, writeBlob, writeChangedTree, writeCommit } from './objects.ts';
import { findRepository, requireRepository } from './find-repository.ts';
import type { Repository } from './repository.ts';
import { whyBlocked } from './status.ts';
import { readWorkingTree } from './working-tree.ts';
import { messages } from './messages.ts';

interface Step {
  readonly message: string;
  readonly changes: ReadonlyMap<string, ReturnType<Baseline['get']>>;
}

/** Each object waits for the disk, so a few are written at once. */
const PARALLEL_WRITES = 8;

function checkedMessage(typed: string): string {
  if (typed.length > MAX_MESSAGE_LENGTH) {
    throw new LabError('too-large', messages.messageTooLong(MAX_MESSAGE_LENGTH));
  }
  const message = typed.replace(/\r\n?/g, '\n').replaceAll('\0', '').trim();
  if (message === '') throw new LabError('invalid', messages.noMessage);
  return message;
}

async function writeStep(
  repository: Repository,
  { message, changes }: Step,
  parent: string | undefined,
  author: Author,
): Promise<NewCommit> {
  const limit = pLimit(PARALLEL_WRITES);
  const writes = [...changes.values()].map((file) =>
    limit(() => file && writeBlob(repository, file.data)),
  );
  // After a failure, none may still be writing when the caller gets the error.
  await Promise.allSettled(writes);
  await Promise.all(writes);
  const now = new Date();
  const timestamp = Math.floor(now.getTime() / 1000);
  const signature = { ...author, timestamp, timezoneOffset: now.getTimezoneOffset() || 0 };
  const commit = {
    message: `${message}\n`,
    tree: await writeChangedTree(repository, parent, changes),
    parent: parent === undefined ? [] : [parent],
    author: signature,
    committer: signature,
  };
  return { id: await writeCommit(repository, commit), commit };
}

/** Returns the new commit's id. */
export async function commitTree(root: string, asked: Params<'history.commit'>): Promise<string> {
  const message = checkedMessage(asked.message);
  const existing = await findRepository(root);
  const author = asked.author
    ? checkedAuthor(asked.author)
    : authorIn(existing?.config ?? (await readConfig()));
  if (!author) throw new LabError('invalid', messages.noAuthor);
  if (!existing) await createRepository(root);
  const repository = existing ?? (await requireRepository(root));

  const working = await readWorkingTree(root, repository);
  const head = working.head ?? (await readHead(repository));
  const refusal = whyBlocked(repository, working);
  if (refusal !== undefined) throw new LabError('conflict', refusal);
  for (const file of [indexFile(repository), head.file]) await refuseIfLocked(file);

  const baseline = await pendingBaseline(root, working);
  // On macOS a name is listed as the disk spells it until there is a repository, and then composed.
  const chosen = asked.paths && new Set(asked.paths.flatMap((path) => [path, path.normalize()]));
  const own = entryChanges(nextParent(working, baseline), working.onDisk)
    .filter(({ path }) => !chosen || chosen.has(path) || isLabFile(path))
    .map(({ path }) => [path, working.onDisk.get(path)] as const);
  const steps: Step[] = own.length > 0 ? [{ message, changes: new Map(own) }] : [];
  if (baseline?.size) {
    steps.unshift({ message: own.length > 0 ? messages.baseMessage : message, changes: baseline });
  }
  if (steps.length === 0) throw new LabError('invalid', messages.nothingToCommit);
  const staged = new Map(steps.flatMap(({ changes }) => [...changes]));
  for (const [path, file] of staged) {
    const filter = file && working.onDisk.get(path)?.filter;
    if (filter) throw new LabError('unavailable', messages.filtered(path, filter));
  }

  if (asked.author) await saveAuthor(repository.common, author);
  const made: NewCommit[] = [];
  for (const step of steps) {
    made.push(await writeStep(repository, step, made.at(-1)?.id ?? head.commit, author));
  }
  await withLock(indexFile(repository), repository.own, () =>
    advanceHead(repository, head, made, () => stage(repository, staged)),
  );
  return made[made.length - 1].id;
}
