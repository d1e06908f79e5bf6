/** Reads a submission's bytes from disk, without unpacking or interpreting them. */
import path from 'node:path';
import { LabError } from '../../../protocol/errors.ts';
import { messages as platform } from '../../platform/messages.ts';
import {
  digestOf,
  type FileSet,
  MAX_FILES,
  MAX_UNPACKED_BYTES,
  SOURCE_WALK,
} from '../../workspace/sources.ts';
import { readFiles, type WalkEntry, walkTree } from '../../workspace/walk.ts';
import { MAX_ZIP_BYTES } from '../../workspace/zip.ts';
import { STATE_FOLDER } from '../results.ts';
import { messages } from '../messages.ts';
import { type DiskEntry, entriesOf } from './disk-entries.ts';
import type { Submission } from './find-submissions.ts';

export interface RawSubmission {
  /** The submission itself, if it is one archive. */
  readonly archive: Buffer | undefined;
  /** The files in its folder, and those uploaded with it. */
  readonly files: FileSet;
  /** Links that lead out of it, devices and the like. */
  readonly unread: string[];
}

function inFolder(folder: string, { name, location, kind }: DiskEntry): WalkEntry {
  return { path: path.posix.join(folder, name), location, kind };
}

/** Lists all but the folders. A submission is read whole or not at all. */
async function listFolder(root: Buffer): Promise<WalkEntry[]> {
  const entries = await walkTree(root, {
    ...SOURCE_WALK,
    list: async (folder) =>
      (await entriesOf(Buffer.from(folder.location))).map((entry) => inFolder(folder.path, entry)),
    isSeparate: (names) => names.includes(STATE_FOLDER),
    entryLimit: { max: MAX_FILES, message: () => messages.tooManyFiles(MAX_FILES) },
  });
  for (const { error } of entries) if (error) throw error;
  return entries
    .filter(({ kind }) => kind !== 'folder')
    .map((entry) => (/\\[^/]*$/.test(entry.path) ? { ...entry, kind: 'other' } : entry));
}

async function readAll(entries: WalkEntry[], max: number): Promise<FileSet> {
  const files = await readFiles(entries, { max, message: () => messages.tooManyBytes(max >> 20) });
  const deleted = entries.find(({ path, kind }) => kind === 'file' && !files.has(path));
  if (!deleted) return files;
  throw new LabError('not-found', platform.systemError(deleted.path, platform.causes.ENOENT));
}

export async function readRawSubmission(submission: Submission): Promise<RawSubmission> {
  const { entry, isArchive, companions } = submission;
  if (entry.kind === 'link') throw new LabError('invalid', messages.isLink);
  if (entry.kind === 'other') throw new LabError('invalid', messages.isDevice);
  const own = [inFolder('', entry)];
  const entries = entry.kind === 'folder' ? await listFolder(entry.location) : isArchive ? [] : own;
  for (const companion of companions) {
    if (!entries.some(({ path, kind }) => kind === 'file' && path === companion.name))
      entries.push(inFolder('', companion));
  }
  return {
    archive: isArchive ? (await readAll(own, MAX_ZIP_BYTES)).get(entry.name) : undefined,
    files: await readAll(entries, MAX_UNPACKED_BYTES),
    unread: entries.flatMap(({ path, kind }) => (kind === 'file' ? [] : path)),
  };
}

/** The submission's own name is not part of this, so one that is renamed is not graded again. */
export function fingerprintOf({ archive, files, unread }: RawSubmission): string {
  return JSON.stringify([archive && digestOf(new Map([['', archive]])), digestOf(files), unread]);
}
