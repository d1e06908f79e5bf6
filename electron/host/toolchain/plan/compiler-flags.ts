/** Translates a GCC command for Clang. A flag that is not listed here is refused. */
import path from 'node:path';
import { isCxx } from '../core/c-text.ts';
import { quoted, Unsupported } from '../core/errors.ts';
import { treePath } from '../core/sources.ts';
import { Arguments, insideTree } from './arguments.ts';
import { linkStep } from './linker-flags.ts';
import type { CompileFlags, Step } from './plan.ts';
import { messages } from '../core/messages.ts';

function oneOf(...patterns: string[]): RegExp {
  return new RegExp(`^-(${patterns.join('|')})$`);
}

const PASSED = oneOf(
  'O[0-3sgz]?',
  'w',
  'W[a-z][a-z0-9=+-]*',
  'pedantic',
  'ansi',
  'std=(gnu|c)(89|90|99|11|17|18|2x|23)',
  'std=(gnu|c)\\+\\+(98|03|0x|11|1y|14|1z|17|2a|20|2b|23)',
  'f(no-)?(rtti|threadsafe-statics|use-cxa-atexit|sized-deallocation|check-new|elide-constructors)',
  'mcmodel=med(any|low)',
  'm(no-)?(relax|strict-align)',
  'fno-builtin(-\\w+)?',
  'f(no-)?(common|inline|inline-functions|strict-aliasing|strict-overflow|wrapv|jump-tables)',
  'f(no-)?(function-sections|data-sections|unroll-loops|optimize-sibling-calls)',
  'f(no-)?((un)?signed-char|short-enums|gnu89-inline|ms-extensions|zero-initialized-in-bss)',
);

/** The lab decides these itself, or they mean nothing to Clang or on this board. */
const DROPPED = oneOf(
  'g[a-z0-9-]*',
  'M(M?D|P)',
  'pipe|static|nostd(lib|inc)(\\+\\+)?|nostartfiles|nodefaultlibs|no-?pie|pedantic-errors',
  'm(abi|tune|cpu)=[\\w-]+',
  'msmall-data-limit=\\d{1,9}',
  'f(freestanding|builtin|analyzer|stack-usage|verbose-asm|permissive|concepts|coroutines)',
  'fno-(non-call-exceptions|enforce-eh-specs)',
  'f(no-)?(pie|PIE|pic|PIC|plt|omit-frame-pointer|(asynchronous-)?unwind-tables|exceptions)',
  'fno-(stack-[a-z-]+|delete-null-pointer-checks|tree-[a-z-]+|ipa-[a-z-]+|lto|ident)',
  'f(no-)?(diagnostics-[a-z=-]+|max-errors=\\d+|message-length=\\d+|cf-protection=none)',
  'f(debug|file|macro)-prefix-map=.*',
  'W[al],.*',
);

/**
 * `-Werror` is narrowed to this on every toolchain. Compilers differ in their other warnings, but
 * all have this one, and a call without a declaration cuts a returned pointer to 32 bits.
 */
export const NARROW_WERROR = '-Werror=implicit-function-declaration';

export const DEFAULT_FLAGS: CompileFlags = {
  language: 'c',
  options: ['-O', '-mcmodel=medany'],
  includeFolders: ['.'],
  preamble: [],
  compressed: true,
  smallDataBytes: 8,
};

function isSource(word: string): boolean {
  return /^[^-@]/.test(word) && (/\.[cSs]$/.test(word) || isCxx(word));
}

function definition(text: string): string {
  const equals = text.indexOf('=');
  if (equals < 0) return `#define ${text} 1`;
  return `#define ${text.slice(0, equals)} ${text.slice(equals + 1)}`;
}

/** GCC has no small data in position-independent code. */
function smallDataBytes(list: readonly string[]): number {
  const position = list.findLast((flag) => /^-f(no-)?pi[ce]$/i.test(flag));
  if (position && !position.startsWith('-fno-')) return 0;
  const limit = list.findLast((flag) => flag.startsWith('-msmall-data-limit='))?.split('=')[1];
  return Number(limit ?? DEFAULT_FLAGS.smallDataBytes);
}

/** GCC only warns about a standard of the other language, where Clang stops. */
function suits(option: string, language: CompileFlags['language']): boolean {
  return !option.startsWith('-std=') || option.includes('++') === (language === 'c++');
}

/** `g++` differs from `gcc` in that it reads a `.c` file as C++. */
export function compilerSteps(list: readonly string[], driver: 'gcc' | 'g++' = 'gcc'): Step[] {
  if (!list.includes('-c')) return [linkThroughCompiler(list)];
  const options: string[] = [];
  const includeFolders: string[] = [];
  const macros: string[] = [];
  const includes: string[] = [];
  const sources: string[] = [];
  let compressed = true;
  let output: string | undefined;
  let forced: string | undefined;
  const args = new Arguments(list);
  while (args.next()) {
    const flag = args.current;
    let value: string | undefined;
    if (flag === '-c' || DROPPED.test(flag)) continue;
    if (flag === '-Werror') options.push(NARROW_WERROR);
    else if (PASSED.test(flag)) options.push(flag);
    else if (flag.startsWith('-march=rv64')) compressed = /^-march=rv64[a-y]*c|_(c|zca)/.test(flag);
    else if ((value = args.valueOf('-o')) !== undefined) output = insideTree(value);
    else if ((value = args.valueOf('-D')) !== undefined) macros.push(definition(value));
    else if ((value = args.valueOf('-U')) !== undefined) macros.push(`#undef ${value}`);
    else if ((value = args.valueOf('-include')) !== undefined) includes.push(insideTree(value));
    else if ((value = args.valueOf('-I', '-iquote', '-isystem')) !== undefined) {
      // A folder on the author's own computer is skipped, as a missing one would be.
      if (treePath(value) !== undefined) includeFolders.push(insideTree(value));
    } else if (args.valueOf('-MF', '-MT', '-MQ') !== undefined) continue;
    else if ((value = args.valueOf('-x')) === 'c' || value === 'c++') forced = value;
    else if (isSource(flag)) sources.push(insideTree(flag));
    else throw new Unsupported(() => messages.passToCompiler(quoted(flag)));
  }
  if (sources.length === 0) throw new Unsupported(() => messages.compileNothing);
  const preamble = [...macros, ...includes.map((name) => `#include "${name}"`)];
  const common = { includeFolders, preamble, compressed, smallDataBytes: smallDataBytes(list) };
  return sources.map((source) => {
    const language = (forced ? forced === 'c++' : driver === 'g++' || isCxx(source)) ? 'c++' : 'c';
    return {
      kind: 'compile',
      source,
      flags: { language, options: options.filter((option) => suits(option, language)), ...common },
      output: output ?? `${path.posix.parse(source).name}.o`,
    };
  });
}

/** GCC without `-c` links, and hands its `-Wl,` flags to the linker. */
function linkThroughCompiler(list: readonly string[]): Step {
  const forLinker: string[] = [];
  const args = new Arguments(list);
  while (args.next()) {
    const flag = args.current;
    if (flag.startsWith('-Wl,')) forLinker.push(...flag.split(',').slice(1));
    else if (PASSED.test(flag) || DROPPED.test(flag) || flag.startsWith('-march=')) continue;
    else if (/^-[ES]$/.test(flag) || isSource(flag))
      throw new Unsupported(() => messages.compileAndLink);
    else if (args.valueOf('-D', '-U', '-I') === undefined) forLinker.push(flag);
  }
  return linkStep(forLinker);
}
