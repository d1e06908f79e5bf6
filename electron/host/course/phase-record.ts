/**
 * Which assignment a tree is on, and its files and base for each of the others that it has begun.
 * It is kept inside the tree, so that a partner's clone has it too.
 */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { readStored, writeStored } from '../platform/stored-json.ts';
import { Origin } from '../workspace/base.ts';
import { prepareLabFolder } from '../workspace/lab-folder.ts';
import { type FileSet, LAB_FOLDER } from '../workspace/sources.ts';
import { readZip } from '../workspace/zip.ts';
import { messages } from './messages.ts';

/** A snapshot is a zip of sources, named by a hash of its contents. */
const Snapshot = z.string().regex(/^[\da-f]{16}$/);

const BegunPhase = z.object({
  id: CheckId,
  /** The phase whose files are this one's base. Without it, the phase began from a clean tree. */
  from: CheckId.optional(),
  /** The current phase has this only until its files are in place. */
  saved: z.object({ files: Snapshot, base: Snapshot, origin: Origin }).optional(),
});

const PhaseRecord = z.object({ current: CheckId, phases: z.array(BegunPhase) });
export type PhaseRecord = z.infer<typeof PhaseRecord>;

const FORMAT = { version: 1, schema: PhaseRecord };

const recordFile = (root: string): string => path.join(root, LAB_FOLDER, 'phases.json');
const snapshotFile = (root: string, name: string): string =>
  path.join(root, LAB_FOLDER, `phase-${name}.zip`);

/** Undefined for a tree that has only ever been on its course's usual assignment. */
export function readPhaseRecord(root: string): Promise<PhaseRecord | undefined> {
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
