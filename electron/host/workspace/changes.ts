/** What differs between two states of a tree. */
import type { FileChange } from '../../protocol/workspace.ts';
import type { FileSet } from './sources.ts';
import { decodeText } from '../platform/text-encoding.ts';

/** A file that an editor or git saved with other line ends, or in another encoding, is the same. */
export function sameContents(a: Buffer, b: Buffer): boolean {
  if (a.equals(b)) return true;
  const text = decodeText(a)?.text;
  return text !== undefined && text === decodeText(b)?.text;
}

/** The paths whose values differ, sorted. */
export function diffByPath<T>(
  before: ReadonlyMap<string, T>,
  after: ReadonlyMap<string, T>,
  same: (a: T, b: T) => boolean,
): FileChange[] {
  return [...new Set([...before.keys(), ...after.keys()])].sort().flatMap((path): FileChange[] => {
    const [old, current] = [before.get(path), after.get(path)];
    if (!old) return [{ path, kind: 'added' }];
    if (!current) return [{ path, kind: 'deleted' }];
    return same(old, current) ? [] : [{ path, kind: 'changed' }];
  });
}

export function changesBetween(before: FileSet, after: FileSet): FileChange[] {
  return diffByPath(before, after, sameContents);
}
