/** Parses JSON that a person typed, and says how to fix what cannot be parsed. */
import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { hexDigits } from '../../../../emulator/hex.ts';
import { toAsciiDigits } from '../../../protocol/digits.ts';
import { messages } from './messages.ts';

/** Strings and comments are matched so that they can be left alone. */
const LOOK_ALIKES = /("(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?(?:\*\/|$))|[^\n\t -~]/gu;
/** Copied along with an example from a manual or a chat. */
const MARKDOWN_FENCE = /^```\w*[ \t]*$/gm;
/** Persian has no letter inside a Latin word, or next to an accented letter or a rare symbol. */
const FOREIGN =
  '[\u00a1-\u00aa\u00ac\u00ae-\u00ba\u00bc-\u00d6\u00e0-\u02ff\u201a\u201e-\u2021\u2030-\u2122]';
const NOT_PERSIAN = new RegExp(
  `[a-z][\u0621-\u06d2][a-z]|${FOREIGN}[\u0621-\u06d2]|[\u0621-\u06d2]${FOREIGN}`,
  'i',
);
const WORDS: Partial<Record<string, string>> = {
  ...{ true: 'true', yes: 'true', on: 'true' },
  ...{ false: 'false', no: 'false', off: 'false' },
};
/** A comment, or else a token, which is captured. */
const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|("(?:[^"\\\n]|\\.)*"|[\w.]+|\S)/g;
const MAX_QUOTED = 40;
const MAX_DEPTH = 100;

export interface Mistake {
  readonly offset: number;
  readonly advice: string;
}

/** Between values, a Persian keyboard's digits and comma, and any invisible mark, mean the usual thing. */
export function withPlainCharacters(text: string): string {
  return text
    .replaceAll('\r', '\n')
    .replace(MARKDOWN_FENCE, '')
    .replace(LOOK_ALIKES, (found, kept?: string) => {
      if (kept !== undefined) return kept;
      if (/\p{Cf}/u.test(found)) return '';
      return /\s/.test(found) ? ' ' : found === '،' ? ',' : toAsciiDigits(found);
    });
}

/** For text that was read as Windows-1256 because it is not Unicode. Comments do no harm. */
export function otherCodePage(text: string): Mistake | undefined {
  const found = [...text.matchAll(TOKEN)].find(({ 1: token }) => token && NOT_PERSIAN.test(token));
  return found && { offset: found.index, advice: messages.codePage };
}

function adviceOnWord(rest: string): string {
  if (/^['‘’“”„«»`]/.test(rest)) return messages.straightQuotes(rest[0]);
  if (/^(NaN|-?Infinity|None|undefined)\b/.test(rest)) return messages.noValue;
  if (rest.startsWith('#')) return messages.slashComment;
  if (/^(<{7}|={7}|>{7})/.test(rest)) return messages.mergeConflict;
  if (/^[=;]/.test(rest)) return messages.replace(rest[0], rest[0] === '=' ? ':' : ',');
  const word = (
    /^\w+(?= *: )|^[^,"{}[\]\n]+?(?= *([,"{}[\]\n]|$| \/\/))/.exec(rest)?.[0] ?? rest[0]
  ).slice(0, MAX_QUOTED);
  if (/^\+?\.\d+$|^\+\d/.test(word))
    return messages.replace(word, String(Number(word) || word.slice(1)));
  const name = /^([a-z]\w+):(?![\\/])/i.exec(word)?.[1] ?? word;
  return messages.replace(name, WORDS[name.toLowerCase()] ?? `"${name}"`);
}

/** The last value or name before `offset`, which is where a missing mark belongs. */
function previousToken(text: string, offset: number): { offset: number; text: string } {
  const last = [...text.slice(0, offset).matchAll(TOKEN)].findLast((match) => match[1]);
  return { offset: last?.index ?? 0, text: last?.[0].slice(-MAX_QUOTED) ?? '' };
}

function explain(text: string, { error, offset, length }: ParseError): Mistake {
  const [found, rest] = [text.slice(offset, offset + length), text.slice(offset, offset + 200)];
  const previous = previousToken(text, offset);
  const here = (advice: string): Mistake => ({ offset, advice });
  const before = (advice: string): Mistake => ({ offset: previous.offset, advice });
  const code = printParseErrorCode(error);
  const isAfterDigits = /\d/.test(text[offset - 1] ?? '');
  if (code === 'InvalidEscapeCharacter' || code === 'InvalidUnicode')
    return here(messages.backslash);
  if (code === 'UnexpectedEndOfString')
    return here(found.includes('\\') ? messages.backslash : messages.unclosedText);
  if (code === 'UnexpectedEndOfComment') return here(messages.unclosedComment);
  if (code === 'InvalidCharacter') {
    const control = /\p{Cc}/u.exec(found)?.[0].charCodeAt(0) ?? 0;
    return here(messages.invisible(`U+${hexDigits(control, 4).toUpperCase()}`));
  }
  if (code === 'UnexpectedEndOfNumber' || (/^\d/.test(found) && /\d,$/.test(text.slice(0, offset))))
    return here(messages.decimalPoint);
  if (
    /^\d+$/.test(previous.text) &&
    /^[^,\]}"\n=;#]/.test(rest) &&
    (isAfterDigits || code === 'InvalidSymbol')
  ) {
    // Such as `90 min`, `010`, or a date without its quotes.
    const value =
      /^[^,\]}\n]*/.exec(text.slice(previous.offset))?.[0].trim().slice(0, MAX_QUOTED) ?? '';
    const wanted = /^\d{4}[-/]\d/.test(value) ? `"${value}"` : String(parseFloat(value));
    return here(messages.replace(value, wanted));
  }
  if (code === 'InvalidSymbol') return here(adviceOnWord(rest));
  if (offset === text.length)
    return before(messages.addAtEnd(code === 'CloseBracketExpected' ? ']' : '}'));
  if (code === 'CommaExpected' && !/^[:\]}]/.test(found))
    return before(messages.addComma(previous.text));
  if (code === 'ColonExpected') return before(messages.addAfter(':', previous.text));
  if (code === 'ValueExpected' && previous.text === ':')
    return before(messages.addValue(`${previousToken(text, previous.offset).text}:`));
  return here(messages.unexpected(found.slice(0, MAX_QUOTED)));
}

/** The parser recurses, and so does whatever reads its tree. */
function offsetOfDeepNesting(text: string): number | undefined {
  let depth = 0;
  for (const { 1: token, index } of text.matchAll(TOKEN)) {
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth = Math.max(0, depth - 1);
    if (depth > MAX_DEPTH) return index;
  }
  return undefined;
}

/** Comments and trailing commas are allowed. Only the first mistake is given: the rest often follow from it. */
export function parseWritten(text: string): Node | Mistake {
  const errors: ParseError[] = [];
  const tooDeep = offsetOfDeepNesting(text);
  if (tooDeep !== undefined) return { offset: tooDeep, advice: messages.unexpected(text[tooDeep]) };
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (tree?.type === 'object' && errors.length === 0) return tree;
  const [first] = errors;
  if (!tree && !first) return { offset: 0, advice: messages.empty };
  if (first && (tree?.type === 'object' || /^[#<]/.test(text.slice(first.offset))))
    return explain(text, first);
  return { offset: first?.offset ?? 0, advice: messages.notAnObject };
}
