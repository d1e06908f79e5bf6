/** Formats numbers and dates in the window's language. */
import { language } from '../language.ts';
import { messages } from './messages.ts';

const locale = { en: 'en-GB', fa: 'fa-IR-u-ca-persian' }[language];

const numbers = new Intl.NumberFormat(locale);

/** For counts. Addresses, pids, line numbers and anything to be typed stay ASCII. */
export function formatCount(count: number): string {
  return numbers.format(count);
}

/** With exactly `decimals` digits after the point. */
export function formatFixed(value: number, decimals: number): string {
  return value.toLocaleString(locale, {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
}

const rounded = new Intl.NumberFormat(language, { notation: 'compact', maximumFractionDigits: 1 });

/** "1.2M", or "۱٫۲ میلیون". */
export function formatCompact(count: number): string {
  return rounded.format(count);
}

/** Joins with the language's comma, and leaves out what is empty. */
export function formatList(items: (string | false | null | undefined)[]): string {
  return items.filter(Boolean).join(messages.comma);
}

/** For the English catalogues: "1 frame", "21,845 frames". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function hexDigits(value: number | bigint, width = 1): string {
  return value.toString(16).padStart(width, '0');
}

export function formatHex(value: number | bigint): string {
  return `0x${hexDigits(value)}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 2 ** 20) return `${formatCount(Math.round(bytes / 2 ** 10))} ${messages.kibibytes}`;
  return `${formatCount(Math.round((bytes / 2 ** 20) * 10) / 10)} ${messages.mebibytes}`;
}

/** Milliseconds since 1970, an ISO 8601 string or a date. It is shown in the local time zone. */
export type DateLike = number | string | Date;

const dates = new Intl.DateTimeFormat(locale, { dateStyle: 'medium' });
const times = new Intl.DateTimeFormat(locale, { timeStyle: 'short' });
const relative = new Intl.RelativeTimeFormat(locale, { numeric: 'always' });

/** "20 Dec 2026", or in the Persian calendar "۲۹ آذر ۱۴۰۵". */
function formatDate(date: DateLike): string {
  return dates.format(new Date(date));
}

export function formatTime(date: DateLike): string {
  return times.format(new Date(date));
}

export function formatDateTime(date: DateLike): string {
  return messages.dateAndTime(formatDate(date), formatTime(date));
}

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const DAY_MS = 24 * HOUR_MS;

/** "5 minutes ago" or "in 2 days". A week or more away, it gives the date. */
export function formatAgo(date: DateLike, now = Date.now()): string {
  const ahead = new Date(date).getTime() - now;
  const away = Math.abs(ahead);
  if (away < MINUTE_MS) return messages.justNow;
  if (away < HOUR_MS) return relative.format(Math.trunc(ahead / MINUTE_MS), 'minute');
  if (away < DAY_MS) return relative.format(Math.trunc(ahead / HOUR_MS), 'hour');
  if (away < 7 * DAY_MS) return relative.format(Math.trunc(ahead / DAY_MS), 'day');
  return formatDate(date);
}
