/**
 * The commands that Makefiles ask for a value. Each answers from the tree alone, as it would in the
 * lab's container, so that a build does not depend on who runs it, or where, or when.
 */
import path from 'node:path';
import { treePath } from '../core/sources.ts';
import type { MakeContext } from './context.ts';
import { fileOf, glob, wildMatch } from './patterns.ts';
import { arithmetic, expr } from './shell-arithmetic.ts';
import { FILTERS, grep, joinLines } from './shell-filters.ts';
import { echoed, isTool } from './shell-syntax.ts';

export interface Outcome {
  readonly text: string;
  readonly ok: boolean;
}

/** Undefined for a form of the command that is not emulated. */
type Emulation = (args: string[], input: string, make: MakeContext) => Outcome | undefined;

const printing = (text: string): Outcome => ({ text, ok: true });
const listing = (lines: string[]): Outcome => ({ text: joinLines(lines), ok: lines.length > 0 });
const answer = (line: string | undefined): Outcome | undefined =>
  line === undefined ? undefined : listing([line]);
const status = (ok: boolean | undefined): Outcome | undefined =>
  ok === undefined ? undefined : { text: '', ok };
const arePlain = (args: string[]): boolean =>
  args.length > 0 && args.every((argument) => !argument.startsWith('-'));

const FIXED_ANSWERS = new Map(
  Object.entries({
    'id -u': '65534',
    'id -g': '65534',
    'id -un': 'nobody',
    'id -u -n': 'nobody',
    whoami: 'nobody',
    pwd: '.',
    uname: 'Linux',
    'uname -s': 'Linux',
    nproc: '1',
    date: 'Thu Jan  1 00:00:00 UTC 1970',
  }),
);

/** Makefiles ask the compiler whether it knows a flag, or whether it makes PIE by default. */
const gcc: Emulation = (args) => {
  if (args.includes('/dev/null') || args.includes('-dumpspecs')) return printing('');
  if (args.includes('-dumpversion')) return answer('12.2.0');
  if (args.includes('-dumpmachine')) return answer('riscv64-unknown-elf');
  return args.includes('-print-libgcc-file-name') ? answer('-lgcc') : undefined;
};

const find: Emulation = (args, _, make) => {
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
};

const ls: Emulation = (args, _, { files, budget }) => {
  const found = args.flatMap((argument) => glob(argument, files, budget));
  const areFiles = found.every((file) => files.has(treePath(file) ?? ''));
  return arePlain(args) && areFiles ? listing(found) : undefined;
};

const cat: Emulation = (args, _, { files, budget }) => {
  if (!arePlain(args) || args.some((file) => treePath(file) === undefined)) return undefined;
  const contents = args.map((file) => files.get(treePath(file) ?? ''));
  for (const bytes of contents) budget.spend(bytes?.length ?? 0);
  return contents.includes(undefined) ? undefined : printing(contents.join(''));
};

/** The lab provides these itself, so a Makefile that looks for them must find them. */
const which: Emulation = (args) => {
  const wanted = args.at(-1) ?? '';
  const provided = isTool(wanted, 'gcc', 'g++', 'ld', 'objcopy', 'objdump', 'perl', 'riscv64');
  return provided ? answer(wanted) : undefined;
};

const COMPARISONS = { '-eq': '==', '-ne': '!=', '-lt': '<', '-le': '<=', '-gt': '>', '-ge': '>=' };

function holds(args: string[], make: MakeContext): boolean | undefined {
  const [first, second, third] = args;
  if (args.length === 3 && (second === '=' || second === '!='))
    return (first === third) === (second === '=');
  if (args.length === 3 && Object.hasOwn(COMPARISONS, second)) {
    const sign = COMPARISONS[second as keyof typeof COMPARISONS];
    const value = expr([first, sign, third], make.budget);
    return value === undefined ? undefined : value === '1';
  }
  if (args.length !== 2) return undefined;
  if (first === '-z' || first === '-n') return (second === '') === (first === '-z');
  const name = treePath(second);
  if (name === undefined || !/^-[efd]$/.test(first)) return undefined;
  const isFile = make.files.has(name);
  const exists = glob(name, make.files, make.budget).length > 0;
  return first === '-e' ? exists : exists && isFile === (first === '-f');
}

const test: Emulation = (args, _, make) => {
  const negated = args[0] === '!';
  const result = holds(args.slice(Number(negated)), make);
  return status(result === undefined ? undefined : result !== negated);
};

