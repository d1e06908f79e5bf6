/**
 * Tells a folder or archive of several people's work from one submission. In doubt it is several:
 * a person can assign the parts, but joining them could give one student another's marks.
 */
import { isCode } from '../../workspace/overlay.ts';
import { isSourceFolder } from '../../workspace/sources.ts';
import { JOB_FILE, MARKS_FILE, STATE_FOLDER } from '../reports-folder.ts';
import { uploaderKey } from '../students/platforms.ts';
import {
  looksLikeDate,
  type NameRules,
  type ParsedName,
  parseName,
} from '../students/submission-names.ts';
import { childrenOf, contentsOf, type Entry } from './entries.ts';
import { ARCHIVE_NAME, DOCUMENT_NAME, PATCH_NAME, withoutBackups } from './file-kinds.ts';

/** How deep to look, as in `download/moodle.zip/section 1/late/`. */
const MAX_DEPTH = 6;
const COLLECTION_NAME =
  /(^|[^a-z])(late|(re-?)?submissions|hand-?ins|uploads|repos(itories)?|section|students)([^a-z]|$)|ت[اأ]خیر|تحویلی‌ها/i;

export const hasReports = (entries: Entry[]): boolean =>
  entries.some(({ name }) => [STATE_FOLDER, JOB_FILE, MARKS_FILE].includes(name));
export const hasKernel = (entries: Entry[]): boolean =>
  entries.some(({ name, kind }) => kind === 'folder' && name === 'kernel');

/** Who uploaded it, from the learning platform's prefix or else the numbers in its name. */
export function ownersOf({ upload, students, doubtful }: ParsedName): string[] {
  return upload ? [uploaderKey(upload)] : [...students, ...doubtful];
}

const overlap = (a: string[], b: string[]): boolean => a.some((owner) => b.includes(owner));
const differ = (owners: string[][]): boolean => owners.some((each) => !overlap(each, owners[0]));
const isFolder = ({ kind }: Entry): boolean => kind === 'folder';
const isWork = ({ name }: Entry): boolean => ARCHIVE_NAME.test(name) || PATCH_NAME.test(name);

async function holdsCode(folder: Entry, depth = 0): Promise<boolean> {
  const inner = (await childrenOf(folder)).filter(({ name }) => isSourceFolder(name));
  if (inner.some((entry) => !isFolder(entry) && (isCode(entry.name) || isWork(entry)))) return true;
  for (const child of depth < MAX_DEPTH ? inner.filter(isFolder) : [])
    if (await holdsCode(child, depth + 1)) return true;
  return false;
}

interface Search {
  readonly rules: NameRules;
  readonly depth: number;
  /** Whether a student may have packed these files together, which shows that they belong together. */
  readonly isPacked: boolean;
}

/** The students that a folder is named for. What is in it may show its number to be a date or a course's. */
function ownNumbers(name: string, inner: string[], rules: NameRules): string[] {
  const label = parseName(name, rules);
  const own = ownersOf(label);
  if (label.isWellNamed || overlap(own, inner)) return own;
  if (rules.roster) return label.students;
  const hasWords = /\p{L}/u.test(name);
  const isUnlike = (number: string): boolean =>
    inner.every(({ length }) => length !== number.length);
  const isDisproved = (number: string): boolean =>
    looksLikeDate(number) || (hasWords && isUnlike(number));
  return inner.length > 0 && own.every(isDisproved) ? [] : own;
}

