/** The current language of this process, on all its threads. English until one is set. */
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { Language, type Localized } from '../../protocol/language.ts';
import type { Settings } from '../../protocol/settings.ts';

const KEY = 'xv6lab-language';

// A worker inherits the shared cell, and so follows a change made after it started.
const inherited = getEnvironmentData(KEY) as Uint8Array | undefined;
let chosen = inherited ?? new Uint8Array(new SharedArrayBuffer(1));
setEnvironmentData(KEY, chosen);

let systemLocale: string | undefined;

export function currentLanguage(): Language {
  return Language.options[chosen[0]];
}

/** What the setting `system` means, where something knows it better than Node does. */
export function setSystemLocale(locale: string): void {
  systemLocale = locale;
}

function systemLanguage(): Language {
  const locale = systemLocale ?? new Intl.DateTimeFormat().resolvedOptions().locale;
  return Language.catch('en').parse(locale.split(/[-_]/)[0]);
}

export function setLanguage(language: Settings['language']): void {
  chosen[0] = Language.options.indexOf(language === 'system' ? systemLanguage() : language);
}

/** Runs `work` in one language, which the threads that it starts keep whatever is chosen later. */
export function inLanguage<T>(language: Language, work: () => T): T {
  const shared = chosen;
  setEnvironmentData(KEY, (chosen = Uint8Array.of(Language.options.indexOf(language))));
  try {
    return work();
  } finally {
    setEnvironmentData(KEY, (chosen = shared));
  }
}

/** For a text that is stored or sent to another thread, and shown later in any language. */
export function inEveryLanguage(say: () => string): Localized {
  return { en: inLanguage('en', say), fa: inLanguage('fa', say) };
}

/** A catalogue whose entries follow the current language: read one only when it is needed. */
export function translated<Catalogue extends object>(
  en: Catalogue,
  fa: NoInfer<Catalogue>,
): Catalogue {
  const catalogues = { en, fa };
  return new Proxy(en, { get: (_, key) => Reflect.get(catalogues[currentLanguage()], key) });
}

/** Text that is stored as a function, so that it is translated each time it is shown. */
export type LazyText = () => string;
