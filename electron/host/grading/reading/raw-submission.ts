/** Reads a submission's bytes, without unpacking or interpreting them. */
import path from 'node:path';
import { LabError } from '../../../protocol/errors.ts';
import { hashOf } from '../../platform/cache-files.ts';
import { messages as platform } from '../../platform/messages.ts';
import {
  digestOf,
  type FileSet,
  isSource,
  MAX_FILES,
  MAX_UNPACKED_BYTES,
  SOURCE_WALK,
} from '../../workspace/sources.ts';
import { readFiles, type WalkEntry, walkTree } from '../../workspace/walk.ts';
import { MAX_ZIP_BYTES } from '../../workspace/zip.ts';
import { messages } from '../messages.ts';
import { STATE_FOLDER } from '../reports-folder.ts';
import { certainUpload, possibleCanvasUpload } from '../students/platforms.ts';
import { entriesOf, type Entry } from './entries.ts';
import type { Submission } from './find-submissions.ts';

export interface RawSubmission {
  /** The submission itself, if it is one archive. */
  readonly archive: Buffer | undefined;
  /** The files in its folder, and those uploaded with it. */
  readonly files: FileSet;
  /** Links that lead out of it, devices and the like. */
  readonly unread: string[];
  /** Its folder on disk, which may be a repository. */
  readonly folder?: string;
}

type Listed = WalkEntry & Pick<Entry, 'packed'>;

const tooManyFiles = (): string => messages.tooManyFiles(MAX_FILES);

function inFolder(folder: string, { name, location, kind, packed }: Entry): Listed {
  return { path: folder === '' ? name : `${folder}/${name}`, location, kind, packed };
}

function listPacked(folder: string, children: Entry[]): Listed[] {
  return children.flatMap((child) => {
    const listed = inFolder(folder, child);
    if (child.children) return listPacked(listed.path, child.children);
    return isSource(listed.path) || /(^|\/)\.git\//.test(listed.path) ? listed : [];
  });
}

/** Lists all but the folders. A submission is read whole or not at all. */
async function listFolder({ location, children }: Entry): Promise<Listed[]> {
  if (children) return listPacked('', children);
  const entries = await walkTree(location, {
    ...SOURCE_WALK,
    list: async (folder) =>
      (await entriesOf(Buffer.from(folder.location))).map((entry) => inFolder(folder.path, entry)),
    isSeparate: (names) => names.includes(STATE_FOLDER),
    entryLimit: { max: MAX_FILES, message: tooManyFiles },
  });
  for (const { error } of entries) if (error) throw error;
  return entries
    .filter(({ kind }) => kind !== 'folder')
    .map((entry) => (/\\[^/]*$/.test(entry.path) ? { ...entry, kind: 'other' } : entry));
}

async function readAll(entries: Listed[], max: number): Promise<FileSet> {
  const message = (): string => messages.tooManyBytes(max >> 20);
  if (entries.length > MAX_FILES) throw new LabError('too-large', tooManyFiles());
  if (entries.reduce((sum, { packed }) => sum + (packed?.size ?? 0), 0) > max)
    throw new LabError('too-large', message());
  const onDisk = entries.filter(({ packed }) => !packed);
  const files = await readFiles(onDisk, { max, message });
  for (const { path, kind, packed } of entries) {
    const data = kind === 'file' && (await packed?.read());
    if (data && files.get(path)?.equals(data) === false)
      throw new LabError('invalid', messages.twiceInZip(path));
    if (data) files.set(path, data);
  }
  const deleted = entries.find(({ path, kind }) => kind === 'file' && !files.has(path));
  if (!deleted) return files;
  throw new LabError('not-found', platform.systemError(deleted.path, platform.causes.ENOENT));
}

/** The name that the student gave a file. Canvas turns a second `vm.c` into `vm-1.c`. */
function uploadedName(name: string): string {
  const upload = certainUpload(name) ?? possibleCanvasUpload(name);
  const rest = upload?.rest || name;
  return upload?.platform === 'canvas' ? rest.replace(/-\d+(?=\.[chS]$|$)/, '') : rest;
}

export async function readRawSubmission(submission: Submission): Promise<RawSubmission> {
  const { entry, isArchive, companions, label } = submission;
  if (entry.kind === 'link') throw new LabError('invalid', messages.isLink);
  if (entry.kind === 'other') throw new LabError('invalid', messages.isDevice);
  const isFolder = entry.kind === 'folder';
  const entries = isFolder ? await listFolder(entry) : [];
  for (const loose of isFolder || isArchive ? companions : [entry, ...companions]) {
    const isFree = (name: string): boolean => !entries.some(({ path }) => path === name);
    const name = [label.upload ? uploadedName(loose.name) : loose.name, loose.name].find(isFree);
    if (name === undefined) continue;
    const inner = loose.kind === 'folder' ? await listFolder(loose) : undefined;
    if (inner)
      entries.push(...inner.map((each) => ({ ...each, path: path.posix.join('text', each.path) })));
    else entries.push(inFolder('', { ...loose, name }));
  }
  const own = isArchive ? await readAll([inFolder('', entry)], MAX_ZIP_BYTES) : undefined;
  return {
    archive: own?.get(entry.name),
    files: await readAll(entries, MAX_UNPACKED_BYTES),
    unread: entries.flatMap(({ path, kind }) => (kind === 'file' ? [] : path)),
    folder: isFolder && !entry.children ? String(entry.location) : undefined,
  };
}

/** The submission's own name is not part of this, so one that is renamed is not graded again. */
export function fingerprintOf({ archive, files, unread }: RawSubmission): string {
  const parts = [archive && digestOf(new Map([['', archive]])), digestOf(files), unread];
  return hashOf(JSON.stringify(parts)).slice(0, 32);
}
