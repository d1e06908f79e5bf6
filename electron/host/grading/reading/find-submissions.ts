/** Tells the submissions in a folder from one another, and from what else lies there. */
import { open } from 'node:fs/promises';
import { LabError } from '../../../protocol/errors.ts';
import type { Skipped } from '../../../protocol/grading.ts';
import { isSourceFolder } from '../../workspace/sources.ts';
import { isArchive } from '../../workspace/zip.ts';
import { STATE_FOLDER } from '../results.ts';
import { platformPrefix, readName } from '../student-numbers.ts';
import { messages } from '../messages.ts';
import { type DiskEntry, entriesOf } from './disk-entries.ts';
import { ARCHIVE_NAME, PAPER_NAME } from './file-kinds.ts';

export interface Submission {
  /** Its path in the folder of submissions. */
  readonly name: string;
  readonly entry: DiskEntry;
  readonly isArchive: boolean;
  /** Files that the same students uploaded beside it, such as their report. */
  readonly companions: DiskEntry[];
}

export interface Survey {
  readonly submissions: Submission[];
  readonly skipped: Skipped[];
}

/** How far down folders of submissions are looked for, as in `download/group 1/late/`. */
const MAX_DEPTH = 3;

const listed = (entry: DiskEntry): Promise<DiskEntry[]> =>
  entriesOf(entry.location).catch(() => []);
const holdsReports = (entries: DiskEntry[]): boolean =>
  entries.some(({ name }) => name === STATE_FOLDER);
const holdsCode = (entries: DiskEntry[]): boolean =>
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

class Surveyor implements Survey {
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
      if (!isSourceFolder(entry.name)) this.skipped.push({ name, reason: messages.skippedLitter });
      else if (entry.location.equals(this.base))
        this.skipped.push({ name, reason: messages.skippedBase });
      else if (holdsReports(inner)) this.skipped.push({ name, reason: messages.skippedReports });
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
      if (this.senderOf(entry).length > 0 || PAPER_NAME.test(entry.name)) add(entry, false);
      else this.skipped.push({ name: prefix + entry.name, reason: messages.skippedFile });
    }
  }

  /** Two names on a disk may read alike once they are decoded. */
  private unusedName(wanted: string): string {
    let name = wanted;
    for (let n = 2; this.submissions.some((other) => other.name === name); n++)
      name = `${wanted} #${n}`;
    return name;
  }

  /** Who uploaded it, by the platform's word or else by the numbers in its name. */
  private senderOf({ name }: DiskEntry): string[] {
    const prefix = platformPrefix(name);
    return prefix === undefined ? readName(name, this.zipName).students : [prefix];
  }

  private belongTogether(file: DiskEntry, other: DiskEntry): boolean {
    const [own, theirs] = [this.senderOf(file), this.senderOf(other)];
    return own.length > 0 && own.every((sender) => theirs.includes(sender));
  }

  /** Whether a folder holds the work of several senders, or the reports of a grading. */
  private async isCollection(
    folder: DiskEntry,
    inner: DiskEntry[],
    depth: number,
  ): Promise<boolean> {
    if (depth >= MAX_DEPTH || holdsCode(inner) || platformPrefix(folder.name)) return false;
    const own = this.senderOf(folder);
    const senders = inner
      .filter(({ name, kind }) => kind === 'folder' || ARCHIVE_NAME.test(name))
      .map((entry) => this.senderOf(entry))
      .filter(({ length }) => length > 0);
    const share = (a: string[], b: string[]): boolean => a.some((sender) => b.includes(sender));
    if (senders.some((sender) => share(sender, own))) return false;
    if (senders.some((sender) => !share(sender, senders[0]))) return true;
    if (own.length > 0) return false;
    for (const child of inner.filter(({ kind }) => kind === 'folder')) {
      const deeper = await listed(child);
      if (holdsReports(deeper) || (await this.isCollection(child, deeper, depth + 1))) return true;
    }
    return false;
  }
}

/** Every entry of the folder ends up in a submission, or among the skipped. */
export async function findSubmissions(folder: string, zipName: string, base = ''): Promise<Survey> {
  const entries = await entriesOf(Buffer.from(folder));
  const isNumbered = ({ name, kind }: DiskEntry): boolean =>
    (kind === 'folder' || ARCHIVE_NAME.test(name)) && readName(name, zipName).students.length > 0;
  if (holdsCode(entries) && !entries.some(isNumbered))
    throw new LabError('invalid', messages.oneTree(folder));
  const surveyor = new Surveyor(zipName, Buffer.from(base));
  await surveyor.visit(entries, '', 0);
  const { submissions, skipped } = surveyor;
  if (submissions.length === 0) throw new LabError('not-found', messages.noSubmissions(folder));
  return { submissions, skipped };
}
