/**
 * Backups of the files that restores replace. Each has a zip of the files and a record of their
 * modes, and needs no repository. They are never deleted.
 */
import { randomUUID } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import type { Backup } from '../../protocol/history.ts';
import { treePath, z } from '../../protocol/schema.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { readStored, writeStored } from '../platform/stored-json.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { type FileSet, LAB_FOLDER } from '../workspace/sources.ts';
import { packZip, readZip } from '../workspace/zip.ts';
import { type DiskFile, isStudentFile, writeDiskFile } from './disk-files.ts';
import { MODES } from './objects.ts';
import { messages } from './messages.ts';

export const BACKUP_FOLDER = `${LAB_FOLDER}/kept`;

/** Files by path. Undefined means a file that is not there. */
export type Snapshot = Map<string, DiskFile | undefined>;

const BackupRecord = z.object({
  keptAt: z.iso.datetime(),
  /** A null mode is a file that did not exist. */
  files: z.array(z.object({ path: treePath.refine(isStudentFile), mode: z.number().nullable() })),
});
const FORMAT = { version: 1, schema: BackupRecord };

const backupFile = (root: string, name: string): string => path.join(root, BACKUP_FOLDER, name);

function describe(id: string, { keptAt, files }: z.infer<typeof BackupRecord>): Backup {
  return { id, time: Date.parse(keptAt), paths: files.map((file) => file.path) };
}

/**
 * Only for a restore that changed nothing. On a full disk, each retry would otherwise use the space
 * that the student had just freed.
 */
export async function discardBackup(root: string, id: string): Promise<void> {
  for (const name of [`${id}.json`, `${id}.zip`]) await rm(backupFile(root, name), { force: true });
}

/** Makes the folder, which git ignores. It follows no link, which a partner's commit could have added. */
export function prepareBackupFolder(root: string): Promise<void> {
  const ignoreAll = { data: Buffer.from('*\n'), mode: MODES.file };
  return writeDiskFile(root, `${BACKUP_FOLDER}/.gitignore`, ignoreAll);
}

export async function createBackup(root: string, snapshot: Snapshot): Promise<Backup> {
  const id = randomUUID();
  const contents: FileSet = new Map();
  for (const [name, file] of snapshot) if (file) contents.set(name, file.data);
  const files = [...snapshot].map(([name, file]) => ({ path: name, mode: file?.mode ?? null }));
  const record = { keptAt: new Date().toISOString(), files };

  await prepareBackupFolder(root);
  // The record goes last: if it exists, the archive is complete.
  if (contents.size > 0) await replaceFile(backupFile(root, `${id}.zip`), await packZip(contents));
  await writeStored(backupFile(root, `${id}.json`), FORMAT, record).catch(
    async (error: unknown) => {
      await discardBackup(root, id);
      throw error;
    },
  );
  return describe(id, record);
}

/** Newest first. A record that cannot be read is left out, and left alone. */
export async function listBackups(root: string): Promise<Backup[]> {
  const backups: Backup[] = [];
  for (const name of (await unlessMissing(readdir(path.join(root, BACKUP_FOLDER)))) ?? []) {
    const { name: id, ext } = path.parse(name);
    if (ext !== '.json' || !z.uuid().safeParse(id).success) continue;
    const record = await readStored(backupFile(root, name), FORMAT).catch(() => undefined);
    if (record) backups.push(describe(id, record));
  }
  return backups.sort((a, b) => b.time - a.time);
}

export async function readBackup(root: string, id: string): Promise<Snapshot> {
  const record = await readStored(backupFile(root, `${id}.json`), FORMAT);
  if (!record) throw new LabError('not-found', messages.noBackup);
  const archive = backupFile(root, `${id}.zip`);
  const contents = record.files.some(({ mode }) => mode !== null) ? await readZip(archive) : null;
  return new Map(
    record.files.map(({ path: name, mode }) => {
      if (mode === null) return [name, undefined];
      const data = contents?.get(name) ?? contents?.get(name.normalize());
      if (!data) throw new LabError('invalid', messages.backupDamaged(archive, name));
      return [name, { data, mode }];
    }),
  );
}
