/** Turns what a user chooses, a folder or a zip, into the root of a whole tree on disk. */
import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { prune, touch } from '../platform/cache-files.ts';
import type { LazyText } from '../platform/language.ts';
import { cachePath } from '../platform/locations.ts';
import { toLabError } from '../platform/system-errors.ts';
import { type Base, readBase, recordBase } from './base.ts';
import { typedPath } from './folders.ts';
import { baseFingerprint, baseNamedIn, includedBase } from './hand-in-format.ts';
import { isX86Xv6, locateTree } from './locate-tree.ts';
import { looksLikeChanges, overlayChanges } from './overlay.ts';
import { digestOf, type FileSet, isSource, readSources, walkSources } from './sources.ts';
import { readStarter } from './templates.ts';
import { messages } from './messages.ts';
import { unusedPath, writeTree } from './write-tree.ts';
import { type OpenedZip, openZip, openZipFile } from './zip.ts';

/** Names the assignment's starter wherever a base is asked for. */
export const STARTER = 'starter';

const UNPACKED_LIFETIME_MS = 7 * 24 * 60 * 60 * 1000;

export interface OpenedTree {
  readonly root: string;
  /** Translated each time they are read. */
  readonly notes: string[];
  /** The zip that `openForReading` unpacked, with all its files. */
  readonly zip?: OpenedZip;
}

/** A tree that is on disk already, or one that has been put together in memory. */
type Found = { readonly notes: LazyText[] } & (
  | { readonly root: string }
  | { readonly files: FileSet; readonly base?: Base; readonly zip?: OpenedZip }
);

function opened(root: string, notes: LazyText[], zip?: OpenedZip): OpenedTree {
  return {
    root,
    zip,
    get notes() {
      return notes.map((note) => note());
    },
  };
}

/** The tree whose `kernel/` or `user/` this folder is. Alone, it would look like changed files. */
async function enclosingTree(folder: string): Promise<string | undefined> {
  const real = await realpath(folder);
  if (!['kernel', 'user'].includes(path.basename(real))) return undefined;
  const parent = path.dirname(real);
  const namesIn = (inner: string): Promise<string[]> =>
    readdir(path.join(parent, inner)).catch(() => []);
  const kernel = (await namesIn('kernel')).map((name) => `kernel/${name}`);
  return locateTree([...(await namesIn('.')), ...kernel]) && parent;
}

function noTree(source: string, paths: string[]): LabError {
  const inner = paths.find((name) => /\.(zip|rar|7z|tar|t?gz)$/i.test(name));
  const advice = inner === undefined ? '' : ` ${messages.unpackInner(inner)}`;
  return new LabError('invalid', messages.noTree(source) + advice);
}

async function findTree(
  source: string,
  baseName: string | undefined,
  starter = readStarter,
): Promise<Found> {
  const zip = (await stat(source)).isDirectory() ? undefined : await openZipFile(source);
  const zipped = zip?.files;
  const entries = zipped ? [] : await walkSources(source);
  const paths = zipped
    ? [...zipped.keys()].filter(isSource)
    : entries.flatMap(({ path, kind }) => (kind === 'file' ? path : []));
  const located = locateTree(paths);
  if (located) {
    const { prefix, notes } = located;
    if (!zipped) return { root: await realpath(path.join(source, prefix)), notes };
    const inside = [...zipped].filter(([name]) => name.startsWith(prefix));
    const files = new Map(inside.map(([name, data]) => [name.slice(prefix.length), data]));
    return { files, notes, zip };
  }

  const root = zipped ? undefined : await enclosingTree(source);
  if (root !== undefined) return { root, notes: [() => messages.partOfTree(root)] };
  const unreadable = entries.find(({ error }) => error);
  if (unreadable) {
    throw new LabError('unavailable', messages.noTreeUnreadable(source, unreadable.path));
  }
  if (isX86Xv6(paths)) throw new LabError('invalid', messages.x86(source));
  if (!looksLikeChanges(paths, await readStarter())) throw noTree(source, paths);
  const { base, note } = await baseFor(source, zip, baseName, starter);
  const { files, notes } = overlayChanges(zipped ?? (await readSources(source)), base.files);
  return { files, base, zip, notes: [note, ...notes] };
}

/** The base that changed files are applied to. A hand-in may include the one that it needs. */
async function baseFor(
  source: string,
  zip: OpenedZip | undefined,
  name: string | undefined,
  starter: typeof readStarter,
): Promise<{ base: Base; note: LazyText }> {
  const named = name === undefined ? undefined : await readNamedBase(name, starter);
  const included = zip && includedBase(zip);
  if (included && !(named && baseFingerprint(named.files) === baseNamedIn(zip.comment))) {
    const { files } = await openZip(included, source);
    const sources = new Map([...files].filter(([file]) => isSource(file)));
    return { base: { origin: 'chosen', files: sources }, note: () => messages.appliedToIncluded };
  }
  if (!named || name === undefined) throw new LabError('needs-base', messages.needsBase(source));
  const note = (): string =>
    name === STARTER ? messages.appliedToStarter : messages.appliedTo(name);
  return { base: named, note };
}

/** The source files of a whole tree, in a folder or a zip. */
async function readTree(source: string): Promise<FileSet> {
  const found = await findTree(source, undefined).catch((error: unknown) => {
    if (!(error instanceof LabError && error.code === 'needs-base')) throw error;
    throw new LabError('invalid', messages.notABase(source));
  });
  if ('root' in found) return readSources(found.root);
  return new Map([...found.files].filter(([name]) => isSource(name)));
}

/** `name` is a folder, a zip or `starter`. */
export async function readNamedBase(name: string, starter = readStarter): Promise<Base> {
  return name === STARTER
    ? { origin: 'starter', files: await starter() }
    : { origin: 'chosen', files: await readTree(name) };
}

/** A base's name as a user types it in the window. */
export function typedBase(typed: string): string {
  return typed === STARTER ? typed : typedPath(typed);
}

/** For a command that only reads. What needs unpacking goes to the cache, named by its contents. */
export async function openForReading(
  source: string,
  baseName = STARTER,
  starter = readStarter,
): Promise<OpenedTree> {
  const found = await findTree(source, baseName, starter);
  if ('root' in found) return opened(found.root, found.notes);

  const root = cachePath('trees', digestOf(found.files).slice(0, 16));
  if (!existsSync(root)) {
    await prune(path.dirname(root), 0, UNPACKED_LIFETIME_MS);
    await writeTree(root, found.files).catch((error: unknown) => {
      // Another command may have unpacked the same files meanwhile.
      if (!existsSync(root)) throw error;
    });
  }
  await touch(root);
  return opened(await realpath(root), found.notes, found.zip);
}

/** For the window. What needs unpacking goes beside its source, and the tree's base is recorded. */
export async function openForEditing(
  source: string,
  baseName?: string,
  starter = readStarter,
): Promise<OpenedTree> {
  const found = await findTree(source, baseName, starter);
  const notes = [...found.notes];
  let root: string;
  if ('root' in found) {
    root = found.root;
  } else {
    const folder = unusedPath(path.resolve(source).replace(/\.zip$/i, ''));
    await writeTree(folder, found.files);
    root = await realpath(folder);
    notes.unshift(() => messages.unpackedInto(root));
  }

  try {
    const base = 'base' in found ? found.base : undefined;
    if (base) await recordBase(root, base);
    else if (!(await readBase(root))) {
      await recordBase(root, { origin: 'opened', files: await readSources(root) });
    }
  } catch (error) {
    notes.push(() => messages.baseNotRecorded(toLabError(error).message));
  }
  return opened(root, notes);
}
