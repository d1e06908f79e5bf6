/** The two sides of one file's diff. */
import { LabError } from '../../protocol/errors.ts';
import type { Comparison, Side } from '../../protocol/history.ts';
import { MAX_TEXT_BYTES, type Result } from '../../protocol/api.ts';
import { readSources } from '../workspace/sources.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { pendingBaseline } from './baseline.ts';
import { currentBase } from './current-base.ts';
import { isStudentFile, readDiskFile } from './disk-files.ts';
import { readBackup } from './backups.ts';
import { filesBeforeAndAfter } from './log.ts';
import { readBlob } from './objects.ts';
import { findRepository, requireRepository } from './find-repository.ts';
import { readWorkingTree } from './working-tree.ts';
import { messages } from './messages.ts';

type Contents = Buffer | undefined;

function toSide(data: Contents): Side {
  if (!data) return { kind: 'absent' };
  if (data.length > MAX_TEXT_BYTES) return { kind: 'huge', size: data.length };
  const text = decodeText(data)?.text;
  return text === undefined ? { kind: 'binary', size: data.length } : { kind: 'text', text };
}

async function uncommitted(root: string, name: string): Promise<Contents[]> {
  const repository = await findRepository(root);
  const working = await readWorkingTree(root, repository);
  const entry = working.committed.get(name);
  const before =
    repository && entry
      ? await readBlob(repository, entry.oid)
      : (await pendingBaseline(root, working))?.get(name)?.data;
  return [before, working.onDisk.get(name)?.data];
}

async function bothSides(root: string, comparison: Comparison, name: string): Promise<Contents[]> {
  switch (comparison.kind) {
    case 'uncommitted':
      return uncommitted(root, name);
    case 'base':
      return [(await currentBase(root)).files.get(name), (await readSources(root)).get(name)];
    case 'kept': {
      const backup = await readBackup(root, comparison.id);
      return [backup.get(name)?.data, (await readDiskFile(root, name))?.data];
    }
    case 'commit': {
      const repository = await requireRepository(root);
      const entries = (await filesBeforeAndAfter(repository, comparison.id)).map((side) =>
        side.get(name),
      );
      return Promise.all(entries.map(async (entry) => entry && readBlob(repository, entry.oid)));
    }
  }
}

export async function compareFile(
  root: string,
  comparison: Comparison,
  name: string,
): Promise<Result<'history.compare'>> {
  if (!isStudentFile(name)) throw new LabError('invalid', messages.notSource(name));
  const [before, after] = (await bothSides(root, comparison, name)).map(toSide);
  return { before, after };
}
