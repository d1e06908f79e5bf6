/** The files on disk, compared with the last commit. */
import type { Stats } from 'node:fs';
import path from 'node:path';
import { type Config, isOn, readConfig } from './config.ts';
import { type DiskFile, readEntry } from './disk-files.ts';
import { type Head, readHead } from './head.ts';
import { type Index, type IndexEntry, readIndex } from './index-file.ts';
import { filterIn, lineEndsFor, toStored } from './line-ends.ts';
import { blobId, type Entries, entriesOf, type Entry, MODES, readBlob } from './objects.ts';
import type { Repository } from './repository.ts';
import { IgnoreRules } from './ignore-rules.ts';
import { isCommittable, scanTree } from './scan.ts';

/** A file as it would be committed. */
export interface WorkingFile extends Entry {
  readonly data: Buffer;
  readonly stats: Stats;
  /** Git's own rules ignore it. */
  readonly ignored: boolean;
  /** An attribute that the lab cannot apply. */
  readonly filter: string | undefined;
}

export interface WorkingTree {
  readonly head: Head | undefined;
  readonly config: Config;
  readonly rules: IgnoreRules;
  readonly conflicts: string[];
  /** These two hold only what the lab commits, so their differences are what is uncommitted. */
  readonly committed: Entries;
  readonly onDisk: ReadonlyMap<string, WorkingFile>;
  readonly isManaged: (treePath: string) => boolean;
}

type ReadFile = DiskFile & { stats: Stats; ignored: boolean };

const NO_INDEX: Index = { entries: new Map(), conflicts: [] };

/** The index shows a checkout made with `core.autocrlf`, even one made on another computer. */
function wasConverted(file: ReadFile, staged: IndexEntry | undefined): boolean {
  if (staged?.size !== file.data.length) return false;
  const stored = toStored(file.data, 'auto');
  return stored !== file.data && blobId(stored) === staged.oid;
}

function modeFor(file: DiskFile, known: Entry | undefined, config: Config): number {
  if (file.mode === MODES.link) return file.mode;
  if (known?.mode === MODES.link && !isOn(config, 'core.symlinks', true)) return known.mode;
  if (isOn(config, 'core.filemode', process.platform !== 'win32')) return file.mode;
  return known?.mode === MODES.executable ? known.mode : MODES.file;
}

function untouched({ stats }: ReadFile, staged: IndexEntry): boolean {
  return staged.size === stats.size && staged.mtimeSeconds === Math.floor(stats.mtimeMs / 1000);
}

/** Without a repository, nothing is committed and the user's own git settings apply. */
export async function readWorkingTree(root: string, repository?: Repository): Promise<WorkingTree> {
  const head = repository && (await readHead(repository));
  const { entries: index, conflicts } = repository ? await readIndex(repository) : NO_INDEX;
  const inHead: Entries = repository ? await entriesOf(repository, head?.commit) : new Map();
  const config = new Map(repository?.config ?? (await readConfig()));
  const rules = new IgnoreRules(
    repository ?? { top: root, common: path.join(root, '.git'), prefix: '', config },
  );

  const tracked = new Set([...inHead.keys(), ...index.keys()]);
  const { found, skipped } = await scanTree(root, rules, config, tracked);
  for (const [treePath, { mode }] of [...inHead, ...index]) {
    if (mode === MODES.submodule) skipped.push(`${treePath}/`);
  }
  const isManaged = (treePath: string): boolean => {
    const flags = index.get(treePath)?.flags;
    if (flags?.assumeValid || flags?.skipWorktree) return false;
    return isCommittable(treePath) && !skipped.some((folder) => `${treePath}/`.startsWith(folder));
  };

  const files = new Map<string, ReadFile>();
  for (const [treePath, { ignored }] of found) {
    const file = isManaged(treePath) && (await readEntry(path.join(root, treePath)));
    if (file) files.set(treePath, { ...file, ignored });
  }
  const unset = !config.has('core.autocrlf');
  if (unset && [...files].some(([treePath, file]) => wasConverted(file, index.get(treePath)))) {
    config.set('core.autocrlf', 'true');
  }

  const onDisk = new Map<string, WorkingFile>();
  for (const [treePath, file] of files) {
    const staged = index.get(treePath);
    const mode = modeFor(file, staged ?? inHead.get(treePath), config);
    const attributes = await rules.attributesOf(treePath);
    const convert = mode === MODES.link ? 'never' : lineEndsFor(attributes, config).convert;
    let data = toStored(file.data, convert);
    // Unless told that a file is text, git leaves alone one that it already holds with CRLF.
    if (repository && staged && convert === 'auto' && data !== file.data) {
      const same = blobId(data) === staged.oid;
      if (!same && (await readBlob(repository, staged.oid)).includes('\r\n')) data = file.data;
    }
    const filter = filterIn(attributes);
    const oid = filter && staged && untouched(file, staged) ? staged.oid : blobId(data);
    onDisk.set(treePath, { ...file, data, mode, oid, filter });
  }
  const committed = new Map([...inHead].filter(([treePath]) => isManaged(treePath)));
  return { head, config, rules, conflicts, committed, onDisk, isManaged };
}
