/** Builds a tree with the toolchain that is asked for, or that suits it. */
import path from 'node:path';
import type { LazyText } from '../platform/language.ts';
import type { BuildReport, Diagnostic, ToolchainName } from '../../protocol/build.ts';
import { LabError } from '../../protocol/errors.ts';
import { errnoOf, toLabError } from '../platform/system-errors.ts';
import { boardOf } from './board.ts';
import { BuildCache } from './core/cache.ts';
import { distinct, hasError } from './core/diagnostics.ts';
import { devicesOf } from './devices.ts';
import { runPlan } from './embedded/run-plan.ts';
import { BuildError, quoted, unlessBuildError, Unsupported } from './core/errors.ts';
import { containerRunner, isNotSetUp } from './gcc/container.ts';
import { hostRunner } from './gcc/host.ts';
import { buildWithMake } from './gcc/make-build.ts';
import type { MakeRunner } from './gcc/make-runner.ts';
import { isMkfs } from './plan/commands.ts';
import { withExtraOptions } from './plan/plan.ts';
import { planBuild } from './plan/planner.ts';
import { isProgram, nameOnDisk, Project, DEFAULT_DISK, DEFAULT_KERNEL } from './make/project.ts';
import { isElf, readSources, type Sources } from './core/sources.ts';
import type {
  BuildContext,
  BuildProducts,
  BuildRequest,
  BuildResult,
  Outcome,
} from './core/types.ts';
import { messages } from './core/messages.ts';

/** The result of building with one toolchain. */
interface Attempt extends Pick<BuildResult, 'diagnostics' | 'brokenPrograms' | 'products'> {
  /** What the embedded toolchain could not do. */
  readonly unsupported?: Unsupported;
  readonly gccMayAccept?: boolean;
}

interface Choice {
  readonly toolchain: ToolchainName;
  readonly reason: LazyText;
  readonly attempt: Attempt;
}

async function publish(
  root: string,
  outcome: Outcome,
  project: Project | undefined,
  cache: BuildCache,
  notes: Diagnostic[],
): Promise<BuildProducts> {
  const made = (name: string): Buffer => {
    const bytes = outcome.files.get(name);
    if (!bytes) throw new BuildError(() => messages.notMade(quoted(name)));
    return bytes;
  };
  const built = { root, files: outcome.files, fileSystem: made(project?.disk ?? DEFAULT_DISK) };
  const { disk, ...devices } = await devicesOf(project, built, notes);
  const board = { ...boardOf(project, outcome.files, notes), ...devices };
  const programs = outcome.onDisk.filter((file) => isProgram(file) && isElf(made(file)));
  const pathOf = (program: string): string => `programs/_${nameOnDisk(program)}`;
  const folder = await cache.publish(
    new Map([
      ['kernel', made(project?.kernel ?? DEFAULT_KERNEL)],
      ['fs.img', disk],
      ...programs.map((file) => [pathOf(file), made(file)] as const),
    ]),
  );
  return {
    kernel: path.join(folder, 'kernel'),
    disk: path.join(folder, 'fs.img'),
    programs: Object.fromEntries(
      programs.map((file) => [nameOnDisk(file), path.join(folder, pathOf(file))]),
    ),
    board,
  };
}

/** Runs `work`, and turns the `BuildError` that stops it into diagnostics. */
async function attempt(
  request: BuildRequest,
  toolchain: ToolchainName,
  work: (context: BuildContext, diagnostics: Diagnostic[]) => Promise<Partial<Attempt>>,
): Promise<Attempt> {
  const diagnostics: Diagnostic[] = [];
  const failure = { diagnostics, brokenPrograms: [], products: null };
  try {
    const cache = await BuildCache.open(request.root, toolchain);
    return { ...failure, ...(await work({ ...request, cache }, diagnostics)) };
  } catch (error) {
    request.signal?.throwIfAborted();
    if (!(error instanceof BuildError)) throw errnoOf(error) ? toLabError(error) : error;
    diagnostics.push(error.diagnostic);
    return { ...failure, unsupported: error instanceof Unsupported ? error : undefined };
  }
}

function withEmbedded(request: BuildRequest, sources: Sources): Promise<Attempt> {
  return attempt(request, 'embedded', async (context, diagnostics) => {
    const project = new Project(sources, request);
    diagnostics.push(...project.warnings);
    const plan = withExtraOptions(planBuild(project), request.extraOptions);
    const outcome = await runPlan(plan, sources.files, context);
    diagnostics.push(...outcome.diagnostics);
    if (!hasError(diagnostics)) {
      return {
        products: await publish(request.root, outcome, project, context.cache, diagnostics),
      };
    }
    const order = plan.jobs.map(({ target, needs }) => ({ name: target, needs }));
    const brokenPrograms = project.brokenPrograms(order, outcome.failed);
    return { brokenPrograms, unsupported: outcome.unsupported, gccMayAccept: outcome.gccMayAccept };
  });
}

