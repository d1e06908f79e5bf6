/**
 * Stands in for Monaco's `nls.js` in the bundle. Monaco numbers its messages afresh in each
 * release, so they are looked up here by their English text.
 */
import { translated } from '../core/language.ts';
import { MONACO_PERSIAN } from './monaco-messages.fa.ts';

const words = new Map(Object.entries(translated<Record<string, string>>({}, MONACO_PERSIAN)));

function filledIn(message: string, values: unknown[]): string {
  return message.replace(/\{(\d+)\}/g, (gap, index: string) =>
    Number(index) < values.length ? String(values[Number(index)]) : gap,
  );
}

export function localize(_key: unknown, message: string, ...values: unknown[]): string {
  const persian = words.get(message);
  // The widgets are laid out left to right, so each message carries its own direction.
  return filledIn(persian === undefined ? message : `\u2067${persian}\u2069`, values);
}

export function localize2(
  key: unknown,
  message: string,
  ...values: unknown[]
): { value: string; original: string } {
  return { value: localize(key, message, ...values), original: filledIn(message, values) };
}

/** Monaco has none of its own language packs loaded. */
export function getNLSLanguage(): undefined {
  return undefined;
}

export function getNLSMessages(): undefined {
  return undefined;
}
