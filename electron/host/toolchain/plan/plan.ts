/**
 * What an embedded build does, as plain data. Paths are relative to the tree and cannot leave it,
 * and every flag has been checked, so a plan is safe to run whoever wrote the Makefile.
 */
import type { LazyText } from '../../platform/language.ts';
import type { Origin } from '../core/errors.ts';

export interface CompileFlags {
  /** How a source is read, unless it is assembly. */
  readonly language: 'c' | 'c++';
  /** For Clang's command line. None of them names a file. */
  readonly options: readonly string[];
  readonly includeFolders: readonly string[];
  /** `-D`, `-U` and `-include`, as lines for the preprocessor. */
  readonly preamble: readonly string[];
  /** Whether 16-bit instructions may be used. */
  readonly compressed: boolean;
  /** A variable of at most this size is small data, as in `.sdata`. */
  readonly smallDataBytes: number;
}

export interface CompileStep {
  readonly kind: 'compile';
  readonly source: string;
  readonly flags: CompileFlags;
  readonly output: string;
}

export interface LinkStep {
  readonly kind: 'link';
  readonly objects: readonly string[];
  /** Without one, the program is laid out from `textAddress`. */
  readonly script: string | null;
  readonly textAddress: string | null;
  readonly entry: string | null;
  /** For LLD's command line. None of them names a file. */
  readonly options: readonly string[];
  readonly output: string;
}

export interface DiskStep {
  readonly kind: 'mkfs';
  readonly files: readonly string[];
  /** The compiled disk probe: see `probes.ts`. */
  readonly format: string;
  readonly output: string;
}

/** Literal text, a file's contents, or what a Perl script prints. */
export type Piece =
  { readonly text: string } | { readonly file: string } | { readonly perl: string };

export type Step =
  | CompileStep
  | LinkStep
  | DiskStep
  /** `objcopy -O binary`. */
  | { readonly kind: 'flatten'; readonly input: string; readonly output: string }
  | { readonly kind: 'write'; readonly pieces: readonly Piece[]; readonly output: string };

/** One rule of the Makefile. Its steps run in order; jobs run in parallel. */
export interface Job {
  readonly target: string;
  /** Targets of jobs that come earlier in the plan. */
  readonly needs: readonly string[];
  readonly steps: readonly Step[];
  readonly origin: Origin;
  /** Why the job cannot be done, if that is known beforehand. */
  readonly error?: LazyText;
  /** If it fails, the build goes on and nothing is reported. */
  readonly optional?: boolean;
}

export interface Plan {
  readonly jobs: readonly Job[];
}

/** The files that a step names. A compile also reads headers, which only the compiler can list. */
export function inputsOf(step: Step): readonly string[] {
  switch (step.kind) {
    case 'compile':
      return [step.source];
    case 'link':
      return step.script === null ? step.objects : [...step.objects, step.script];
    case 'mkfs':
      return [...step.files, step.format];
    case 'flatten':
      return [step.input];
    case 'write':
      return step.pieces.flatMap((piece) => {
        if ('text' in piece) return [];
        return 'file' in piece ? piece.file : piece.perl;
      });
  }
}

export function withExtraOptions(plan: Plan, extra?: (source: string) => readonly string[]): Plan {
  const extend = (step: Step): Step => {
    if (step.kind !== 'compile' || !extra) return step;
    const options = [...step.flags.options, ...extra(step.source)];
    return { ...step, flags: { ...step.flags, options } };
  };
  return { ...plan, jobs: plan.jobs.map((job) => ({ ...job, steps: job.steps.map(extend) })) };
}
