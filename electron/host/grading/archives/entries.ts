/** Holds the entries of any archive to the rules and limits of a zip. */
import { LabError } from '../../../protocol/errors.ts';
import { isSystemJunk } from '../../workspace/junk.ts';
import { messages as workspace } from '../../workspace/messages.ts';
import { type FileSet, MAX_FILES, MAX_UNPACKED_BYTES } from '../../workspace/sources.ts';
import { type openZip, refuse, requireInside, treePathOf } from '../../workspace/zip.ts';
import { messages } from './messages.ts';

export type ArchiveOptions = NonNullable<Parameters<typeof openZip>[2]>;

export interface ArchiveEntry {
  readonly name: string;
  /** A device or a pipe counts as a link. */
  readonly kind: 'file' | 'folder' | 'link';
  readonly size: number;
}

/** The files of one archive. Each entry must be admitted before its data is unpacked. */
export class ArchiveFiles {
  readonly files: FileSet = new Map();
  readonly room: NonNullable<ArchiveOptions['room']>;
  private entries = 0;
  private bytes = 0;

  constructor(
    readonly label: string,
    private readonly options: ArchiveOptions,
  ) {
    this.room = options.room ?? { files: MAX_FILES, bytes: MAX_UNPACKED_BYTES };
  }

  /** The entry's path, or undefined if it is left out. Those count too, since they are unpacked. */
  admit({ name: written, kind, size }: ArchiveEntry): string | undefined {
    if (++this.entries > this.room.files) throw this.tooMany();
    if ((this.bytes += size) > this.room.bytes) throw this.tooLarge();
    const name = written.replaceAll('\\', '/').normalize();
    requireInside(this.label, name);
    if (name.includes('\0')) refuse(this.label, name, 'name');
    const treePath = treePathOf(name);
    if (kind === 'link') {
      if (!this.options.onLink) refuse(this.label, name, 'link');
      this.options.onLink(treePath);
    }
    return kind === 'file' && treePath !== '' && !isSystemJunk(name) ? treePath : undefined;
  }

  add(treePath: string, data: Buffer): void {
    if (this.files.get(treePath)?.equals(data) === false) this.options.onDuplicate?.(treePath);
    this.files.set(treePath, data);
  }

  tooMany(): LabError {
    return new LabError('too-large', messages.tooManyFiles(this.label, this.room.files));
  }

  tooLarge(): LabError {
    return new LabError('too-large', workspace.unpacksTooLarge(this.label, this.room.bytes >> 20));
  }

  damaged(format: string, cause: string): LabError {
    return new LabError('invalid', messages.damaged(this.label, format, cause));
  }
}
