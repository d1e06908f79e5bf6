/**
 * `$(shell …)`, without a shell. A few commands are emulated. Any other yields a marker in place of
 * its output, which does no harm unless it reaches something that the build needs.
 */
import { quoted, Unsupported } from '../core/errors.ts';
import { messages } from '../core/messages.ts';
import { treePath } from '../core/sources.ts';
import type { MakeContext } from './context.ts';
import { type Command, echoed, isTool, parseShell } from './shell-syntax.ts';
import { characterSet, fileOf, glob, globOrSelf, wildMatch } from './patterns.ts';

/** A number between two of Unicode's non-characters. */
const MARK = /\ufdd0(\d+)\ufdd1/g;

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

interface Outcome {
  readonly text: string;
  readonly ok: boolean;
}

const printing = (text: string): Outcome => ({ text, ok: true });
const listing = (lines: string[]): Outcome => ({ text: lines.join('\n'), ok: lines.length > 0 });

function translate(input: string, from: string, to: string): string {
  const spell = (set: string): string =>
    characterSet(set.replace('[:lower:]', 'a-z').replace('[:upper:]', 'A-Z'));
  const [before, after] = [spell(from), spell(to)];
  const table = new Map([...before].map((letter, at) => [letter, after[at] ?? after.at(-1)]));
  return input.replace(/[^]/g, (letter) => table.get(letter) ?? letter);
}

function find(args: string[], make: MakeContext): Outcome | undefined {
  const [folder, test, pattern, ...rest] = args.join('\0').replace('\0-type\0f', '').split('\0');
  const inside = treePath(folder);
  if (test !== '-name' || !pattern || rest.length > 0 || inside === undefined) return undefined;
  const prefix = inside === '.' ? '' : `${inside}/`;
  make.budget.spend(make.files.size * folder.length);
  return listing(
    [...make.files.keys()]
      .filter((name) => name.startsWith(prefix) && wildMatch(pattern, fileOf(name), make.budget))
      .map((name) => `${folder.replace(/\/$/, '')}/${name.slice(prefix.length)}`),
  );
}

function emulate({ words }: Command, input: string, make: MakeContext): Outcome | undefined {
  const [name = '', ...args] = words;
  const plain = args.length > 0 && args.every((argument) => !argument.startsWith('-'));
  // Makefiles ask the compiler whether it knows a flag, or whether it makes PIE by default.
  const probe = args.includes('/dev/null') || args.includes('-dumpspecs');
  if (isTool(name, 'gcc', 'cc', 'clang') && probe) return printing('');
  if (name === 'grep' && input === '' && args.filter((a) => a[0] !== '-').length === 1) {
    return listing([]);
  }
  if (name === 'echo') return printing(echoed(args));
  if (name === 'true' || name === 'false') return { text: '', ok: name === 'true' };
  if (name === 'which' || (name === 'command' && args[0] === '-v')) {
    // The lab provides these itself, so a Makefile that looks for them must find them.
    const wanted = args.at(-1) ?? '';
    if (isTool(wanted, 'gcc', 'ld', 'objcopy', 'objdump', 'perl', 'riscv64'))
      return printing(wanted);
  }
  if (name === 'pwd') return printing('.');
  if (name === 'uname' && args.every((argument) => argument === '-s')) return printing('Linux');
  if (name === 'tr' && plain && args.length === 2)
    return printing(translate(input, args[0], args[1]));
  if (name === 'find') return find(args, make);
  if (name === 'mkdir') return printing('');
  if (name === 'ls' && plain) {
    const found = args.flatMap((argument) => glob(argument, make.files, make.budget));
    if (found.every((file) => make.files.has(treePath(file) ?? ''))) return listing(found);
  }
  if (name === 'cat' && plain) {
    const contents = args.map((file) => make.files.get(treePath(file) ?? ''));
    for (const bytes of contents) make.budget.spend(bytes?.length ?? 0);
    if (!contents.includes(undefined)) return printing(contents.join(''));
  }
  return undefined;
}

function emulateAll(script: string, make: MakeContext): string | undefined {
  let output = '';
  let ok = true;
  for (const pipeline of parseShell(script, (word) => globOrSelf(word, make.files, make.budget))) {
    if (pipeline.after !== ';' && ok !== (pipeline.after === '&&')) continue;
    let text = '';
    for (const command of pipeline.commands) {
      make.budget.spend(text.length * 4 + script.length);
      const touchesFiles = command.input ?? (command.output?.file ?? '/dev/null') !== '/dev/null';
      const outcome = touchesFiles ? undefined : emulate(command, text, make);
      if (!outcome) return undefined;
      text = command.output ? '' : outcome.text;
      ok = outcome.ok;
    }
    output += text;
  }
  return output.trimEnd().replaceAll('\n', ' ');
}

export function shellOutput(script: string, make: MakeContext): string {
  let output: string | undefined;
  try {
    if (unknownCommandIn(script, make) === undefined) output = emulateAll(script, make);
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
  }
  return output ?? `\ufdd0${make.unknownCommands.push(script) - 1}\ufdd1`;
}
