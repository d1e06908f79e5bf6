/** What an assistant needs to see whether the work was committed step by step, and by whom. */
import { count, z } from '../../../protocol/schema.ts';

export const MAX_LISTED_COMMITS = 100;
const MAX_LISTED_FILES = 50;
const MAX_TEXT_LENGTH = 200;

const ListedCommit = z.object({
  id: z.string(),
  /** When it was written, in milliseconds since 1970. */
  time: z.number(),
  author: z.string(),
  subject: z.string(),
  files: z.array(z.string()),
});

export const CommitSummary = z.object({
  total: count,
  /** Whether the history goes on past the commits that were counted. */
  more: z.boolean(),
  /** Whoever has the most commits comes first. */
  authors: z.array(z.object({ name: z.string(), commits: count })),
  /** The days that have a commit, in its author's time zone. */
  days: count,
  /** Whether the history continues xv6's own, whose commits are in no other field. */
  upstream: z.boolean(),
  /** Newest first. */
  commits: z.array(ListedCommit),
  /** Branches that are not checked out, and have newer changes to the kernel. */
  laterBranches: z.array(z.string()).optional(),
});
export type CommitSummary = z.infer<typeof CommitSummary>;

export interface FoundCommit extends z.infer<typeof ListedCommit> {
  /** The author's time zone, in minutes east of UTC. */
  readonly zone: number;
}

/** `found` is newest first. */
export function summarise(
  found: FoundCommit[],
  { more, upstream }: Pick<CommitSummary, 'more' | 'upstream'>,
): CommitSummary {
  const commits = found.map(({ id, time, author, subject, files }) => ({
    id,
    time,
    author: author.slice(0, MAX_TEXT_LENGTH),
    subject: subject.slice(0, MAX_TEXT_LENGTH),
    files: files.slice(0, MAX_LISTED_FILES),
  }));
  const counts = new Map<string, number>();
  for (const { author } of commits) counts.set(author, (counts.get(author) ?? 0) + 1);
  const days = found.map(({ time, zone }) => Math.floor((time / 60_000 + zone) / (24 * 60)));
  return {
    total: found.length,
    more,
    authors: [...counts]
      .map(([name, commits]) => ({ name, commits }))
      .sort((a, b) => b.commits - a.commits),
    days: new Set(days).size,
    upstream,
    commits: commits.slice(0, MAX_LISTED_COMMITS),
  };
}
