/** Applies a set of changed files to a base tree, with or without their folders. */
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import type { LazyText } from '../platform/language.ts';
import { sameContents } from './changes.ts';
import {
  isUsedAt,
  filesWithSameName,
  originalOf,
  placeLooseFile,
  renamedFrom,
  textOf,
  expectedPathOf,
} from './loose-files.ts';
import { type FileSet, isSource } from './sources.ts';
import { messages } from './messages.ts';

const CODE = /\.(c|h|S|s|ld|pl|mk)$|(^|\/)(GNUm|M|m)akefile$/;

export interface Overlay {
  readonly files: FileSet;
  readonly notes: LazyText[];
  /** The files whose path is only a guess, by the names they came with. */
  readonly unclear: string[];
}

export function isCode(name: string): boolean {
  return CODE.test(name);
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

/** For a path that still has one of the base's folders, the part before that folder. */
function wrapperOf(name: string, baseFolders: Set<string>): string | undefined {
  const segments = name.split('/');
  const at = segments.slice(0, -1).findLastIndex((segment) => baseFolders.has(segment));
  return at < 0 ? undefined : [...segments.slice(0, at), ''].join('/');
}

/** The Makefile, then sources, then headers: each shows where the later ones belong. */
function byPlacementOrder([a]: [string, unknown], [b]: [string, unknown]): number {
  const rank = (name: string): number =>
    /makefile$/i.test(name) ? 0 : name.endsWith('.h') ? 2 : 1;
  return rank(a) - rank(b);
}

export function overlayChanges(changes: FileSet, base: FileSet): Overlay {
  const baseFolders = new Set([...base.keys()].flatMap((name) => /^[^/]+(?=\/)/.exec(name) ?? []));
  const sources = [...changes].filter(([name]) => isSource(name));
  const wrappers = [...new Set(sources.flatMap(([name]) => wrapperOf(name, baseFolders) ?? []))];
  wrappers.sort((a, b) => b.length - a.length);

  const origins = new Map<string, string>();
  const files = new Map(base);
  const put = (name: string, data: Buffer, target: string): void => {
    const [other, present, original] = [origins.get(target), files.get(target), base.get(target)];
    if (other !== undefined && present && !sameContents(present, data)) {
      // An unchanged copy, kept for comparison, is not a conflict.
      if (original && sameContents(original, data)) return;
      if (!original || !sameContents(original, present))
        throw new LabError('invalid', messages.conflictingFiles(other, name, target));
    }
    origins.set(target, name);
    files.set(target, data);
  };

  const loose: [string, Buffer][] = [];
  const leftOut: string[] = [];
  for (const [name, data] of sources) {
    const wrapper = wrappers.find((known) => name.startsWith(known));
    const target = wrapper === undefined ? undefined : name.slice(wrapper.length);
    const isPlaced = target !== undefined && (target.includes('/') || base.has(target));
    if (!isPlaced && isCode(name)) loose.push([name, data]);
    else if (target === undefined) leftOut.push(name);
    else if (isSource(target)) put(name, data, target);
  }

  const guessed: [name: string, target: string][] = [];
  const unclear: string[] = [];
  for (const [name, data] of loose.sort(byPlacementOrder)) {
    const { target, isClear } = placeLooseFile(name, data, base, files);
    if (target.includes('/')) guessed.push([name, target]);
    if (!isClear) unclear.push(name);
    put(name, data, target);
  }

  // A file that the build would not use, as in `src/` or `user/vm.c`, may be in the wrong folder.
  for (const [treePath, name] of [...origins].sort(byPlacementOrder)) {
    const [folder, inner] = treePath.split('/');
    const data = files.get(treePath);
    if (!inner || !data || !isCode(treePath) || base.has(treePath)) continue;
    const isKnown = (tree: FileSet, at: string): boolean =>
      sameContents(tree.get(at) ?? data, data);
    const isUsed = (): boolean =>
      baseFolders.has(folder)
        ? isUsedAt(treePath, base, files)
        : textOf(files.get('Makefile'))
            .split(/[^\w.-]+/)
            .includes(folder);
    const target =
      originalOf(data, filesWithSameName(treePath, base), base) ?? expectedPathOf(treePath, files);
    if (target === undefined) {
      const original = renamedFrom(treePath, data, base);
      if (original && !origins.has(original) && !isKnown(base, original) && !isUsed())
        unclear.push(name);
      continue;
    }
    if (isUsed()) continue;
    if (origins.has(target)) {
      if (!isKnown(files, target) && !isKnown(base, target)) unclear.push(name);
      continue;
    }
    files.delete(treePath);
    guessed.push([name, target]);
    put(name, data, target);
  }

  const notes: LazyText[] = [];
  if (guessed.length > 0)
    notes.push(() => messages.placed(guessed.map((move) => messages.placedAs(...move))));
  if (leftOut.length > 0) notes.push(() => messages.leftOut(leftOut));
  return { files, notes, unclear };
}
