import { count, nothing, treePath, z } from './schema.ts';
import { FileChange } from './workspace.ts';

export const MAX_MESSAGE_LENGTH = 20_000;
export const MAX_AUTHOR_LENGTH = 200;
export const COMMITS_PER_PAGE = 30;

const commitId = z.string().regex(/^[0-9a-f]{40}$/);
const backupId = z.uuid();

export const Author = z.object({ name: z.string(), email: z.string() });
export type Author = z.infer<typeof Author>;

export const Commit = z.object({
  id: commitId,
  message: z.string(),
  author: Author,
  /** Milliseconds since 1970. */
  time: z.number(),
});
export type Commit = z.infer<typeof Commit>;

const fromBase = z.object({ kind: z.literal('base') });
const fromCommit = z.object({ kind: z.literal('commit'), id: commitId });
const fromBackup = z.object({ kind: z.literal('kept'), id: backupId });

/** A state of the tree that files can be restored to. */
export const Version = z.discriminatedUnion('kind', [fromBase, fromCommit, fromBackup]);
export type Version = z.infer<typeof Version>;

/** A commit is compared with its first parent. The rest are compared with the files on disk. */
export const Comparison = z.discriminatedUnion('kind', [
  ...Version.options,
  z.object({ kind: z.literal('uncommitted') }),
]);
export type Comparison = z.infer<typeof Comparison>;

/** One side of a file's comparison. */
export const Side = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('absent') }),
  z.object({ kind: z.literal('text'), text: z.string() }),
  z.object({ kind: z.enum(['binary', 'huge']), size: count }),
]);
export type Side = z.infer<typeof Side>;

/** A backup: the files that one restore replaced, as they were before it. */
export const Backup = z.object({ id: backupId, time: z.number(), paths: z.array(treePath) });
export type Backup = z.infer<typeof Backup>;

export const RepositoryStatus = z.object({
  /** The folder that holds `.git`. Null until the first commit makes one. */
  folder: z.string().nullable(),
  /** Null when HEAD is detached. */
  branch: z.string().nullable(),
  head: commitId.nullable(),
  /** Until the tree has been committed, the base is used in place of the last commit. */
  holdsTree: z.boolean(),
  author: Author.nullable(),
  uncommitted: z.array(FileChange),
  /** Whether `.xv6lab/` has changes. They are not listed, and go with every commit. */
  labFilesChanged: z.boolean(),
  /** Why no commit can be made now. */
  refusal: z.string().nullable(),
});
export type RepositoryStatus = z.infer<typeof RepositoryStatus>;

export const HistoryStatus = z.object({
  /** `unrecorded` means that no base is recorded, so the starter is used. */
  base: z.enum(['starter', 'opened', 'chosen', 'course', 'unrecorded']),
  sinceBase: z.array(FileChange),
  repository: RepositoryStatus,
  /** Newest first. */
  kept: z.array(Backup),
});
export type HistoryStatus = z.infer<typeof HistoryStatus>;

export const HISTORY_REQUESTS = {
  'history.status': { params: nothing, result: HistoryStatus },
  /** One page of the commits that lead to `from` and touch the tree, newest first. */
  'history.log': {
    params: z.object({ from: commitId, skip: count }),
    result: z.object({ commits: z.array(Commit), more: z.boolean() }),
  },
  'history.files': { params: z.object({ commit: commitId }), result: z.array(FileChange) },
  'history.compare': {
    params: z.object({ comparison: Comparison, path: treePath }),
    result: z.object({ before: Side, after: Side }),
  },
  /** Commits `paths`, or every change. An `author` is kept in the repository's config. */
  'history.commit': {
    params: z.object({
      message: z.string(),
      paths: z.array(treePath).optional(),
      author: Author.optional(),
    }),
    result: z.object({ id: commitId }),
  },
  /** Restores `path`, or every file. Answers with what it replaced, or null if nothing differed. */
  'history.restore': {
    params: z.object({ version: Version, path: treePath.optional() }),
    result: Backup.nullable(),
  },
} as const;
