/** Runs the checks on a kernel that has been built. It holds its thread until it is done. */
import { readFileSync } from 'node:fs';
import type { Recipe } from '../../../emulator/debug/recipe.ts';
import type { Discovery } from '../../../emulator/inspect/audit/findings.ts';
import type { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { readKernel } from '../machine/boot.ts';
import * as asked from './asked-checks.ts';
import { type Check, type TreeInfo, Examination } from './examination.ts';
import * as further from './further-checks.ts';
import { type Concern, findingIn } from './judging.ts';
import { checkOwnTest } from './own-test.ts';
import type { Verdict } from './reasons.ts';

export type KernelCheckId = Exclude<CheckId, 'build'>;

/** Plain data, so that it can be sent to another thread. Paths are absolute. */
export interface Order extends TreeInfo {
  readonly kernel: string;
  readonly disk: string;
  /** Why the checks' programs are not on that disk, if they are not. */
  readonly diskTrouble: 'unreadable' | 'full' | undefined;
  readonly ids: readonly KernelCheckId[];
}

export interface Outcome extends Omit<Verdict, 'moment'> {
  readonly console: string;
  readonly replay: { recipe: Recipe; at: number; hart: number } | undefined;
}

export type Progress =
  | { readonly kind: 'begin'; readonly id: KernelCheckId }
  | { readonly kind: 'outcome'; readonly id: KernelCheckId; readonly outcome: Outcome }
  | { readonly kind: 'end'; readonly discovery: Discovery | null };

const CHECKS: Record<KernelCheckId, Check> = {
  boot: asked.checkBoot,
  kref: asked.checkCounters,
  'cow-flag': asked.checkFlag,
  'no-copy': asked.checkNoCopy,
  'big-fork': asked.checkBigFork,
  isolation: asked.checkIsolation,
  'own-test': checkOwnTest,
  copyout: further.checkCopyout,
  'read-only-text': further.checkText,
  'bad-address': further.checkBadAddress,
  'out-of-memory': further.checkOutOfMemory,
  'no-leak': further.checkLeaks,
  races: further.checkRaces,
  regression: further.checkRegression,
};

/** What a boot can show even if it never reaches the shell. */
const SEEN_IN_BOOT: Partial<Record<KernelCheckId, Concern>> = {
  kref: asked.COUNTING,
  isolation: asked.ISOLATION,
};

function judge(id: KernelCheckId, examination: Examination | LabError, order: Order): Verdict {
  const needsBoot: Verdict = { status: 'skip', reason: [{ key: 'needs-boot' }] };
  if (examination instanceof LabError) {
    const reason = [{ key: 'unloadable', message: examination.message }] as const;
    return id === 'boot' ? { status: 'fail', reason } : needsBoot;
  }
  const { boot } = examination;
  if (id !== 'boot' && boot.ending.kind !== 'done')
    return findingIn([boot], SEEN_IN_BOOT[id] ?? (() => false)) ?? needsBoot;
  if (order.diskTrouble && id !== 'boot' && id !== 'own-test')
    return { status: 'skip', reason: [{ key: 'needs-disk', trouble: order.diskTrouble }] };
  return CHECKS[id](examination);
}

function begin(order: Order): Examination | LabError {
  const [kernel, disk] = [readFileSync(order.kernel), readFileSync(order.disk)];
  try {
    return new Examination(readKernel(kernel, 'kernel'), disk, order);
  } catch (error) {
    if (error instanceof LabError) return error;
    throw error;
  }
}

export function examine(order: Order, report: (progress: Progress) => void): void {
  let examination: Examination | LabError | undefined;
  for (const id of order.ids) {
    report({ kind: 'begin', id });
    const { moment, ...verdict } = judge(id, (examination ??= begin(order)), order);
    const replay = moment && { recipe: moment.run.recipe, at: moment.at, hart: moment.hart };
    report({
      kind: 'outcome',
      id,
      outcome: { ...verdict, console: moment?.run.console ?? '', replay },
    });
  }
  const discovery = examination instanceof Examination ? examination.boot.discovery : null;
  report({ kind: 'end', discovery });
}