const seq: Emulation = (args, _, { budget }) => {
  if (!/^\d{1,9}( \d{1,9})?$/.test(args.join(' '))) return undefined;
  const [first, last] = (args.length === 1 ? ['1', ...args] : args).map(Number);
  const length = Math.max(last - first + 1, 0);
  budget.spend(length * 16);
  return printing(joinLines(Array.from({ length }, (_, at) => String(first + at))));
};

const printf: Emulation = ([format = '', ...values], _, { budget }) => {
  const conversion = /%(0?)(\d{0,2})([sdxX])/g;
  const plain = format.replace(conversion, '').replaceAll('\\n', '');
  const kinds = [...format.matchAll(conversion)].map((match) => match[3]);
  const texts = kinds.map((kind, at) => {
    const number = kind === 's' ? undefined : arithmetic(values[at] ?? '', budget);
    if (kind === 's' || kind === 'd') return kind === 's' ? values[at] : number;
    const digits = number && BigInt.asUintN(64, BigInt(number)).toString(16);
    return kind === 'X' ? digits?.toUpperCase() : digits;
  });
  if (/[%\\]/.test(plain) || values.length !== kinds.length || texts.includes(undefined))
    return undefined;
  const fill = (_: string, zero: string, width: string): string =>
    (texts.shift() ?? '').padStart(Number(width), zero || ' ');
  return printing(format.replaceAll('\\n', '\n').replace(conversion, fill));
};

const EPOCH = new Map(
  Object.entries({
    Y: '1970',
    y: '70',
    m: '01',
    d: '01',
    H: '00',
    M: '00',
    S: '00',
    s: '0',
    F: '1970-01-01',
    T: '00:00:00',
  }),
);

const date: Emulation = (args) => {
  const format = /^(?:-u )?\+(.*)$/.exec(args.join(' '))?.[1];
  const text = format?.replace(/%(.)/g, (all, letter: string) => EPOCH.get(letter) ?? all);
  return text?.includes('%') ? undefined : answer(text);
};

const COMMANDS = new Map<string, Emulation>(
  Object.entries({
    ...{ find, ls, cat, which, test, seq, printf, date, grep },
    true: () => status(true),
    false: () => status(false),
    mkdir: () => status(true),
    echo: (args) => printing(echoed(args)),
    command: (args, ...rest) => (args[0] === '-v' ? which(args, ...rest) : undefined),
    '[': (args, ...rest) => (args.at(-1) === ']' ? test(args.slice(0, -1), ...rest) : undefined),
    basename: (args) => answer(arePlain(args) ? path.posix.basename(args[0], args[1]) : undefined),
    dirname: (args) => answer(args.length === 1 ? path.posix.dirname(args[0]) : undefined),
    expr: (args, _, { budget }) => {
      const value = expr(args, budget);
      return value === undefined ? undefined : { text: `${value}\n`, ok: value !== '0' };
    },
    bc: (args, input, { budget }) =>
      answer(
        args.length === 0 && /^[\d\s()+*/%-]+$/.test(input) ? arithmetic(input, budget) : undefined,
      ),
    // A version stamp. A build's copy of the tree has no repository, whichever toolchain is used.
    git: (args) =>
      /^(rev-parse|rev-list|describe|log -(n ?)?1)\b/.test(args.join(' '))
        ? status(false)
        : undefined,
  } satisfies Record<string, Emulation>),
);

/** The filters that print the same for a file that is named as for their input. */
const READS_FILE = /^(grep|sed|cut|awk|sort|head|tail)$/;

export function emulate(words: string[], input: string, make: MakeContext): Outcome | undefined {
  const [name = '', ...args] = words;
  if (FIXED_ANSWERS.has(words.join(' '))) return answer(FIXED_ANSWERS.get(words.join(' ')));
  if (isTool(name, 'gcc', 'cc', 'clang', 'g++')) return gcc(args, input, make);
  const run = (args: string[], input: string): Outcome | undefined => {
    const text = FILTERS.get(name)?.(args, input);
    return text === undefined ? COMMANDS.get(name)?.(args, input, make) : printing(text);
  };
  const outcome = run(args, input);
  if (outcome || !READS_FILE.test(name)) return outcome;
  const file = cat(args.slice(-1), '', make);
  return file && run(args.slice(0, -1), file.text);
}
