/** Reads who a file is from, out of the names that students and learning platforms give to files. */
import { toAsciiDigits } from '../../../protocol/digits.ts';
import { areAlike, type ClassNumbers } from './class-numbers.ts';
import { certainUpload, possibleCanvasUpload, type Upload } from './platforms.ts';
import { type Roster, wordsOf } from './roster.ts';

const COPY_MARK = /( ?\(\d{1,2}\)| - copy| copy( \d)?|-\d)+(?=(\.\w+)?$)/i;
const SUFFIX = /(\.tar)?\.[a-z7][a-z\d]{0,3}$/i;
/** Shorter numbers are years, phases and versions. */
const LONG_NUMBER = /(?<!\d)\d{6,14}(?!\d)/g;
const COURSEWORK =
  /^(hw|homework|os|xv6|riscv|lab|project|proj|phase|assignment|cow|final|code|report|submission|v|تمرین|پروژه|فاز|گزارش)?\d{0,2}$/;

/** A folder that is named for a course or a term, such as `OS-4051123`. */
const COURSE_FOLDER =
  /^(?:(?:os|c[es]|ece|operating|systems?|course|class|section|term|semester|fall|spring|درس|کلاس|ترم|سیستم|عامل) )+(\d+)(?: (?:hw|lab|phase|تمرین|فاز) ?\d{1,2})?$/;

const [YEAR, MONTH, DAY] = [
  '(?:20[1-4]\\d|139\\d|14[01]\\d)',
  '(?:0[1-9]|1[0-2])',
  '(?:0[1-9]|[12]\\d|3[01])',
];
const TIME = '(?:[01]\\d|2[0-3])[0-5]\\d(?:[0-5]\\d)?';
/** A Gregorian or Persian date, perhaps with a time, or seconds or milliseconds since 1970. */
const DATE = new RegExp(
  `^(?:${YEAR}${MONTH}${DAY}(?:${TIME})?|(?:${DAY}${MONTH}|${MONTH}${DAY})${YEAR}|\\d\\d${MONTH}${DAY}|1[6-9]\\d{8}(?:\\d{3})?)$`,
);
const TIME_AFTER_DATE = new RegExp(
  `(?<=(?<!\\d)${YEAR}[-_.]?${MONTH}[-_.]?${DAY})[T_ -]${TIME}(?!\\d)`,
  'g',
);
/** A commit's or a file's hash, in which letters and digits alternate. */
const HASH = /(?<![a-z\d])(?=\d*[a-f]+\d+[a-f]|\d+[a-f]+\d)[\da-f]{7,}(?![a-z\d])/g;

export interface NameRules {
  /** The course's name for a hand-in. `{ids}` stands for the students, and `{n}` for any number. */
  readonly zipName: string;
  readonly roster?: Roster;
  /** Stands in for a roster, once the whole class has been scanned. */
  readonly classNumbers?: ClassNumbers;
  /** Whether a file beside this one is certainly from Canvas. */
  readonly isAmongCanvasFiles?: boolean;
}

export interface ParsedName {
  /** With a roster, only those who are on it. */
  readonly students: string[];
  /** Numbers that look like students', but are not on the roster or may be something else. */
  readonly doubtful: string[];
  /** Whether the name is the one that the course asks for, ignoring what a download adds. */
  readonly isWellNamed: boolean;
  readonly upload?: Upload;
}

export const looksLikeDate = (number: string): boolean => DATE.test(number);

function patternOf(zipName: string): RegExp {
  const literal = (part: string): string =>
    toAsciiDigits(part)
      .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
      .replaceAll('\\{n\\}', '\\d+');
  const parts = zipName.replace(/\.zip$/i, '').split('{ids}');
  return new RegExp(`^${parts.map(literal).join('(\\d+(?:_\\d+)?)')}(?:\\.zip)?$`, 'i');
}

/** Whether `word_1234_5678_` is Canvas's prefix. Undefined if the name does not tell. */
function isFromCanvas(upload: Upload, rules: NameRules): boolean | undefined {
  const [user, attachment] = [upload.id, String(upload.order)];
  const { roster } = rules;
  if (roster?.findOnCanvas(user)) return true;
  const isCoursework = wordsOf(upload.name).every((word) => COURSEWORK.test(word));
  if (isCoursework || roster?.find(user)) return false;
  const ownNumbers = upload.rest.match(LONG_NUMBER)?.filter((number) => !DATE.test(number)) ?? [];
  if (upload.isLate) return true;
  if (areAlike(user, attachment, 3) && user.length >= 6) return false;
  if (ownNumbers.length > 0 || rules.isAmongCanvasFiles) return true;
  // Canvas has far more files than users.
  if (attachment.length < user.length || (user.length < 3 && DATE.test(attachment))) return false;
  if (user.length < 6 || attachment.length > user.length + 1) return true;
  return areAlike(user, attachment, 1) ? false : undefined;
}

/** A student number may look like a date, so one that is like another student's is kept. */
function withoutDates(numbers: string[]): string[] {
  const sure = numbers.filter((number) => !DATE.test(number));
  return numbers.filter(
    (number) => sure.includes(number) || sure.some((other) => areAlike(number, other, 2)),
  );
}

