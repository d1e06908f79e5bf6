/** Make's built-in functions. */
import path from 'node:path';
import { BuildError, quoted, Unsupported } from '../core/errors.ts';
import { messages } from '../core/messages.ts';
import type { MakeContext } from './context.ts';
import { shellOutput } from './shell-function.ts';
import { Scope } from './variables.ts';
import { fileOf, folderOf, glob, stemOf, withStem, words } from './patterns.ts';

interface MakeFunction {
  readonly min: number;
  /** Further commas belong to the last argument. */
  readonly max: number;
  /** Expands its own arguments, if at all. */
  readonly lazy?: boolean;
  readonly apply: (args: string[], make: MakeContext, scope: Scope) => string;
}

function withArity(count: number, apply: MakeFunction['apply']): MakeFunction {
  return { min: count, max: count, apply };
}

function eachWord(change: (word: string, make: MakeContext) => string | string[]): MakeFunction {
  return withArity(1, ([text], make) =>
    words(text)
      .flatMap((word) => change(word, make))
      .join(' '),
  );
}

function affix(join: (affix: string, word: string) => string): MakeFunction {
  return withArity(2, ([affix, text], make) => {
    const list = words(text);
    make.budget.spend(list.length * affix.length);
    return list.map((word) => join(affix, word)).join(' ');
  });
}

function filter(keep: boolean): MakeFunction {
  return withArity(2, ([patterns, text], make) => {
    const [wanted, list] = [words(patterns), words(text)];
    make.budget.spend(list.length * patterns.length);
    const matches = (word: string): boolean => wanted.some((p) => stemOf(p, word) !== undefined);
    return list.filter((word) => matches(word) === keep).join(' ');
  });
}

export function patsubst([from, to, text]: string[], make: MakeContext): string {
  const list = words(text);
  make.budget.spend(list.length * (from.length + to.length));
  return list
    .map((word) => {
      const stem = stemOf(from, word);
      if (stem === undefined) return word;
      return from.includes('%') ? withStem(to, stem) : to;
    })
    .filter(Boolean)
    .join(' ');
}

function wordNumber(text: string, min: number): number {
  if (/^\d+$/.test(text.trim()) && Number(text) >= min) return Number(text);
  throw new BuildError(() => messages.notWordNumber(quoted(text)));
}

function suffixOf(word: string): string {
  const dot = word.lastIndexOf('.');
  return dot > word.lastIndexOf('/') ? word.slice(dot) : '';
}

function subst([from, to, text]: string[], make: MakeContext): string {
  if (from === '') return text + to;
  const pieces = text.split(from);
  make.budget.spend(pieces.length * to.length);
  return pieces.join(to);
}

function join([left, right]: string[]): string {
  const [a, b] = [words(left), words(right)];
  const length = Math.max(a.length, b.length);
  return Array.from({ length }, (_, at) => (a[at] ?? '') + (b[at] ?? '')).join(' ');
}

function foreach([name, list, body]: string[], make: MakeContext, scope: Scope): string {
  const variable = make.expand(name, scope).trim();
  return words(make.expand(list, scope))
    .map((word) => make.expand(body, Scope.binding(scope, { [variable]: word })))
    .join(' ');
}

function call([name, ...args]: string[], make: MakeContext, scope: Scope): string {
  const values = [name.trim(), ...args];
  // An outer call's further arguments must not be visible in this one.
  while (scope.find(String(values.length))?.origin === 'automatic') values.push('');
  const inner = Scope.binding(scope, Object.fromEntries(values.entries()));
  const variable = scope.find(values[0]);
  return variable?.recursive ? make.expand(variable.value, inner) : (variable?.value ?? '');
}

/** `or` stops at the first argument that is not empty, `and` at the first that is. */
function shortCircuit(stopAtEmpty: boolean): MakeFunction {
  const apply: MakeFunction['apply'] = (args, make, scope) => {
    let value = '';
    for (const argument of args) {
      value = make.expand(argument.trim(), scope);
      if ((value === '') === stopAtEmpty) break;
    }
    return value;
  };
  return { min: 1, max: Infinity, lazy: true, apply };
}

function flavor([name]: string[], _: MakeContext, scope: Scope): string {
  const variable = scope.find(name);
  if (!variable) return 'undefined';
  return variable.recursive ? 'recursive' : 'simple';
}

function effect(act: (text: string, make: MakeContext, scope: Scope) => void): MakeFunction {
  return withArity(1, ([text], make, scope) => {
    act(text, make, scope);
    return '';
  });
}

export const FUNCTIONS = new Map<string, MakeFunction>(
  Object.entries<MakeFunction>({
    subst: withArity(3, subst),
    patsubst: withArity(3, patsubst),
    strip: eachWord((word) => word),
    findstring: withArity(2, ([part, text]) => (text.includes(part) ? part : '')),
    filter: filter(true),
    'filter-out': filter(false),
    sort: withArity(1, ([text]) => [...new Set(words(text))].sort().join(' ')),
    word: withArity(2, ([n, text]) => words(text)[wordNumber(n, 1) - 1] ?? ''),
    wordlist: withArity(3, ([first, last, text]) =>
      words(text)
        .slice(wordNumber(first, 1) - 1, wordNumber(last, 0))
        .join(' '),
    ),
    words: withArity(1, ([text]) => String(words(text).length)),
    firstword: withArity(1, ([text]) => words(text)[0] ?? ''),
    lastword: withArity(1, ([text]) => words(text).at(-1) ?? ''),
    dir: eachWord((word) => folderOf(word) || './'),
    notdir: eachWord(fileOf),
    suffix: eachWord((word) => suffixOf(word) || []),
    basename: eachWord((word) => word.slice(0, word.length - suffixOf(word).length)),
    addprefix: affix((prefix, word) => prefix + word),
    addsuffix: affix((suffix, word) => word + suffix),
    join: withArity(2, join),
    wildcard: eachWord((word, make) => glob(word, make.files, make.budget)),
    // The Makefile never sees the tree's real path: it is always `.`.
    abspath: eachWord((word) => path.posix.join(word, '.')),
    realpath: eachWord((word) => path.posix.join(word, '.')),
    if: {
      min: 2,
      max: 3,
      lazy: true,
      apply: ([test, yes, no = ''], make, scope) =>
        make.expand(make.expand(test.trim(), scope) ? yes : no, scope),
    },
    or: shortCircuit(false),
    and: shortCircuit(true),
    foreach: { ...withArity(3, foreach), lazy: true },
    call: { min: 1, max: Infinity, apply: call },
    value: withArity(1, ([name], _, scope) => scope.find(name)?.value ?? ''),
    origin: withArity(1, ([name], _, scope) => scope.find(name)?.origin ?? 'undefined'),
    flavor: withArity(1, flavor),
    shell: withArity(1, ([command], make) => shellOutput(command, make)),
    eval: effect((text, make, scope) => make.hooks.evaluate(text, scope)),
    info: effect(() => undefined),
    warning: effect((text, make) => make.hooks.warn(text)),
    error: effect((text) => {
      throw new BuildError(() => text.slice(0, 1000));
    }),
    file: effect(() => {
      throw new Unsupported(() => messages.evaluateFile);
    }),
  }),
);
