/** Scans a folder or a bulk download for submissions, and lists the other entries as skipped. */
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../../protocol/errors.ts';
import type { Skipped } from '../../../protocol/grading.ts';
import { isSourceFolder } from '../../workspace/sources.ts';
import { messages } from '../messages.ts';
import { classNumbersOf } from '../students/class-numbers.ts';
import type { Label } from '../students/identify.ts';
import { wordsOf } from '../students/roster.ts';
import { type NameRules, type ParsedName, parseName } from '../students/submission-names.ts';
import {
  hasKernel,
  hasReports,
  openCollection,
  openNamedArchive,
  ownersOf,
} from './collections.ts';
import { childrenOf, entriesOf, type Entry, isArchiveFile } from './entries.ts';
import { ARCHIVE_NAME, DOCUMENT_NAME, PATCH_NAME } from './file-kinds.ts';

export interface Submission {
  /** Its path in the folder of submissions. A bulk download counts as a folder. */
  readonly name: string;
  readonly entry: Entry;
  readonly isArchive: boolean;
  /** What the same students uploaded beside it, such as their report. */
  readonly companions: Entry[];
  readonly label: Label;
}

export interface FolderScan {
  readonly submissions: Submission[];
  readonly skipped: Skipped[];
  /** The given rules, with what the scan learnt about the class's numbers. */
  readonly rules: NameRules;
}

/** Rosters and gradebooks, whose names often have a number. */
const SPREADSHEET_NAME = /\.(csv|tsv|xlsx?|ods)$/i;
/** What a browser calls a file until it is downloaded. */
const UNFINISHED = /\.(crdownload|part|download)$/i;
/** Moodle's folder for text that a student typed. */
const TYPED_TEXT = /_assignsubmission_(onlinetext|comments)/i;

type Found = Omit<Submission, 'label'> & { readonly label: ParsedName };

class Scanner {
  readonly found: Found[] = [];
  readonly skipped: Skipped[] = [];
  private readonly names = new Set<string>();

  constructor(
    private readonly rules: NameRules,
    private readonly bases: Buffer[],
  ) {}

  async visit(entries: Entry[], prefix: string, depth: number): Promise<void> {
    const isAmongCanvasFiles = entries.some(
      ({ name }) => parseName(name, this.rules).upload?.platform === 'canvas',
    );
    const labelOf = ({ name }: Entry): ParsedName =>
      parseName(name, { ...this.rules, isAmongCanvasFiles });
    const here: Found[] = [];
    const loose: Entry[] = [];
    const add = (entry: Entry, isArchive: boolean): void => {
      here.push(this.add(entry, prefix, isArchive, labelOf(entry)));
    };
    for (const entry of entries) {
      const name = prefix + entry.name;
      const reason = await this.reasonToSkip(entry, entries);
      const isArchive = !reason && (await isArchiveFile(entry));
      const mayHoldSeveral =
        !reason && (isArchive || entry.kind === 'folder') && !labelOf(entry).upload;
      const search = { rules: this.rules, depth, isPacked: false };
      const inner = mayHoldSeveral && (await openCollection(entry, search));
      if (reason) this.skipped.push({ name, reason });
      else if (inner) await this.visit(inner, `${name}/`, depth + 1);
      else if (isArchive || (entry.kind !== 'file' && !TYPED_TEXT.test(name)))
        add(entry, isArchive);
      else loose.push(entry);
    }
    for (const entry of loose) {
      const label = labelOf(entry);
      const own = ownersOf(label);
      const owners = here.filter(
        (other) => own.length > 0 && own.every((owner) => ownersOf(other.label).includes(owner)),
      );
      for (const { companions } of owners) companions.push(entry);
      if (owners.length > 0) continue;
      const isNamed = label.upload ?? (own.length > 0 && !SPREADSHEET_NAME.test(entry.name));
      if (isNamed || DOCUMENT_NAME.test(entry.name) || PATCH_NAME.test(entry.name))
        add(entry, false);
      else this.skipped.push({ name: prefix + entry.name, reason: messages.skippedFile });
    }
  }

