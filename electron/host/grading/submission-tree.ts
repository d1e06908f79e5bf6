/** Assembles a whole tree from a submission's files. It never guesses between two versions. */
import path from 'node:path';
import { LabError, messageOf } from '../../protocol/errors.ts';
import { changesBetween, sameContents } from '../workspace/changes.ts';
import { findTrees, isX86Xv6 } from '../workspace/locate-tree.ts';
import { filesWithSameName } from '../workspace/loose-files.ts';
import { isCode, type Overlay, overlayChanges } from '../workspace/overlay.ts';
import { type FileSet, isSource } from '../workspace/sources.ts';
import { AmbiguityError, foreignFiles, NoCodeError, unbuiltFiles } from './ambiguity.ts';
import { DOCUMENT_NAME, PATCH_NAME, withoutBackups } from './reading/file-kinds.ts';
import { messages } from './messages.ts';

export interface SubmittedTree {
  readonly files: FileSet;
  readonly notes: string[];
  /** Set if the files seem to be for another base, which would explain a failure to build or boot. */
  readonly baseMismatch?: string;
  /** Whether it came as a whole tree, which needs no base. */
  readonly isWhole?: boolean;
}

const { basename, dirname } = path.posix;

function where(files: FileSet, isWanted: (name: string) => boolean): FileSet {
  return new Map([...files].filter(([name]) => isWanted(name)));
}

/** The source files under `prefix`, by their paths relative to it. */
export function filesUnder(prefix: string, files: FileSet): FileSet {
  const inside = [...files].filter(([name]) => name.startsWith(prefix));
  return where(new Map(inside.map(([name, data]) => [name.slice(prefix.length), data])), isSource);
}

function sameCode(a: FileSet, b: FileSet): boolean {
  return changesBetween(where(a, isCode), where(b, isCode)).length === 0;
}

