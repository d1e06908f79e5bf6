/** Takes a submission off the disk. Nothing that it holds is unpacked or understood here. */
import { createHash } from 'node:crypto';
import { readFile, realpath, stat } from 'node:fs/promises';
import { LabError } from '../../../protocol/errors.ts';
import { toLabError } from '../../platform/system-errors.ts';
import {
  type FileSet,
  isInside,
  isSource,
  isSourceFolder,
  MAX_FILES,
  MAX_UNPACKED_BYTES,
} from '../../workspace/sources.ts';
import { MAX_ZIP_BYTES } from '../../workspace/zip.ts';
import { STATE_FOLDER } from '../results.ts';
import { messages } from '../messages.ts';
import { type DiskEntry, entriesOf } from './disk-entries.ts';
import type { Submission } from './find-submissions.ts';

export interface RawSubmission {
  /** The submission itself, if it is one archive. */
  readonly archive: Buffer | undefined;
  /** Those of its folder, and its companions. */
  readonly files: FileSet;
  /** Links that lead out of it, devices and the like. */
  readonly unread: string[];
}

async function leadsInside(link: Buffer, root: Buffer): Promise<boolean> {
  const real = (place: Buffer): Promise<string> => realpath(place, 'latin1');
  try {
    return isInside(await real(root), await real(link)) && (await stat(link)).isFile();
  } catch {
    return false;
  }
}

async function listFolder(
  root: Buffer,
): Promise<{ places: Map<string, Buffer>; unread: string[] }> {
  const places = new Map<string, Buffer>();
  const unread: string[] = [];
  let seen = 0;
  async function visit(entries: DiskEntry[], prefix: string): Promise<void> {
    for (const { name: own, place, kind } of entries) {
      const name = prefix + own;
      if (!(kind === 'folder' ? isSourceFolder(name) : isSource(name))) continue;
      if (++seen > MAX_FILES) throw new LabError('too-large', messages.tooManyFiles(MAX_FILES));
      if (kind === 'folder') {
        const inner = await entriesOf(place);
        if (!inner.some((entry) => entry.name === STATE_FOLDER)) await visit(inner, `${name}/`);
      } else if (own.includes('\\')) unread.push(name);
      else if (kind === 'file' || (await leadsInside(place, root))) places.set(name, place);
      else unread.push(name);
    }
  }
  await visit(await entriesOf(root), '');
  return { places, unread };
}

async function readAll(places: Map<string, Buffer>, limit: number): Promise<FileSet> {
  let total = 0;
  for (const place of places.values()) total += (await stat(place)).size;
  if (total > limit) throw new LabError('too-large', messages.tooManyBytes(limit >> 20));
  const files: FileSet = new Map();
  for (const [name, place] of places) files.set(name, await readFile(place));
  return files;
}

async function read({ entry, isArchive, companions }: Submission): Promise<RawSubmission> {
  if (entry.kind === 'link') throw new LabError('invalid', messages.isLink);
  if (entry.kind === 'other') throw new LabError('invalid', messages.isDevice);
  const own = new Map([[entry.name, entry.place]]);
  const { places, unread } =
    entry.kind === 'folder'
      ? await listFolder(entry.place)
      : { places: isArchive ? new Map<string, Buffer>() : own, unread: [] };
  for (const { name, place } of companions) if (!places.has(name)) places.set(name, place);
  const archive = isArchive ? (await readAll(own, MAX_ZIP_BYTES)).get(entry.name) : undefined;
  return { archive, files: await readAll(places, MAX_UNPACKED_BYTES), unread };
}

export function readParcel(submission: Submission): Promise<RawSubmission> {
  return read(submission).catch((error: unknown) => {
    throw toLabError(error);
  });
}

export function digestOf(files: FileSet): string {
  const digest = createHash('sha256');
  for (const name of [...files.keys()].sort()) {
    const data = files.get(name) ?? Buffer.alloc(0);
    digest.update(`${name}\0${data.length}\0`).update(data);
  }
  return digest.digest('hex');
}

/** The submission's own name is no part of this, so one that is renamed is not graded again. */
export function fingerprintOf({ archive, files, unread }: RawSubmission): string {
  return JSON.stringify([archive && digestOf(new Map([['', archive]])), digestOf(files), unread]);
}
