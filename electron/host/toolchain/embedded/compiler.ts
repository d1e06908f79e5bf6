/**
 * Compiles C and C++ files, many to a process: starting Clang costs more than compiling an xv6 file.
 *
 * Only Clang's inner compiler, `-cc1`, takes several files. It writes each object beside its input
 * and gives every unit the same file name. So each source is included by a `unit.c` in a folder of
 * its own, and the debug information is told to call that file by the source's name. A file on its
 * own goes the same way, so an object never depends on what was compiled with it.
 */
import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { BuildError } from '../core/errors.ts';
import { LIMITS } from '../core/limits.ts';
import type { CompileFlags, CompileStep } from '../plan/plan.ts';
import type { ToolResult } from '../core/run-tool.ts';
import type { Files } from '../core/sources.ts';
import { messages } from '../core/messages.ts';
import {
  architecture,
  C_PRELUDE,
  CLANG,
  codeOptions,
  compileResult,
  deletedLoop,
  includedFiles,
  includeOptions,
  optimisationOf,
  type StepResult,
} from './clang.ts';
import { withGccLayout } from './data-layout.ts';
import { globalRegisters } from './gnu-extensions.ts';
import { mayHoldRegisters, mayWriteConstants } from './llvm-ir.ts';
import { recompile } from './recompile.ts';
import { SUPPORT_FOLDER, type BuildSandbox } from './sandbox.ts';

const UNIT = 'unit.c';
/** Clang frees nothing between units, and Windows limits the length of a command. */
const MAX_BATCH = 32;
/** The fixed cost of compiling a file, expressed in bytes of source. */
const FILE_WEIGHT = 2000;

interface Request {
  readonly step: CompileStep;
  readonly resolve: (result: Promise<StepResult>) => void;
}

