import { diffChars } from 'diff';

/** The share of their letters that two names must have in common, in the same order. */
const MIN_LIKENESS = 0.6;
const MAX_LENGTH = 100;

const lettersOf = (name: string): string =>
  name
    .slice(0, MAX_LENGTH)
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');

function likeness(one: string, other: string): number {
  const common = diffChars(one, other).filter(({ added, removed }) => !added && !removed);
  return (2 * common.reduce((sum, { count }) => sum + count, 0)) / (one.length + other.length);
}

/** The name that was probably meant, for a suggestion. Case and punctuation make no difference. */
export function closestName(written: string, known: readonly string[]): string | undefined {
  return known
    .map((name) => ({ name, score: likeness(lettersOf(written), lettersOf(name)) }))
    .filter(({ score }) => score >= MIN_LIKENESS)
    .sort((a, b) => b.score - a.score)
    .at(0)?.name;
}