/** The numbers in a name that is not the one that the course asks for. */
function freeNumbers(name: string): { likely: string[]; doubtful: string[] } {
  const all = name.replace(TIME_AFTER_DATE, '').replace(HASH, '').match(LONG_NUMBER) ?? [];
  const first = all.filter((number, at) => at === 0 && name.startsWith(number));
  const numbers = withoutDates(all);
  if (numbers.length === 0) return { likely: first, doubtful: [] };
  const fits = (number: string): boolean => Math.abs(number.length - numbers[0].length) <= 1;
  const likely = numbers.every(fits) || first[0] === numbers[0] ? numbers.filter(fits) : [];
  return { likely, doubtful: numbers.filter((number) => !likely.includes(number)) };
}

/** A name such as `Jane Doe hw3.zip`, or `hw3-jdoe` for a repository, with nothing else in it. */
function namedIn(name: string, roster: Roster): string[] {
  const words = name.replace(SUFFIX, '').split(/[\s_-]+/);
  const rest = words.filter((word) => !COURSEWORK.test(word.toLowerCase()));
  const student = roster.findNamed(rest.join(' ')) ?? roster.find(rest.join('-'));
  return student ? [student.id] : [];
}

function isCourseFolder(name: string, isUsual: ClassNumbers['isUsual']): boolean {
  const code = COURSE_FOLDER.exec(wordsOf(name).join(' '))?.[1];
  return code !== undefined && !isUsual(code);
}

/** Leaves out a course's code. `likely` are the numbers in `name` that would be students'. */
function judgedByClass(
  name: string,
  likely: string[],
  { isUsual, isShared }: ClassNumbers,
): Pick<ParsedName, 'students' | 'doubtful'> {
  if (isCourseFolder(name, isUsual)) return { students: [], doubtful: [] };
  // Partners of different years have unlike numbers, but write them first, as they were asked to.
  const leading = /^[\d\s_,&+-]*/.exec(name)?.[0] ?? '';
  const isOdd = (number: string): boolean =>
    !isUsual(number) && !leading.includes(number) && likely.some((other) => isUsual(other));
  const doubtful = likely.filter((number) => isShared(number) || isOdd(number));
  return { students: likely.filter((number) => !doubtful.includes(number)), doubtful };
}

function studentsIn(name: string, rules: NameRules): Omit<ParsedName, 'upload'> {
  const { zipName, roster, classNumbers } = rules;
  const asked = patternOf(zipName).exec(name)?.[1]?.split('_');
  const isWellNamed = asked !== undefined;
  const kept = withoutDates(asked ?? []);
  const { likely, doubtful } = asked
    ? { likely: kept.length > 0 ? kept : asked, doubtful: [] }
    : freeNumbers(name);
  if (!roster) {
    const students = [...new Set(likely)];
    if (!classNumbers) return { students, doubtful, isWellNamed };
    // In the name that the course asks for, the place of a number says what it is.
    const judged = judgedByClass(asked?.join('_') ?? name, students, classNumbers);
    return { students: judged.students, doubtful: [...doubtful, ...judged.doubtful], isWellNamed };
  }
  const numbers = asked ?? name.replace(TIME_AFTER_DATE, '').match(/\d{5,}/g) ?? [];
  const students = [...new Set(numbers.flatMap((number) => roster.find(number)?.id ?? []))];
  const isUsual = (code: string): boolean =>
    roster.students.some(({ id }) => areAlike(code, id, 1));
  if (students.length === 0 && isCourseFolder(name, isUsual))
    return { students, doubtful: [], isWellNamed };
  return {
    students: students.length > 0 || likely.length > 0 ? students : namedIn(name, roster),
    doubtful: likely.filter((number) => !roster.find(number)),
    isWellNamed,
  };
}

/** `name` is a file's or a folder's. */
export function parseName(name: string, rules: NameRules): ParsedName {
  const whole = toAsciiDigits(name);
  const certain = certainUpload(whole);
  const canvas = certain ? undefined : possibleCanvasUpload(whole);
  const isCanvas = canvas ? isFromCanvas(canvas, rules) : false;
  if (canvas && isCanvas === undefined && !rules.roster)
    return { students: [], doubtful: [canvas.id, String(canvas.order)], isWellNamed: false };
  const upload = certain ?? (isCanvas === false ? undefined : canvas);
  return { ...studentsIn((upload?.rest ?? whole).replace(COPY_MARK, ''), rules), upload };
}

/** 1 for `hw3 (1).zip` and `hw3-1.zip`, 2 for `hw3_v2.zip`, and 0 for a name without such a mark. */
export function versionIn(name: string): number {
  const mark = /(?:\((\d{1,2})\)|(?<=\d)-(\d)|[\s_-]v(\d{1,2}))$/i;
  const [, ...digits] = mark.exec(toAsciiDigits(name).replace(SUFFIX, '')) ?? [];
  return Number(digits.find(Boolean) ?? 0);
}
