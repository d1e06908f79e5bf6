/** Finds a submission's commits: in a `.git` folder, on disk or from an archive, or in patches. */
import { lstat, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import iconv from 'iconv-lite';
import type { CommitObject } from 'isomorphic-git';
import { LabError } from '../../../protocol/errors.ts';
import { readHead } from '../../history/head.ts';
import { shallowCommits } from '../../history/log.ts';
import { readCommit, readTree } from '../../history/objects.ts';
import type { GitFolders } from '../../history/repository.ts';
import { toLabError, unlessMissing } from '../../platform/system-errors.ts';
import { type FileSet, isSource } from '../../workspace/sources.ts';
import { writeTree } from '../../workspace/write-tree.ts';
import { laterBranchesOf } from './branches.ts';
import {
  type CommitSummary,
  type FoundCommit,
  MAX_LISTED_COMMITS,
  summarise,
} from './commit-summary.ts';
import { readPatches } from './patch-text.ts';

const MAX_COMMITS = 1000;
/** For one commit. A few trees that name each other many times can stand for billions of files. */
const MAX_FOLDERS = 100;

/** A clone of xv6 has their commits below the student's, and all before those is xv6's too. */
const XV6_MAINTAINERS =
  /^(Frans Kaashoek|Robert Morris|Nickolai Zeldovich|Sanjit Bhat|Anish Athalye)$/;

/** Nothing else is unpacked: no hook, no configuration, and no path to another repository. */
const NEEDED =
  /^(HEAD|packed-refs|shallow|refs\/(heads|remotes)\/.+|objects\/([\da-f]{2}|pack)\/[^/]+)$/;

const isOwn = ({ author }: CommitObject): boolean => !XV6_MAINTAINERS.test(author.name);

async function changedFiles(
  git: GitFolders,
  from: string | undefined,
  to: string,
): Promise<string[]> {
  const files: string[] = [];
  const folders: [folder: string, from?: string, to?: string][] = [['', from, to]];
  for (const [folder, ...trees] of folders) {
    const [old, current] = await Promise.all(
      [0, 1].map(
        async (side) =>
          new Map((await readTree(git, trees[side])).map((entry) => [entry.path, entry])),
      ),
    );
    for (const name of new Set([...old.keys(), ...current.keys()])) {
      const sides = [old.get(name), current.get(name)];
      if (sides[0]?.oid === sides[1]?.oid) continue;
      const [before, after] = sides.map((entry) =>
        entry?.type === 'tree' ? entry.oid : undefined,
      );
      if (!before && !after) files.push(folder + name);
      else if (folders.length < MAX_FOLDERS) folders.push([`${folder}${name}/`, before, after]);
    }
  }
  return files.filter(isSource).sort();
}

async function summariseRepository(folder: string): Promise<CommitSummary> {
  const git = { own: folder, common: folder };
  const [{ commit: head }, shallow] = [await readHead(git), await shallowCommits(git)];
  const parentsOf = (id: string, { parent }: CommitObject): string[] =>
    shallow.has(id) ? [] : parent;
  const own: [string, CommitObject][] = [];
  const reached = new Set(head === undefined ? [] : [head]);
  let [more, upstream] = [false, false];
  for (const id of reached) {
    const commit = await readCommit(git, id);
    if (!isOwn(commit)) upstream = true;
    else if ((more = own.length === MAX_COMMITS)) break;
    else {
      own.push([id, commit]);
      for (const parent of parentsOf(id, commit)) reached.add(parent);
    }
  }
  own.sort(([, a], [, b]) => b.author.timestamp - a.author.timestamp);

  const found: FoundCommit[] = [];
  for (const [id, commit] of own) {
    const { author, message, tree } = commit;
    const parents = parentsOf(id, commit);
    // A merge would list the partner's files as its author's.
    const isListed = found.length < MAX_LISTED_COMMITS && parents.length < 2;
    const before = isListed && parents[0] ? (await readCommit(git, parents[0])).tree : undefined;
    found.push({
      id,
      time: new Date(author.timestamp * 1000).getTime() || 0,
      zone: -author.timezoneOffset || 0,
      author: author.name,
      subject: message.trim().split('\n')[0],
      files: isListed ? await changedFiles(git, before, tree) : [],
    });
  }
  const summary = summarise(found, { more, upstream });
  const laterBranches = head === undefined ? [] : await laterBranchesOf(git, head, reached, isOwn);
  return laterBranches.length > 0 ? { ...summary, laterBranches } : summary;
}

/** The library throws errors of many kinds on a damaged repository. */
function readRepository(folder: string): Promise<CommitSummary> {
  return summariseRepository(folder).catch((error: unknown) => {
    throw new LabError('invalid', toLabError(error).message.replaceAll(folder, '.git'));
  });
}

/** A `.git` that is a link or a file leads out of the submission, and is not followed. */
export async function commitsInFolder(folder: string): Promise<CommitSummary | undefined> {
  const git = path.join(folder, '.git');
  if (!(await unlessMissing(lstat(git)))?.isDirectory()) return undefined;
  return readRepository(git);
}

/** Reads the repository that is nearest to the top of an archive's files. */
export async function commitsInFiles(files: FileSet): Promise<CommitSummary | undefined> {
  const [prefix] = [...files.keys()]
    .flatMap((name) => /^(.*\/)?\.git\/(?=HEAD$)/.exec(name)?.[0] ?? [])
    .sort((a, b) => a.split('/').length - b.split('/').length);
  if (prefix === undefined) return undefined;
  const needed = [...files].flatMap(([name, data]): [string, Buffer][] => {
    const inner = name.slice(prefix.length);
    return name.startsWith(prefix) && NEEDED.test(inner) ? [[inner, data]] : [];
  });
  const scratch = await mkdtemp(path.join(tmpdir(), 'xv6lab-git-'));
  try {
    await writeTree(path.join(scratch, 'git'), new Map(needed));
    return await readRepository(path.join(scratch, 'git'));
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** git folds a long header, and writes what is not ASCII as `=?UTF-8?q?=D8=B3?=`. */
function mailHeader(header: string, field: string): string {
  const folded = new RegExp(`^${field}: (.*(\\n[ \\t].*)*)`, 'm').exec(header)?.[1] ?? '';
  return folded
    .replace(/\?=\s+=\?/g, '?==?')
    .replace(/\n\s+/g, ' ')
    .replace(/=\?([\w-]+)\?q\?([^?]*)\?=/gi, (word, charset: string, text: string) => {
      const bytes = text.replace(/=([\dA-F]{2})/gi, (_, hex: string) =>
        String.fromCharCode(parseInt(hex, 16)),
      );
      return iconv.encodingExists(charset)
        ? iconv.decode(Buffer.from(bytes, 'latin1'), charset)
        : word;
    });
}

export function commitsInPatches(patches: FileSet): CommitSummary | undefined {
  const found = readPatches(patches).flatMap(({ header, files }): FoundCommit[] => {
    const id = /^From ([\da-f]{40,64}) /.exec(header)?.[1];
    if (id === undefined) return [];
    const date = mailHeader(header, 'Date');
    const offset = Number(/[-+]\d{4}$/.exec(date)?.[0] ?? 0);
    return [
      {
        id,
        time: Date.parse(date) || 0,
        zone: Math.trunc(offset / 100) * 60 + (offset % 100),
        author: mailHeader(header, 'From')
          .replace(/ ?<[^<]*>$/, '')
          .replace(/^"(.*)"$/, '$1'),
        subject: mailHeader(header, 'Subject').replace(/^\[PATCH[^\]]*\] */, ''),
        files: files.flatMap(({ from, to }) => to ?? from ?? []).filter(isSource),
      },
    ];
  });
  if (found.length === 0) return undefined;
  return summarise(found.reverse(), { more: false, upstream: false });
}
