import type { Fix, Problem } from '../../../protocol/symbols.ts';
import type { Token } from '../tokens.ts';

/** What the lab can say about a mistake. */
export interface Advice {
  readonly explanation?: string;
  readonly fixes: readonly Fix[];
}

/** A problem that the lab finds by itself. */
export function problemAt(
  file: string,
  { line, column }: Token,
  severity: Problem['severity'],
  message: string,
  fixes: readonly Fix[],
): Problem {
  return { file, line, column, severity, message, fixes: [...fixes] };
}
