/** Runs a plan. Each job starts as soon as those that it needs are done. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Diagnostic } from '../../../protocol/build.ts';
import { makeDisk } from '../disk/mkfs.ts';
import { flatten } from '../disk/elf-image.ts';
import { BuildError, type Origin, Unsupported } from '../core/errors.ts';
import { LIMITS, mebibytes } from '../core/limits.ts';
import type { BuildContext, Outcome } from '../core/types.ts';
import { runPerl } from '../perl/interpreter.ts';
import { inputsOf, type Job, type Piece, type Plan, type Step } from '../plan/plan.ts';
import { withDeadline } from '../core/run-tool.ts';
import { contentsOf, type Files } from '../core/sources.ts';
import { messages } from '../core/messages.ts';
import { assemble } from './assembler.ts';
import { Compiler } from './compiler.ts';
import { CLANG_SETTINGS, type StepResult } from './clang.ts';
import { findExecutable } from './executable.ts';
import { HEADERS } from './freestanding.ts';
import { link, LLD_SETTINGS } from './lld.ts';
import { isPlainMistake } from './refusals.ts';
import { StepCache } from './step-cache.ts';
import { BuildSandbox } from './sandbox.ts';

function joined(pieces: readonly Piece[], files: Files): Buffer {
  const parts = pieces.map((piece) => {
    if ('text' in piece) return Buffer.from(piece.text);
    if ('file' in piece) return contentsOf(piece.file, files);
    return Buffer.from(runPerl(String(contentsOf(piece.perl, files)), piece.perl));
  });
  if (parts.reduce((sum, part) => sum + part.length, 0) > LIMITS.productBytes) {
    throw new BuildError(() => messages.fileTooLarge(mebibytes(LIMITS.productBytes)));
  }
  return Buffer.concat(parts);
}

class Run {
  readonly files: Map<string, Buffer>;
  readonly failed = new Set<string>();
  readonly messages = new Map<Job, Diagnostic[]>();
  /** The first thing that only another toolchain could do. */
  unsupported: Unsupported | undefined;
  /** For each step that Clang or LLD refused, whether GCC would surely refuse it too. */
  readonly refusals: boolean[] = [];
  private readonly compiler: Compiler;
  private turn = Promise.resolve();
  private bytesLeft: number = LIMITS.buildBytes + LIMITS.diskBytes;

  constructor(
    sources: Files,
    private readonly sandbox: BuildSandbox,
    private readonly steps: StepCache,
    private readonly signal: AbortSignal,
  ) {
    this.files = new Map(sources);
    for (const [name, bytes] of sources) sandbox.addFile(name, bytes);
    this.compiler = new Compiler(this.files, sandbox);
  }

  /** Whether the jobs that need this one may go ahead. */
  async perform(job: Job): Promise<boolean> {
    const found: Diagnostic[] = [];
    let ok = false;
    try {
      ok = await this.performSteps(job, found);
    } catch (error) {
      if (this.signal.aborted || !(error instanceof BuildError)) throw error;
      error.origin ??= job.origin;
      found.push(error.diagnostic);
      if (error instanceof Unsupported && !job.optional) this.unsupported ??= error;
    }
    if (job.optional) return true;
    this.messages.set(job, found);
    if (!ok) this.failed.add(job.target);
    return ok;
  }

  private async performSteps(job: Job, found: Diagnostic[]): Promise<boolean> {
    if (job.error !== undefined) throw new BuildError(job.error);
    for (const step of job.steps) {
      // Steps done in this process must yield, so that timers and requests still run.
      if (step.kind !== 'compile') await (this.turn = this.turn.then(() => nextTurn()));
      this.signal.throwIfAborted();
      const { bytes, diagnostics } = await this.resultOf(step, job.origin);
      found.push(...diagnostics);
      if (!bytes && !job.optional && diagnostics.length > 0)
        this.refusals.push(isPlainMistake(diagnostics));
      if (!bytes) return false;
      this.bytesLeft -= bytes.length;
      if (this.bytesLeft < 0) {
        throw new BuildError(() => messages.buildTooLarge(mebibytes(LIMITS.buildBytes)));
      }
      this.files.set(step.output, bytes);
      this.sandbox.addFile(step.output, bytes);
      this.steps.noteWrite(step.output);
    }
    return true;
  }

  private async resultOf(step: Step, origin: Origin): Promise<StepResult> {
    const { files, sandbox } = this;
    if (this.bytesLeft < 0) return { bytes: undefined, diagnostics: [] };
    if (step.kind !== 'mkfs') for (const name of inputsOf(step)) contentsOf(name, files);
    switch (step.kind) {
      case 'compile':
        return this.steps.resultOf(step, files, () =>
          /\.s$/i.test(step.source) ? assemble(step, files, sandbox) : this.compiler.compile(step),
        );
      case 'link':
        return this.steps.resultOf(step, files, () => link(step, files, sandbox, origin));
      case 'flatten':
        return { bytes: flatten(contentsOf(step.input, files), step.input), diagnostics: [] };
      case 'write':
        return { bytes: joined(step.pieces, files), diagnostics: [] };
      case 'mkfs':
        return { bytes: makeDisk(step, files), diagnostics: [] };
    }
  }
}