/** Inline assembly that names a floating-point instruction or register. */
const NEEDS_FPU = /error: (instruction requires .*'[FD]'|couldn't allocate .* constraint '=?f')/;

export function driverArguments(flags: CompileFlags, base: 'ima' | 'imafd' = 'ima'): string[] {
  const paths = ['-iquote', '.', '-ffile-prefix-map=./='];
  const input = [...includeOptions(flags), ...paths, '-x', flags.language];
  return [...CLANG, architecture(base, flags), ...input, ...codeOptions(flags), '-c'];
}

const objectOf = (unit: string): string => unit.replace(/c$/, 'o');
const nameOption = (unit: string, { source }: CompileStep): string =>
  `-fdebug-prefix-map=${unit}=${source}`;

export class Compiler {
  private waiting: Request[] = [];
  /**
   * `-H` prints the prelude's name as each unit begins. A tree that could guess it could print it
   * too, and so have an object stored, for every tree, with another unit's list of headers.
   */
  private readonly prelude = `${randomUUID()}.h`;

  constructor(
    private readonly files: Files,
    private readonly sandbox: BuildSandbox,
  ) {}

  compile(step: CompileStep): Promise<StepResult> {
    return new Promise((resolve) => {
      if (this.waiting.push({ step, resolve }) === 1) void this.startWaiting();
    });
  }

  /** More requests arrive while the files are written. Those with the same flags go together. */
  private async startWaiting(): Promise<void> {
    // A failure here happens again for each unit, and is reported then.
    await this.sandbox.writeTextFiles().catch(() => undefined);
    const groups = new Map<string, Request[]>();
    for (const request of this.waiting) {
      const key = JSON.stringify(request.step.flags);
      groups.set(key, [...(groups.get(key) ?? []), request]);
    }
    this.waiting = [];
    for (const group of groups.values()) {
      let options: Promise<string[]> | undefined;
      for (const batch of this.splitIntoBatches(group)) {
        const steps = batch.map(({ step }) => step);
        const together =
          steps.length > 1
            ? this.compileTogether(steps, (options ??= this.innerOptions(steps[0].flags)))
            : Promise.resolve([]);
        batch.forEach(({ step, resolve }, at) => {
          resolve(together.then((results) => results.at(at)?.() ?? this.compileAlone(step)));
        });
      }
    }
  }

  /** A batch for each core, of about equal weight. */
  private splitIntoBatches(requests: Request[]): Request[][] {
    const weight = ({ step }: Request): number =>
      (this.files.get(step.source)?.length ?? 0) + FILE_WEIGHT;
    const count = Math.max(availableParallelism(), Math.ceil(requests.length / MAX_BATCH));
    const batches = Array.from({ length: count }, () => ({ weight: 0, requests: [] as Request[] }));
    for (const request of requests.toSorted((a, b) => weight(b) - weight(a))) {
      const lightest = batches
        .filter((batch) => batch.requests.length < MAX_BATCH)
        .reduce((best, batch) => (batch.weight < best.weight ? batch : best));
      lightest.weight += weight(request);
      lightest.requests.push(request);
    }
    return batches.map((batch) => batch.requests);
  }

  /** The prelude comes first, before the tree can define a macro that would undo its guard. */
  private async writeUnits(steps: readonly CompileStep[], folder: string): Promise<string[]> {
    const units = steps.map((_, at) => `${folder}/${at}/${UNIT}`);
    const text = ({ source, flags }: CompileStep): string =>
      [`#include "../../${this.prelude}"`, ...flags.preamble, '', `#include "${source}"`, ''].join(
        '\n',
      );
    await Promise.all([
      this.sandbox.writeTextFiles(),
      this.sandbox.write(`${SUPPORT_FOLDER}/${this.prelude}`, C_PRELUDE),
      ...steps.map((step, at) => this.sandbox.write(units[at], text(step))),
    ]);
    return units;
  }

  /** `result` is that of the first run, which has the messages. Most files need no other. */
  private async resultOf(
    step: CompileStep,
    unit: string,
    result: ToolResult,
    base?: 'imafd',
  ): Promise<StepResult> {
    const { source, flags } = step;
    const subject = (): string => messages.compiling(source);
    const text = String(this.files.get(source));
    const registers = includedFiles(result).flatMap((name) => this.registersIn(name));
    const keepLoops = deletedLoop(result, flags);
    const differs = registers.length > 0 || mayHoldRegisters(text) || mayWriteConstants(text);
    if (result.status === 0 && (keepLoops || differs)) {
      const options = [...driverArguments(flags, base), nameOption(unit, step)];
      // This attribute, which Clang lacks, makes GCC keep a call that has no effect.
      const changes = { registers, keepLoops, keepCalls: /\bnoipa\b/.test(text) };
      const again = await recompile(unit, objectOf(unit), options, changes, this.sandbox, subject);
      if (again.status !== 0) result = again;
    }
    const read = async (): Promise<Buffer> =>
      withGccLayout(await this.sandbox.read(objectOf(unit), subject), text, {
        smallBytes: flags.smallDataBytes,
        optimised: optimisationOf(flags.options) !== 'none',
        separate: flags.options.includes('-fdata-sections'),
      });
    return compileResult(source, result, this.files, read);
  }

  private registersIn(name: string): number[] {
    const bytes = this.files.get(name);
    return bytes ? globalRegisters(bytes) : [];
  }

  private async compileAlone(step: CompileStep, base?: 'imafd'): Promise<StepResult> {
    const folder = await this.sandbox.newStepFolder();
    const [unit] = await this.writeUnits([step], folder);
    const options = [...driverArguments(step.flags, base), nameOption(unit, step)];
    const args = [...options, unit, '-o', objectOf(unit)];
    const result = await this.sandbox.run(args, folder, () => messages.compiling(step.source));
    if (!base && NEEDS_FPU.test(result.output)) return this.compileAlone(step, 'imafd');
    return this.resultOf(step, unit, result, base);
  }

  /** What Clang's driver would pass to `-cc1` for these flags, up to the output and the input. */
  private async innerOptions(flags: CompileFlags): Promise<string[]> {
    const folder = await this.sandbox.newStepFolder();
    const unit = `${folder}/${UNIT}`;
    await this.sandbox.write(unit, '');
    const args = [...driverArguments(flags), '-###', unit];
    const { output } = await this.sandbox.run(args, folder, () => messages.runningClang);
    const command = output.split('\n').find((line) => line.includes('"-cc1"')) ?? '';
    const options = [...command.matchAll(/"((?:[^"\\]|\\.)*)"/g)].map(([, word]) =>
      word.replace(/\\(.)/g, '$1'),
    );
    return options.slice(1, options.lastIndexOf('-o'));
  }

  /**
   * The results of the units up to the first that fails. Clang makes nothing of those after it,
   * and an exceeded limit cannot be traced to one unit, so the rest must be compiled alone.
   */
  private async compileTogether(
    steps: readonly CompileStep[],
    inner: Promise<string[]>,
  ): Promise<(() => Promise<StepResult>)[]> {
    try {
      const [options, folder] = await Promise.all([inner, this.sandbox.newStepFolder()]);
      if (options.length === 0) return [];
      const units = await this.writeUnits(steps, folder);
      const names = steps.map((step, at) => nameOption(units[at], step));
      const args = ['clang', ...options, ...names, '-x', steps[0].flags.language, ...units];
      const result = await this.sandbox.run(args, folder, () => messages.runningClang);
      const outputs = result.output
        .split(new RegExp(`^\\. .*${this.prelude}\\r?\\n`, 'm'))
        .slice(1);
      if (result.output.length >= LIMITS.messageBytes) return [];
      const results = [];
      for (const [at, output] of outputs.entries()) {
        if (result.status !== 0 && !(await this.sandbox.has(objectOf(units[at])))) break;
        results.push(() => this.resultOf(steps[at], units[at], { status: 0, output }));
      }
      return results;
    } catch (error) {
      if (error instanceof BuildError) return [];
      throw error;
    }
  }
}
