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

/** What is directly in a folder or archive. Each list of owners is one entry's. */
interface Contents {
  /** The entries that could each be a submission. */
  readonly pieces: Entry[];
  readonly pieceOwners: string[][];
  readonly reportOwners: string[][];
  readonly uploaders: string[][];
  readonly isTree: boolean;
  readonly hasLooseCode: boolean;
}

function ownersAmong(entries: Entry[], rules: NameRules): string[][] {
  return entries
    .map(({ name }) => ownersOf(parseName(name, rules)))
    .filter(({ length }) => length > 0);
}

async function describe(entries: Entry[], rules: NameRules): Promise<Contents> {
  const pieces: Entry[] = [];
  for (const entry of entries) {
    const isNamed = ownersAmong([entry], rules).length > 0;
    const isPiece = isFolder(entry)
      ? isNamed || (await holdsCode(entry))
      : ARCHIVE_NAME.test(entry.name) || (isWork(entry) && isNamed);
    if (isPiece) pieces.push(entry);
  }
  return {
    pieces,
    pieceOwners: ownersAmong(pieces, rules),
    reportOwners: ownersAmong(
      entries.filter(({ name }) => DOCUMENT_NAME.test(name)),
      rules,
    ),
    uploaders: ownersAmong(
      entries.filter(({ name }) => parseName(name, rules).upload),
      rules,
    ),
    isTree: hasKernel(entries),
    hasLooseCode: entries.some((entry) => !isFolder(entry) && isCode(entry.name)),
  };
}

/** Being in one folder that names no student does not show that two things belong together. */
function isSharedFolder(name: string, contents: Contents, rules: NameRules): boolean {
  const { pieces, pieceOwners, reportOwners, isTree, hasLooseCode } = contents;
  // A number that is no student's must not name a submission either.
  const isNamedSo = COLLECTION_NAME.test(name) || parseName(name, rules).students.length > 0;
  if (isTree || hasLooseCode) return pieceOwners.length > 0 && (isNamedSo || !isTree);
  if (pieces.length === 0) return differ(reportOwners) || (isNamedSo && reportOwners.length > 0);
  const isStray = (owners: string[]): boolean => !pieceOwners.some((each) => overlap(each, owners));
  return isNamedSo || pieces.length > 1 || reportOwners.some(isStray);
}

/** An archive that names no student is usually one student's, who may even call it `late.zip`. */
function isSharedArchive(name: string, contents: Contents, rules: NameRules): boolean {
  const { pieces, pieceOwners, reportOwners, isTree, hasLooseCode } = contents;
  const isNamedSo = COLLECTION_NAME.test(name);
  if (isTree || hasLooseCode) return pieceOwners.length > 0 && isNamedSo;
  if (differ(reportOwners) || (isNamedSo && pieces.length + reportOwners.length > 1)) return true;
  const isHandIn = (piece: Entry): boolean =>
    parseName(piece.name, rules).isWellNamed ||
    (isWork(piece) && ownersAmong([piece], rules).length > 0);
  if (pieces.length > 1 && pieces.some(isHandIn)) return true;
  return withoutBackups(pieces.map((piece) => piece.name)).length > 2 && reportOwners.length === 0;
}

async function holdsSeveral(name: string, all: Entry[], search: Search): Promise<boolean> {
  const { rules, depth, isPacked } = search;
  const entries = all.filter((entry) => isSourceFolder(entry.name));
  const own = ownNumbers(name, ownersAmong(entries, rules).flat(), rules);
  const isNamed = own.length > 0;
  const contents = await describe(entries, rules);
  const { pieces, pieceOwners, uploaders, isTree, hasLooseCode } = contents;
  const hasStranger = pieceOwners.some((owners) => !overlap(owners, own));

  if (differ(uploaders) || (hasStranger && differ(pieceOwners))) return true;
  // The name of Moodle's zip ends in a number.
  if (uploaders.length > 0 && !isTree && (isPacked || !isNamed)) return true;
  if (isNamed && !isPacked) return !isTree && hasStranger && pieces.length > 1;
  if (!isNamed && (isPacked ? isSharedArchive : isSharedFolder)(name, contents, rules)) return true;
  if (isTree || hasLooseCode || (isNamed && pieceOwners.length > 0 && !hasStranger)) return false;

  for (const child of entries.filter((entry) => isFolder(entry) || pieces.includes(entry))) {
    if (isFolder(child) && hasReports(await childrenOf(child))) return true;
    if (await openCollection(child, { ...search, depth: depth + 1 }, isNamed)) return true;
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
  if (needsNumbers) return differ(ownersAmong(inner, search.rules)) ? inner : undefined;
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
