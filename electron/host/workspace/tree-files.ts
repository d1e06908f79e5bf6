import { createHash } from 'node:crypto';
import { lstat, mkdir, readFile, realpath, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { LabError } from '../../protocol/errors.ts';
import { MAX_TEXT_BYTES } from '../../protocol/api.ts';
import type { EntryKind, TextFile } from '../../protocol/workspace.ts';
import { renameWithRetries, replaceFile } from '../platform/replace-file.ts';
import { unlessMissing, withSubject } from '../platform/system-errors.ts';
import { isInside, isSource } from './sources.ts';
import { decodeText, encodeText, PLAIN_FORMAT } from '../platform/text-encoding.ts';
import { moveToTrash, restoreFromTrash } from './trash.ts';
import { messages } from './messages.ts';

/** What Windows refuses is refused everywhere, since partners share a tree. */
const UNPORTABLE_NAME = /[<>:"|?*\\\p{Cc}]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;

function revisionOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('base64url').slice(0, 22);
}

export function refuseIfTooLarge(treePath: string, size: number): void {
  if (size > MAX_TEXT_BYTES) {
    throw new LabError('too-large', messages.overEditorLimit(treePath, MAX_TEXT_BYTES >> 20));
  }
}

function checkNewName(treePath: string): void {
  const name = treePath.split('/').find((segment) => UNPORTABLE_NAME.test(segment));
  if (name !== undefined) {
    throw new LabError('invalid', messages.unportableName(name));
  }
  if (!isSource(treePath)) {
    throw new LabError('invalid', messages.productName(treePath));
  }
}

/** Reads and changes the files of one tree, in the order asked, and nothing outside it. */
export class TreeFiles {
  /** Runs an operation after all earlier ones have ended, and before any later one starts. */
  readonly inTurn = pLimit(1);

  /** `root` is a real path: no part of it is a link. */
  constructor(readonly root: string) {}

  /** Resolves to `root` once every change asked for so far is on disk, or has failed. */
  settledRoot(): Promise<string> {
    return this.inTurn(() => this.root);
  }

  read(treePath: string): Promise<TextFile> {
    return this.withFile(treePath, async (file) => {
      const bytes = await this.readBytes(treePath, file);
      const decoded = decodeText(bytes);
      if (!decoded) throw new LabError('invalid', messages.notText(treePath));
      const { encoding, lineEnds } = decoded.format;
      return { text: decoded.text, revision: revisionOf(bytes), encoding, lineEnds };
    });
  }

  write(treePath: string, text: string, revision: string | null): Promise<Omit<TextFile, 'text'>> {
    return this.withFile(treePath, async (file) => {
      const current = await unlessMissing(this.readBytes(treePath, file));
      if (revision !== null && (!current || revisionOf(current) !== revision)) {
        const outside = current ? messages.changedOutside : messages.deletedOutside;
        throw new LabError('conflict', outside(treePath));
      }
      const { bytes, format } = encodeText(
        text,
        (current && decodeText(current)?.format) ?? PLAIN_FORMAT,
      );
      refuseIfTooLarge(treePath, bytes.length);
      await mkdir(path.dirname(file), { recursive: true });
      await replaceFile(file, bytes);
      return { revision: revisionOf(bytes), encoding: format.encoding, lineEnds: format.lineEnds };
    });
  }

  create(treePath: string, kind: EntryKind): Promise<void> {
    return this.withFile(treePath, async (file) => {
      checkNewName(treePath);
      await mkdir(path.dirname(file), { recursive: true });
      await (kind === 'folder' ? mkdir(file) : writeFile(file, '', { flag: 'wx' }));
    });
  }

  rename(from: string, to: string): Promise<void> {
    return this.withFile(from, async (source) => {
      const target = await this.resolve(to);
      checkNewName(to);
      if (to.startsWith(`${from}/`)) throw new LabError('invalid', messages.intoItself(from));
      const [moving, there] = [await lstat(source), await unlessMissing(lstat(target))];
      // Where case is ignored, a file whose name only changes case seems to exist already.
      const itself = from.toLowerCase() === to.toLowerCase() && there?.ino === moving.ino;
      if (there && !itself) throw new LabError('exists', messages.exists(to));
      await mkdir(path.dirname(target), { recursive: true });
      await renameWithRetries(source, target);
    });
  }

  /** Returns the ticket for `restore`. */
  delete(treePath: string): Promise<string> {
    return this.withFile(treePath, moveToTrash);
  }

  restore(ticket: string): Promise<void> {
    return this.inTurn(() => restoreFromTrash(ticket, this.root));
  }

  private async readBytes(treePath: string, file: string): Promise<Buffer> {
    const stats = await stat(file);
    if (!stats.isFile()) throw new LabError('invalid', messages.notAFile(treePath));
    refuseIfTooLarge(treePath, stats.size);
    return readFile(file);
  }

  private withFile<T>(treePath: string, operation: (file: string) => Promise<T>): Promise<T> {
    return this.inTurn(() => withSubject(treePath, this.resolve(treePath).then(operation)));
  }

  private async resolve(treePath: string): Promise<string> {
    const outside = new LabError('invalid', messages.outsideTree(treePath));
    const segments = treePath.split('/');
    if (segments.some((name) => ['', '.', '..'].includes(name) || /[\\\0]/.test(name)))
      throw outside;
    const file = path.join(this.root, ...segments);
    // The deepest part that exists shows where links lead.
    for (let known = file; known !== this.root; known = path.dirname(known)) {
      const real = await unlessMissing(realpath(known));
      if (real === undefined) continue;
      if (!isInside(this.root, real)) throw outside;
      break;
    }
    return file;
  }
}
