/** Runs the checks on a kernel that has been built. It blocks its thread until it is done. */
import { readFileSync } from 'node:fs';
import type { Recipe } from '../../../emulator/debug/recipe.ts';
import type { Discovery } from '../../../emulator/kernel/design.ts';
import type { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { readKernel } from '../machine/boot.ts';
import { causeAt } from './causes.ts';
import { LabLimit } from './harness/lab-limit.ts';
import { atLabLimit, Judge, type KernelCheck } from './judge.ts';
import { TestKernel, type TreeInfo } from './test-kernel.ts';
import type { Verdict } from './verdict.ts';

/** Plain data, so that it can be sent to another thread. Paths are absolute. */
export interface CheckJob extends TreeInfo {
  readonly kernel: string;
  readonly disk: string;
  /** Why the checks' programs are not on that disk, if they are not. */
  readonly diskError: 'unreadable' | 'full' | undefined;
  /** Those to report on, and all that the assignment has. */
  readonly checks: readonly KernelCheck[];
  readonly allChecks: readonly KernelCheck[];
}

export type ReplayPoint = Readonly<{ recipe: Recipe; at: number; hart: number }>;

export interface Outcome extends Omit<Verdict, 'moment'> {
  readonly console: string;
  readonly replay: ReplayPoint | undefined;
}

export type RunnerEvent =
  | { readonly kind: 'begin'; readonly id: CheckId }
  | { readonly kind: 'outcome'; readonly id: CheckId; readonly outcome: Outcome }
  | { readonly kind: 'end'; readonly discovery: Discovery | null };

function unloadable({ kind }: KernelCheck, error: LabError | LabLimit): Verdict {
  if (error instanceof LabLimit) return atLabLimit(error);
  const cause = causeAt(null, { key: 'unloadable', message: error.message });
  return kind === 'boot'
    ? { status: 'fail', reason: cause.reason, causes: [cause] }
    : { status: 'blocked', reason: [{ key: 'needs-boot' }], causes: [cause] };
}

function load(job: CheckJob): TestKernel | LabError | LabLimit {
  const [elf, disk] = [readFileSync(job.kernel), readFileSync(job.disk)];
  try {
    return new TestKernel(readKernel(elf, 'kernel'), disk, job);
  } catch (error) {
    if (error instanceof LabError || error instanceof LabLimit) return error;
    throw error;
  }
}

export function runChecks(job: CheckJob, report: (progress: RunnerEvent) => void): void {
  let kernel: TestKernel | LabError | LabLimit | undefined;
  let judge: Judge | undefined;
  for (const check of job.checks) {
    const { id } = check;
    report({ kind: 'begin', id });
    kernel ??= load(job);
    const { moment, ...verdict } =
      kernel instanceof Error
        ? unloadable(check, kernel)
        : (judge ??= new Judge(kernel, job.allChecks, job.diskError)).verdictOf(check);
    const replay = moment && { recipe: moment.run.recipe, at: moment.at, hart: moment.hart };
    const outcome = { ...verdict, console: moment?.run.console ?? '', replay };
    report({ kind: 'outcome', id, outcome });
  }
  const discovery = kernel instanceof TestKernel ? kernel.boot.discovery : null;
  report({ kind: 'end', discovery });
}
