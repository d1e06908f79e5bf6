/** How Clang is called, and how its output is read. */
import path from 'node:path';
import type { Diagnostic } from '../../../protocol/build.ts';
import { hasError, parseDiagnostics } from '../core/diagnostics.ts';
import { diagnostic, type Origin, quoted, Unsupported } from '../core/errors.ts';
import { LIMITS } from '../core/limits.ts';
import type { CompileFlags } from '../plan/plan.ts';
import type { ToolResult } from '../core/run-tool.ts';
import type { Files } from '../core/sources.ts';
import { messages } from '../core/messages.ts';
import { C_GUARD, FORBIDDEN_DIRECTIVE } from './guards.ts';
import { requireNoGccExtension } from './refusals.ts';
import { SUPPORT_FOLDER, OVERLAY } from './sandbox.ts';

export interface StepResult {
  /** Undefined if the step failed. */
  readonly bytes: Buffer | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** Files that it read without naming them. */
  readonly headers?: readonly string[] | 'unknown';
}

/** The soft ABI has no floating-point registers to save, so only real arithmetic needs the FPU. */
export const CLANG = [
  'clang',
  '--no-default-config',
  '--target=riscv64-unknown-elf',
  '-mabi=lp64',
  '-fno-crash-diagnostics',
  '-fno-caret-diagnostics',
  '-Qunused-arguments',
];

export const DEBUG = ['-gdwarf-4', '-fdebug-compilation-dir=.'];
const CONFINED = ['-nostdinc', '-isystem', SUPPORT_FOLDER, '-ivfsoverlay', OVERLAY];

/** These come before the tree's own flags, which may override them. */
const LIKE_GCC = [
  // At -O, GCC keeps each call and each access that a student may want to step to or fault on.
  '-fno-optimize-sibling-calls',
  '-fno-delete-null-pointer-checks',
  '-fno-strict-aliasing',
  '-fno-finite-loops',
  // This pass would skip to the last turn of a loop that only reads, with no remark to say so.
  ...['-mllvm', '-indvars-predicate-loops=false'],
  // These were only warnings in the GCC that the tree was written for.
  ...['implicit-function-declaration', 'implicit-int', 'int-conversion', 'return-mismatch']
    .concat('incompatible-pointer-types', 'incompatible-function-pointer-types')
    .concat('register', 'c++11-narrowing', 'reserved-user-defined-literal')
    .map((warning) => `-Wno-error=${warning}`),
];

const LANGUAGES = {
  c: ['-std=gnu11', '-ffreestanding'],
  // With -ffreestanding, Clang would mangle the name of `main`. Nothing in xv6 can unwind a stack.
  'c++': ['-std=gnu++17', '-fno-builtin', '-fno-exceptions', '-Wno-main', '-Wno-vla-cxx-extension'],
};

const ALWAYS = [
  '-fno-omit-frame-pointer',
  '-mno-omit-leaf-frame-pointer',
  '-Wno-unknown-warning-option',
  '-Wno-gnu-designator',
  // For `data-layout.ts`.
  '-fdata-sections',
  ...['-mllvm', '-riscv-enable-global-merge=false'],
  // See `deletedLoop`.
  '-Rpass=loop-delete',
];

/**
 * Read before each C file. A function that is `inline` but not `static` links only if every call
 * is inlined. The compilers choose differently, so inline them all: what links with GCC then links.
 */
export const C_PRELUDE = `${C_GUARD}
#if defined __OPTIMIZE__ && !defined __cplusplus
#define inline inline __attribute__((__always_inline__))
#endif
`;

/** Raise this when a change to the lab's own code gives an object other bytes. */
const REVISION = 4;

/** Changes whenever the same step would give other bytes. */
export const CLANG_SETTINGS = [CLANG, DEBUG, LIKE_GCC, LANGUAGES, ALWAYS, C_PRELUDE, REVISION];

export function optimisationOf(options: readonly string[]): 'none' | 'light' | 'full' {
  const level = options.findLast((option) => /^-O/.test(option)) ?? '-O0';
  return level === '-O0' ? 'none' : /^-O[1g]?$/.test(level) ? 'light' : 'full';
}

/** Whether Clang deleted a loop at a level at which GCC would keep it. */
export function deletedLoop({ output }: ToolResult, { options }: CompileFlags): boolean {
  return optimisationOf(options) === 'light' && output.includes('[-Rpass=loop-delete]');
}

/** Like GCC at -O1, inlines only what asks for it, so breakpoints hit where expected. */
function inlining(options: readonly string[]): string[] {
  const decided = options.some((option) => /^-f(no-)?inline/.test(option));
  return optimisationOf(options) === 'light' && !decided ? ['-finline-hint-functions'] : [];
}

export function architecture(base: 'ima' | 'imafd', { compressed }: CompileFlags): string {
  return `-march=rv64${base}${compressed ? 'c' : ''}_zicsr_zifencei`;
}

/** For the preprocessor. `-H` makes it list, among its messages, each file that it includes. */
export function includeOptions({ includeFolders }: CompileFlags): string[] {
  return [...CONFINED, '-H', ...includeFolders.map((folder) => `-I${folder}`)];
}

export function codeOptions({ options, language }: CompileFlags): string[] {
  return [
    ...LANGUAGES[language],
    ...LIKE_GCC,
    ...options,
    ...inlining(options),
    ...DEBUG,
    ...ALWAYS,
  ];
}

/** A tool's messages. A tool that failed without saying why still yields an error. */
export function messagesOf(result: ToolResult, files: Files, origin: Origin): Diagnostic[] {
  const found = parseDiagnostics(result.output, files).map((item) => ({
    ...item,
    file: item.file ?? origin.file,
    line: item.file === null ? origin.line : item.line,
  }));
  if (result.status === 0 || hasError(found)) return found;
  const printed = result.output.trim().split('\n', 1)[0];
  const message = (): string =>
    printed ? messages.toolStoppedSaying(quoted(printed)) : messages.toolStopped;
  return [...found, diagnostic('error', message, origin)];
}

const INCLUDED = /^\.+ (.*?)\r?\n/gm;

/** The files that `-H` listed. */
export function includedFiles({ output }: ToolResult): string[] {
  return [...output.matchAll(INCLUDED)].map(([, name]) =>
    path.posix.normalize(name.replaceAll('\\', '/')),
  );
}

/** The result of compiling `source`. `readObject` is called only if it succeeded. */
export async function compileResult(
  source: string,
  { status, output }: ToolResult,
  files: Files,
  readObject: () => Promise<Buffer>,
): Promise<StepResult> {
  const printed = { status, output: output.replace(INCLUDED, '') };
  const diagnostics = messagesOf(printed, files, { file: source, line: null });
  const forbidden = diagnostics.find(({ message }) => message.startsWith(FORBIDDEN_DIRECTIVE));
  if (forbidden) {
    const name = forbidden.message.slice(FORBIDDEN_DIRECTIVE.length);
    const origin = { file: forbidden.file ?? source, line: forbidden.line };
    throw new Unsupported(() => messages.followDirective(name), origin);
  }
  requireNoGccExtension(diagnostics, source);
  if (status !== 0) return { bytes: undefined, diagnostics };

  const headers = includedFiles({ status, output });
  const readsUnlisted = (name: string): boolean =>
    ['#embed', '__has_include'].some((word) => files.get(name)?.includes(word));
  const complete = output.length < LIMITS.messageBytes && ![source, ...headers].some(readsUnlisted);
  return { bytes: await readObject(), diagnostics, headers: complete ? headers : 'unknown' };
}
