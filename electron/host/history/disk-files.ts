/** Files of the tree as git sees them: a link is not followed, and a file may be executable. */
import type { Stats } from 'node:fs';
import { chmod, lstat, mkdir, readlink, rm, rmdir, symlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { replaceEntry } from '../platform/replace-file.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { isSource, LAB_FOLDER, MAX_UNPACKED_BYTES } from '../workspace/sources.ts';
import { readCached } from './big-files.ts';
import { MODES } from './objects.ts';
import { messages } from './messages.ts';

export interface DiskFile {
  /** For a link, its target. */
  readonly data: Buffer;
  readonly mode: number;
}

/** Names that leave the tree, or that some system reads as `.git`. */
const UNSAFE_NAME = /^$|^\.$|\.\.$|[\\\0]|^(\.git|git~\d)[. ]*(:|$)/i;
/** The lab's folder, as Windows or macOS would take the name. */
const LAB_ALIAS = /^(\.xv6lab|xv6lab~\d)[. ]*(:|\/|$)/i;

/** HFS+ skips invisible characters when it compares names. */
const visible = (name: string): string => name.replace(/\p{Cf}/gu, '');

/** The same for two paths that are one file on Windows or macOS. */
export function foldName(treePath: string): string {
  return visible(treePath).normalize().toLowerCase();
}

export function isSafePath(treePath: string): boolean {
  return !treePath.split('/').some((name) => UNSAFE_NAME.test(visible(name)));
}

export function isLabFile(treePath: string): boolean {
  return treePath.startsWith(`${LAB_FOLDER}/`);
}

/** Whether a path is the student's work, which is listed, compared and restored. */
export function isStudentFile(treePath: string): boolean {
  return isSafePath(treePath) && isSource(treePath) && !LAB_ALIAS.test(visible(treePath));
}

/** The first of a path's folders that is on disk as a file or a link. */
async function blockingFile(root: string, treePath: string): Promise<string | undefined> {
  const segments = treePath.split('/');
  for (let depth = 1; depth < segments.length; depth++) {
    const folder = segments.slice(0, depth).join('/');
    const stats = await unlessMissing(lstat(path.join(root, folder)));
    if (stats && !stats.isDirectory()) return folder;
  }
  return undefined;
}

/** For a file whose folders are known to be real ones. Undefined unless it is a file or a link. */
export async function readEntry(file: string): Promise<(DiskFile & { stats: Stats }) | undefined> {
  const stats = await unlessMissing(lstat(file));
  if (stats?.isSymbolicLink()) {
    const target = (await readlink(file)).split(path.sep).join('/');
    return { data: Buffer.from(target), mode: MODES.link, stats };
  }
  if (!stats?.isFile()) return undefined;
  if (stats.size > MAX_UNPACKED_BYTES) {
    throw new LabError('too-large', messages.fileTooLarge(file, MAX_UNPACKED_BYTES >> 20));
  }
  const data = await readCached(file, stats);
  return data && { data, mode: stats.mode & 0o100 ? MODES.executable : MODES.file, stats };
}

export async function readDiskFile(root: string, treePath: string): Promise<DiskFile | undefined> {
  if ((await blockingFile(root, treePath)) !== undefined) return undefined;
  return readEntry(path.join(root, treePath));
}

export async function writeDiskFile(
  root: string,
  treePath: string,
  { data, mode }: DiskFile,
): Promise<void> {
  const inTheWay = await blockingFile(root, treePath);
  if (inTheWay !== undefined) throw new LabError('exists', messages.inTheWay(inTheWay));
  const file = path.join(root, treePath);
  const old = await unlessMissing(lstat(file));
  if (old?.isDirectory()) await rmdir(file);
  await mkdir(path.dirname(file), { recursive: true });
  await replaceEntry(file, async (temporary) => {
    if (mode === MODES.link) return symlink(data, temporary);
    const executable = mode === MODES.executable;
    await writeFile(temporary, data, { flag: 'wx', flush: true, mode: executable ? 0o777 : 0o666 });
    if (!old?.isFile()) return;
    // Whoever could read the file before may run it, and nobody new may read it.
    const permissions = (old.mode & 0o666) | (executable ? (old.mode & 0o444) >> 2 : 0);
    await chmod(temporary, permissions).catch(() => undefined);
  });
}

/** Also removes the folders that become empty. */
export async function removeDiskFile(root: string, treePath: string): Promise<void> {
  await rm(path.join(root, treePath), { force: true });
  for (let folder = path.dirname(treePath); folder !== '.'; folder = path.dirname(folder)) {
    await rmdir(path.join(root, folder)).catch(() => undefined);
  }
}
