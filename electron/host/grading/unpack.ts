/** Opens a submission's archives, and those inside them, within the limits of one zip. */
import { LabError } from '../../protocol/errors.ts';
import { baseNamedIn } from '../workspace/hand-in-format.ts';
import { findTrees } from '../workspace/locate-tree.ts';
import { isCode } from '../workspace/overlay.ts';
import {
  type FileSet,
  isSource,
  isSourceFolder,
  MAX_FILES,
  MAX_UNPACKED_BYTES,
} from '../workspace/sources.ts';
import { isArchive, openZip } from '../workspace/zip.ts';
import { AmbiguityError, refuseLinkedWork, refuseUntouchedKernel } from './ambiguity.ts';
import { ARCHIVE_NAME, DOCUMENT_NAME, PATCH_NAME } from './reading/file-kinds.ts';
import type { RawSubmission } from './reading/raw-submission.ts';
import { type SubmittedTree, treeOfSubmission, filesUnder } from './submission-tree.ts';
import { messages } from './messages.ts';

export interface Unpacked {
  /** The files of an inner zip are listed under its name, as if it were a folder. */
  readonly files: FileSet;
  readonly notes: string[];
  /** Links and special files. */
  readonly links: string[];
  /** Archives that were not opened. */
  readonly closed: string[];
  /** If all the code is in one hand-in that the lab wrote: its path, and its base's fingerprint. */
  readonly handIn: { readonly prefix: string; readonly base: string } | undefined;
}

/** A learning platform's zip may contain the student's, which may contain a zip of their code. */
const MAX_DEPTH = 3;

function isInnerArchive([name, data]: [string, Buffer]): boolean {
  const hasLostSuffix = !/\.[a-z]\w*$/i.test(name) && !DOCUMENT_NAME.test(name) && isArchive(data);
  return ARCHIVE_NAME.test(name) || hasLostSuffix;
}

class Unpacker {
  readonly files: FileSet = new Map();
  readonly notes: string[] = [];
  readonly links: string[] = [];
  readonly closed: string[] = [];
  readonly handIns: NonNullable<Unpacked['handIn']>[] = [];
  private readonly room = { files: MAX_FILES, bytes: MAX_UNPACKED_BYTES };

  async open(bytes: Buffer, prefix: string, depth: number): Promise<void> {
    const label = prefix === '' ? messages.theSubmission : prefix.slice(0, -1);
    const { files, comment } = await openZip(bytes, label, {
      room: this.room,
      onLink: (name) => isSource(name) && this.links.push(prefix + name),
      onDuplicate: (name) => {
        if (isCode(name)) throw new AmbiguityError(messages.twiceInZip(prefix + name));
      },
    });
    this.room.files -= files.size;
    for (const data of files.values()) this.room.bytes -= data.length;
    const base = baseNamedIn(comment);
    if (base) this.handIns.push({ prefix, base });
    await this.take(files, prefix, depth, Boolean(base));
  }

  async take(all: FileSet, prefix: string, depth: number, isHandIn = false): Promise<void> {
    const files = [...all].filter(([name]) => isSourceFolder(name));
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

  const { notes, handIns, closed } = unpacker;
  const links = [...unread, ...unpacker.links];
  if (links.length > 0) notes.push(messages.notRead(links));
  const code = [...unpacker.files.keys()].filter(isCode);
  const handIn = handIns.find(({ prefix }) => code.every((name) => name.startsWith(prefix)));
  return { files: unpacker.files, notes, links, closed, handIn };
}

export function treeOfUnpacked(unpacked: Unpacked, base: FileSet): SubmittedTree {
  const { files, notes, links, closed, handIn } = unpacked;
  refuseLinkedWork(links, files, base);
  const own = filesUnder(handIn?.prefix ?? '', files);
  const tree = treeOfSubmission(own, base, { isHandIn: handIn !== undefined });
  const patches = [...files.keys()].filter((name) => PATCH_NAME.test(name));
  if (!handIn) refuseUntouchedKernel(tree.files, base, [...closed, ...patches]);
  return { ...tree, notes: [...notes, ...tree.notes] };
}