function withMake(
  request: BuildRequest,
  sources: Sources,
  toolchain: ToolchainName,
  runner: MakeRunner,
): Promise<Attempt> {
  return attempt(request, toolchain, async (context, diagnostics) => {
    // The real make may still accept a Makefile that the lab's own reader cannot follow.
    const parsed = unlessBuildError(() => {
      const project = new Project(sources, request);
      return { project, targets: project.targets(isMkfs) };
    });
    const outcome = await buildWithMake(runner, sources, parsed, context);
    diagnostics.push(...outcome.diagnostics);
    if (!hasError(diagnostics)) {
      return {
        products: await publish(request.root, outcome, parsed?.project, context.cache, diagnostics),
      };
    }
    if (!parsed || ![...outcome.failed].every((name) => parsed.targets.has(name))) return {};
    return {
      brokenPrograms: parsed.project.brokenPrograms(parsed.targets.values(), outcome.failed),
    };
  });
}

function unavailable(error: unknown, request: BuildRequest): LabError {
  request.signal?.throwIfAborted();
  if (error instanceof LabError && error.code === 'unavailable') return error;
  throw error;
}

async function withContainer(
  request: BuildRequest,
  sources: Sources,
  why: LazyText,
): Promise<Choice | LabError> {
  try {
    const runner = await containerRunner(request);
    const attempt = await withMake(request, sources, 'container', runner);
    const reason: LazyText = () => messages.engineRunsMake(why(), runner.engine.name);
    return { toolchain: 'container', reason, attempt };
  } catch (error) {
    return unavailable(error, request);
  }
}

/** The embedded toolchain if it can do the job, else the container. Never the host's tools. */
async function chooseAndBuild(request: BuildRequest, sources: Sources): Promise<Choice> {
  const first = await withEmbedded(request, sources).catch((error) => unavailable(error, request));
  if (first instanceof LabError) {
    const second = await withContainer(request, sources, () => first.message);
    if (!(second instanceof LabError)) return second;
    throw new LabError('unavailable', `${first.message} ${second.message}`);
  }
  const embedded = (reason: LazyText): Choice => ({
    toolchain: 'embedded',
    reason,
    attempt: first,
  });
  if (first.unsupported) {
    const { summary } = first.unsupported;
    const second = await withContainer(request, sources, summary);
    if (!(second instanceof LabError)) return second;
    const reason: LazyText = () => messages.containerUnusable(second.message);
    // A broken engine is not the tree's fault, so it must not look like a failed build.
    if (!isNotSetUp(second)) throw new LabError('unavailable', `${summary()} ${reason()}`);
    return embedded(reason);
  }
  if (!first.gccMayAccept) return embedded(() => messages.embeddedSuffices);
  const error = first.diagnostics.find(({ severity }) => severity === 'error')?.message ?? '';
  const second = await withContainer(request, sources, () =>
    messages.onlyGccAccepts(quoted(error)),
  );
  if (second instanceof LabError) return embedded(() => messages.gccMayAccept(second.message));
  if (second.attempt.products) return second;
  return { ...embedded(() => messages.gccFailsToo), attempt: { ...first, gccMayAccept: false } };
}

async function build(request: BuildRequest, sources: Sources): Promise<Choice> {
  const { toolchain } = request;
  if (toolchain === 'auto') return chooseAndBuild(request, sources);
  const reason: LazyText = () => messages.chosenByUser;
  if (toolchain === 'embedded')
    return { toolchain, reason, attempt: await withEmbedded(request, sources) };
  const runner = await (toolchain === 'host' ? hostRunner() : containerRunner(request));
  return { toolchain, reason, attempt: await withMake(request, sources, toolchain, runner) };
}

/**
 * Errors in the tree come back as diagnostics, with `ok` false. An unusable toolchain or an
 * unreadable tree throws `LabError`, and an abort rejects with the signal's reason.
 */
export async function buildTree(request: BuildRequest): Promise<BuildResult> {
  const start = performance.now();
  request.signal?.throwIfAborted();
  const sources = await readSources(request.root);
  const { toolchain, reason, attempt } = await build(request, sources);
  request.signal?.throwIfAborted();
  return {
    ok: attempt.products !== null,
    toolchain,
    get reason() {
      return reason();
    },
    diagnostics: distinct([...sources.diagnostics, ...attempt.diagnostics]),
    brokenPrograms: attempt.brokenPrograms,
    seconds: (performance.now() - start) / 1000,
    products: attempt.products,
    needsGcc: !attempt.products && Boolean(attempt.unsupported ?? attempt.gccMayAccept),
  };
}

/** A build without its products, in the current language. */
export function reportOf(built: BuildResult): BuildReport {
  const { ok, toolchain, reason, brokenPrograms, seconds } = built;
  const diagnostics = built.diagnostics.map((each) => ({ ...each }));
  return { ok, toolchain, reason, diagnostics, brokenPrograms, seconds };
}
