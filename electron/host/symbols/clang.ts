/** Asks the embedded Clang about one file, with the flags and within the limits of a build. */
import path from 'node:path';
import type { MakeVariables } from '../../protocol/build.ts';
import { LabError } from '../../protocol/errors.ts';
import { BuildCache } from '../toolchain/core/cache.ts';
import { BuildError, unlessBuildError } from '../toolchain/core/errors.ts';
import { type Files, isMakefile, readSources, treePath } from '../toolchain/core/sources.ts';
import { driverArguments } from '../toolchain/embedded/compiler.ts';
import { findExecutable } from '../toolchain/embedded/executable.ts';
import { BuildSandbox } from '../toolchain/embedded/sandbox.ts';
import { Project } from '../toolchain/make/project.ts';
import { isMkfs } from '../toolchain/plan/commands.ts';
import { DEFAULT_FLAGS } from '../toolchain/plan/compiler-flags.ts';
import type { CompileFlags, Step } from '../toolchain/plan/plan.ts';
import { Planner } from '../toolchain/plan/planner.ts';
import { type CodeTree, isC } from './code-tree.ts';
import { messages } from './messages.ts';
import { sideOf } from './resolver.ts';

/** What the Makefile would do. */
export interface BuildOutline {
  readonly flags: ReadonlyMap<string, CompileFlags>;
  /** The files that the build writes. */
  readonly generated: readonly string[];
  /** False if some rule could not be followed, so that a file may be built and yet not listed. */
  readonly isComplete: boolean;
}

export interface ClangOutput {
  readonly output: string;
  /** All that Clang was given. */
  readonly files: Files;
}

const NO_BUILD: BuildOutline = { flags: new Map(), generated: [], isComplete: false };

async function outlineBuild(tree: CodeTree, make: MakeVariables): Promise<BuildOutline> {
  const sources = await readSources(tree.root);
  const files = new Map(sources.files);
  for (const [name, { text }] of tree.files)
    if (isMakefile(name)) files.set(name, Buffer.from(text));
  const project = new Project({ ...sources, files }, { make });
  const planner = new Planner(project);
  const jobs = [...project.targets(isMkfs).values()].map((target) =>
    unlessBuildError(() => planner.jobFor(target)),
  );
  const steps: Step[] = jobs.flatMap((job) => job?.steps ?? []);
  return {
    flags: new Map(
      steps.flatMap((step) => (step.kind === 'compile' ? [[step.source, step.flags]] : [])),
    ),
    generated: steps.map((step) => step.output),
    isComplete: !jobs.includes(undefined),
  };
}

/** For a fault of the tree or a limit that was reached. Run reports those; the editor does without. */
function orElse<Value>(value: Value): (error: unknown) => Value {
  return (error) => {
    if (error instanceof BuildError || error instanceof LabError) return value;
    throw error;
  };
}

/** xv6's headers rely on those before them, so a header is read as part of a file that includes it. */
function unitOf(tree: CodeTree, file: string, build: BuildOutline): string {
  if (build.flags.has(file)) return file;
  const includers = [...tree.files.keys()].filter(
    (each) =>
      each.endsWith('.c') && sideOf(each) !== 'mkfs' && tree.resolver.closureOf(each).has(file),
  );
  const cost = (each: string): number =>
    (build.flags.has(each) ? 0 : 2e9) +
    (sideOf(each) === sideOf(file) ? 0 : 1e9) +
    tree.file(each).text.length;
  return includers.sort((a, b) => cost(a) - cost(b)).at(0) ?? file;
}

/** A file that is not built yet will be built as its neighbours are. */
function flagsOf(unit: string, { flags }: BuildOutline): CompileFlags {
  const built = [...flags].filter(([source]) => source.endsWith('.c'));
  const neighbour = built.find(
    ([source]) => path.posix.dirname(source) === path.posix.dirname(unit),
  );
  return flags.get(unit) ?? (neighbour ?? built.at(0))?.[1] ?? DEFAULT_FLAGS;
}

export class Clang {
  private known: { key: string; build: Promise<BuildOutline> } | undefined;
  /** The latest query of each kind. It stops the one before it, whose answer nobody wants. */
  private readonly running = new Map<string, AbortController>();

  constructor(private readonly makeVariables: () => MakeVariables) {}

  build(tree: CodeTree): Promise<BuildOutline> {
    const make = this.makeVariables();
    const inputs = [...tree.files].map(([name, { text }]) => (isMakefile(name) ? text : name));
    const key = JSON.stringify([tree.root, make, inputs]);
    if (this.known?.key !== key)
      this.known = { key, build: outlineBuild(tree, make).catch(orElse(NO_BUILD)) };
    return this.known.build;
  }

  /** Undefined if there is no answer. `mkfs` runs on the host, whose headers the lab does not have. */
  async ask(
    kind: string,
    tree: CodeTree,
    file: string,
    options: readonly string[],
  ): Promise<ClangOutput | undefined> {
    if (!isC(file) || sideOf(file) === 'mkfs' || treePath(file) !== file || /["\n]/.test(file))
      return undefined;
    this.running.get(kind)?.abort(new LabError('conflict', messages.readingCode));
    const controller = new AbortController();
    this.running.set(kind, controller);
    return this.run(tree, file, options, controller.signal).catch(orElse(undefined));
  }

  private async run(
    tree: CodeTree,
    file: string,
    options: readonly string[],
    signal: AbortSignal,
  ): Promise<ClangOutput> {
    const [build, cache] = await Promise.all([
      this.build(tree),
      BuildCache.open(tree.root, 'embedded'),
    ]);
    const unit = unitOf(tree, file, build);
    const flags = flagsOf(unit, build);
    const included = tree.resolver.closureOf(unit);
    const files = new Map(
      [...tree.files]
        .filter(
          ([name]) =>
            treePath(name) === name && (included.has(name) || /\.(h|inc|def)$/.test(name)),
        )
        .map(([name, { text }]) => [name, Buffer.from(text)]),
    );
    const types = unit.endsWith('.h') && tree.resolver.included(unit, 'types.h');
    const includes = [...new Set([types || unit, unit])].map((name) => `#include "${name}"`);

    return cache.withScratch(async (scratch) => {
      const sandbox = new BuildSandbox(scratch, findExecutable(), signal);
      for (const [name, bytes] of files) sandbox.addFile(name, bytes);
      const folder = await sandbox.newStepFolder();
      const source = `${folder}/unit.c`;
      await sandbox.writeTextFiles();
      await sandbox.write(source, [...flags.preamble, '', ...includes, ''].join('\n'));
      const args = [...driverArguments(flags), '-fsyntax-only', ...options, source];
      const { output } = await sandbox.run(args, folder, () => messages.readingCode);
      return { output, files };
    });
  }
}
