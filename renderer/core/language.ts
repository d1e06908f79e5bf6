/** The host writes the language into the page, so it is fixed until the page loads again. */
import type { Language } from '../../electron/protocol/language.ts';

// The editor's worker and the unit tests load the catalogues without a page.
const root: HTMLElement | undefined = globalThis.document?.documentElement;

export const language: Language = root?.lang === 'fa' ? 'fa' : 'en';

export const isRightToLeft = root?.dir === 'rtl';

export const direction = isRightToLeft ? 'rtl' : 'ltr';

export function translated<Messages>(en: Messages, fa: NoInfer<Messages>): Messages {
  return { en, fa }[language];
}
