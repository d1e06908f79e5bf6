import { count, hostPath, treePath, z } from './schema.ts';

export const Workspace = z.object({
  root: hostPath,
  name: z.string(),
  /** What the user should know about how the tree was opened. */
  notes: z.array(z.string()),
});
export type Workspace = z.infer<typeof Workspace>;

export const RecentWorkspace = z.object({
  root: hostPath,
  name: z.string(),
  /** Milliseconds since 1970. */
  openedAt: z.number(),
  exists: z.boolean(),
});
export type RecentWorkspace = z.infer<typeof RecentWorkspace>;

export const EntryKind = z.enum(['file', 'folder']);
export type EntryKind = z.infer<typeof EntryKind>;

export const TreeEntry = z.object({ path: treePath, kind: EntryKind });
export type TreeEntry = z.infer<typeof TreeEntry>;

export const FileChange = z.object({
  path: treePath,
  kind: z.enum(['added', 'changed', 'deleted']),
});
export type FileChange = z.infer<typeof FileChange>;

export const TextFile = z.object({
  /** Lines end in `\n` here. Saving restores the file's own encoding and line ends. */
  text: z.string(),
  /** Identifies the bytes on disk: equal revisions mean equal contents. */
  revision: z.string(),
  encoding: z.string(),
  lineEnds: z.enum(['LF', 'CRLF']),
});
export type TextFile = z.infer<typeof TextFile>;

export const SearchQuery = z.object({
  text: z.string().min(1).max(1000),
  matchCase: z.boolean(),
  wholeWord: z.boolean(),
});
export type SearchQuery = z.infer<typeof SearchQuery>;

export const SearchMatch = z.object({
  path: treePath,
  /** Lines and columns count from 1. */
  line: count,
  column: count,
  length: count,
  /** The line, or the part of a long line around the match, which starts at `previewOffset`. */
  preview: z.string(),
  previewOffset: count,
});
export type SearchMatch = z.infer<typeof SearchMatch>;

/** One folder of the host's disk, for the picker that replaces a native dialog. */
export const FolderListing = z.object({
  path: hostPath,
  parent: hostPath.nullable(),
  entries: z.array(
    z.object({ name: z.string(), path: hostPath, kind: z.enum(['folder', 'zip', 'file']) }),
  ),
});
export type FolderListing = z.infer<typeof FolderListing>;