  add(entry: Entry, prefix: string, isArchive: boolean, label: ParsedName): Found {
    // Two names on a disk may be equal once they are decoded.
    let name = prefix + entry.name;
    for (let n = 2; this.names.has(name); n++) name = `${prefix}${entry.name} #${n}`;
    this.names.add(name);
    const found = { name, entry, isArchive, companions: [], label };
    this.found.push(found);
    return found;
  }

  private async reasonToSkip(entry: Entry, beside: Entry[]): Promise<string | undefined> {
    const finished = entry.name.replace(UNFINISHED, '');
    const isLeftOver = finished !== entry.name && beside.some(({ name }) => name === finished);
    if (isLeftOver || !isSourceFolder(entry.name)) return messages.skippedJunk;
    if (this.bases.some((base) => base.equals(entry.location))) return messages.skippedBase;
    const isReports = entry.kind === 'folder' && hasReports(await childrenOf(entry));
    return isReports ? messages.skippedReports : undefined;
  }
}

/** Looks up each platform's uploader. A name that two uploaders have identifies neither. */
function withUploaders(found: Found[], { roster }: NameRules): Submission[] {
  const idsByName = new Map<string, Set<string>>();
  const idsOf = (name: string): Set<string> => {
    const key = wordsOf(name).join('');
    return idsByName.get(key) ?? (idsByName.set(key, new Set()).get(key) as Set<string>);
  };
  for (const { label } of found) if (label.upload) idsOf(label.upload.name).add(label.upload.id);
  return found.map((each) => {
    const { upload } = each.label;
    const uploaders = upload && roster?.uploadersOf(upload, idsOf(upload.name).size > 1);
    return { ...each, label: { ...each.label, uploaders: uploaders?.map(({ id }) => id) ?? [] } };
  });
}

async function scan(
  source: string,
  rules: NameRules,
  bases: readonly string[],
): Promise<FolderScan> {
  const location = Buffer.from(source);
  const scanner = new Scanner(
    rules,
    bases.map((base) => Buffer.from(base)),
  );
  const stats = await stat(source);
  if (stats.isDirectory()) {
    const entries = await entriesOf(location);
    const isNumbered = ({ name, kind }: Entry): boolean =>
      (kind === 'folder' || ARCHIVE_NAME.test(name)) && ownersOf(parseName(name, rules)).length > 0;
    if (hasKernel(entries) && !entries.some(isNumbered))
      throw new LabError('invalid', messages.oneTree(source));
    await scanner.visit(entries, '', 0);
  } else {
    const entry: Entry = { name: path.basename(source).normalize(), location, kind: 'file' };
    if (!stats.isFile() || !(await isArchiveFile(entry)))
      throw new LabError('invalid', messages.notAFolder(source));
    const inner = await openNamedArchive(entry, rules);
    if (inner) await scanner.visit(inner, '', 0);
    else scanner.add(entry, '', true, parseName(entry.name, rules));
  }
  if (scanner.found.length === 0) throw new LabError('not-found', messages.noSubmissions(source));
  return { submissions: withUploaders(scanner.found, rules), skipped: scanner.skipped, rules };
}

/** The name of a submission, and those of the folders and archives at its top if it is a folder. */
async function outerNamesOf({ entry }: Submission): Promise<string[]> {
  const inner = entry.kind === 'folder' ? await childrenOf(entry) : [];
  const named = inner.filter(({ name, kind }) => kind === 'folder' || ARCHIVE_NAME.test(name));
  return [entry, ...named].map(({ name }) => name);
}

/** Every entry of `source` ends up in a submission, or among the skipped. `bases` are skipped. */
export async function findSubmissions(
  source: string,
  given: NameRules,
  bases: readonly string[] = [],
): Promise<FolderScan> {
  const first = await scan(source, given, bases);
  if (given.roster || given.classNumbers) return first;
  const names: string[] = [];
  for (const submission of first.submissions) names.push(...(await outerNamesOf(submission)));
  const teamsBy = (rules: NameRules): string[][] =>
    names.map((name) => parseName(name, rules).students);
  const rules = { ...given, classNumbers: classNumbersOf(teamsBy(given)) };
  // A folder that turns out to name nobody may hold several submissions.
  const isSame = teamsBy(rules).flat().length === teamsBy(given).flat().length;
  return isSame ? { ...first, rules } : scan(source, rules, bases);
}
