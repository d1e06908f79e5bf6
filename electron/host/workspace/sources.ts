/** A tree's sources: the files that are the student's work. */
import { createHash } from 'node:crypto';
import path from 'node:path';
import type { TreeEntry } from '../../protocol/workspace.ts';
import { isGenerated, isInToolFolder, isSystemJunk } from './junk.ts';
import { messages } from './messages.ts';
import { type FileReader, readFiles, type WalkEntry, type WalkOptions, walkTree } from './walk.ts';

export const MAX_FILES = 20_000;
export const MAX_UNPACKED_BYTES = 256 * 1024 * 1024;

/** The lab's own folder in a workspace. */
export const LAB_FOLDER = '.xv6lab';

/** Files by their path in a tree, with forward slashes. */
export type FileSet = Map<string, Buffer>;

/** A folder is never a generated file, though `hw3.40012345` is named like one. */
export function isSourceFolder(treePath: string): boolean {
  return !isInToolFolder(treePath) && !isSystemJunk(treePath);
}

export function isSource(treePath: string): boolean {
  return isSourceFolder(treePath) && !isGenerated(treePath);
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

export function toTreePath(root: string, file: string): string {
  return path.relative(root, file).split(path.sep).join('/');
}

/** A hash of the files' paths and bytes. */
export function digestOf(files: FileSet): string {
  const digest = createHash('sha256');
  for (const [name, data] of [...files].sort(([a], [b]) => (a < b ? -1 : 1)))
    digest.update(`${name}\0${data.length}\0`).update(data);
  return digest.digest('hex');
}

export const SOURCE_WALK: WalkOptions = {
  include: ({ path, kind }) => (kind === 'folder' ? isSourceFolder(path) : isSource(path)),
  followLinksTo: ['file'],
};

export function walkSources(root: string): Promise<WalkEntry[]> {
  const entryLimit = { max: MAX_FILES, message: () => messages.tooManyFiles(root, MAX_FILES) };
  return walkTree(root, { ...SOURCE_WALK, entryLimit });
}

/** Each folder is followed by its contents. An inner folder that cannot be read counts as empty. */
export async function listSources(root: string): Promise<TreeEntry[]> {
  return (await walkSources(root)).flatMap(({ path, kind }) =>
    kind === 'file' || kind === 'folder' ? { path, kind } : [],
  );
}

export async function listSourceFiles(root: string): Promise<string[]> {
  return (await walkSources(root)).flatMap(({ path, kind }) => (kind === 'file' ? path : []));
}

export async function readSources(root: string, read?: FileReader): Promise<FileSet> {
  const message = (): string => messages.tooManyBytes(root, MAX_UNPACKED_BYTES >> 20);
  return readFiles(await walkSources(root), { max: MAX_UNPACKED_BYTES, message }, read);
}
