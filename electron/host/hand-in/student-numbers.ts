import { LabError } from '../../protocol/errors.ts';
import { toAsciiDigits } from '../../protocol/digits.ts';
import { messages } from './messages.ts';

const MAX_DIGITS = 20;

/** `4001 1111` is one number in groups of digits, or two short ones. It is refused, not guessed. */
function splitAtSpaces(text: string): string[] {
  const parts = text.split(/[\s\p{Cf}]*\s[\s\p{Cf}]*/u);
  const mayBeGroups = parts.some(({ length }) => length < 6) && parts.join('').length > 6;
  return mayBeGroups ? [text] : parts;
}

/** One or two numbers in ASCII digits, in the order typed. */
export function parseStudentNumbers(typed: readonly string[]): string[] {
  const ids = typed
    .flatMap((text) => toAsciiDigits(text).split(/[,،;؛]/))
    .map((id) => id.replace(/^[\s\p{Cf}]+|[\s\p{Cf}]+$/gu, ''))
    .flatMap(splitAtSpaces)
    .filter((id) => id !== '');
  const wrong = ids.find((id) => !/^\d+$/.test(id) || id.length > MAX_DIGITS);
  if (wrong !== undefined) throw new LabError('invalid', messages.notANumber(wrong, MAX_DIGITS));
  if (ids.length === 0 || ids.length > 2) throw new LabError('invalid', messages.oneOrTwo);
  if (ids[0] === ids[1]) throw new LabError('invalid', messages.sameNumber(ids[0]));
  return ids;
}
