/** Detects an assembled tree that may not be the student's work, whose score would be misleading. */
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { changesBetween, sameContents } from '../workspace/changes.ts';
import { similarityOf, filesWithSameName, originalOf } from '../workspace/loose-files.ts';
import { isCode } from '../workspace/overlay.ts';
import type { FileSet } from '../workspace/sources.ts';
import { messages } from './messages.ts';

const { basename } = path.posix;

/** The submission can be read in more than one way. */
export class AmbiguityError extends LabError {
  constructor(message: string) {
    super('invalid', message);
  }
}

/** The submission has only a report, or nothing. */
export class NoCodeError extends LabError {
  constructor(message: string) {
    super('invalid', message);
  }
}

/** A solution keeps nearly all lines of a file. MIT's files share under half with the starter's. */
const MIN_SIMILARITY = 0.5;

/** The changed files that come from another xv6, if most of them do. A single one may be a rewrite. */
export function foreignFiles(tree: FileSet, base: FileSet): string[] {
  const changed = changesBetween(base, tree).flatMap(({ path: name, kind }) =>
    kind === 'changed' && isCode(name) ? [name] : [],
  );
  const foreign = changed.filter(
    (name) => similarityOf(tree.get(name), base.get(name)) < MIN_SIMILARITY,
  );
  return foreign.length > Math.max(1, changed.length / 2) ? foreign : [];
}

/** Refuses a link that replaces a file or folder of the base, since the base's would be graded. */
export function refuseLinkedWork(links: string[], files: FileSet, base: FileSet): void {
  const segmentsOf = (names: string[]): Set<string> =>
    new Set(names.flatMap((name) => name.split('/')));
  const [needed, present] = [[...base.keys()].filter(isCode), [...files.keys()]].map(segmentsOf);
  const lost = links.filter((link) => needed.has(basename(link)) && !present.has(basename(link)));
  if (lost.length > 0) throw new LabError('invalid', messages.workIsLinked(lost));
}

const isKernel = (name: string): boolean => name.startsWith('kernel/');

export function changesKernel(tree: FileSet, base: FileSet): boolean {
  const changes = changesBetween(base, tree);
  return changes.some(({ path: name, kind }) => kind === 'changed' && isKernel(name));
}

/** Refuses an unchanged kernel if the work may be in a file that was not used. */
export function refuseUntouchedKernel(tree: FileSet, base: FileSet, unused: string[]): void {
  if (changesKernel(tree, base)) return;
  const copies = [...tree].filter(([name, data]) => {
    if (base.has(name) || !isCode(name)) return false;
    const original = originalOf(data, filesWithSameName(name, base).filter(isKernel), base);
    return original !== undefined && !sameContents(base.get(original) ?? data, data);
  });
  const suspects = [...unused, ...copies.map(([name]) => name)];
  if (suspects.length > 0) throw new AmbiguityError(messages.workElsewhere(suspects));
}

/** New sources that came without a Makefile, and that the base's Makefile does not mention. */
export function unbuiltFiles(tree: FileSet, base: FileSet): string[] {
  const changes = changesBetween(base, tree);
  if (changes.some(({ path: name }) => /makefile$|\.mk$/i.test(name))) return [];
  const named = new Set(String(base.get('Makefile')).split(/\/_?|[\s.\\]+/));
  return changes
    .filter(({ path: name, kind }) => kind === 'added' && name.endsWith('.c'))
    .map((change) => change.path)
    .filter((name) => !named.has(basename(name, '.c')));
}
