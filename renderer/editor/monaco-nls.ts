/**
 * Replaces Monaco's `nls.js` in the bundle. Monaco renumbers its messages in each
 * release, so they are looked up here by their English text.
 */
import { translated } from '../core/language.ts';
import { MONACO_PERSIAN } from './monaco-messages.fa.ts';

const translations = new Map(
  Object.entries(translated<Record<string, string>>({}, MONACO_PERSIAN)),
);

function fillPlaceholders(message: string, values: unknown[]): string {
  return message.replace(/\{(\d+)\}/g, (placeholder, index: string) =>
    Number(index) < values.length ? String(values[Number(index)]) : placeholder,
  );
}

export function localize(_key: unknown, message: string, ...values: unknown[]): string {
  const persian = translations.get(message);
  // The widgets are laid out left to right, so each message carries its own direction.
  return fillPlaceholders(persian === undefined ? message : `\u2067${persian}\u2069`, values);
}

export function localize2(
  key: unknown,
  message: string,
  ...values: unknown[]
): { value: string; original: string } {
  return { value: localize(key, message, ...values), original: fillPlaceholders(message, values) };
}

/** Monaco has none of its own language packs loaded. */
export function getNLSLanguage(): undefined {
  return undefined;
}

export function getNLSMessages(): undefined {
  return undefined;
}
