/** Reads student numbers from the names that students and learning platforms give to files. */
import { toAsciiDigits } from '../../protocol/digits.ts';

/** What Moodle and Blackboard put before a name. It has numbers of its own. */
const PLATFORM_PREFIX = /^.*_\d+_assignsubmission_[a-z]+_?|^.*_attempt_\d{4}(-\d\d){5}_?/i;
/** Canvas's prefix looks like a student's own naming, unless a student number follows it. */
const CANVAS_PREFIX = /^[^\d_]+(_late)?_\d+_\d+_(?=.*\d{6})/i;
const COPY_MARK = /( ?\(\d{1,2}\)| - copy| copy( \d)?|-\d)+(?=(\.\w+)?$)/i;
const TIME_STAMP = /(?<!\d)20[2-9]\d[01]\d[0-3]\d(T\d{6}Z?|[_-]?[0-2]\d[0-5]\d[0-5]\d)?(?!\d)/g;
/** Shorter numbers are years, phases and versions. */
const LONG_NUMBER = /(?<!\d)\d{6,14}(?!\d)/g;

export interface ParsedName {
  readonly students: string[];
  /** Whether the name is the one that the course asks for, ignoring what a download adds. */
  readonly isWellNamed: boolean;
}

/** The prefix that is the same for all the files that one student uploaded. */
export function platformPrefix(name: string): string | undefined {
  return PLATFORM_PREFIX.exec(name)?.[0].replace(/(?<=assignsubmission_).*/i, '');
}

function patternOf(zipName: string): RegExp {
  const parts = zipName.replace(/\.zip$/i, '').split('{ids}');
  const literal = parts.map((part) => toAsciiDigits(part).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${literal.join('(\\d+(?:_\\d+)?)')}(?:\\.zip)?$`, 'i');
}

/** `name` is a file's or a folder's. `zipName` is the course's, with `{ids}` in it. */
export function parseName(name: string, zipName: string): ParsedName {
  const own = toAsciiDigits(name)
    .replace(PLATFORM_PREFIX, '')
    .replace(CANVAS_PREFIX, '')
    .replace(COPY_MARK, '');
  const asked = patternOf(zipName).exec(own)?.[1]?.split('_');
  const numbers = asked ?? own.replace(TIME_STAMP, '').match(LONG_NUMBER);
  // A student number may look like a date, so a name that starts with one is accepted as a last resort.
  const students = numbers ?? own.match(/^\d{6,14}(?!\d)/) ?? [];
  return { students: [...new Set(students)], isWellNamed: asked !== undefined };
}
