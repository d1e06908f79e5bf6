/** Opens a git repository, and refuses one that the lab could harm. */
import { existsSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { toTreePath } from '../workspace/sources.ts';
import { type Config, isOn, readConfig } from './config.ts';
import { messages } from './messages.ts';

export interface GitFolders {
  /** Holds HEAD and the index. */
  readonly own: string;
  /** Holds objects, branches and config. It differs from `own` in a linked worktree. */
  readonly common: string;
}

export interface Repository extends GitFolders {
  /** The folder that holds `.git`. */
  readonly top: string;
  /** The tree's folder below `top`, with a closing slash, or empty. */
  readonly prefix: string;
  readonly config: Config;
}

/** Settings that change how a repository is stored, with the values that the lab can work with. */
const EXTENSIONS: Partial<Record<string, RegExp>> = {
  'extensions.objectformat': /^sha1$/,
  'extensions.refstorage': /^files$/,
  'extensions.worktreeconfig': /^/,
  'extensions.relativeworktrees': /^/,
  'extensions.preciousobjects': /^/,
  'extensions.partialclone': /^/,
};

/** Undefined where there is no `.git`, or only an empty folder of that name. */
export async function gitFoldersOf(top: string): Promise<GitFolders | undefined> {
  let own = path.join(top, '.git');
  const stats = await unlessMissing(stat(own));
  if (!stats || (stats.isDirectory() && (await readdir(own)).length === 0)) return undefined;
  if (!stats.isDirectory()) {
    const named = /^gitdir: (.+)/.exec(await readFile(own, 'utf8'))?.[1];
    if (named === undefined) throw new LabError('invalid', messages.damaged(own));
    own = path.resolve(top, named.trim());
  }
  const shared = await unlessMissing(readFile(path.join(own, 'commondir'), 'utf8'));
  return { own, common: path.resolve(own, shared?.trim() ?? '.') };
}

function unsupportedPart({ top, own, common, config }: Repository): string | undefined {
  const setting = (key: string): string => `${key} = ${config.get(key)}`;
  if (Number(config.get('core.repositoryformatversion')) > 1) {
    return setting('core.repositoryformatversion');
  }
  for (const [key, value] of config) {
    if (key.startsWith('extensions.') && !EXTENSIONS[key]?.test(value)) return setting(key);
  }
  if (own === common) {
    if (isOn(config, 'core.bare')) return setting('core.bare');
    const workTree = path.resolve(own, config.get('core.worktree') ?? top);
    if (path.relative(top, workTree) !== '') return setting('core.worktree');
  }
  const alternates = 'objects/info/alternates';
  return existsSync(path.join(common, alternates)) ? alternates : undefined;
}

export async function openRepository(top: string, root: string): Promise<Repository | undefined> {
  const folders = await gitFoldersOf(top);
  if (!folders) return undefined;
  const { own, common } = folders;
  for (const part of [path.join(own, 'HEAD'), path.join(common, 'objects')]) {
    if (!existsSync(part)) throw new LabError('invalid', messages.damaged(part));
  }
  const config = await readConfig(path.join(common, 'config'), path.join(own, 'config.worktree'));
  const prefix = top === root ? '' : `${toTreePath(top, root)}/`;
  const repository = { top, own, common, prefix, config };
  const part = unsupportedPart(repository);
  if (part !== undefined) throw new LabError('unavailable', messages.unsupported(part));
  return repository;
}

const IN_PROGRESS = {
  'rebase-merge': 'rebase',
  'rebase-apply': 'rebase',
  MERGE_HEAD: 'merge',
  CHERRY_PICK_HEAD: 'cherry-pick',
  REVERT_HEAD: 'revert',
};

/** Says which git command is in progress, if any. */
export function unfinishedCommand({ own }: Repository): string | undefined {
  const found = Object.entries(IN_PROGRESS).find(([mark]) => existsSync(path.join(own, mark)));
  return found && messages.inProgress(found[1]);
}
