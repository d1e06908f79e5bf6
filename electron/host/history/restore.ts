/** Puts earlier contents back on disk. It writes nothing in the repository. */
import { LabError } from '../../protocol/errors.ts';
import type { Backup, Version } from '../../protocol/history.ts';
import { toLabError } from '../platform/system-errors.ts';
import { changesBetween } from '../workspace/changes.ts';
import { type FileSet, readSources } from '../workspace/sources.ts';
import { withLineEndsOf } from './baseline.ts';
import { isOn } from './config.ts';
import { currentBase } from './current-base.ts';
import {
  foldName,
  isStudentFile,
  readDiskFile,
  removeDiskFile,
  writeDiskFile,
} from './disk-files.ts';
import { createBackup, discardBackup, readBackup, type Snapshot } from './backups.ts';
import { filterIn, lineEndsFor, toDisk } from './line-ends.ts';
import { studentFilesIn } from './log.ts';
import { entryChanges, MODES, readBlob } from './objects.ts';
import { requireRepository } from './find-repository.ts';
import { whyBlocked } from './status.ts';
import { readWorkingTree } from './working-tree.ts';
import { messages } from './messages.ts';

type Wanted = (treePath: string) => boolean;

async function fromFiles(root: string, files: FileSet, wanted: Wanted): Promise<Snapshot> {
  const sources = await readSources(root);
  const target: Snapshot = new Map();
  for (const { path: name } of changesBetween(files, sources)) {
    if (!wanted(name)) continue;
    const [original, now] = [files.get(name), await readDiskFile(root, name)];
    // A base has no modes.
    const executable = now ? now.mode === MODES.executable : original?.indexOf('#!') === 0;
    const mode = executable ? MODES.executable : MODES.file;
    target.set(name, original && { data: withLineEndsOf(sources.get(name), original), mode });
  }
  return target;
}

async function fromCommit(root: string, id: string, wanted: Wanted): Promise<Snapshot> {
  const repository = await requireRepository(root);
  const working = await readWorkingTree(root, repository);
  const refusal = whyBlocked(repository, working);
  if (refusal !== undefined) throw new LabError('conflict', refusal);
  const { config, rules, onDisk } = working;
  const entries = await studentFilesIn(repository, id);
  if (entries.size === 0) throw new LabError('invalid', messages.treeNotInCommit);

  const target: Snapshot = new Map();
  for (const { path: name } of entryChanges(onDisk, entries)) {
    if (!wanted(name) || !working.isManaged(name)) continue;
    const entry = entries.get(name);
    if (!entry) {
      // An old commit lacks `mkfs/` only because it was ignored, and `make` still needs it.
      if (!onDisk.get(name)?.ignored) target.set(name, undefined);
      continue;
    }
    const attributes = await rules.attributesOf(name);
    const filter = filterIn(attributes);
    if (filter) throw new LabError('unavailable', messages.filtered(name, filter));
    const data = await readBlob(repository, entry.oid);
    const isLink = entry.mode === MODES.link;
    const mode = isLink && !isOn(config, 'core.symlinks', true) ? MODES.file : entry.mode;
    target.set(name, { data: isLink ? data : toDisk(data, lineEndsFor(attributes, config)), mode });
  }
  return target;
}

async function targetFor(root: string, version: Version, wanted: Wanted): Promise<Snapshot> {
  if (version.kind === 'base') return fromFiles(root, (await currentBase(root)).files, wanted);
  if (version.kind === 'commit') return fromCommit(root, version.id, wanted);
  return new Map([...(await readBackup(root, version.id))].filter(([name]) => wanted(name)));
}

/** Backs up what it is about to replace, and returns the backup. Null when nothing differs. */
export async function restoreFiles(
  root: string,
  version: Version,
  only?: string,
): Promise<Backup | null> {
  const wanted: Wanted = (name) => isStudentFile(name) && (only === undefined || name === only);
  return writeWithBackup(root, await targetFor(root, version, wanted));
}

/** Makes `files` the tree's sources, and backs up what that replaces. */
export async function replaceSources(root: string, files: FileSet): Promise<void> {
  await writeWithBackup(root, await fromFiles(root, files, isStudentFile));
}

async function writeWithBackup(root: string, target: Snapshot): Promise<Backup | null> {
  // A file that looks unchanged may be another spelling of a file that is about to be removed.
  const removed = new Set([...target.keys()].filter((name) => !target.get(name)).map(foldName));
  const replaced: Snapshot = new Map();
  for (const [name, file] of target) {
    const now = await readDiskFile(root, name);
    const same = now && file ? now.mode === file.mode && now.data.equals(file.data) : now === file;
    if (!same || (file && removed.has(foldName(name)))) replaced.set(name, now);
  }
  if (replaced.size === 0) return null;
  const backup = await createBackup(root, replaced);

  // Removals go first, as they may make way for a folder or a file of the same name.
  const stays = (name: string): number => (target.get(name) ? 1 : 0);
  const names = [...replaced.keys()].sort((a, b) => stays(a) - stays(b));
  for (const [done, name] of names.entries()) {
    const file = target.get(name);
    try {
      await (file ? writeDiskFile(root, name, file) : removeDiskFile(root, name));
    } catch (error) {
      const failure = toLabError(error, name);
      if (done > 0) throw new LabError(failure.code, messages.restoreStopped(failure.message));
      await discardBackup(root, backup.id);
      throw failure;
    }
  }
  return backup;
}
