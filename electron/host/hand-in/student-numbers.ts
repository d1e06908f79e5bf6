import { LabError } from '../../protocol/errors.ts';
import { toAsciiDigits } from '../../protocol/digits.ts';
import { words } from './words.ts';

const MOST_DIGITS = 20;

/** One or two numbers in ASCII digits, in the order typed. */
export function parseStudentNumbers(typed: readonly string[]): string[] {
  const ids = typed
    .flatMap((text) => toAsciiDigits(text).split(/[,،;؛]/))
    .map((id) => id.replace(/^[\s\p{Cf}]+|[\s\p{Cf}]+$/gu, ''))
    .filter((id) => id !== '');
  const wrong = ids.find((id) => !/^\d+$/.test(id) || id.length > MOST_DIGITS);
  if (wrong !== undefined) throw new LabError('invalid', words.notANumber(wrong, MOST_DIGITS));
  if (ids.length === 0 || ids.length > 2) throw new LabError('invalid', words.oneOrTwo);
  if (ids[0] === ids[1]) throw new LabError('invalid', words.sameNumber(ids[0]));
  return ids;
}