async function holdsSeveral(name: string, all: Entry[], search: Search): Promise<boolean> {
  const { rules, depth, isPacked } = search;
  const entries = all.filter((entry) => isSourceFolder(entry.name));
  const parse = (entry: Entry): ParsedName => parseName(entry.name, rules);
  const numbersOf = (some: Entry[]): string[][] =>
    some.map((entry) => ownersOf(parse(entry))).filter(({ length }) => length > 0);
  const own = ownNumbers(name, numbersOf(entries).flat(), rules);

  const uploads = numbersOf(entries.filter((entry) => parse(entry).upload));
  if (differ(uploads)) return true;
  if (uploads.length > 0 && !hasKernel(entries) && (isPacked || own.length === 0)) return true;

  const pieces: Entry[] = [];
  for (const entry of entries) {
    const isPiece = isFolder(entry)
      ? numbersOf([entry]).length > 0 || (await holdsCode(entry))
      : ARCHIVE_NAME.test(entry.name) || (isWork(entry) && numbersOf([entry]).length > 0);
    if (isPiece) pieces.push(entry);
  }
  const numbered = numbersOf(pieces);
  const strangers = numbered.filter((owners) => !overlap(owners, own));
  if (strangers.length > 0 && differ(numbered)) return true;
  const isTree = hasKernel(entries);
  if (own.length > 0 && (isTree || !isPacked))
    return !isTree && strangers.length > 0 && pieces.length > 1;

  if (own.length === 0) {
    // A number that is no student's must not name the submission either.
    const hasOtherNumber = !isPacked && parseName(name, rules).students.length > 0;
    const isNamedSo = hasOtherNumber || COLLECTION_NAME.test(name);
    const reports = numbersOf(entries.filter((entry) => DOCUMENT_NAME.test(entry.name)));
    const hasOwnCode = isTree || entries.some((entry) => !isFolder(entry) && isCode(entry.name));
    if (hasOwnCode) return numbered.length > 0 && (isNamedSo || (!isTree && !isPacked));
    // A student too may name their zip `late.zip`.
    const mayBeOwn = isPacked
      ? pieces.length + reports.length < 2
      : pieces.length + reports.length === 0;
    if ((isNamedSo && !mayBeOwn) || differ(reports)) return true;
    const current = withoutBackups(pieces.map((piece) => piece.name));
    if (isPacked) {
      const hasNumberedArchive = numbersOf(pieces.filter(isWork)).length > 0;
      if (hasNumberedArchive && pieces.length > 1) return true;
      if (current.length > 2 && reports.length === 0) return true;
    } else {
      const isStray = (owners: string[]): boolean =>
        !numbered.some((each) => overlap(each, owners));
      if (pieces.length > 1 && (numbered.length > 0 || current.length > 1)) return true;
      if (pieces.length > 0 && reports.some(isStray)) return true;
    }
  }
  for (const child of entries.filter((entry) => isFolder(entry) || pieces.includes(entry))) {
    if (isFolder(child) && hasReports(await childrenOf(child))) return true;
    if (own.length > 0 && strangers.length === 0 && numbered.length > 0) continue;
    if (await openCollection(child, { ...search, depth: depth + 1 }, own.length > 0)) return true;
  }
  return false;
}

/**
 * The entries of a folder or archive that holds several submissions, or undefined for one
 * submission. With `needsNumbers`, only the names of different students show that it holds several.
 */
export async function openCollection(
  entry: Entry,
  search: Search,
  needsNumbers = false,
): Promise<Entry[] | undefined> {
  const label = parseName(entry.name, search.rules);
  if (search.depth >= MAX_DEPTH || label.upload) return undefined;
  if (!isFolder(entry) && label.isWellNamed) return undefined;
  // What is wrong with an archive is reported when it is graded.
  const inner = isFolder(entry) ? await childrenOf(entry) : await contentsOf(entry).catch(() => []);
  if (needsNumbers) {
    const owners = inner.map(({ name }) => ownersOf(parseName(name, search.rules)));
    return differ(owners.filter(({ length }) => length > 0)) ? inner : undefined;
  }
  const isPacked = search.isPacked || !isFolder(entry);
  return (await holdsSeveral(entry.name, inner, { ...search, isPacked })) ? inner : undefined;
}

/** An archive that the user named as the whole class needs less evidence. */
export async function openNamedArchive(
  entry: Entry,
  rules: NameRules,
): Promise<Entry[] | undefined> {
  const inner = await contentsOf(entry);
  const { students, isWellNamed } = parseName(entry.name, rules);
  const isBulk =
    !isWellNamed &&
    ((await openCollection(entry, { rules, depth: 0, isPacked: true })) !== undefined ||
      (students.length === 0 &&
        (await holdsSeveral('', inner, { rules, depth: 0, isPacked: false }))));
  return isBulk ? inner : undefined;
}
