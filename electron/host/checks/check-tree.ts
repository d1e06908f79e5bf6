/** Builds a tree, checks it, and scores the result. */
import type { Discovery } from '../../../emulator/kernel/design.ts';
import type { MakeVariables, ToolchainChoice } from '../../protocol/build.ts';
import type {
  CheckId,
  CheckInfo,
  CheckList,
  CheckProgress,
  CheckReport,
  CheckResult,
} from '../../protocol/checks.ts';
import type { Localized } from '../../protocol/language.ts';
import { type Check, requireChecks } from '../course/assignment.ts';
import type { Course } from '../course/course.ts';
import { hintsAllowed } from '../course/policy.ts';
import { baseOfTree } from '../course/tree-base.ts';
import { inOwnFiles } from '../symbols/generated-files.ts';
import { buildTree, reportOf } from '../toolchain/build-tree.ts';
import type { BuildProducts, BuildResult } from '../toolchain/core/types.ts';
import { causeAt } from './causes.ts';
import type { KernelCheck } from './judge.ts';
import { isEarlierWork, type Judged, listCauses } from './report-causes.ts';
import { buildResized } from './resized-kernel.ts';
import type { Outcome, ReplayPoint, RunnerEvent } from './run-checks.ts';
import { runChecksOnThread, type CheckRunner } from './check-thread.ts';
import { type Preparation, prepare } from './prepare.ts';
import { inconclusive, PASSED, type Reason, type Verdict } from './verdict.ts';
import { describeDiscovery, describeFinding } from '../explain/findings.ts';
import { currentLanguage, inEveryLanguage } from '../platform/language.ts';
import { type CheckNaming, explain } from './reasons.ts';

export interface CheckRequest {
  /** The folder that holds the tree's `Makefile` and `kernel/`. */
  readonly root: string;
  readonly course: Course;
  /** The tree before the student's changes: a folder, a zip or `starter`. */
  readonly base?: string;
  readonly only?: readonly CheckId[];
  readonly seed?: number;
  readonly toolchain?: ToolchainChoice;
  readonly make?: MakeVariables;
  readonly naming?: CheckNaming;
  readonly runner?: CheckRunner;
  readonly signal?: AbortSignal;
  readonly onBegin?: (progress: CheckProgress) => void;
  readonly onResult?: (result: CheckResult) => void;
}

/** All that a debugger needs to repeat a failure, and to stop where it went wrong. */
export interface Replay extends ReplayPoint {
  readonly title: Localized;
  readonly reason: Localized;
  readonly products: BuildProducts;
  /** By the paths in the debug information. `checkTree` gives only those of the checks' programs. */
  readonly sources: ReadonlyMap<string, string>;
}

export interface CheckedTree {
  /** Translated each time it is read, into the current language. */
  readonly report: CheckReport;
  readonly replays: ReadonlyMap<CheckId, Replay>;
}

const SHOWS: Partial<Record<Check['kind'], 'problems' | 'discovery'>> = {
  build: 'problems',
  refcounts: 'discovery',
  'pte-flag': 'discovery',
};

/** All of a course's checks, or `only` those. Throws if one of those is unknown. */
function selectChecks({ assignment }: Course, only?: readonly CheckId[]): Check[] {
  requireChecks(assignment, only ?? []);
  return assignment.checks.filter(({ id }) => !only || only.includes(id));
}

function infoOf({ id, title, description, group, hidden }: Check, { points }: Course): CheckInfo {
  const language = currentLanguage();
  return {
    id,
    title: title[language],
    description: description[language],
    group,
    points: points[id],
    ...(hidden && { hidden }),
  };
}

export function listChecks(course: Course, only?: readonly CheckId[]): CheckList {
  const language = currentLanguage();
  const withheld = course.assignment.withheld.length;
  return {
    groups: course.assignment.groups.map(({ id, title, note }) => ({
      id,
      title: title[language],
      note: note?.[language] ?? '',
    })),
    checks: selectChecks(course, only).map((check) => ({
      ...infoOf(check, course),
      shows: SHOWS[check.kind],
    })),
    ...(withheld > 0 && { withheld }),
  };
}

/** Partial credit is rounded down to hundredths, so that it is never all of the points. */
function shareOf({ points }: CheckInfo, { credit = 0 }: Verdict): number {
  return Math.floor(total([points * credit * 100])) / 100;
}

function resultOf(
  check: Check,
  course: Course,
  outcome: Verdict & Partial<Outcome>,
  maxHints: number | undefined,
  naming: CheckNaming | undefined,
): CheckResult {
  const { status, advice = [], location, findings = [], causes } = outcome;
  const isEarlier = status === 'fail' && isEarlierWork(causes?.[0]?.finding, course.assignment);
  const reason: Reason[] = [
    ...outcome.reason,
    ...(isEarlier ? [{ key: 'earlier-phase' } as const] : []),
  ];
  const info = infoOf(check, course);
  const say = (each: Reason): string => explain(each, check, course.assignment, naming);
  const blocker = status === 'blocked' ? causes?.at(0) : undefined;
  const hints = status === 'fail' ? (check.hints ?? []).slice(0, maxHints) : [];
  return {
    ...info,
    status: status === 'pass' || status === 'fail' ? status : 'skip',
    ...(status === 'inconclusive' && { inconclusive: true }),
    ...(status === 'blocked' && { blocked: true }),
    ...(blocker && {
      blockedBy: {
        message: blocker.reason.map(say).join(' '),
        file: blocker.location?.file ?? null,
        line: blocker.location?.line ?? null,
      },
    }),
    points: status === 'inapplicable' ? 0 : info.points,
    earned: status === 'pass' && !outcome.unearned ? info.points : shareOf(info, outcome),
    reason: reason.map(say).join(' '),
    advice: advice.map(say),
    ...(hints.length > 0 && { hints: hints.map((hint) => hint[currentLanguage()]) }),
    file: location?.file ?? null,
    line: location?.line ?? null,
    findings: findings.map(describeFinding),
    seed: outcome.seed ?? null,
    console: outcome.console ?? '',
    replayable: outcome.replay !== undefined,
  };
}

