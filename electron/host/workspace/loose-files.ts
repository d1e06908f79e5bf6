/** Works out where a file belongs that came without its folder. */
import path from 'node:path';
import type { FileSet } from './sources.ts';
import { decodeText } from '../platform/text-encoding.ts';

export interface Placing {
  readonly target: string;
  /** False for a mere guess. */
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

function shareOf(own: Set<string>, original: Buffer | undefined): number {
  const lines = [...linesOf(original)];
  return lines.filter((line) => own.has(line)).length / Math.max(1, lines.length);
}

/** The share of the original's lines that `data` has too. */
export function likenessOf(data: Buffer | undefined, original: Buffer | undefined): number {
  return shareOf(linesOf(data), original);
}

/** Each candidate with its likeness, the likest first. */
function byLikeness(data: Buffer, candidates: string[], base: FileSet): [string, number][] {
  if (candidates.length === 0) return [];
  const own = linesOf(data);
  return candidates
    .map((candidate): [string, number] => [candidate, shareOf(own, base.get(candidate))])
    .sort((a, b) => b[1] - a[1]);
}

/** The one of these files of the base that `data` is an edited copy of. */
export function originalOf(data: Buffer, candidates: string[], base: FileSet): string | undefined {
  return byLikeness(data, candidates, base).find(([, share]) => share > 0.6)?.[0];
}

export function namesakesOf(name: string, base: FileSet): string[] {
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

/** Whether the Makefile or an `#include` looks for a file at this place. */
export function isUsedAt(place: string, base: FileSet, tree: FileSet): boolean {
  const { dir, name: stem, base: fileName } = parse(place);
  const makefile = textOf(tree.get('Makefile')).replace(/\$[({]?([UK])[)}]?(?=\/)/g, (_, letter) =>
    letter === 'U' ? 'user' : 'kernel',
  );
  const named = makefile.split(/[^\w./-]+/);
  if ([place, `${dir}/${stem}.o`, `${dir}/_${stem}`].some((each) => named.includes(each)))
    return true;
  // A new header beside it may be astray too.
  const isNeighbour = (name: string): boolean =>
    dirname(name) === dir && (base.has(name) || !name.endsWith('.h'));
  return [...tree].some(
    ([name, data]) =>
      data.includes(`${place}"`) || (isNeighbour(name) && data.includes(`"${fileName}"`)),
  );
}

/** Where the Makefile looks for a source of this name, if nothing is there. */
export function vacantPlaceOf(name: string, tree: FileSet): string | undefined {
  if (!/\.[cS]$/.test(name)) return undefined;
  const folder = folderByMakefile(basename(name), textOf(tree.get('Makefile')));
  const place = `${folder}/${basename(name)}`;
  return folder === undefined || tree.has(place) ? undefined : place;
}

/** The file of the base that this is an edited copy of, under a name such as `vm_new.c`. */
export function renamedFrom(place: string, data: Buffer, base: FileSet): string | undefined {
  const { dir, name: stem, ext } = parse(place);
  const candidates = [...base.keys()].filter((name) => {
    const other = parse(name);
    return other.dir === dir && other.ext === ext && stem.toLowerCase().includes(other.name);
  });
  return originalOf(data, candidates, base);
}

/** Beside its namesake, where the rest of `tree` looks for it, or by what it includes. */
export function placeLooseFile(name: string, data: Buffer, base: FileSet, tree: FileSet): Placing {
  const [best, second] = byLikeness(data, namesakesOf(name, base), base);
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
