/** Which files on disk belong in a commit. */
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { errnoOf } from '../platform/system-errors.ts';
import { isSource, isSourceFolder, LAB_FOLDER } from '../workspace/sources.ts';
import { type Config, isOn } from './config.ts';
import { isLabFile, isSafePath, isWork } from './disk-files.ts';
import { KEPT_FOLDER } from './kept.ts';
import type { Rules } from './rules.ts';

export interface Scan {
  /** Each path, and whether git's own rules would have ignored it. */
  readonly found: Map<string, { ignored: boolean }>;
  /** Folders that cannot be read, or are repositories of their own. Each ends with a slash. */
  readonly closed: string[];
}

/** xv6's `.gitignore` means the program `mkfs` and the programs `_*`, but hides these too. */
const HIDDEN_BY_ACCIDENT = /^mkfs\/([^/]+\.[ch])?$|(^|\/)_[^/]*\.[chS]$/;
/** What the Makefile generates, by the file that it is made from. */
const GENERATED = { 'user/usys.S': 'user/usys.pl', '.gdbinit': '.gdbinit.tmpl-riscv' };

/** Whether the lab commits this path. Whatever else a repository tracks stays as it is. */
export function isCommittable(treePath: string): boolean {
  if (!isLabFile(treePath)) return isWork(treePath);
  const inner = treePath.slice(LAB_FOLDER.length + 1);
  return !treePath.startsWith(`${KEPT_FOLDER}/`) && isSafePath(inner) && isSource(inner);
}

function mayHoldCommittable(folder: string): boolean {
  return isLabFile(`${folder}/`) ? isCommittable(`${folder}/file`) : isSourceFolder(folder);
}

export async function scanTree(
  root: string,
  rules: Rules,
  config: Config,
  tracked: ReadonlySet<string>,
): Promise<Scan> {
  const scan: Scan = { found: new Map(), closed: [] };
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

  async function visit(folder: string, folderIgnored: boolean): Promise<void> {
    const children = await readdir(path.join(root, folder), { withFileTypes: true }).catch(
      (error: unknown) => {
        if (folder === '' || !['EACCES', 'EPERM', 'ENOENT'].includes(errnoOf(error) ?? ''))
          throw error;
      },
    );
    const foreign = folder !== '' && !known.has(keyOf(folder));
    if (!children || (foreign && children.some(({ name }) => name === '.git'))) {
      scan.closed.push(folder);
      return;
    }
    for (const child of children) {
      const onDisk = folder + (precompose ? child.name.normalize() : child.name);
      const isFolder = child.isDirectory();
      if (!(isFolder ? mayHoldCommittable(onDisk) : isCommittable(onDisk))) continue;
      const name = isFolder ? `${onDisk}/` : onDisk;
      const spelling = tracked.has(name) ? name : known.get(keyOf(name));
      const ignored = folderIgnored || (await rules.ignores(name));
      if (ignored && !spelling && !isLabFile(name) && !HIDDEN_BY_ACCIDENT.test(name)) continue;
      if (isFolder) await visit(spelling ?? name, ignored);
      else scan.found.set(spelling ?? name, { ignored });
    }
  }
  await visit('', false);
  for (const [product, recipe] of Object.entries(GENERATED)) {
    if (scan.found.has(recipe) && !tracked.has(product)) scan.found.delete(product);
  }
  return scan;
}