function judgeBuild({ ok, diagnostics, brokenPrograms, needsGcc }: BuildResult): Verdict {
  if (ok) return PASSED;
  const diagnostic = diagnostics.find(({ severity }) => severity === 'error');
  const reason = [{ key: 'build-failed', diagnostic, programs: brokenPrograms }] as const;
  if (needsGcc) return { ...inconclusive({ key: 'needs-gcc' }, ...reason), location: diagnostic };
  return { status: 'fail', reason, location: diagnostic, causes: [causeAt(diagnostic, ...reason)] };
}

/** Points may be fractions, whose sum must not show binary rounding. */
function total(values: readonly number[]): number {
  return Number(values.reduce((sum, value) => sum + value, 0).toFixed(6));
}

/** The student's mistakes are in the report. Anything that stops the lab from checking throws `LabError`. */
export async function checkTree(request: CheckRequest): Promise<CheckedTree> {
  const start = performance.now();
  const { root, course, signal, toolchain = 'auto', runner = runChecksOnThread } = request;
  const wanted = selectChecks(course, request.only);
  const hasHints = wanted.some(({ hints }) => hints);
  const maxHints = hasHints ? await hintsAllowed() : undefined;
  const results: (() => CheckResult)[] = [];
  const judged: Judged[] = [];
  const replays = new Map<CheckId, Replay>();
  const begin = (id: CheckId): void =>
    request.onBegin?.({ id, done: results.length, total: wanted.length });
  const finish = (id: CheckId, outcome: Verdict & Partial<Outcome>, from?: Preparation): void => {
    const check = wanted.find((each) => each.id === id);
    if (!check) return;
    const result = (): CheckResult => resultOf(check, course, outcome, maxHints, request.naming);
    results.push(result);
    judged.push({ check, verdict: outcome });
    if (outcome.replay && from) {
      const { products, sources } = from;
      const reason = inEveryLanguage(() => result().reason);
      replays.set(id, { title: check.title, reason, products, sources, ...outcome.replay });
    }
    request.onResult?.(result());
  };

  const { files, origin } = await baseOfTree(root, course, request.base);
  const base = { files, mayBeFinished: origin === 'opened' };
  const [build] = course.assignment.checks;
  begin(build.id);
  const buildRequest = { root, toolchain, make: request.make, signal };
  const built = await buildTree(buildRequest);
  const buildVerdict = judgeBuild({
    ...built,
    diagnostics: await inOwnFiles(built.diagnostics, request, hintsAllowed),
  });
  finish(build.id, buildVerdict);

  const needsKernel = (check: Check): check is KernelCheck => check.kind !== 'build';
  const [checks, allChecks] = [wanted, course.assignment.checks].map((list) =>
    list.filter(needsKernel),
  );
  let { products } = built;
  // One broken user program need not hide what the kernel does.
  if (!products && checks.length > 0 && built.brokenPrograms.length > 0)
    ({ products } = await buildTree({ ...buildRequest, withoutPrograms: built.brokenPrograms }));

  let discovery: Discovery | null = null;
  if (!products)
    for (const { id } of checks)
      finish(id, {
        status: built.needsGcc ? 'inconclusive' : 'blocked',
        reason: [{ key: built.needsGcc ? 'needs-gcc' : 'needs-build' }],
        causes: buildVerdict.causes,
      });
  else if (checks.length > 0) {
    const prepared = await prepare(root, products, base, course.assignment);
    const report = (progress: RunnerEvent): void => {
      if (progress.kind === 'begin') begin(progress.id);
      else if (progress.kind === 'outcome') finish(progress.id, progress.outcome, prepared);
      else discovery = progress.discovery;
    };
    const resizes = checks.some((check) => 'compares' in check && check.compares === 'totalram');
    const withoutPrograms = built.brokenPrograms;
    const resized = resizes ? await buildResized({ ...buildRequest, withoutPrograms }) : undefined;
    await runner({ ...prepared, resized, checks, allChecks, seed: request.seed }, report, signal);
  }
  const seconds = (performance.now() - start) / 1000;
  return {
    get report() {
      const checks = results.map((result) => result());
      return {
        score: total(checks.map(({ earned }) => earned)),
        maxScore: total(checks.map(({ points }) => points)),
        causes: listCauses(judged, course.assignment),
        checks,
        build: reportOf(built),
        discovery: discovery && describeDiscovery(discovery),
        seconds,
      };
    },
    replays,
  };
}
