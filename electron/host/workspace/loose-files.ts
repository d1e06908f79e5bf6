/** Works out where a file belongs when it came without its folder. */
import path from 'node:path';
import type { FileSet } from './sources.ts';
import { decodeText } from '../platform/text-encoding.ts';

interface Placement {
  readonly target: string;
  /** False if it is only a guess. */
  readonly isClear: boolean;
}

const { basename, dirname, parse } = path.posix;

export function textOf(data: Buffer | undefined): string {
  return (data && decodeText(data)?.text) ?? '';
}

function linesOf(data: Buffer | undefined): Set<string> {
  const lines = textOf(data).split('\n');
  return new Set(lines.map((line) => line.replace(/\s+/g, '')).filter(({ length }) => length > 3));
}

function sharedFraction(own: Set<string>, original: Buffer | undefined): number {
  const lines = [...linesOf(original)];
  return lines.filter((line) => own.has(line)).length / Math.max(1, lines.length);
}

/** The fraction of the original's lines that `data` has too. */
export function similarityOf(data: Buffer | undefined, original: Buffer | undefined): number {
  return sharedFraction(linesOf(data), original);
}

/** Each candidate with its similarity, the most similar first. */
function bySimilarity(data: Buffer, candidates: string[], base: FileSet): [string, number][] {
  if (candidates.length === 0) return [];
  const own = linesOf(data);
  return candidates
    .map((candidate): [string, number] => [candidate, sharedFraction(own, base.get(candidate))])
    .sort((a, b) => b[1] - a[1]);
}

/** The one of these files of the base that `data` is an edited copy of. */
export function originalOf(data: Buffer, candidates: string[], base: FileSet): string | undefined {
  return bySimilarity(data, candidates, base).find(([, fraction]) => fraction > 0.6)?.[0];
}

export function filesWithSameName(name: string, base: FileSet): string[] {
  const wanted = basename(name).toLowerCase();
  return [...base.keys()].filter((candidate) => basename(candidate).toLowerCase() === wanted);
}

function folderByMakefile(fileName: string, makefile: string): string | undefined {
  const { name: stem } = parse(fileName);
  const named = makefile.matchAll(/(?:\$[({]?([UK])[)}]?|(?<![\w$/.-])(\w+))\/([\w.-]+)/g);
  const found = [...named].find((match) => [`_${stem}`, `${stem}.o`, fileName].includes(match[3]));
  return found && (found[2] ?? (found[1] === 'U' ? 'user' : 'kernel'));
}

function folderByIncluders(header: string, tree: FileSet): string | undefined {
  for (const [name, data] of tree) {
    if (!/\.[chS]$/.test(name) || !data.includes(parse(header).name)) continue;
    for (const [, included] of textOf(data).matchAll(/#\s*include\s*"([^"\n]+)"/g)) {
      if (basename(included) !== header) continue;
      if (included === header) return dirname(name);
      const folder = dirname(included).replace(/^(\.\.?\/)+/, '');
      if (/^\w[\w/-]*$/.test(folder)) return folder;
    }
  }
  return undefined;
}

/** Whether the Makefile or an `#include` looks for a file at this path. */
export function isUsedAt(treePath: string, base: FileSet, tree: FileSet): boolean {
  const { dir, name: stem, base: fileName } = parse(treePath);
  const makefile = textOf(tree.get('Makefile')).replace(/\$[({]?([UK])[)}]?(?=\/)/g, (_, letter) =>
    letter === 'U' ? 'user' : 'kernel',
  );
  const named = makefile.split(/[^\w./-]+/);
  if ([treePath, `${dir}/${stem}.o`, `${dir}/_${stem}`].some((each) => named.includes(each)))
    return true;
  // A new header beside it may be in the wrong folder too.
  const isNeighbour = (name: string): boolean =>
    dirname(name) === dir && (base.has(name) || !name.endsWith('.h'));
  return [...tree].some(
    ([name, data]) =>
      data.includes(`${treePath}"`) || (isNeighbour(name) && data.includes(`"${fileName}"`)),
  );
}

/** Where the Makefile looks for a source of this name, if nothing is there. */
export function expectedPathOf(name: string, tree: FileSet): string | undefined {
  if (!/\.[cS]$/.test(name)) return undefined;
  const folder = folderByMakefile(basename(name), textOf(tree.get('Makefile')));
  const treePath = `${folder}/${basename(name)}`;
  return folder === undefined || tree.has(treePath) ? undefined : treePath;
}

/** The file of the base that this is an edited copy of, under a name such as `vm_new.c`. */
export function renamedFrom(treePath: string, data: Buffer, base: FileSet): string | undefined {
  const { dir, name: stem, ext } = parse(treePath);
  const candidates = [...base.keys()].filter((name) => {
    const other = parse(name);
    return other.dir === dir && other.ext === ext && stem.toLowerCase().includes(other.name);
  });
  return originalOf(data, candidates, base);
}

/** Decides by a base file of the same name, by where `tree` looks for it, or by its includes. */
export function placeLooseFile(
  name: string,
  data: Buffer,
  base: FileSet,
  tree: FileSet,
): Placement {
  const [best, second] = bySimilarity(data, filesWithSameName(name, base), base);
  if (best) return { target: best[0], isClear: !second || best[1] > second[1] + 0.1 };

  const fileName = basename(name);
  const expected = fileName.endsWith('.h')
    ? folderByIncluders(fileName, tree)
    : folderByMakefile(fileName, textOf(tree.get('Makefile')));
  if (expected) return { target: path.posix.join(expected, fileName), isClear: true };

  const includes = (header: RegExp): boolean => header.test(textOf(data));
  if (includes(/#\s*include\s*"(\.\.\/)?(user\/)?user\.h"/))
    return { target: `user/${fileName}`, isClear: true };
  // Nothing builds it under this name, so it may be a file of the base that was renamed.
  const isClear = includes(/#\s*include\s*"defs\.h"/) && !originalOf(data, [...base.keys()], base);
  return { target: `kernel/${fileName}`, isClear };
}
