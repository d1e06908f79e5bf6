/** Parses the plain commands that Makefiles hold. Nothing here, or after it, runs them. */
import { quoted, Unsupported } from '../core/errors.ts';
import { messages } from '../core/messages.ts';

export interface Command {
  readonly words: string[];
  input?: string;
  output?: { readonly file: string; readonly append: boolean };
}

interface Pipeline {
  /** How it follows the pipeline before it. */
  readonly after: ';' | '&&' | '||';
  readonly commands: Command[];
}

const TOKEN =
  /(?<blank>(?:[ \t]|\\\n)+|#[^\n]*)|(?<operator>&&|\|\||[;|\n])|(?<redirect>[12]?>&[12]|[12]?>>?|<)|(?<word>(?:[^ \t\n;|&<>()'"`$\\]|\\[^]|'[^']*'|"(?:[^"\\`$]|\\[^])*")+)/y;
const WORD_PART = /\\([^])|'([^']*)'|"((?:[^"\\]|\\[^])*)"/g;
const KEYWORDS = new Set(['if', 'for', 'while', 'until', 'case', '{', '!']);
/** Far above any real command, and within what the expressions above can match without overflow. */
const MAX_COMMAND_LENGTH = 100_000;

function unquote(word: string): string {
  return word.replace(WORD_PART, (_, escaped?: string, single?: string, double?: string) => {
    if (escaped !== undefined) return escaped === '\n' ? '' : escaped;
    return single ?? (double ?? '').replace(/\\(["\\$`])|\\\n/g, '$1');
  });
}

/**
 * Variables, substitutions and control structures are refused. With `allowsIf`, the keywords of a
 * conditional come back as the first words of commands.
 */
export function parseShell(
  text: string,
  glob: (pattern: string) => string[],
  allowsIf = false,
): Pipeline[] {
  const unsupported = (): Unsupported =>
    new Unsupported(() => messages.runCommand(quoted(text.trim())));
  if (text.length > MAX_COMMAND_LENGTH) throw unsupported();
  let command: Command = { words: [] };
  const pipelines: Pipeline[] = [{ after: ';', commands: [command] }];
  let pending: string | undefined;
  for (let at = 0; at < text.length;) {
    TOKEN.lastIndex = at;
    const groups: Partial<Record<string, string>> | undefined = TOKEN.exec(text)?.groups;
    at = TOKEN.lastIndex;
    if (!groups) throw unsupported();
    const { operator, redirect, word } = groups;
    if (pending && (operator ?? redirect)) throw unsupported();
    if (operator) {
      command = { words: [] };
      const after = operator === '&&' || operator === '||' ? operator : ';';
      if (operator === '|') pipelines[pipelines.length - 1].commands.push(command);
      else pipelines.push({ after, commands: [command] });
    } else if (redirect?.includes('&')) {
      if (!redirect.startsWith('2')) command.output = { file: '/dev/null', append: false };
    } else if (redirect) {
      pending = redirect;
    } else if (word && pending) {
      const file = unquote(word);
      if (pending === '<') command.input = file;
      else if (pending[0] !== '2') command.output = { file, append: pending.endsWith('>>') };
      pending = undefined;
    } else if (word) {
      const isKeyword = command.words.length === 0 && KEYWORDS.has(word);
      if (isKeyword && !(allowsIf && word === 'if')) throw unsupported();
      command.words.push(...(/['"\\]/.test(word) ? [unquote(word)] : glob(word)));
    }
  }
  if (pending) throw unsupported();
  return pipelines.filter(({ commands }) => commands.some((c) => c.words.length > 0 || c.output));
}

/** What `echo` prints. */
export function echoed(args: readonly string[]): string {
  return args[0] === '-n' ? args.slice(1).join(' ') : `${args.join(' ')}\n`;
}

/** Whether a command names `tool`, with or without a folder, a target prefix or a version. */
export function isTool(command: string, ...tools: string[]): boolean {
  const name = command.slice(command.lastIndexOf('/') + 1).replace(/(-\d{1,2})?(\.exe)?$/, '');
  return tools.some((tool) => name === tool || name.endsWith(`-${tool}`));
}