/** The lab's hand-in has all its code under one folder. Undefined if it was repacked differently. */
function readHandIn(files: FileSet, base: FileSet): SubmittedTree | undefined {
  const folders = new Set([...files.keys()].flatMap((name) => /^[^/]+\//.exec(name) ?? []));
  const isLooseCode = (name: string): boolean => !name.includes('/') && isCode(name);
  if (folders.size > 1 || [...files.keys()].some(isLooseCode)) return undefined;
  const [folder] = folders;
  if (folder === undefined) return undefined;
  return { files: new Map([...base, ...filesUnder(folder, files)]), notes: [] };
}

/** Undoes what a browser, Notepad or DOS does to a name: `vm (1).c`, `Makefile.txt`, `VM.C`. */
function plainName(name: string): string {
  const bare = name
    .replace(/\.txt$/i, '')
    .replace(/ ?\(\d+\)(?=(\.\w+)?$)/, '')
    .replace(/(?<=^|\/)[^a-z/]+\.(C|H|LD|PL)$|\.[CH]$/, (upper) => upper.toLowerCase())
    .replace(/(?<=^|\/)(MAKEFILE|MakeFile)$/, 'Makefile');
  return isCode(bare) ? bare : name;
}

function withPlainNames(files: FileSet, notes: string[]): FileSet {
  const plain: FileSet = new Map();
  const origins = new Map<string, string>();
  for (const [name, data] of files) {
    const wanted = plainName(name);
    const [earlier, present] = [origins.get(wanted), plain.get(wanted)];
    if (earlier !== undefined && present && !sameContents(present, data))
      throw new AmbiguityError(messages.conflicts(earlier, name));
    if (wanted !== name) notes.push(messages.renamed(name, basename(wanted)));
    origins.set(wanted, name);
    plain.set(wanted, data);
  }
  return plain;
}

/** Drops a file in a folder such as `old/`, if another folder has a file of the same name. */
function withoutBackupFiles(files: FileSet, notes: string[]): FileSet {
  const folders = new Map<string, string[]>();
  for (const name of [...files.keys()].filter(isCode))
    folders.set(basename(name), [...(folders.get(basename(name)) ?? []), dirname(name)]);
  const backups = [...folders].flatMap(([name, all]) => {
    const current = withoutBackups(all);
    return all.filter((folder) => !current.includes(folder)).map((folder) => `${folder}/${name}`);
  });
  if (backups.length > 0) notes.push(messages.ignoredBackups(backups));
  return where(files, (name) => !backups.includes(name));
}

function applyChanges(changes: FileSet, base: FileSet): SubmittedTree {
  const notes: string[] = [];
  // Reports and pictures are not part of a tree, and are not worth a note.
  const isDocument = (name: string): boolean =>
    DOCUMENT_NAME.test(name) || /\.(md|png|jpe?g)$|(report|گزارش)[^/]*\.txt$/i.test(name);
  const plain = withPlainNames(
    where(changes, (name) => !isDocument(name)),
    notes,
  );
  let overlay: Overlay;
  try {
    overlay = overlayChanges(withoutBackupFiles(plain, notes), base);
  } catch (error) {
    throw error instanceof LabError ? new AmbiguityError(messageOf(error)) : error;
  }
  if (overlay.unclear.length > 0)
    throw new AmbiguityError(messages.unclearLocation(overlay.unclear));
  const { files } = overlay;
  notes.push(...overlay.notes.map((note) => note()));
  const foreign = foreignFiles(files, base);
  if (foreign.length > 0) return { files, notes, baseMismatch: messages.foreignFiles(foreign) };
  const unbuilt = unbuiltFiles(files, base);
  if (unbuilt.length > 0) notes.push(messages.noMakefile(unbuilt));
  return { files, notes };
}

/** Adds what is missing from the base: a Makefile and `kernel/` alone also look like a whole tree. */
function withMissingFiles(tree: FileSet, base: FileSet, notes: string[]): FileSet {
  if (foreignFiles(tree, base).length > 0) {
    notes.push(messages.foreignTree);
    return tree;
  }
  const topOf = (name: string): string => name.split('/')[0].toLowerCase();
  const tops = new Set([...tree.keys()].map(topOf));
  const lacksPrograms = !tree.has('user/init.c');
  const missing = where(
    base,
    (name) =>
      !tree.has(name) &&
      !name.startsWith('.') &&
      (!tops.has(topOf(name)) || (lacksPrograms && topOf(name) === 'user')),
  );
  if (missing.size > 0) notes.push(messages.filledIn([...missing.keys()]));
  return new Map([...tree, ...missing]);
}

function readWholeTree(files: FileSet, prefixes: string[], base: FileSet): SubmittedTree {
  const ownerOf = (name: string): string | undefined =>
    prefixes.filter((prefix) => name.startsWith(prefix)).sort((a, b) => b.length - a.length)[0];
  const treeAt = (prefix: string): FileSet =>
    filesUnder(
      prefix,
      where(files, (name) => ownerOf(name) === prefix),
    );
  const modified = prefixes.filter((prefix) => !sameCode(treeAt(prefix), base));
  const [prefix, ...others] = withoutBackups(modified.length > 0 ? modified : prefixes);
  const own = treeAt(prefix);
  const conflicts = others.filter((other) => !sameCode(treeAt(other), own));
  if (conflicts.length > 0)
    throw new AmbiguityError(
      messages.severalTrees([prefix, ...conflicts].map((name) => name || './')),
    );

  const notes = [messages.wholeTree(prefix)];
  const tree = withMissingFiles(own, base, notes);
  const unused = prefixes.filter((other) => other !== prefix).map((name) => name || './');
  if (unused.length > 0) notes.push(messages.ignoredBackups(unused));
  const outside = where(files, (name) => ownerOf(name) === undefined && isCode(name));
  if (outside.size === 0) return { files: tree, notes };
  if (modified.length === 0) {
    const changed = applyChanges(outside, tree);
    return { ...changed, notes: [messages.besideUntouchedTree, ...changed.notes] };
  }

  // Changed files are often handed in beside the tree that has them too.
  for (const [name, data] of outside) {
    const namesakes = filesWithSameName(name, tree);
    const isKnown = [
      ...namesakes.map((each) => tree.get(each)),
      ...namesakes.map((each) => base.get(each)),
    ].some((known) => known && sameContents(known, data));
    const isBackup = !withoutBackups([prefix, dirname(name)]).includes(dirname(name));
    if (namesakes.length > 0 && !isKnown && !isBackup)
      throw new AmbiguityError(messages.conflicts(name, prefix + namesakes[0]));
  }
  return { files: tree, notes: [...notes, messages.outsideTree([...outside.keys()])] };
}

/** More trees than this are not compared, which would take long. */
const MAX_TREES = 16;

/**
 * Nothing under `.xv6lab/` is used. Throws `AmbiguityError`, or another `LabError` if there is no code.
 * In a hand-in that the lab wrote, paths are used exactly as they are.
 */
export function treeOfSubmission(
  submitted: FileSet,
  base: FileSet,
  { isHandIn = false } = {},
): SubmittedTree {
  // On Windows a colon names a stream, and the build leaves such a file out everywhere.
  const files = where(submitted, (name) => isSource(name) && !basename(name).includes(':'));
  const exact = isHandIn ? readHandIn(files, base) : undefined;
  if (exact) return exact;
  const names = [...files.keys()];
  const prefixes = findTrees(names);
  if (prefixes.length > MAX_TREES) throw new AmbiguityError(messages.severalTrees(prefixes));
  if (prefixes.length > 0) return { ...readWholeTree(files, prefixes, base), isWhole: true };
  if (isX86Xv6(names)) throw new LabError('invalid', messages.x86);
  if (names.length === 0) throw new NoCodeError(messages.empty);
  if (!names.map(plainName).some(isCode)) {
    const patches = names.filter((name) => PATCH_NAME.test(name));
    if (patches.length > 0) throw new LabError('invalid', messages.onlyPatch(patches));
    throw new NoCodeError(messages.noCode(names));
  }
  return applyChanges(files, base);
}
