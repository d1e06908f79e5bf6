/** Compiles one file with Clang. */
import type { Diagnostic } from '../../../protocol/build.ts';
import { hashOf } from '../cache.ts';
import { hasError, parseDiagnostics } from '../diagnostics.ts';
import { diagnostic, type Origin, quoted, Unsupported } from '../fault.ts';
import type { CompileStep } from '../plan/plan.ts';
import type { ToolResult } from '../run-tool.ts';
import type { Files } from '../sources.ts';
import { ASSEMBLER_GUARD, C_GUARD, FORBIDDEN_DIRECTIVE } from './guards.ts';
import { LAB_FOLDER, OVERLAY, type Workshop } from './workshop.ts';

export interface StepResult {
  /** Undefined if the step failed. */
  readonly bytes: Buffer | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** Files that it read without naming them. */
  readonly headers?: readonly string[];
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

const DEBUG = ['-gdwarf-4', '-fdebug-compilation-dir=.'];
const CONFINED = ['-nostdinc', '-isystem', LAB_FOLDER, '-ivfsoverlay', OVERLAY];

/** These come before the tree's own flags, which may overrule them. */
const LIKE_GCC = [
  '-std=gnu11',
  '-ffreestanding',
  // At -O, GCC keeps each call and each access that a student may want to step to or fault on.
  '-fno-optimize-sibling-calls',
  '-fno-delete-null-pointer-checks',
  '-fno-strict-aliasing',
  '-fno-strict-overflow',
  '-fno-finite-loops',
  // Warnings under the GCC that the tree was written for.
  ...['implicit-function-declaration', 'implicit-int', 'int-conversion', 'return-mismatch']
    .concat('incompatible-pointer-types', 'incompatible-function-pointer-types')
    .map((warning) => `-Wno-error=${warning}`),
];

const ALWAYS = [
  '-fno-omit-frame-pointer',
  '-mno-omit-leaf-frame-pointer',
  '-Wno-unknown-warning-option',
  '-Wno-gnu-designator',
];

/** Changes whenever the same step would give other bytes. */
export const CLANG_SETTINGS = [CLANG, DEBUG, LIKE_GCC, ALWAYS, C_GUARD];

/** Like GCC at its first level, inlines only what asks for it, so breakpoints hit where expected. */
function inlining(options: readonly string[]): string[] {
  const level = options.findLast((option) => /^-O/.test(option)) ?? '-O0';
  const decided = options.some((option) => /^-f(no-)?inline/.test(option));
  return /^-O[1g]?$/.test(level) && !decided ? ['-finline-hint-functions'] : [];
}

/** The prerequisites in a file that `-MMD` wrote. */
function dependencies(text: string): string[] {
  const list = text.slice(text.indexOf(':') + 1).replace(/\\\r?\n/g, ' ');
  return (list.match(/(?:\\ |\S)+/g) ?? []).map((name) => name.replace(/\\([ #])|\$(\$)/g, '$1$2'));
}

/** A tool's messages. A tool that failed without saying why still yields an error. */
export function messagesOf(result: ToolResult, files: Files, origin: Origin): Diagnostic[] {
  const found = parseDiagnostics(result.output, files).map((item) => ({
    ...item,
    file: item.file ?? origin.file,
    line: item.file === null ? origin.line : item.line,
  }));
  if (result.status === 0 || hasError(found)) return found;
  const said = result.output.trim().split('\n', 1)[0];
  const message = `The tool stopped unexpectedly${said ? `: ${quoted(said)}` : '.'}`;
  return [...found, diagnostic('error', message, origin)];
}

export async function compile(
  step: CompileStep,
  files: Files,
  shop: Workshop,
): Promise<StepResult> {
  const { source, flags } = step;
  const isC = source.endsWith('.c');
  const subject = `Compiling ${source}`;
  const bench = await shop.newBench();
  const preamble = `${isC ? C_GUARD : ''}${flags.preamble.join('\n')}\n`;
  const preambleFile = `${LAB_FOLDER}/${hashOf(preamble)}.h`;
  await Promise.all([shop.placeText(files), shop.place(preambleFile, preamble)]);

  const [object, listFile, expanded] = ['o', 'd', 's'].map((suffix) => `${bench}/out.${suffix}`);
  const march = `-march=rv64${isC ? 'ima' : 'imafd'}${flags.compressed ? 'c' : ''}_zicsr_zifencei`;
  const front = [
    ...[...CLANG, march, ...CONFINED, '-include', preambleFile],
    ...['-MMD', '-MT', 'out', '-MF', listFile],
    ...flags.includeFolders.map((folder) => `-I${folder}`),
  ];
  let result: ToolResult;
  if (isC) {
    const options = [
      ...LIKE_GCC,
      ...flags.options,
      ...inlining(flags.options),
      ...DEBUG,
      ...ALWAYS,
    ];
    result = await shop.run([...front, ...options, '-c', source, '-o', object], bench, subject);
  } else {
    // Two runs, so that the guard goes in after the preprocessor can no longer touch it.
    const preprocess = ['-E', '-x', 'assembler-with-cpp', source, '-o', expanded];
    result = await shop.run([...front, ...preprocess], bench, subject);
    if (result.status === 0) {
      const text = Buffer.concat([
        Buffer.from(ASSEMBLER_GUARD),
        await shop.read(expanded, subject),
      ]);
      await shop.place(expanded, text);
      // GNU as lets a section have no flags, as `trampsec` does, and LLD cannot relax in those.
      const assemble = [...CLANG, march, ...DEBUG, '-mno-relax', '-c', expanded, '-o', object];
      const { status, output } = await shop.run(assemble, bench, subject);
      result = { status, output: result.output + output };
    }
  }

  const diagnostics = messagesOf(result, files, { file: source, line: null });
  const forbidden = diagnostics.find(({ message }) => message.startsWith(FORBIDDEN_DIRECTIVE));
  if (forbidden) {
    const name = forbidden.message.slice(FORBIDDEN_DIRECTIVE.length);
    const origin = { file: forbidden.file ?? source, line: forbidden.line };
    throw new Unsupported(`follow the assembler's .${name}`, origin);
  }
  if (result.status !== 0) return { bytes: undefined, diagnostics };
  const listed = dependencies(String(await shop.read(listFile, subject)));
  const headers = listed.flatMap((name) => shop.nameInTree(name) ?? []);
  return { bytes: await shop.read(object, subject), diagnostics, headers };
}
