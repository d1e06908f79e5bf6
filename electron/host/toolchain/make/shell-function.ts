/**
 * `$(shell …)`, without a shell. A few commands are emulated. Any other yields a marker in place of
 * its output, which does no harm unless it reaches something that the build needs.
 */
import { quoted, Unsupported } from '../core/errors.ts';
import { messages } from '../core/messages.ts';
import type { MakeContext } from './context.ts';
import { arithmetic } from './shell-arithmetic.ts';
import { emulate, type Outcome } from './shell-commands.ts';
import { type Command, parseShell } from './shell-syntax.ts';
import { globOrSelf, words } from './patterns.ts';

/** A number between two of Unicode's non-characters. */
const MARK = /\ufdd0(\d+)\ufdd1/g;

const MAX_OPEN_IFS = 20;

/** The first command whose output `text` would need. */
export function unknownCommandIn(text: string, make: MakeContext): string | undefined {
  const [mark] = text.matchAll(MARK);
  return mark && make.unknownCommands[Number(mark[1])];
}

export function withoutMarks(text: string): string {
  return text.replace(MARK, '');
}

export function requireKnown(text: string, make: MakeContext): string {
  const command = unknownCommandIn(text, make);
  if (command !== undefined)
    throw new Unsupported(() => messages.run(quoted(withoutMarks(command))));
  return text;
}

function runPipeline(commands: readonly Command[], make: MakeContext): Outcome | undefined {
  let last: Outcome = { text: '', ok: true };
  for (const { words, input, output } of commands) {
    if (output && output.file !== '/dev/null') return undefined;
    const text = input === undefined ? last.text : emulate(['cat', input], '', make)?.text;
    if (text === undefined) return undefined;
    make.budget.spend(text.length * 4 + words.join().length);
    const outcome = emulate(words, text, make);
    if (!outcome) return undefined;
    last = output ? { ...outcome, text: '' } : outcome;
  }
  return last;
}

/** What a script prints, without the newlines at its end. */
function runScript(script: string, make: MakeContext): string | undefined {
  const glob = (word: string): string[] => globOrSelf(word, make.files, make.budget);
  let output = '';
  let ok = true;
  /** For each open `if`: whether its commands run now, may run in a later branch, or are done. */
  const open: ('running' | 'waiting' | 'done')[] = [];
  const isRunning = (): boolean => open.every((state) => state === 'running');
  for (const { after, commands } of parseShell(withSubstitutions(script, make), glob, true)) {
    const { words } = commands[0];
    while (/^(if|then|elif|else|fi)$/.test(words[0] ?? '')) {
      const keyword = words.shift();
      if (after !== ';' || open.length > MAX_OPEN_IFS) return undefined;
      if (keyword === 'if') {
        open.push(isRunning() ? 'running' : 'done');
        continue;
      }
      const state = open.pop();
      if (state === undefined) return undefined;
      if (keyword === 'then') open.push(state === 'running' && !ok ? 'waiting' : state);
      else if (keyword !== 'fi') open.push(state === 'waiting' ? 'running' : 'done');
    }
    if (words.length === 0 && (commands.length > 1 || commands[0].output)) return undefined;
    if (words.length === 0 || !isRunning() || (after !== ';' && ok !== (after === '&&'))) continue;
    const outcome = runPipeline(commands, make);
    if (!outcome) return undefined;
    output += outcome.text;
    ok = outcome.ok;
  }
  let end = output.length;
  while (output[end - 1] === '\n') end--;
  return open.length === 0 ? output.slice(0, end) : undefined;
}

/** The index of the backquote or bracket that ends the substitution at `start`, or -1. */
function endOfSubstitution(script: string, start: number): number {
  if (script[start] === '`') return script.indexOf('`', start + 1);
  for (let at = start + 1, depth = 0; at > 0 && at < script.length; at++) {
    if (script[at] === '\\') at++;
    else if (script[at] === "'") at = script.indexOf("'", at + 1);
    else if (script[at] === '(') depth++;
    else if (script[at] === ')' && --depth === 0) return at;
  }
  return -1;
}

function outputOfSubstitution(text: string, make: MakeContext): string | undefined {
  make.budget.spend(text.length);
  if (text.startsWith('$((') && text.endsWith('))')) {
    return arithmetic(withSubstitutions(text.slice(3, -2), make).replaceAll('\\', ''), make.budget);
  }
  return runScript(text.slice(text.startsWith('`') ? 1 : 2, -1), make);
}

/**
 * The script with the output of each `` `…` ``, `$(…)` and `$((…))` in its place. The first that
 * cannot be emulated stays, with all after it, and `parseShell` then refuses the script.
 */
export function withSubstitutions(script: string, make: MakeContext): string {
  let result = '';
  let quote = '';
  for (let at = 0; at < script.length; at++) {
    const character = script[at];
    if (quote !== "'" && (character === '`' || script.startsWith('$(', at))) {
      const end = endOfSubstitution(script, at);
      const inner = script.slice(at, end + 1);
      const text = inner && make.budget.nested(() => outputOfSubstitution(inner, make));
      if (text === undefined || end < 0) return result + script.slice(at);
      make.budget.spend(text.length);
      result += quote
        ? text.replace(/["\\$`]/g, '\\$&')
        : words(text)
            .join(' ')
            .replace(/[;|&<>()'"`$\\#]/g, '\\$&');
      at = end;
    } else if (character === '\\' && quote !== "'") {
      result += character + script.charAt(++at);
    } else {
      if (character === quote) quote = '';
      else if (!quote && `'"`.includes(character)) quote = character;
      result += character;
    }
  }
  return result;
}

export function shellOutput(script: string, make: MakeContext): string {
  let output: string | undefined;
  try {
    if (unknownCommandIn(script, make) === undefined) output = runScript(script, make);
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
  }
  return output?.replaceAll('\n', ' ') ?? `\ufdd0${make.unknownCommands.push(script) - 1}\ufdd1`;
}
