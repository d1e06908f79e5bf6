/** Turns a tree's Makefile into a plan. */
import type { LazyText } from '../../platform/language.ts';
import { withOrigin, BuildError, quoted, Unsupported } from '../core/errors.ts';
import { LIMITS } from '../core/limits.ts';
import { requireKnown, withSubstitutions } from '../make/shell-function.ts';
import { parseShell } from '../make/shell-syntax.ts';
import { expandRecipeLine, type Target } from '../make/targets.ts';
import { globOrSelf } from '../make/patterns.ts';
import { probesFor } from './probes.ts';
import type { Project } from '../make/project.ts';
import { treePath } from '../core/sources.ts';
import { isListing, isMkfs, stepsOf } from './commands.ts';
import { DEFAULT_FLAGS } from './compiler-flags.ts';
import { inputsOf, type Job, type Plan, type Step } from './plan.ts';
import { messages } from '../core/messages.ts';

export class Planner {
  /** The job that last wrote each file. */
  private readonly writers = new Map<string, string>();
  private readonly listings = new Set<string>();
  private readonly headerWriters = new Set<string>();
  private readonly removed = new Set<string>();
  private stepCount = 0;

  constructor(private readonly project: Project) {}

  /** Targets must be given in make's order. Throws `BuildError`. */
  jobFor(target: Target): Job {
    const { makefile } = this.project;
    const { name, origin } = target;
    const needs = new Set(target.needs);
    const steps: Step[] = [];
    if (target.missing && !this.writers.has(name)) {
      withOrigin(origin, () => requireKnown(name, makefile.expander));
      return { target: name, needs: [], steps, origin, error: missingFileMessage(name) };
    }
    for (const line of target.recipe) {
      withOrigin(line.origin, () => {
        for (const script of expandRecipeLine(makefile, target, line)) {
          for (const step of this.stepsOfScript(script)) {
            this.recordStep(step, name, needs);
            steps.push(step);
          }
        }
      });
    }
    needs.delete(name);
    return { target: name, needs: [...needs], steps, origin };
  }

  private *stepsOfScript(script: string): Generator<Step> {
    const { files, expander } = this.project.makefile;
    const exists = (file: string): boolean =>
      !this.removed.has(file) && (files.has(file) || this.writers.has(file));
    const glob = (word: string): string[] => globOrSelf(word, files, expander.budget);
    for (const { after, commands } of parseShell(withSubstitutions(script, expander), glob)) {
      // A step that fails ends its job, so what follows `||` is never reached.
      if (after === '||') continue;
      if (isListing(commands)) {
        this.listings.add(commands.at(-1)?.output?.file ?? '');
        continue;
      }
      if (commands[0].words[0] !== 'echo' || commands[0].output) {
        requireKnown(JSON.stringify(commands), expander);
      }
      if (commands[0].words[0] === 'rm') {
        for (const name of commands[0].words.slice(1)) this.removed.add(treePath(name) ?? '');
      }
      for (const step of stepsOf(commands, exists)) {
        if (step.kind !== 'mkfs') yield step;
        else yield { ...step, files: step.files.filter((file) => !this.project.isExcluded(file)) };
      }
    }
  }

  /** Adds the dependencies that a Makefile omits because make runs one job at a time. */
  private recordStep(step: Step, job: string, needs: Set<string>): void {
    if (++this.stepCount > LIMITS.steps) {
      throw new BuildError(() => messages.tooManySteps(LIMITS.steps));
    }
    for (const file of [...inputsOf(step), step.output]) {
      if (this.listings.has(file)) throw new Unsupported(() => messages.makeListing(quoted(file)));
      const writer = this.writers.get(file);
      if (writer !== undefined) needs.add(writer);
    }
    if (step.kind === 'compile') for (const writer of this.headerWriters) needs.add(writer);
    if (step.output.endsWith('.h')) this.headerWriters.add(job);
    this.writers.set(step.output, job);
    this.removed.delete(step.output);
  }
}

export function missingFileMessage(name: string): LazyText {
  const source = name.replace(/\.o$/, '.c').replace(/(^|\/)_([^/.]+)$/, '$1$2.c');
  return () =>
    messages.noRule(quoted(name)) + (source === name ? '' : ` ${messages.isMissing(source)}`);
}

/** Throws `BuildError`, and in particular `Unsupported`. */
export function planBuild(project: Project): Plan {
  const planner = new Planner(project);
  const targets = project.targets(isMkfs);
  const jobs = [...targets.values()].map((target) => planner.jobFor(target));

  // The tree's headers are read with the flags of its kernel, since `-D` can change what they say.
  const origin = { file: project.makefile.name, line: null };
  const flags = jobs
    .flatMap((job) => job.steps)
    .filter((step) => step.kind === 'compile')
    .find((step) => step.source.endsWith('.c') && step.flags.language === 'c')?.flags;
  const probes = probesFor(project.makefile.files).map(({ source, text, object }): Job => ({
    target: object,
    needs: [],
    steps: [
      { kind: 'write', pieces: [{ text }], output: source },
      { kind: 'compile', source, flags: flags ?? DEFAULT_FLAGS, output: object },
    ],
    origin,
    optional: true,
  }));
  const withProbes = (job: Job): Job => ({
    ...job,
    needs: [...job.needs, ...job.steps.flatMap((s) => (s.kind === 'mkfs' ? s.format : []))],
  });
  return { jobs: [...probes, ...jobs.map(withProbes)] };
}
