/** Git's index: what is staged, and what each file looked like when git last read it. */
import type { Stats } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { readEntry } from './disk-files.ts';
import { inMemory, loadManagers } from './git-library.ts';
import { toStored } from './line-ends.ts';
import { blobId, type Entry } from './objects.ts';
import type { Repository } from './repository.ts';
import { messages } from './messages.ts';

export interface IndexEntry extends Entry {
  readonly path: string;
  readonly size: number;
  readonly mtimeSeconds: number;
  readonly flags: { readonly assumeValid: boolean; readonly skipWorktree?: boolean };
}

export interface Index {
  /** The tree's entries, by their path in the tree. */
  readonly entries: ReadonlyMap<string, IndexEntry>;
  /** Paths with an unresolved conflict, anywhere in the repository. */
  readonly conflicts: string[];
}

type Staged = ReadonlyMap<string, (Entry & { readonly stats?: Stats }) | undefined>;

type Managers = Awaited<ReturnType<typeof loadManagers>>;
type ParsedIndex = Parameters<Parameters<Managers['GitIndexManager']['acquire']>[1]>[0];

const VERSION_AT = 4;
const ENTRY_COUNT_AT = 8;
const CHECKSUM_BYTES = 20;
const EXTENSION_HEADER_BYTES = 8;

export const indexFile = ({ own }: Repository): string => path.join(own, 'index');

/** The library drops extensions. Git can do without those whose name starts with a capital. */
function requiredExtension(extensions: Buffer): string | undefined {
  for (let at = 0; at < extensions.length;) {
    const name = extensions.toString('latin1', at, at + 4);
    if (!/^[A-Z]/.test(name)) return name;
    at += EXTENSION_HEADER_BYTES + extensions.readUInt32BE(at + 4);
  }
  return undefined;
}

/** Refuses an index unless the library would write its entries back byte for byte. */
async function parseIndex(repository: Repository): Promise<ParsedIndex> {
  const file = indexFile(repository);
  const bytes = await unlessMissing(readFile(file));
  const unreadable = (): LabError => new LabError('unavailable', messages.unreadableIndex(file));
  if (bytes && bytes.length > ENTRY_COUNT_AT && bytes.readUInt32BE(VERSION_AT) === 4) {
    throw new LabError('unavailable', messages.indexVersion4);
  }
  const { GitIndexManager } = await loadManagers();
  const source = { fs: inMemory(bytes ?? null), gitdir: repository.own, cache: {} };
  const index = (await GitIndexManager.acquire(source, (parsed) => parsed).catch(() => {
    throw unreadable();
  })) as ParsedIndex;
  if (!bytes || index.unmergedPaths.length > 0) return index;

  const entries = ((await index.toObject()) as Buffer).subarray(ENTRY_COUNT_AT, -CHECKSUM_BYTES);
  const body = bytes.subarray(ENTRY_COUNT_AT, -CHECKSUM_BYTES);
  if (!body.subarray(0, entries.length).equals(entries)) throw unreadable();
  if (requiredExtension(body.subarray(entries.length)) !== undefined) throw unreadable();
  return index;
}

export async function readIndex(repository: Repository): Promise<Index> {
  const { prefix } = repository;
  const index = await parseIndex(repository);
  const inside = (index.entries as IndexEntry[]).filter((entry) => entry.path.startsWith(prefix));
  return {
    entries: new Map(inside.map((entry) => [entry.path.slice(prefix.length), entry])),
    conflicts: index.unmergedPaths as string[],
  };
}

/**
 * Git trusts a file's size and time only if the time is before the index's own second. A new index
 * would hide an edit made within that second, so such a file's size is cleared, as git clears it.
 */
async function exposeRecentEdits(repository: Repository, index: ParsedIndex): Promise<void> {
  const written = (await unlessMissing(stat(indexFile(repository))))?.mtimeMs ?? 0;
  for (const entry of index.entries as IndexEntry[]) {
    if (entry.mtimeSeconds < Math.floor(written / 1000)) continue;
    const file = await readEntry(path.join(repository.top, entry.path)).catch(() => undefined);
    const forms = file ? [file.data, toStored(file.data, 'auto')] : [];
    if (!forms.some((data) => blobId(data) === entry.oid)) Object.assign(entry, { size: 0 });
  }
}

/** Sets or removes the given paths of the tree, and no others. The caller holds the index's lock. */
export async function stage(repository: Repository, changes: Staged): Promise<void> {
  const index = await parseIndex(repository);
  if (index.unmergedPaths.length > 0) {
    throw new LabError('conflict', messages.conflicted(String(index.unmergedPaths[0])));
  }
  for (const [treePath, entry] of changes) {
    const filepath = repository.prefix + treePath;
    if (!entry) {
      if (index.has({ filepath })) index.delete({ filepath });
      continue;
    }
    // A file replaces a folder of the same name, and any file named like one of its folders.
    index.delete({ filepath });
    for (let above = filepath; above !== '.'; above = path.posix.dirname(above)) {
      if (index.has({ filepath: above })) index.delete({ filepath: above });
    }
    // With no size or times, git reads the file to see whether it has changed.
    const unknown = { ctimeMs: 0, mtimeMs: 0, dev: 0, ino: 0, uid: 0, gid: 0, size: 0 };
    const stats = { ...unknown, ...entry.stats, mode: entry.mode };
    index.insert({ filepath, oid: entry.oid, stats });
  }
  await exposeRecentEdits(repository, index);
  await replaceFile(indexFile(repository), (await index.toObject()) as Buffer);
}
