/** Opens a submission's archives, and those inside them, within the limits of one zip. */
import { LabError } from '../../protocol/errors.ts';
import {
  assignmentNamedIn,
  baseNamedIn,
  INCLUDED_BASE,
  includedBase,
} from '../workspace/hand-in-format.ts';
import { findTrees } from '../workspace/locate-tree.ts';
import { isCode } from '../workspace/overlay.ts';
import {
  type FileSet,
  isSource,
  isSourceFolder,
  MAX_FILES,
  MAX_UNPACKED_BYTES,
} from '../workspace/sources.ts';
import { isArchive, type OpenedZip } from '../workspace/zip.ts';
import {
  AmbiguityError,
  changesKernel,
  refuseLinkedWork,
  refuseUntouchedKernel,
} from './ambiguity.ts';
import { openArchive } from './archives/open-archive.ts';
import { applyPatches, isPatch } from './archives/patches.ts';
import { ARCHIVE_NAME, DOCUMENT_NAME, PATCH_NAME } from './reading/file-kinds.ts';
import type { RawSubmission } from './reading/raw-submission.ts';
import { type SubmittedTree, treeOfSubmission, filesUnder } from './submission-tree.ts';
import { messages } from './messages.ts';

interface HandInMark {
  readonly prefix: string;
  readonly base: string;
  readonly assignment: string | undefined;
  /** The base itself, if the hand-in includes it. */
  readonly includedBase: FileSet | undefined;
}

export interface Unpacked {
  /** The files of an inner zip are listed under its name, as if it were a folder. */
  readonly files: FileSet;
  readonly notes: string[];
  /** Links and special files. */
  readonly links: string[];
  /** Archives that were not opened. */
  readonly closed: string[];
  /** If all the code is in one hand-in that the lab wrote: its path, and its base's fingerprint. */
  readonly handIn: HandInMark | undefined;
  /** The files of `.git` folders. */
  readonly repository: FileSet;
  readonly lastChanged: number | undefined;
}

/** A learning platform's zip may contain the student's, which may contain a zip of their code. */
const MAX_DEPTH = 3;
const MAX_INNER_NAMES = 50;
const MAX_NAME_LENGTH = 255;

function isInnerArchive([name, data]: [string, Buffer]): boolean {
  const hasLostSuffix = !/\.[a-z]\w*$/i.test(name) && !DOCUMENT_NAME.test(name) && isArchive(data);
  return ARCHIVE_NAME.test(name) || hasLostSuffix;
}

class Unpacker {
  readonly files: FileSet = new Map();
  readonly notes: string[] = [];
  readonly links: string[] = [];
  readonly closed: string[] = [];
  readonly handIns: HandInMark[] = [];
  readonly repository: FileSet = new Map();
  lastChanged: number | undefined;
  private readonly room = { files: MAX_FILES, bytes: MAX_UNPACKED_BYTES };

  private async read(bytes: Buffer, prefix: string): Promise<OpenedZip> {
    const label = prefix === '' ? messages.theSubmission : prefix.slice(0, -1);
    const opened = await openArchive(bytes, label, {
      room: this.room,
      onLink: (name) => isSource(name) && this.links.push(prefix + name),
      onDuplicate: (name) => {
        if (isCode(name)) throw new AmbiguityError(messages.twiceInZip(prefix + name));
      },
    });
    this.room.files -= opened.files.size;
    for (const data of opened.files.values()) this.room.bytes -= data.length;
    return opened;
  }

  async open(bytes: Buffer, prefix: string, depth: number): Promise<void> {
    const opened = await this.read(bytes, prefix);
    const { files, comment, lastChanged } = opened;
    // The innermost archive's dates are the sources' own.
    if ([...files.keys()].some(isCode)) this.lastChanged = lastChanged;
    const base = baseNamedIn(comment);
    const included = includedBase(opened);
    const inner = included && (await this.read(included, `${prefix}${INCLUDED_BASE}/`));
    if (base)
      this.handIns.push({
        prefix,
        base,
        assignment: assignmentNamedIn(comment),
        includedBase: inner && filesUnder('', inner.files),
      });
    await this.take(files, prefix, depth, Boolean(base));
  }