async function performAll(
  plan: Plan,
  run: Run,
  abort: (reason: unknown) => void,
  { onProgress }: BuildContext,
): Promise<void> {
  const isReported = (job: Job): boolean => job.steps.length > 0 && !job.optional;
  const total = plan.jobs.filter(isReported).length;
  let done = 0;
  const results = new Map<string, Promise<boolean>>();
  const perform = async (job: Job): Promise<boolean> => {
    const needs = await Promise.all(job.needs.map(async (need) => results.get(need)));
    if (needs.includes(false) || !(await run.perform(job))) return false;
    if (isReported(job))
      onProgress?.({ message: messages.made(job.target), fraction: ++done / total });
    return true;
  };
  const stopAll = (error: unknown): boolean => {
    abort(error);
    return false;
  };
  for (const job of plan.jobs) results.set(job.target, perform(job).catch(stopAll));
  await Promise.all(results.values());
}

interface EmbeddedOutcome extends Outcome {
  /** What only another toolchain can do. */
  readonly unsupported: Unsupported | undefined;
  /** The tools failed, but none on an everyday mistake. */
  readonly gccMayAccept: boolean;
}

/** Errors in the tree are in the outcome, except for running out of time: that is a `BuildError`. */
export async function runPlan(
  plan: Plan,
  sources: Files,
  context: BuildContext,
): Promise<EmbeddedOutcome> {
  const executable = findExecutable();
  const steps = plan.jobs.flatMap((job) => job.steps);
  // If a plan writes a file twice, a tool may read another version than the one its result is
  // stored under. Other trees must not be served such results.
  const names = [...sources.keys(), ...steps.map((step) => step.output)];
  const rewrites = new Set(names.map((name) => name.toLowerCase())).size < names.length;
  const sharedWith = rewrites ? context.cache.name : 'every tree';
  const settings = [executable.version, CLANG_SETTINGS, LLD_SETTINGS, HEADERS, sharedWith];
  const stepCache = new StepCache(context.cache.store, settings);
  const timeoutError = (): Error =>
    new BuildError(() => messages.buildTooLong(LIMITS.embeddedSeconds));

  return context.cache.withScratch((folder) =>
    withDeadline(LIMITS.embeddedSeconds, timeoutError, context.signal, async (signal, abort) => {
      const run = new Run(sources, new BuildSandbox(folder, executable, signal), stepCache, signal);
      await performAll(plan, run, abort, context);
      signal.throwIfAborted();
      return {
        files: run.files,
        onDisk: steps.flatMap((step) => (step.kind === 'mkfs' ? step.files : [])),
        diagnostics: plan.jobs.flatMap((job) => run.messages.get(job) ?? []),
        failed: run.failed,
        unsupported: run.unsupported,
        gccMayAccept: run.refusals.length > 0 && !run.refusals.includes(true),
      };
    }),
  );
}
