/** Compares the stored results of a class, and quotes the code that matches. */
import type { GradeRow, Match } from '../../protocol/grading.ts';
import type { Result } from './results.ts';
import type { ChangedCode } from './similarity/changed-code.ts';
import { findSimilar, type SimilarPair } from './similarity/find-similar.ts';
import { type Upload, uploaderKey } from './students/platforms.ts';

const MAX_MATCHES = 40;
const MAX_LINES = 200;
const MAX_LINE_LENGTH = 400;

type Results = (name: string) => Promise<Result | undefined>;

/** Two submissions of one student or uploader are never a pair. */
export async function compareClass(
  rows: readonly GradeRow[],
  uploads: ReadonlyMap<string, Upload | undefined>,
  resultOf: Results,
): Promise<SimilarPair[]> {
  const works = [];
  const seen = new Set<string>();
  for (const { name, students } of rows) {
    const { code, codeDigest } = (await resultOf(name)) ?? {};
    const upload = uploads.get(name);
    // When both partners upload, each of their pairs would be listed twice.
    const key = JSON.stringify([codeDigest, students.length > 0 ? students.toSorted() : name]);
    if (seen.has(key)) continue;
    seen.add(key);
    if (code)
      works.push({ name, code, owners: upload ? [...students, uploaderKey(upload)] : students });
  }
  return findSimilar(works);
}

function excerpt(
  code: ChangedCode | undefined,
  range: SimilarPair['matches'][number]['a'],
): Match['a'] {
  const { path, first, last } = range;
  const text = code?.files.find((file) => file.path === path)?.text ?? '';
  const lines = text.split('\n').slice(first - 1, Math.min(last, first - 1 + MAX_LINES));
  return { path, firstLine: first, lines: lines.map((line) => line.slice(0, MAX_LINE_LENGTH)) };
}

export async function matchesOf(pair: SimilarPair, resultOf: Results): Promise<Match[]> {
  const [a, b] = [(await resultOf(pair.a))?.code, (await resultOf(pair.b))?.code];
  // Declarations in a header are the weakest evidence.
  const rank = (match: SimilarPair['matches'][number]): number =>
    Number(match.a.path.endsWith('.h'));
  return pair.matches
    .toSorted((x, y) => rank(x) - rank(y))
    .slice(0, MAX_MATCHES)
    .map((match) => ({ a: excerpt(a, match.a), b: excerpt(b, match.b) }));
}