  async take(all: FileSet, prefix: string, depth: number, isHandIn = false): Promise<void> {
    const files = [...all].filter(([name]) => isSourceFolder(name));
    for (const [name, data] of all)
      if (/(^|\/)\.git\//.test(name)) this.repository.set(prefix + name, data);
    // An archive inside a tree is one of the tree's files, not another candidate.
    const trees = findTrees(all.keys());
    const isInTree = (name: string): boolean =>
      isHandIn || trees.some((tree) => name.startsWith(tree));
    const hasCode = files.some(([name]) => isCode(name));
    const unopened: string[] = [];
    for (const [name, data] of files) {
      if (!isInnerArchive([name, data])) this.files.set(prefix + name, data);
      else if (isInTree(name)) {
        this.files.set(prefix + name, data);
        unopened.push(prefix + name);
      } else if (depth >= MAX_DEPTH) throw new LabError('invalid', messages.tooDeep(MAX_DEPTH));
      else {
        try {
          await this.open(data, `${prefix + name}/`, depth + 1);
          this.notes.push(messages.openedInner(prefix + name));
        } catch (error) {
          // If the code is here too, a RAR of screenshots should not cost the student a score.
          if (!hasCode || !(error instanceof LabError) || error instanceof AmbiguityError)
            throw error;
          this.notes.push(error.message);
          this.closed.push(prefix + name);
        }
      }
    }
    this.closed.push(...unopened);
    if (unopened.length > 0) this.notes.push(messages.notOpened(unopened));
  }
}

export async function unpack({ archive, files, unread }: RawSubmission): Promise<Unpacked> {
  const unpacker = new Unpacker();
  if (archive?.length === 0) throw new LabError('invalid', messages.empty);
  if (archive) await unpacker.open(archive, '', 1);
  const isNew = ([name]: [string, Buffer]): boolean => !unpacker.files.has(name);
  await unpacker.take(new Map([...files].filter(isNew)), '', 0);

  const { notes, handIns, closed, repository, lastChanged } = unpacker;
  const links = [...unread, ...unpacker.links];
  if (links.length > 0) notes.push(messages.notRead(links));
  const code = [...unpacker.files.keys()].filter(isCode);
  const handIn = handIns.find(({ prefix }) => code.every((name) => name.startsWith(prefix)));
  return { files: unpacker.files, notes, links, closed, handIn, repository, lastChanged };
}

/** The names inside a submission that may contain student numbers, outermost first. */
export function innerNamesOf({ files }: Unpacked): string[] {
  const paths = [...files.keys()].map((name) => name.split('/'));
  const folders = [0, 1, 2].flatMap((depth) =>
    paths.flatMap((each) => each.slice(0, -1)[depth] ?? []),
  );
  // A camera or a tool numbers its files too.
  const mayBeNamed = (name: string): boolean =>
    [DOCUMENT_NAME, ARCHIVE_NAME, PATCH_NAME, /\.(md|txt)$/i].some((kind) => kind.test(name));
  const top = paths.flatMap((each) => (each.length === 1 ? each.filter(mayBeNamed) : []));
  return [...new Set([...folders, ...top])]
    .filter((name) => name.length <= MAX_NAME_LENGTH && /\p{Nd}/u.test(name))
    .slice(0, MAX_INNER_NAMES);
}

export function patchesIn({ files }: Unpacked): FileSet {
  const mayBePatch = (name: string): boolean =>
    PATCH_NAME.test(name) || /(^|\/)[^./]+(\.txt)?$/.test(name);
  return new Map([...files].filter(([name, data]) => mayBePatch(name) && isPatch(data)));
}

/** Patches are applied only if no other file changes the kernel: else they may repeat those files. */
function assemble(unpacked: Unpacked, base: FileSet): SubmittedTree {
  const { files, handIn } = unpacked;
  const own = filesUnder(handIn?.prefix ?? '', files);
  const patches = patchesIn(unpacked);
  if (handIn || patches.size === 0) return treeOfSubmission(own, base, { isHandIn: !!handIn });
  const beside = [...own.keys()].some(isCode) ? treeOfSubmission(own, base) : undefined;
  if (beside && changesKernel(beside.files, base)) return beside;
  let patched: SubmittedTree;
  try {
    patched = applyPatches(beside?.isWhole ? beside.files : base, patches);
  } catch (error) {
    const doesNotFit = error instanceof LabError && error.code === 'invalid';
    throw doesNotFit ? new AmbiguityError(error.message) : error;
  }
  const tree = beside && !beside.isWhole ? treeOfSubmission(own, patched.files) : undefined;
  return { ...(tree ?? patched), notes: [...patched.notes, ...(tree?.notes ?? [])] };
}

export function treeOfUnpacked(unpacked: Unpacked, base: FileSet): SubmittedTree {
  const { files, notes, links, closed, handIn } = unpacked;
  refuseLinkedWork(links, files, base);
  const tree = assemble(unpacked, base);
  const patches = [...files.keys()].filter((name) => PATCH_NAME.test(name));
  if (!handIn) refuseUntouchedKernel(tree.files, base, [...closed, ...patches]);
  return { ...tree, notes: [...notes, ...tree.notes] };
}

/** For telling whose a submission is before it is graded. */
export function peekInnerNames(raw: RawSubmission): Promise<string[]> {
  return unpack(raw).then(innerNamesOf, () => []);
}
