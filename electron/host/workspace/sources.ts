/** Which files of a tree are the student's work, as against build products and litter. */
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import type { TreeEntry } from '../../protocol/workspace.ts';
import { errnoOf, unlessMissing } from '../platform/system-errors.ts';
import { messages } from './messages.ts';

export const MAX_FILES = 20_000;
export const MAX_UNPACKED_BYTES = 256 * 1024 * 1024;

/** The lab's own folder in a workspace. */
export const LAB_FOLDER = '.xv6lab';

/** Files by their path in a tree, with forward slashes. */
export type FileSet = Map<string, Buffer>;

/** What operating systems leave behind. Windows' streams arrive with a colon or its stand-ins. */
const LITTER = /^(__MACOSX|\.DS_Store|\._.*|Thumbs\.db|desktop\.ini|.*Zone\.Identifier)$/i;
const TOOL_FOLDER =
  /^(\.git|\.xv6lab|\.idea|\.vs|\.cache|\.history|\.?venv|cmake-build-.*|node_modules|__pycache__)$/;
/** The last pattern is the temporary file of an atomic save. */
const PRODUCT =
  /\.(o|d|asm|sym|img|swp)$|^(kernel\/kernel|mkfs\/mkfs(\.exe)?|user\/(_[^/.]+|initcode(\.out)?))$|\.\d{7,10}$/;

export function isLitter(treePath: string): boolean {
  return treePath.split('/').some((name) => LITTER.test(name));
}

/** A folder is never a product, though `hw3.40012345` is named like one. */
export function isSourceFolder(treePath: string): boolean {
  return !treePath.split('/').some((name) => TOOL_FOLDER.test(name) || LITTER.test(name));
}

export function isSource(treePath: string): boolean {
  return isSourceFolder(treePath) && !PRODUCT.test(treePath);
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

export function toTreePath(root: string, file: string): string {
  return path.relative(root, file).split(path.sep).join('/');
}

async function linksToFileInside(root: string, link: string): Promise<boolean> {
  try {
    return isInside(await realpath(root), await realpath(link)) && (await stat(link)).isFile();
  } catch {
    return false;
  }
}

/**
 * Each folder is followed by its contents. A link counts only if it leads to a file of the tree.
 * An inner folder that may not be read, or has just gone, counts as empty.
 */
export async function listSources(
  root: string,
  onUnreadable?: (folder: string) => void,
): Promise<TreeEntry[]> {
  const entries: TreeEntry[] = [];
  async function visit(folder: string): Promise<void> {
    const children = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
      if (folder === root || !['EACCES', 'EPERM', 'ENOENT'].includes(errnoOf(error) ?? ''))
        throw error;
      onUnreadable?.(toTreePath(root, folder));
      return [];
    });
    for (const child of children.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const file = path.join(folder, child.name);
      const treePath = toTreePath(root, file);
      if (!(child.isDirectory() ? isSourceFolder(treePath) : isSource(treePath))) continue;
      if (entries.length === MAX_FILES)
        throw new LabError('too-large', messages.tooManyFiles(root, MAX_FILES));
      if (child.isDirectory()) {
        entries.push({ path: treePath, kind: 'folder' });
        await visit(file);
      } else if (child.isFile() || (await linksToFileInside(root, file))) {
        entries.push({ path: treePath, kind: 'file' });
      }
    }
  }
  await visit(root);
  return entries;
}

export async function listSourceFiles(
  root: string,
  onUnreadable?: (folder: string) => void,
): Promise<string[]> {
  const entries = await listSources(root, onUnreadable);
  return entries.filter(({ kind }) => kind === 'file').map((entry) => entry.path);
}

/** Sizes are judged before anything is read. A file that goes meanwhile is left out. */
export async function readSources(root: string): Promise<FileSet> {
  const paths = await listSourceFiles(root);
  let total = 0;
  for (const treePath of paths) {
    total += (await unlessMissing(stat(path.join(root, treePath))))?.size ?? 0;
    if (total > MAX_UNPACKED_BYTES)
      throw new LabError('too-large', messages.tooManyBytes(root, MAX_UNPACKED_BYTES >> 20));
  }
  const files: FileSet = new Map();
  for (const treePath of paths) {
    const data = await unlessMissing(readFile(path.join(root, treePath)));
    if (data) files.set(treePath, data);
  }
  return files;
}
