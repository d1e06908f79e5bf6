/** Reduces C to what a disguise leaves alone: no comments, layout, braces, texts or chosen names. */
import { type Token, tokenize } from '../../symbols/tokens.ts';

const KEYWORDS = new Set(
  `break case char continue default define do else enum for goto if include int long return short
  sizeof struct switch typedef union unsigned void while`.split(/\s+/),
);
/** These can be added or removed almost anywhere. */
const QUALIFIERS = new Set(['const', 'inline', 'register', 'static', 'volatile']);
const TAKES_CONDITION = new Set(['if', 'for', 'while', 'switch']);

export interface Statement {
  /** The same for two statements that differ only by a disguise. */
  readonly shape: string;
  readonly tokens: number;
  readonly first: number;
  readonly last: number;
}

/** A function, or else one declaration or directive at the top of a file. */
export interface Block {
  readonly functionName: string | undefined;
  readonly statements: Statement[];
}

/** The functions and macros that headers declare. Students call these, and do not choose them. */
export function namesDeclaredIn(header: string): string[] {
  return tokenize(header).flatMap(({ kind, text }, at, tokens) =>
    kind === 'name' && isFixedName(tokens, at) ? text : [],
  );
}

function isFixedName(tokens: readonly Token[], at: number): boolean {
  return tokens.at(at + 1)?.text === '(' || /^[A-Z][A-Z\d_]{2,}$/.test(tokens[at].text);
}

function shapeOf(tokens: readonly Token[], vocabulary: ReadonlySet<string>): string[] {
  return tokens.flatMap(({ kind, text }, at) => {
    if (kind === 'string') return '""';
    if (kind === 'other')
      return /^\d/.test(text) ? String(Number(text.replace(/[ul]+$/i, ''))) : text;
    if (QUALIFIERS.has(text) || (text === 'void' && tokens.at(at + 1)?.text === ')')) return [];
    return KEYWORDS.has(text) || (vocabulary.has(text) && isFixedName(tokens, at)) ? text : '_';
  });
}

/** Accepts any text: a submission that does not build may still have been copied. */
export function blocksOf(text: string, vocabulary: ReadonlySet<string>): Block[] {
  const blocks: Block[] = [];
  let statements: Statement[] = [];
  let pending: Token[] = [];
  let functionName: string | undefined;
  let [braces, brackets] = [0, 0];

  const endStatement = (): void => {
    const shape = shapeOf(pending, vocabulary);
    if (shape.length > 0) {
      const [first, last] = [pending[0].line, pending[pending.length - 1].line];
      statements.push({ shape: shape.join(' '), tokens: shape.length, first, last });
    }
    [pending, brackets] = [[], 0];
  };
  const endBlock = (): void => {
    endStatement();
    if (statements.length > 0) blocks.push({ functionName, statements });
    [statements, functionName] = [[], undefined];
  };

  tokenize(text).forEach((token, at, tokens) => {
    const { text, directive } = token;
    if (directive !== 0) {
      pending.push(token);
      if (tokens.at(at + 1)?.directive !== directive) (braces === 0 ? endBlock : endStatement)();
    } else if (text === '{') {
      if (braces++ === 0 && pending.at(-1)?.text === ')')
        functionName = pending.findLast((_, each) => pending.at(each + 1)?.text === '(')?.text;
      endStatement();
    } else if (text === '}') {
      braces = Math.max(0, braces - 1);
      (braces === 0 && functionName !== undefined ? endBlock : endStatement)();
    } else if (text === ';' && (brackets <= 0 || pending[0].text !== 'for')) {
      (braces === 0 ? endBlock : endStatement)();
    } else {
      pending.push(token);
      brackets += text === '(' ? 1 : text === ')' ? -1 : 0;
      // A statement ends here whether or not a brace follows.
      const endsCondition = text === ')' && brackets === 0 && TAKES_CONDITION.has(pending[0].text);
      const isLabel = text === ':' && (pending.length === 2 || pending[0].text === 'case');
      if (endsCondition || isLabel || text === 'else' || text === 'do') endStatement();
    }
  });
  endBlock();
  return blocks;
}
