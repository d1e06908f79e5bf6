/** Which files on disk belong in a commit. */
import path from 'node:path';
import { isSource, isSourceFolder, LAB_FOLDER } from '../workspace/sources.ts';
import { listChildren, type WalkEntry, walkTree } from '../workspace/walk.ts';
import { type Config, isOn } from './config.ts';
import { isLabFile, isSafePath, isStudentFile } from './disk-files.ts';
import { BACKUP_FOLDER } from './backups.ts';
import type { IgnoreRules } from './ignore-rules.ts';

interface Scan {
  /** Each path, and whether git's own rules would have ignored it. */
  readonly found: Map<string, { ignored: boolean }>;
  /** Folders that cannot be read, or are repositories of their own. Each ends with a slash. */
  readonly skipped: string[];
}

/** xv6's `.gitignore` means the program `mkfs` and the programs `_*`, but hides these too. */
const IGNORED_BY_ACCIDENT = /^mkfs\/([^/]+\.[ch])?$|(^|\/)_[^/]*\.[chS]$/;
/** What the Makefile generates, by the file that it is made from. */
const GENERATED = { 'user/usys.S': 'user/usys.pl', '.gdbinit': '.gdbinit.tmpl-riscv' };

/** Whether the lab commits this path. Whatever else a repository tracks stays as it is. */
export function isCommittable(treePath: string): boolean {
  if (!isLabFile(treePath)) return isStudentFile(treePath);
  const inner = treePath.slice(LAB_FOLDER.length + 1);
  return !treePath.startsWith(`${BACKUP_FOLDER}/`) && isSafePath(inner) && isSource(inner);
}

function mayHoldCommittable(folder: string): boolean {
  return isLabFile(`${folder}/`) ? isCommittable(`${folder}/file`) : isSourceFolder(folder);
}

export async function scanTree(
  root: string,
  rules: IgnoreRules,
  config: Config,
  tracked: ReadonlySet<string>,
): Promise<Scan> {
  const ignoreCase = isOn(config, 'core.ignorecase');
  const precompose = isOn(config, 'core.precomposeunicode') && process.platform === 'darwin';
  const keyOf = (name: string): string => (ignoreCase ? name.toLowerCase() : name);
  // Tracked files and their folders, as the repository spells them.
  const known = new Map<string, string>();
  for (const file of tracked) {
    for (let part = file; part !== '.'; part = path.posix.dirname(part)) {
      const name = part === file ? part : `${part}/`;
      known.set(keyOf(name), name);
    }
  }

  const nameOf = ({ path, kind }: WalkEntry): string => (kind === 'folder' ? `${path}/` : path);

  function respelled(entry: WalkEntry): WalkEntry {
    const onDisk = precompose ? nameOf(entry).normalize() : nameOf(entry);
    const spelling = tracked.has(onDisk) ? onDisk : (known.get(keyOf(onDisk)) ?? onDisk);
    const treePath = spelling.replace(/\/$/, '');
    return { ...entry, path: treePath, location: path.join(root, treePath) };
  }

  const ignored = new Set<string>();
  const entries = await walkTree(root, {
    followLinksTo: [],
    list: async (folder) => (await listChildren(folder)).map(respelled),
    isSeparate: (names, folder) => names.includes('.git') && !known.has(keyOf(nameOf(folder))),
    async include(entry, parent) {
      const name = nameOf(entry);
      if (!(entry.kind === 'folder' ? mayHoldCommittable : isCommittable)(entry.path)) return false;
      if (!ignored.has(parent.path) && !(await rules.ignores(name))) return true;
      ignored.add(entry.path);
      return known.has(keyOf(name)) || isLabFile(name) || IGNORED_BY_ACCIDENT.test(name);
    },
  });
  const scan: Scan = { found: new Map(), skipped: [] };
  for (const entry of entries) {
    if (entry.error ?? entry.separate) scan.skipped.push(nameOf(entry));
    if (entry.kind !== 'folder') scan.found.set(entry.path, { ignored: ignored.has(entry.path) });
  }
  for (const [product, recipe] of Object.entries(GENERATED)) {
    if (scan.found.has(recipe) && !tracked.has(product)) scan.found.delete(product);
  }
  return scan;
}
