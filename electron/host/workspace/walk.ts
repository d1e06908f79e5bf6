/** The one walker of a tree on disk, for the editor, the build, git and the grader. */
import type { Dirent, Stats } from 'node:fs';
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { hasErrno, unlessMissing } from '../platform/system-errors.ts';

export interface WalkEntry {
  /** Relative to the root, with forward slashes. */
  readonly path: string;
  /** Where it is on disk. Bytes can hold a name that is not UTF-8. */
  readonly location: string | Buffer;
  /** A link that is followed has its target's kind. */
  readonly kind: 'file' | 'folder' | 'link' | 'other';
  /** Set on a folder that was not entered because `isSeparate` says so, or because links loop. */
  readonly separate?: true;
  /** Set on a folder that may not be read, or has just been deleted. */
  readonly error?: Error;
}

interface Limit {
  readonly max: number;
  readonly message: () => string;
}

export interface WalkOptions {
  readonly include: (entry: WalkEntry, parent: WalkEntry) => boolean | Promise<boolean>;
  /** The kinds of target that links are followed to. A link out of the tree is never followed. */
  readonly followLinksTo: readonly ('file' | 'folder')[];
  /** Whether an inner folder is no part of the tree, judging by the names in it. */
  readonly isSeparate?: (names: string[], folder: WalkEntry) => boolean;
  /** Replaces `listChildren`, to spell or order names differently. */
  readonly list?: (folder: WalkEntry) => Promise<WalkEntry[]>;
  readonly entryLimit?: Limit;
}

export function kindOf(entry: Dirent | Stats): WalkEntry['kind'] {
  if (entry.isSymbolicLink()) return 'link';
  return entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'other';
}

export async function listChildren(folder: WalkEntry): Promise<WalkEntry[]> {
  const children = await readdir(folder.location, { withFileTypes: true });
  return children
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((child) => ({
      path: path.posix.join(folder.path, child.name),
      location: path.join(String(folder.location), child.name),
      kind: kindOf(child),
    }));
}

/** Each folder is followed by its contents. */
export async function walkTree(root: string | Buffer, options: WalkOptions): Promise<WalkEntry[]> {
  const { include, followLinksTo, isSeparate, list = listChildren, entryLimit } = options;
  const entries: WalkEntry[] = [];

  async function follow(link: WalkEntry): Promise<WalkEntry> {
    const location = await realpath(link.location, 'buffer');
    const inside = path.join(await realpath(root, 'latin1'), path.sep);
    if (!location.toString('latin1').startsWith(inside)) return link;
    const target = kindOf(await stat(location));
    return followLinksTo.some((kind) => kind === target)
      ? { ...link, location, kind: target }
      : link;
  }

  async function addChildren(
    parent: WalkEntry,
    children: WalkEntry[],
    above: string[],
  ): Promise<void> {
    for (const child of children) {
      const entry = child.kind === 'link' ? await follow(child).catch(() => child) : child;
      if (!(await include(entry, parent))) continue;
      if (entries.length === entryLimit?.max) throw new LabError('too-large', entryLimit.message());
      if (entry.kind === 'folder') await addFolder(entry, above);
      else entries.push(entry);
    }
  }

  async function addFolder(folder: WalkEntry, above: string[]): Promise<void> {
    const children = await list(folder).catch((error: Error) => {
      if (!hasErrno(error, 'EACCES', 'EPERM', 'ENOENT')) throw error;
      entries.push({ ...folder, error });
    });
    if (!children) return;
    const names = children.map((child) => path.posix.basename(child.path));
    if (above.includes(String(folder.location)) || isSeparate?.(names, folder)) {
      entries.push({ ...folder, separate: true });
    } else {
      entries.push(folder);
      await addChildren(folder, children, [...above, String(folder.location)]);
    }
  }

  const top: WalkEntry = { path: '', location: root, kind: 'folder' };
  await addChildren(top, await list(top), []);
  return entries;
}

export type FileReader = (location: string | Buffer, stats: Stats) => Promise<Buffer | undefined>;

/** The files among `entries`. Sizes are checked first. A file deleted meanwhile is left out. */
export async function readFiles(
  entries: readonly WalkEntry[],
  byteLimit: Limit,
  read: FileReader = (location) => unlessMissing(readFile(location)),
): Promise<Map<string, Buffer>> {
  const found = new Map<string, [WalkEntry['location'], Stats]>();
  for (const { path: name, location, kind } of entries) {
    const stats = kind === 'file' && (await unlessMissing(stat(location)));
    if (stats) found.set(name, [location, stats]);
  }
  const total = [...found.values()].reduce((sum, [, { size }]) => sum + size, 0);
  if (total > byteLimit.max) throw new LabError('too-large', byteLimit.message());
  const files = new Map<string, Buffer>();
  for (const [name, [location, stats]] of found) {
    const data = await read(location, stats);
    if (data) files.set(name, data);
  }
  return files;
}
