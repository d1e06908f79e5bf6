/** Builds with the tree's real Makefile and GCC, in a container or on this computer. */
import { availableParallelism } from 'node:os';
import type { MakeVariables } from '../../../protocol/build.ts';
import { hashOf } from '../../platform/cache-files.ts';
import { makeDisk } from '../disk/mkfs.ts';
import { BuildError, type Origin, unlessBuildError, Unsupported } from '../core/errors.ts';
import type { Target } from '../make/targets.ts';
import { withoutMarks } from '../make/shell-function.ts';
import { fileOf, words } from '../make/patterns.ts';
import type { BuildContext, Outcome } from '../core/types.ts';
import { NARROW_WERROR } from '../plan/compiler-flags.ts';
import type { DiskStep } from '../plan/plan.ts';
import { Planner } from '../plan/planner.ts';
import { probesFor } from '../plan/probes.ts';
import { isProgram, type Project, DEFAULT_DISK, DEFAULT_KERNEL } from '../make/project.ts';
import { type Files, isMakefile, type Sources } from '../core/sources.ts';
import { readMakeOutput } from './make-messages.ts';
import type { MakeRunner } from './make-runner.ts';
import { remember, stage, staged } from './staging.ts';
import { messages } from '../core/messages.ts';

const ADDITIONS = 'xv6lab.mk';
const MAX_JOBS = 8;

/** What a newer GCC would refuse in code that was right for its time. */
const OLD_GCC_WARNINGS = ['implicit-int', 'int-conversion', 'incompatible-pointer-types']
  .map((warning) => `-Wno-error=${warning}`)
  .join(' ');

/** From version 11, GCC counts columns as a terminal shows them unless it is told this. */
const BYTE_COLUMNS = '-fdiagnostics-column-unit=byte';

/** Read after the tree's Makefile. */
function additions(prefix: string, probes: readonly string[], make: MakeVariables): string {
  // Only `override` changes a variable from the command line, but it would hide a target's own value.
  const name = (variable: string): string =>
    make.some((given) => given.startsWith(`${variable}=`)) ? `override ${variable}` : variable;
  return `XV6LAB_FLAGS := -MD -fdebug-prefix-map="$$PWD"=.
XV6LAB_FLAGS += $(shell ${prefix}gcc ${BYTE_COLUMNS} -E -x c /dev/null >/dev/null 2>&1 && echo ${BYTE_COLUMNS})
${name('CC')} := ${prefix}gcc -std=gnu11 ${OLD_GCC_WARNINGS} $(XV6LAB_FLAGS) $(filter -%,$(CC))
${name('CXX')} := ${prefix}g++ $(XV6LAB_FLAGS) $(filter -%,$(CXX))
${name('LD')} := ${prefix}ld $(filter -%,$(LD))
${name('OBJCOPY')} := ${prefix}objcopy
${name('OBJDUMP')} := ${prefix}objdump
${name('CFLAGS')} += -g -fno-omit-frame-pointer
${name('CXXFLAGS')} += -g -fno-omit-frame-pointer
${name('ASFLAGS')} += -g
${name('LDFLAGS')} := $(filter-out -s -S --strip-all --strip-debug,$(LDFLAGS))
${probes.join(' ')}: %.o: %.c
\t@$(CC) $(CFLAGS) -w -c -o $@ $< 2>/dev/null || rm -f $@
-include $(wildcard *.d */*.d */*/*.d */*/*/*.d)
`;
}

const withNarrowWerror = (text: string): string =>
  text.replace(/-Werror(?![\w=-])/g, NARROW_WERROR);

/** The sources with the lab's additions, and with `-Werror` narrowed wherever it appears. */
function prepare(
  sources: Sources,
  prefix: string,
  make: MakeVariables,
): { files: Files; probes: string[] } {
  const files = new Map(sources.files);
  for (const [name, bytes] of files) {
    if (!isMakefile(name)) continue;
    files.set(name, Buffer.from(withNarrowWerror(String(bytes))));
  }
  const probes = probesFor(files);
  for (const { source, text } of probes) files.set(source, Buffer.from(text));
  const objects = probes.map(({ object }) => object);
  files.set(ADDITIONS, Buffer.from(additions(prefix, objects, make)));
  return { files, probes: objects };
}

/** Undefined if the disk is made in some other way, which is then left to make. */
function mkfsStepOf(project: Project, disk: Target): DiskStep | undefined {
  const job = unlessBuildError(() => new Planner(project).jobFor(disk));
  return job?.steps.find((step) => step.kind === 'mkfs');
}

function variables(prefix: string, project: Project | undefined): string[] {
  const settings = [`TOOLPREFIX=${prefix}`];
  if (!project?.withoutPrograms.length) return settings;
  const programs = words(withoutMarks(project.makefile.expand('$(UPROGS)')));
  return [...settings, `UPROGS=${programs.filter((file) => !project.isExcluded(file)).join(' ')}`];
}

/** `parsed` is undefined if the lab's own reader could not follow the Makefile. */
export async function buildWithMake(
  runner: MakeRunner,
  sources: Sources,
  parsed: { project: Project; targets: ReadonlyMap<string, Target> } | undefined,
  context: BuildContext,
): Promise<Outcome> {
  const { project, targets } = parsed ?? {};
  const disk = project?.disk ?? DEFAULT_DISK;
  const diskTarget = targets?.get(disk);
  const hasMkfs = [...sources.files.keys()].some((name) => /^mkfs\.\w+$/.test(fileOf(name)));
  // When the tree has lost its mkfs, make is asked only for the files that go on the disk.
  const mkfsStep = project && diskTarget && !hasMkfs ? mkfsStepOf(project, diskTarget) : undefined;
  const diskGoals = (mkfsStep && diskTarget?.needs) ?? [disk];

  const make = context.make?.map(withNarrowWerror) ?? [];
  const prepared = prepare(sources, runner.prefix, make);
  const goals = [project?.kernel ?? DEFAULT_KERNEL, ...diskGoals, ...prepared.probes];
  const args = ['-k', '-f', sources.makefile, '-f', ADDITIONS, '--'];
  args.push(...make, ...variables(runner.prefix, project), ...goals);
  const settings = hashOf(JSON.stringify([runner.identity, args]));
  const inputs = await stage(prepared.files, settings, context.cache);

  const jobs = Math.min(availableParallelism(), MAX_JOBS);
  let result = await runner.run(inputs, [`-j${jobs}`, ...args], context);
  if (result.status !== 0 && jobs > 1 && result.output.includes('No such file')) {
    // A Makefile that omits a dependency may still work one job at a time, as its author ran it.
    const clean = [...prepared.files].map(([name, bytes]) => staged(name, bytes));
    result = await runner.run(clean, ['-j1', ...args], context);
  }

  const products = new Map([...result.files].filter(([name]) => !prepared.files.has(name)));
  const files = new Map([...sources.files, ...products]);
  const originOf = (name: string): Origin =>
    targets?.get(name)?.origin ?? { file: sources.makefile, line: null };
  const { diagnostics, failed } = readMakeOutput(result, files, originOf);
  if (result.status === 0) {
    await remember(prepared.files, products, diagnostics, settings, context.cache);
    try {
      if (mkfsStep) files.set(disk, makeDisk(mkfsStep, files));
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      throw new BuildError(() => messages.needsMkfs);
    }
  }
  const onDisk = [...products.keys()].filter(isProgram);
  return { files, onDisk, diagnostics: [...diagnostics, ...(result.warnings ?? [])], failed };
}
