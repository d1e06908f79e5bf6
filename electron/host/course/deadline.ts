/** A date and time with a time zone, as a person writes it in a course or policy file. */
import { toAsciiDigits } from '../../protocol/digits.ts';
import { z } from '../../protocol/schema.ts';
import { messages } from './messages.ts';

/** An earlier year, such as 1405, is probably from the Persian calendar. */
const FIRST_YEAR = 2000;
const MAX_OFFSET_HOURS = 14;

/** The year comes first: `01/12/2027` is January in one country and December in another. */
const DATE = String.raw`(\d{4})[-/.](\d\d?)[-/.](\d\d?)`;
const TIME = String.raw`(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)?`;
const ZONE = String.raw`(?:UTC|GMT)?\s*([-+])(\d\d?)(?::?(\d\d))?|(Z|UTC|GMT)`;
const DATE_TIME = new RegExp(String.raw`^${DATE}(?:T|\s+)${TIME}\s*(${ZONE})?$`, 'i');

/** Milliseconds since 1970, or what is wrong with the text. */
function parseDeadline(text: string): number | string {
  const match = DATE_TIME.exec(toAsciiDigits(text).replace(/[−–]/g, '-').trim());
  if (!match) return messages.badDeadline;
  const [year, month, day, hour, minute, second] = match.slice(1, 7).map((n) => Number(n ?? 0));
  const [fraction = '', zone, sign, zoneHours = 0, zoneMinutes = 0] = match.slice(7);
  if (year < FIRST_YEAR) return messages.notGregorian;
  if (!zone) return messages.noTimeZone;

  const isRealDay =
    month <= 12 && new Date(Date.UTC(year, month - 1, day)).getUTCMonth() === month - 1;
  const isRealTime =
    (hour < 24 && minute < 60 && second < 60) || (hour === 24 && minute + second === 0);
  const isRealZone = Number(zoneHours) <= MAX_OFFSET_HOURS && Number(zoneMinutes) < 60;
  if (!isRealDay || !isRealTime || !isRealZone) return messages.noSuchTime;
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  const milliseconds = Number(fraction.slice(1, 4).padEnd(3, '0'));
  return Date.UTC(year, month - 1, day, hour, minute - offset, second, milliseconds);
}

export const Deadline = z
  .string({ error: ({ input }) => (input === undefined ? undefined : messages.badDeadline) })
  .transform((text, context) => {
    const parsed = parseDeadline(text);
    if (typeof parsed === 'number') return parsed;
    context.addIssue({ code: 'custom', message: parsed });
    return z.NEVER;
  });
