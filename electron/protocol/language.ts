import { z } from './schema.ts';

export const Language = z.enum(['en', 'fa']);
export type Language = z.infer<typeof Language>;

/** One text in every language. */
export type Localized = Readonly<Record<Language, string>>;

export const DIRECTIONS = { en: 'ltr', fa: 'rtl' } as const satisfies Record<Language, string>;

/** Each name is in its own language, for a reader who knows no other. */
export const LANGUAGE_NAMES = { en: 'English', fa: 'فارسی' } as const;

/** Keeps a path, an address or code in its own order inside a right-to-left sentence. */
export function ltr(text: string | number): string {
  return `\u2066${text}\u2069`;
}

/** The same for a name or a message that may be in either script. */
export function isolated(text: string): string {
  return `\u2068${text}\u2069`;
}
