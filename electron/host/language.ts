/** The language that this process speaks, on all its threads. English until one is set. */
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { Language } from '../protocol/language.ts';
import type { Settings } from '../protocol/settings.ts';

const KEY = 'xv6lab-language';

// A worker inherits the shared cell, and so follows a change made after it started.
const inherited = getEnvironmentData(KEY) as Uint8Array | undefined;
const chosen = inherited ?? new Uint8Array(new SharedArrayBuffer(1));
setEnvironmentData(KEY, chosen);

export function currentLanguage(): Language {
  return Language.options[chosen[0]];
}

function systemLanguage(): Language {
  const { locale } = new Intl.DateTimeFormat().resolvedOptions();
  return Language.catch('en').parse(new Intl.Locale(locale).language);
}

export function setLanguage(language: Settings['language']): void {
  chosen[0] = Language.options.indexOf(language === 'system' ? systemLanguage() : language);
}

/** A catalogue whose entries follow the current language: read one only when it is needed. */
export function translated<Words extends object>(en: Words, fa: NoInfer<Words>): Words {
  const catalogues = { en, fa };
  return new Proxy(en, { get: (_, key) => Reflect.get(catalogues[currentLanguage()], key) });
}
