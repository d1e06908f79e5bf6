/** The host writes the language into the page, so it is fixed until the page loads again. */
import { DIRECTIONS, Language } from '../../electron/protocol/language.ts';

// Unit tests load the catalogues without a page.
export const language = Language.catch('en').parse(globalThis.document?.documentElement.lang);

export const direction = DIRECTIONS[language];

export const isRightToLeft = direction === 'rtl';

export function translated<Words>(en: Words, fa: NoInfer<Words>): Words {
  return { en, fa }[language];
}
