/** What a language must supply for the checks and the auditor to speak it. */
import type { CheckId } from '../../../protocol/checks.ts';
import type { PhraseFacts } from '../reasons.ts';

export type PhraseCatalogue = {
  readonly [Key in keyof PhraseFacts]: (facts: PhraseFacts[Key]) => string;
};

export interface Catalogue {
  readonly checks: Readonly<Record<CheckId, { title: string; description: string }>>;
  readonly phrases: PhraseCatalogue;
}

export function phraseIn<Key extends keyof PhraseFacts>(
  phrases: PhraseCatalogue,
  phrase: { key: Key } & PhraseFacts[Key],
): string {
  return phrases[phrase.key](phrase);
}
