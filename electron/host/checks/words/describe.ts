/** Puts facts into words, in the shapes that the window's protocol has. */
import type { CheckId } from '../../../protocol/checks.ts';
import { translated } from '../../platform/language.ts';
import type { Phrase } from '../reasons.ts';
import { phraseIn } from './catalogue.ts';
import { ENGLISH } from './english.ts';
import { PERSIAN } from './persian.ts';

const WORDS = translated(ENGLISH, PERSIAN);

export function say(phrase: Phrase): string {
  return phraseIn(WORDS.phrases, phrase);
}

export function sayAll(phrases: readonly Phrase[]): string {
  return phrases.map(say).join(' ');
}

export function describeCheck(id: CheckId): { title: string; description: string } {
  return WORDS.checks[id];
}
