/** The commands that turn text into other text, in their usual forms. Undefined for any other form. */
import { runInNewContext } from 'node:vm';
import { BuildError } from '../core/errors.ts';
import { messages } from '../core/messages.ts';
import { characterSet, words } from './patterns.ts';

/** Its arguments have no file names. */
type Filter = (args: readonly string[], input: string) => string | undefined;

/** A regular expression can take exponential time, and only a timer can stop it. */
const MAX_MATCHING_MS = 2000;
const MAX_TEXT = 100_000;

const linesOf = (text: string): string[] => (text ? text.replace(/\n$/, '').split('\n') : []);
export const joinLines = (lines: readonly string[]): string => lines.map((l) => `${l}\n`).join('');

const CLASSES = {
  lower: 'a-z',
  upper: 'A-Z',
  digit: '0-9',
  alpha: 'A-Za-z',
  alnum: 'A-Za-z0-9',
  space: ' \t\n',
};
const withClasses = (text: string): string =>
  Object.entries(CLASSES).reduce((all, [name, set]) => all.replaceAll(`[:${name}:]`, set), text);

function matching<T>(work: () => T): T {
  try {
    return runInNewContext('work()', { work }, { timeout: MAX_MATCHING_MS }) as T;
  } catch {
    throw new BuildError(() => messages.tooMuchWork(messages.theMakefile));
  }
}

/** In a basic expression, a backslash makes `(){}|+?` special, and not plain. */
function regExpOf(pattern: string, extended: boolean, flags: string): RegExp | undefined {
  if (/\\[^\\.*[\]^$/(){}|+?wsb-]/.test(pattern)) return undefined;
  const source = withClasses(pattern).replace(/\\?[(){}|+?]|\\./g, (token) => {
    if (extended || !/[(){}|+?]$/.test(token)) return token;
    return token.length === 1 ? `\\${token}` : token[1];
  });
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

/** The letters of the options, and the one argument after them. */
function withOneOperand(args: readonly string[], letters: RegExp): [string, string] | undefined {
  const options = args.slice(0, -1);
  const operand = args.at(-1);
  if (operand === undefined || !options.every((option) => letters.test(option))) return undefined;
  return [options.join(''), operand];
}

/** The lines that match, which decide grep's exit status, and what it prints. */
export function grep(
  args: readonly string[],
  input: string,
): { text: string; ok: boolean } | undefined {
  if (
    input === '' &&
    args.filter((word) => !word.startsWith('-')).length === 1 &&
    !args.includes('-c')
  )
    return { text: '', ok: false };
  const [options, pattern] = withOneOperand(args, /^-[Eeiqvcw]+$/) ?? [];
  if (options === undefined || pattern === undefined) return undefined;
  const has = (letter: string): boolean => options.includes(letter);
  const form = regExpOf(has('w') ? `\\b${pattern}\\b` : pattern, has('E'), has('i') ? 'i' : '');
  if (!form) return undefined;
  const found = matching(() => linesOf(input).filter((line) => form.test(line) !== has('v')));
  const text = has('q') ? '' : joinLines(has('c') ? [String(found.length)] : found);
  return { text, ok: found.length > 0 };
}

/** Only a single `s` command. */
const sed: Filter = (args, input) => {
  const [options = '', script = ''] = withOneOperand(args, /^-[Eren]+$/) ?? [];
  const parts = /^s[/|,#:@]/.test(script)
    ? script.split(new RegExp(`(?<!\\\\)\\${script[1]}`))
    : [];
  const [, pattern, replacement, flags] = parts;
  if (parts.length !== 4 || !/^(g?p?|pg)$/.test(flags) || /\\[a-z]/i.test(replacement))
    return undefined;
  const form = regExpOf(pattern, /[Er]/.test(options), flags.replace('p', ''));
  if (!form || input.length * replacement.length > MAX_TEXT * 10) return undefined;
  const template = replacement.replace(
    /\\(\d)|\\(.)|[&$]/g,
    (all, group?: string, plain?: string) =>
      group ? `$${group}` : all === '&' ? '$&' : (plain ?? all).replace('$', '$$$$'),
  );
  const printed = (line: string): string[] => {
    const copies =
      Number(!options.includes('n')) + Number(flags.includes('p') && line.search(form) >= 0);
    return Array<string>(copies).fill(line.replace(form, template));
  };
  return matching(() => joinLines(linesOf(input).flatMap(printed)));
};

const tr: Filter = (args, input) => {
  if (args.length !== 2 || (args[0] !== '-d' && /^-./.test(args[0]))) return undefined;
  const spell = (set: string): string =>
    characterSet(withClasses(set).replaceAll('\\n', '\n').replaceAll('\\r', '\r'));
  const [before, after] = args[0] === '-d' ? [spell(args[1]), ''] : args.map(spell);
  const table = new Map([...before].map((letter, at) => [letter, after[at] ?? after.slice(-1)]));
  return input.replace(/[^]/g, (letter) => table.get(letter) ?? letter);
};

const cut: Filter = (args, input) => {
  const [, delimiter, first, dash, last] = /^-d(.)-f([1-9]\d*)(-?)(\d*)$/.exec(args.join('')) ?? [];
  if (!delimiter) return undefined;
  const end = dash ? Number(last || Infinity) : Number(first);
  const fields = (line: string): string =>
    line.includes(delimiter)
      ? line
          .split(delimiter)
          .slice(Number(first) - 1, end)
          .join(delimiter)
      : line;
  return joinLines(linesOf(input).map(fields));
};

const endOf =
  (take: (lines: string[], count: number) => string[]): Filter =>
  (args, input) => {
    const count = /^-n?([1-9]\d*)$/.exec(args.join('') || '-10')?.[1];
    return count && joinLines(take(linesOf(input), Number(count)));
  };

/** Only `{print $N}`. */
const awk: Filter = (args, input) => {
  const field = /^\{ *print \$([1-9]) *\}$/.exec(args.join('\n'))?.[1];
  return field && joinLines(linesOf(input).map((line) => words(line)[Number(field) - 1] ?? ''));
};

const wc: Filter = (args, input) => {
  const counts: Partial<Record<string, number>> = {
    '-l': input.split('\n').length - 1,
    '-w': words(input).length,
    '-c': Buffer.byteLength(input),
  };
  const count = args[0]?.startsWith('-') ? counts[args.join()] : undefined;
  return count === undefined ? undefined : `${count}\n`;
};

const sort: Filter = (args, input) => {
  if (args.length > 0 && args.join() !== '-u') return undefined;
  const lines = linesOf(input).sort();
  return joinLines(args.length > 0 ? [...new Set(lines)] : lines);
};

export const FILTERS = new Map<string, Filter>([
  ...Object.entries({ sed, tr, cut, awk, wc, sort }),
  ['head', endOf((lines, count) => lines.slice(0, count))],
  ['tail', endOf((lines, count) => lines.slice(-count))],
]);
