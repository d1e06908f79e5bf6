/**
 * The base that a workspace's changes are measured against. It is kept inside the workspace, so
 * that it moves with it: `base.zip` holds the files, and `workspace.json` says where they came from.
 */
import path from 'node:path';
import { z } from '../../protocol/schema.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { readStored, writeStored } from '../platform/stored-json.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { prepareLabFolder } from './lab-folder.ts';
import { type FileSet, LAB_FOLDER } from './sources.ts';
import { packZip, readZip } from './zip.ts';

/** `opened` is the tree as the lab first saw it; `chosen` is one that the user chose. */
export const Origin = z.enum(['starter', 'opened', 'chosen']);
const FORMAT = {
  version: 1,
  schema: z.object({ base: z.object({ origin: Origin, recordedAt: z.iso.datetime() }) }),
};

/**
 * Partners who record the same base must get the same bytes, or git cannot merge their commits. A
 * zip holds local times, but none before 1980, so this one is the same in every time zone.
 */
export const NO_TIME = new Date(0);

export interface Base {
  readonly origin: z.infer<typeof Origin>;
  readonly files: FileSet;
}

const recordFile = (root: string): string => path.join(root, LAB_FOLDER, 'workspace.json');
const archiveFile = (root: string): string => path.join(root, LAB_FOLDER, 'base.zip');

export async function recordBase(root: string, { origin, files }: Base): Promise<void> {
  await prepareLabFolder(root);
  // The record goes last: if it exists, the archive is complete.
  await replaceFile(archiveFile(root), await packZip(files, '', NO_TIME));
  await writeStored(recordFile(root), FORMAT, {
    base: { origin, recordedAt: NO_TIME.toISOString() },
  });
}

export async function readBase(root: string): Promise<Base | undefined> {
  const record = await readStored(recordFile(root), FORMAT);
  // A clone has the record alone when its `.gitignore` hides zips.
  const files = record && (await unlessMissing(readZip(archiveFile(root))));
  return record && files && { origin: record.base.origin, files };
}
