/** Scans a folder for submissions, and lists the other entries as skipped. */
import { open } from 'node:fs/promises';
import { LabError } from '../../../protocol/errors.ts';
import type { Skipped } from '../../../protocol/grading.ts';
import { isSourceFolder } from '../../workspace/sources.ts';
import { isArchive } from '../../workspace/zip.ts';
import { STATE_FOLDER } from '../results.ts';
import { platformPrefix, parseName } from '../submission-names.ts';
import { messages } from '../messages.ts';
import { type DiskEntry, entriesOf } from './disk-entries.ts';
import { ARCHIVE_NAME, DOCUMENT_NAME } from './file-kinds.ts';

export interface Submission {
  /** Its path in the folder of submissions. */
  readonly name: string;
  readonly entry: DiskEntry;
  readonly isArchive: boolean;
  /** Files that the same students uploaded beside it, such as their report. */
  readonly companions: DiskEntry[];
}

export interface FolderScan {
  readonly submissions: Submission[];
  readonly skipped: Skipped[];
}

/** How deep to look for folders of submissions, as in `download/group 1/late/`. */
const MAX_DEPTH = 3;

const listed = (entry: DiskEntry): Promise<DiskEntry[]> =>
  entriesOf(entry.location).catch(() => []);
const hasReports = (entries: DiskEntry[]): boolean =>
  entries.some(({ name }) => name === STATE_FOLDER);
const hasCode = (entries: DiskEntry[]): boolean =>
  entries.some(({ name, kind }) => kind === 'folder' && name === 'kernel');

async function startsAsArchive({ name, location }: DiskEntry): Promise<boolean> {
  if (ARCHIVE_NAME.test(name)) return true;
  // An office document is a zip too.
  if (/\.(docx|odt|xlsx|ods|pptx)$/i.test(name)) return false;
  const file = await open(location).catch(() => undefined);
  try {
    return file !== undefined && isArchive((await file.read(Buffer.alloc(512), 0, 512, 0)).buffer);
  } finally {
    await file?.close();
  }
}

class Scanner implements FolderScan {
  readonly submissions: Submission[] = [];
  readonly skipped: Skipped[] = [];

  constructor(
    private readonly zipName: string,
    private readonly base: Buffer,
  ) {}

  async visit(entries: DiskEntry[], prefix: string, depth: number): Promise<void> {
    const found: Submission[] = [];
    const loose: DiskEntry[] = [];
    const add = (entry: DiskEntry, isArchive: boolean): void => {
      const name = this.unusedName(prefix + entry.name);
      const submission = { name, entry, isArchive, companions: [] };
      found.push(submission);
      this.submissions.push(submission);
    };
    for (const entry of entries) {
      const name = prefix + entry.name;
      const inner = entry.kind === 'folder' ? await listed(entry) : [];
      if (!isSourceFolder(entry.name)) this.skipped.push({ name, reason: messages.skippedJunk });
      else if (entry.location.equals(this.base))
        this.skipped.push({ name, reason: messages.skippedBase });
      else if (hasReports(inner)) this.skipped.push({ name, reason: messages.skippedReports });
      else if (await this.isCollection(entry, inner, depth))
        await this.visit(inner, `${name}/`, depth + 1);
      else if (entry.kind !== 'file') add(entry, false);
      else if (await startsAsArchive(entry)) add(entry, true);
      else loose.push(entry);
    }
    for (const entry of loose) {
      const owners = found.filter((other) => this.belongTogether(entry, other.entry));
      for (const owner of owners) owner.companions.push(entry);
      if (owners.length > 0) continue;
      if (this.uploaderOf(entry).length > 0 || DOCUMENT_NAME.test(entry.name)) add(entry, false);
      else this.skipped.push({ name: prefix + entry.name, reason: messages.skippedFile });
    }
  }

  /** Two names on a disk may be equal once they are decoded. */
  private unusedName(wanted: string): string {
    let name = wanted;
    for (let n = 2; this.submissions.some((other) => other.name === name); n++)
      name = `${wanted} #${n}`;
    return name;
  }

  /** Who uploaded it, from the learning platform's prefix or else the numbers in its name. */
  private uploaderOf({ name }: DiskEntry): string[] {
    const prefix = platformPrefix(name);
    return prefix === undefined ? parseName(name, this.zipName).students : [prefix];
  }

  private belongTogether(file: DiskEntry, other: DiskEntry): boolean {
    const [own, theirs] = [this.uploaderOf(file), this.uploaderOf(other)];
    return own.length > 0 && own.every((uploader) => theirs.includes(uploader));
  }

  /** Whether a folder holds the work of several uploaders, or the reports of a grading run. */
  private async isCollection(
    folder: DiskEntry,
    inner: DiskEntry[],
    depth: number,
  ): Promise<boolean> {
    if (depth >= MAX_DEPTH || hasCode(inner) || platformPrefix(folder.name)) return false;
    const own = this.uploaderOf(folder);
    const uploaders = inner
      .filter(({ name, kind }) => kind === 'folder' || ARCHIVE_NAME.test(name))
      .map((entry) => this.uploaderOf(entry))
      .filter(({ length }) => length > 0);
    const share = (a: string[], b: string[]): boolean => a.some((uploader) => b.includes(uploader));
    if (uploaders.some((uploader) => share(uploader, own))) return false;
    if (uploaders.some((uploader) => !share(uploader, uploaders[0]))) return true;
    if (own.length > 0) return false;
    for (const child of inner.filter(({ kind }) => kind === 'folder')) {
      const deeper = await listed(child);
      if (hasReports(deeper) || (await this.isCollection(child, deeper, depth + 1))) return true;
    }
    return false;
  }
}

/** Every entry of the folder ends up in a submission, or among the skipped. */
export async function findSubmissions(
  folder: string,
  zipName: string,
  base = '',
): Promise<FolderScan> {
  const entries = await entriesOf(Buffer.from(folder));
  const isNumbered = ({ name, kind }: DiskEntry): boolean =>
    (kind === 'folder' || ARCHIVE_NAME.test(name)) && parseName(name, zipName).students.length > 0;
  if (hasCode(entries) && !entries.some(isNumbered))
    throw new LabError('invalid', messages.oneTree(folder));
  const scanner = new Scanner(zipName, Buffer.from(base));
  await scanner.visit(entries, '', 0);
  const { submissions, skipped } = scanner;
  if (submissions.length === 0) throw new LabError('not-found', messages.noSubmissions(folder));
  return { submissions, skipped };
}
