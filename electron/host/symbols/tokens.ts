export interface Token {
  readonly kind: 'name' | 'string' | 'other';
  readonly text: string;
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
  /** Tokens of one preprocessor directive share a number; the rest have 0. */
  readonly directive: number;
}

const PIECE = new RegExp(
  [
    String.raw`(?<skipped>\/\/(?:\\\n|[^\n])*|\/\*[^]*?(?:\*\/|$)|\\\n|[^\S\n]+)`,
    String.raw`(?<end>\n)`,
    String.raw`(?<string>"(?:\\[^]|[^"\\\n])*"?|'(?:\\.|[^'\\\n]){0,8}')`,
    String.raw`(?<name>[A-Za-z_]\w*)`,
    String.raw`\d[\w.]*|->|[^]`,
  ].join('|'),
  'g',
);

/** C's tokens, without comments. It accepts any text, since the editor's is often half typed. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let [line, lineStart, directive, directives] = [1, 0, 0, 0];
  let atLineStart = true;
  for (const { 0: piece, index, groups = {} } of text.matchAll(PIECE)) {
    if (groups.end) [directive, atLineStart] = [0, true];
    else if (!groups.skipped) {
      if (atLineStart && piece === '#') directive = ++directives;
      atLineStart = false;
      const kind = groups.name ? 'name' : groups.string ? 'string' : 'other';
      tokens.push({ kind, text: piece, line, column: index - lineStart + 1, directive });
    }
    for (let at = piece.indexOf('\n'); at >= 0; at = piece.indexOf('\n', at + 1))
      [line, lineStart] = [line + 1, index + at + 1];
  }
  return tokens;
}

/** Tokens on one line, with a space wherever the source had a gap. */
export function spell(tokens: readonly Token[]): string {
  const touches = (one: Token, next: Token): boolean =>
    one.line === next.line && one.column + one.text.length === next.column;
  return tokens
    .map((token, at) => (at === 0 || touches(tokens[at - 1], token) ? '' : ' ') + token.text)
    .join('');
}

type Position = Pick<Token, 'line' | 'column'>;

export function isBefore(one: Position, other: Position): boolean {
  return one.line < other.line || (one.line === other.line && one.column < other.column);
}
