/** Runs the checks on a kernel that has been built. It blocks its thread until it is done. */
import { readFileSync } from 'node:fs';
import type { Recipe } from '../../../emulator/debug/recipe.ts';
import type { Discovery } from '../../../emulator/kernel/design.ts';
import type { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { readKernel } from '../machine/boot.ts';
import type { Check } from '../course/assignment.ts';
import { findingIn, matching } from './failures.ts';
import { KINDS } from './kinds/index.ts';
import { TestKernel, type TreeInfo } from './test-kernel.ts';
import type { Verdict } from './verdict.ts';

export type KernelCheck = Check & { kind: keyof typeof KINDS };

/** Plain data, so that it can be sent to another thread. Paths are absolute. */
export interface CheckJob extends TreeInfo {
  readonly kernel: string;
  readonly disk: string;
  /** Why the checks' programs are not on that disk, if they are not. */
  readonly diskError: 'unreadable' | 'full' | undefined;
  readonly checks: readonly KernelCheck[];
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

function judge(
  check: KernelCheck,
  kernel: TestKernel | LabError,
  { diskError }: CheckJob,
): Verdict {
  const isBoot = check.kind === 'boot';
  const needsBoot: Verdict = { status: 'skip', reason: [{ key: 'needs-boot' }] };
  if (kernel instanceof LabError) {
    const reason = [{ key: 'unloadable', message: kernel.message }] as const;
    return isBoot ? { status: 'fail', reason } : needsBoot;
  }
  if (!isBoot && kernel.boot.ending.kind !== 'done') {
    const rules = 'rules' in check && check.rulesApplyToFailedBoot ? check.rules : [];
    return findingIn([kernel.boot], matching(rules)) ?? needsBoot;
  }
  if (diskError && 'program' in check)
    return { status: 'skip', reason: [{ key: 'needs-disk', error: diskError }] };
  const run = KINDS[check.kind] as (kernel: TestKernel, check: Check) => Verdict;
  const verdict = run(kernel, check);
  const copies = kernel.seesProcesses && !kernel.shares;
  if (verdict.status !== 'pass' || !check.pointsOnlyIfForkShares || !copies) return verdict;
  const advice = [...(verdict.advice ?? []), { key: 'no-points-yet' } as const];
  return { ...verdict, advice, unearned: true };
}

function load(job: CheckJob): TestKernel | LabError {
  const [elf, disk] = [readFileSync(job.kernel), readFileSync(job.disk)];
  try {
    return new TestKernel(readKernel(elf, 'kernel'), disk, job);
  } catch (error) {
    if (error instanceof LabError) return error;
    throw error;
  }
}

export function runChecks(job: CheckJob, report: (progress: RunnerEvent) => void): void {
  let kernel: TestKernel | LabError | undefined;
  for (const check of job.checks) {
    const { id } = check;
    report({ kind: 'begin', id });
    const { moment, ...verdict } = judge(check, (kernel ??= load(job)), job);
    const replay = moment && { recipe: moment.run.recipe, at: moment.at, hart: moment.hart };
    const outcome = { ...verdict, console: moment?.run.console ?? '', replay };
    report({ kind: 'outcome', id, outcome });
  }
  const discovery = kernel instanceof TestKernel ? kernel.boot.discovery : null;
  report({ kind: 'end', discovery });
}
