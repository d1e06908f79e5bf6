/** Deleted files are moved to the user's data folder, each with a record of its old path. */
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, lstat, mkdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { dataPath } from '../platform/locations.ts';
import { renameWithRetries } from '../platform/replace-file.ts';
import { readStored, writeStored } from '../platform/stored-json.ts';
import { errnoOf } from '../platform/system-errors.ts';
import { isInside, toTreePath } from './sources.ts';
import { messages } from './messages.ts';

const FORMAT = { version: 1, schema: z.object({ path: z.string(), deletedAt: z.iso.datetime() }) };

const recordFile = (ticket: string): string => dataPath('trash', ticket, 'origin.json');
const trashedFile = (ticket: string, original: string): string =>
  dataPath('trash', ticket, 'files', path.basename(original));

async function move(from: string, to: string): Promise<void> {
  await mkdir(path.dirname(to), { recursive: true });
  try {
    await renameWithRetries(from, to);
  } catch (error) {
    if (errnoOf(error) !== 'EXDEV') throw error;
    await cp(from, to, { recursive: true, verbatimSymlinks: true });
    await rm(from, { recursive: true });
  }
}

export async function moveToTrash(file: string): Promise<string> {
  await lstat(file);
  const ticket = randomUUID();
  await writeStored(recordFile(ticket), FORMAT, {
    path: file,
    deletedAt: new Date().toISOString(),
  });
  await move(file, trashedFile(ticket, file));
  return ticket;
}

export async function restoreFromTrash(ticket: string, root: string): Promise<void> {
  const record =
    z.uuid().safeParse(ticket).success && (await readStored(recordFile(ticket), FORMAT));
  if (!record || !isInside(root, record.path)) {
    throw new LabError('not-found', messages.notInTrash);
  }
  if (existsSync(record.path)) {
    throw new LabError('exists', messages.existsAgain(toTreePath(root, record.path)));
  }
  await move(trashedFile(ticket, record.path), record.path);
  await rm(dataPath('trash', ticket), { recursive: true });
}
