/**
 * Which assignment a tree is on, and its files and base for each of the others that it has begun.
 * It is kept inside the tree, so that a partner's clone has it too.
 */
import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { readStored, writeStored } from '../platform/stored-json.ts';
import { NO_TIME, Origin } from '../workspace/base.ts';
import { prepareLabFolder } from '../workspace/lab-folder.ts';
import { digestOf, type FileSet, LAB_FOLDER } from '../workspace/sources.ts';
import { MAX_ZIP_BYTES, packZip, readZip } from '../workspace/zip.ts';
import { messages } from './messages.ts';
import { readPolicy } from './policy.ts';

/** A snapshot is a zip of sources, named by a hash of its contents. */
const Snapshot = z.string().regex(/^[\da-f]{16}$/);

const BegunPhase = z.object({
  id: CheckId,
  /** The phase whose files are this one's base. Without it, the phase began from a clean tree. */
  from: CheckId.optional(),
  /** The new files that its own starter added to those of `from`. */
  given: z.array(z.string()).optional(),
  /** The current phase has this only until its files are in place. */
  saved: z.object({ files: Snapshot, base: Snapshot, origin: Origin }).optional(),
});
export type BegunPhase = z.infer<typeof BegunPhase>;

const PhaseRecord = z.object({ current: CheckId, phases: z.array(BegunPhase) });
export type PhaseRecord = z.infer<typeof PhaseRecord>;

const FORMAT = { version: 1, schema: PhaseRecord };

const recordFile = (root: string): string => path.join(root, LAB_FOLDER, 'phases.json');
const snapshotFile = (root: string, name: string): string =>
  path.join(root, LAB_FOLDER, `phase-${name}.zip`);

/**
 * Undefined for a tree that has only ever been on `cow`, and in an exam, where nothing in the tree
 * may decide what is handed in.
 */
export async function readPhaseRecord(root: string): Promise<PhaseRecord | undefined> {
  if ((await readPolicy())?.exam) return undefined;
  return readStored(recordFile(root), FORMAT);
}

export async function writePhaseRecord(root: string, record: PhaseRecord): Promise<void> {
  await prepareLabFolder(root);
  await writeStored(recordFile(root), FORMAT, record);
}

export async function readSnapshot(root: string, name: string): Promise<FileSet> {
  const file = snapshotFile(root, name);
  if (!existsSync(file)) throw new LabError('not-found', messages.missingSnapshot(file));
  return readZip(file);
}

/** Returns its name. */
export async function writeSnapshot(root: string, files: FileSet): Promise<string> {
  const name = digestOf(files).slice(0, 16);
  const zip = await packZip(new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1))), '', NO_TIME);
  if (zip.length > MAX_ZIP_BYTES)
    throw new LabError('too-large', messages.snapshotTooLarge(MAX_ZIP_BYTES >> 20));
  await prepareLabFolder(root);
  await replaceFile(snapshotFile(root, name), zip);
  // The files are about to be replaced, so this must be known to hold them.
  await readSnapshot(root, name);
  return name;
}

export async function removeUnusedSnapshots(root: string, { phases }: PhaseRecord): Promise<void> {
  const used = phases.flatMap(({ saved }) => (saved ? [saved.files, saved.base] : []));
  for (const file of await readdir(path.join(root, LAB_FOLDER))) {
    const name = /^phase-([\da-f]{16})\.zip$/.exec(file)?.[1];
    if (name && !used.includes(name)) await rm(snapshotFile(root, name), { force: true });
  }
}

/** The record of one phase, if the tree has begun it. */
export async function begunPhase(root: string, id: string): Promise<BegunPhase | undefined> {
  return (await readPhaseRecord(root))?.phases.find((phase) => phase.id === id);
}
