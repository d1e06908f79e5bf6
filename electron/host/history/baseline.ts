/** The base as a commit of its own, so that a student's first step is a readable diff. */
import { changesBetween } from '../workspace/changes.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { currentSources } from './big-files.ts';
import { currentBase } from './current-base.ts';
import { isLabFile } from './disk-files.ts';
import { toDisk, toStored } from './line-ends.ts';
import { blobId, type Entries, type Entry, MODES } from './objects.ts';
import type { WorkingTree, WorkingFile } from './working-tree.ts';

export type Baseline = ReadonlyMap<string, WorkingFile | (Entry & { readonly data: Buffer })>;

/** Gives `data` the line ends of `model`, so that a diff of the two shows only real changes. */
export function withLineEndsOf(model: Buffer | undefined, data: Buffer): Buffer {
  const lineEnds = model && decodeText(model)?.format.lineEnds;
  if (!lineEnds) return data;
  return toDisk(toStored(data, 'auto'), { convert: 'auto', crlfOnDisk: lineEnds === 'CRLF' });
}

/** Undefined once the tree has been committed. A repository with only a README still needs it. */
export async function pendingBaseline(
  root: string,
  working: WorkingTree,
): Promise<Baseline | undefined> {
  const { committed, onDisk } = working;
  if ([...committed.keys()].some((treePath) => treePath.startsWith('kernel/'))) return undefined;
  const [base, sources] = await Promise.all([currentBase(root), currentSources(root)]);
  const changed = new Set(changesBetween(base.files, sources).map(({ path }) => path));

  const baseline = new Map<string, WorkingFile | (Entry & { data: Buffer })>();
  for (const [treePath, file] of onDisk) if (isLabFile(treePath)) baseline.set(treePath, file);
  for (const [treePath, original] of base.files) {
    const file = onDisk.get(treePath);
    // A base that was recorded from the disk may hold private notes, which git is told to ignore.
    const excluded = sources.has(treePath) || (await working.rules.ignores(treePath));
    if ((!file && excluded) || committed.has(treePath) || !working.isManaged(treePath)) continue;
    if (file && !changed.has(treePath)) baseline.set(treePath, file);
    else {
      const data = withLineEndsOf(file?.data, original);
      const mode = file?.mode === MODES.executable ? file.mode : MODES.file;
      baseline.set(treePath, { data, mode, oid: blobId(data) });
    }
  }
  return baseline;
}

/** What the student's next commit will be compared with. */
export function nextParent({ committed }: WorkingTree, baseline: Baseline | undefined): Entries {
  return new Map<string, Entry>([...committed, ...(baseline ?? [])]);
}
