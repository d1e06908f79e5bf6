/** Builds a tree, checks it, and scores the result. */
import type { Recipe } from '../../../emulator/debug/recipe.ts';
import type { Discovery } from '../../../emulator/inspect/audit/findings.ts';
import type { BuildProgress, ToolchainChoice } from '../../protocol/build.ts';
import {
  CheckId,
  type CheckInfo,
  type CheckReport,
  type CheckResult,
} from '../../protocol/checks.ts';
import type { Course } from '../course/course.ts';
import { baseOfTree } from '../course/tree-base.ts';
import { buildTree, reportOf } from '../toolchain/build-tree.ts';
import type { BuildProducts, BuildResult } from '../toolchain/types.ts';
import type { Outcome, Progress } from './examine.ts';
import { examineOnThread, type Examiner } from './examiner-thread.ts';
import { type Preparation, prepare } from './prepare.ts';
import type { Phrase, Verdict } from './reasons.ts';
import { describeDiscovery, describeFinding } from '../explain/findings.ts';
import { describeCheck, say, sayAll } from './words/describe.ts';

export interface CheckRequest {
  /** The folder that holds the tree's `Makefile` and `kernel/`. */
  readonly root: string;
  readonly course: Course;
  /** What tells the student's programs from earlier ones: a folder, a zip or `starter`. */
  readonly base?: string;
  readonly only?: readonly CheckId[];
  readonly seed?: number;
  readonly toolchain?: ToolchainChoice;
  readonly examiner?: Examiner;
  readonly signal?: AbortSignal;
  readonly onBuildProgress?: (progress: BuildProgress) => void;
  readonly onBegin?: (progress: { id: CheckId; done: number; total: number }) => void;
  readonly onResult?: (result: CheckResult) => void;
}

/** All that a debugger needs to repeat a failure, and to stop where it went wrong. */
export interface Replay {
  readonly id: CheckId;
  readonly reason: readonly Phrase[];
  readonly products: BuildProducts;
  readonly recipe: Recipe;
  readonly at: number;
  readonly hart: number;
  /** Of the checks' own programs. */
  readonly sources: Readonly<Record<string, string>>;
}

export interface CheckedTree {
  /** Put into words each time it is read, in the language of that moment. */
  readonly report: CheckReport;
  readonly replays: ReadonlyMap<CheckId, Replay>;
}

const FIRST_BEYOND = CheckId.options.indexOf('copyout');

export function listChecks({ points }: Course): CheckInfo[] {
  return CheckId.options.map((id, index) => ({
    id,
    ...describeCheck(id),
    group: index < FIRST_BEYOND ? 'asked' : 'beyond',
    points: points[id],
  }));
}

function resultOf(info: CheckInfo, outcome: Verdict & Partial<Outcome>): CheckResult {
  const { status, reason, advice = [], place, findings = [] } = outcome;
  return {
    ...info,
    ...describeCheck(info.id),
    status: status === 'inapplicable' ? 'skip' : status,
    points: status === 'inapplicable' ? 0 : info.points,
    earned: status === 'pass' && !outcome.unearned ? info.points : 0,
    reason: sayAll(reason),
    advice: advice.map(say),
    file: place?.file ?? null,
    line: place?.line ?? null,
    findings: findings.map(describeFinding),
    seed: outcome.seed ?? null,
    console: outcome.console ?? '',
    replayable: outcome.replay !== undefined,
  };
}

function judgeBuild({ ok, diagnostics, brokenPrograms }: BuildResult): Verdict {
  if (ok) return { status: 'pass', reason: [{ key: 'passed', id: 'build' }] };
  const diagnostic = diagnostics.find(({ severity }) => severity === 'error');
  const reason = [{ key: 'build-failed', diagnostic, programs: brokenPrograms }] as const;
  return { status: 'fail', reason, place: diagnostic };
}

/** Points may be fractions, whose sum must not show binary rounding. */
function total(values: readonly number[]): number {
  return Number(values.reduce((sum, value) => sum + value, 0).toFixed(6));
}

/** The student's faults come back in the report. What keeps the lab from checking throws `LabError`. */
export async function checkTree(request: CheckRequest): Promise<CheckedTree> {
  const start = performance.now();
  const { root, only, signal, toolchain = 'auto', examiner = examineOnThread } = request;
  const wanted = listChecks(request.course).filter(({ id }) => !only || only.includes(id));
  const results: (() => CheckResult)[] = [];
  const replays = new Map<CheckId, Replay>();
  const begin = (id: CheckId): void =>
    request.onBegin?.({ id, done: results.length, total: wanted.length });
  const finish = (id: CheckId, outcome: Verdict & Partial<Outcome>, from?: Preparation): void => {
    const info = wanted.find((each) => each.id === id);
    if (!info) return;
    const result = (): CheckResult => resultOf(info, outcome);
    results.push(result);
    if (outcome.replay && from) {
      const { products, sources } = from;
      replays.set(id, { id, reason: outcome.reason, products, sources, ...outcome.replay });
    }
    request.onResult?.(result());
  };

  const { files, origin } = await baseOfTree(root, request.course, request.base);
  const base = { files, doubtful: origin === 'opened' };
  begin('build');
  const order = { root, toolchain, signal, onProgress: request.onBuildProgress };
  const built = await buildTree(order);
  finish('build', judgeBuild(built));

  const ids = wanted.flatMap(({ id }) => (id === 'build' ? [] : [id]));
  let { products } = built;
  // One broken user program need not hide what the kernel does.
  if (!products && ids.length > 0 && built.brokenPrograms.length > 0)
    ({ products } = await buildTree({ ...order, withoutPrograms: built.brokenPrograms }));

  let discovery: Discovery | null = null;
  if (!products)
    for (const id of ids) finish(id, { status: 'skip', reason: [{ key: 'needs-build' }] });
  else if (ids.length > 0) {
    const prepared = await prepare(root, products, base);
    const report = (progress: Progress): void => {
      if (progress.kind === 'begin') begin(progress.id);
      else if (progress.kind === 'outcome') finish(progress.id, progress.outcome, prepared);
      else discovery = progress.discovery;
    };
    await examiner({ ...prepared, ids, seed: request.seed }, report, signal);
  }
  const seconds = (performance.now() - start) / 1000;
  return {
    get report() {
      const checks = results.map((result) => result());
      return {
        score: total(checks.map(({ earned }) => earned)),
        maxScore: total(checks.map(({ points }) => points)),
        checks,
        build: reportOf(built),
        discovery: discovery && describeDiscovery(discovery),
        seconds,
      };
    },
    replays,
  };
}
