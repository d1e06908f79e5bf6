/** Lays a set of changed files over a base tree, however their folders were kept or lost. */
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { type FileSet, isSource } from './sources.ts';
import { decodeText } from './text-encoding.ts';
import { type Note, words } from './words.ts';

const CODE = /\.(c|h|S|s|ld|pl|mk)$|(^|\/)(GNUm|M|m)akefile$/;

export interface Overlay {
  readonly files: FileSet;
  readonly notes: Note[];
}

function textOf(data: Buffer | undefined): string {
  return (data && decodeText(data)?.text) ?? '';
}

function linesInCommon(a: Buffer, b: Buffer | undefined): number {
  const lines = new Set(textOf(b).split('\n'));
  return textOf(a)
    .split('\n')
    .filter((line) => line.trim().length > 3 && lines.has(line)).length;
}

/** Whether any of the paths is named like a kernel or user source of the base. */
export function looksLikeChanges(paths: string[], base: FileSet): boolean {
  const known = new Set([...base.keys()].map((name) => path.posix.basename(name)));
  return paths.some(
    (name) =>
      /\.[chS]$/.test(name) &&
      (known.has(path.posix.basename(name)) || /(^|\/)(kernel|user)\/[^/]+$/.test(name)),
  );
}

/** For a path that still has one of the base's folders, what stands before that folder. */
function wrapperOf(name: string, baseFolders: Set<string>): string | undefined {
  const segments = name.split('/');
  const at = segments.slice(0, -1).findLastIndex((segment) => baseFolders.has(segment));
  return at < 0
    ? undefined
    : segments
        .slice(0, at)
        .map((segment) => `${segment}/`)
        .join('');
}

/** Where a file that came without its folder belongs: beside its namesake, or by what it includes. */
function placeLooseFile(name: string, data: Buffer, base: FileSet): string {
  const fileName = path.posix.basename(name);
  const namesakes = [...base.keys()].filter(
    (candidate) => path.posix.basename(candidate).toLowerCase() === fileName.toLowerCase(),
  );
  const likeness = (candidate: string): number => linesInCommon(data, base.get(candidate));
  if (namesakes.length > 0) return namesakes.sort((a, b) => likeness(b) - likeness(a))[0];
  return `${/#\s*include\s*"(\.\.\/)?(user\/)?user\.h"/.test(textOf(data)) ? 'user' : 'kernel'}/${fileName}`;
}

export function overlayChanges(changes: FileSet, base: FileSet): Overlay {
  const baseFolders = new Set([...base.keys()].flatMap((name) => /^[^/]+(?=\/)/.exec(name) ?? []));
  const sources = [...changes].filter(([name]) => isSource(name));
  const wrappers = [...new Set(sources.flatMap(([name]) => wrapperOf(name, baseFolders) ?? []))];
  wrappers.sort((a, b) => b.length - a.length);

  const origins = new Map<string, string>();
  const files = new Map(base);
  const guessed: [name: string, target: string][] = [];
  const leftOut: string[] = [];
  for (const [name, data] of sources) {
    const wrapper = wrappers.find((known) => name.startsWith(known));
    let target = wrapper === undefined ? undefined : name.slice(wrapper.length);
    const isPlaced = target !== undefined && (target.includes('/') || base.has(target));
    if (!isPlaced && CODE.test(name)) {
      target = placeLooseFile(name, data, base);
      if (target.includes('/')) guessed.push([name, target]);
    }
    if (target === undefined) {
      leftOut.push(name);
      continue;
    }
    if (!isSource(target)) continue;
    const rival = origins.get(target);
    if (rival !== undefined && !files.get(target)?.equals(data)) {
      throw new LabError('invalid', words.rivals(rival, name, target));
    }
    origins.set(target, name);
    files.set(target, data);
  }

  const notes: Note[] = [];
  if (guessed.length > 0)
    notes.push(() => words.placed(guessed.map((move) => words.placedAs(...move))));
  if (leftOut.length > 0) notes.push(() => words.leftOut(leftOut));
  return { files, notes };
}
