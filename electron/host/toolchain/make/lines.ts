import type { Origin } from '../core/errors.ts';
import { findOutsideReferences } from './variables.ts';

export interface Line {
  /** A continued line keeps its backslashes and line ends, which mean more in a recipe. */
  readonly text: string;
  readonly origin: Origin;
}

function isContinued(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

export function logicalLines(source: string, file: string): Line[] {
  const physical = source.split('\n');
  const lines: Line[] = [];
  for (let first = 0, last = 0; first < physical.length; first = ++last) {
    while (last + 1 < physical.length && isContinued(physical[last])) last++;
    const text = physical.slice(first, last + 1).join('\n');
    if (text) lines.push({ text, origin: { file, line: first + 1 } });
  }
  return lines;
}

/** One line, up to its comment. References in a skipped line need not be well formed. */
export function withoutComment(raw: string, wellFormed: boolean): string {
  const pieces = raw.split('\\\n');
  const last = pieces.length - 1;
  const text = pieces
    .map((piece, at) => (at > 0 ? piece.trimStart() : piece))
    .map((piece, at) => (at < last ? piece.trimEnd() : piece))
    .filter((piece, at) => piece !== '' || at === last)
    .join(' ');
  const hash = wellFormed ? findOutsideReferences(text, '#') : text.indexOf('#');
  return (hash < 0 ? text : text.slice(0, hash)).replaceAll('\\#', '#');
}
