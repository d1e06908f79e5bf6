/** What a tree's Makefile describes: the kernel, the disk, and the machine to run them on. */
import type { Diagnostic } from '../../../protocol/build.ts';
import { unlessBuildError } from '../core/errors.ts';
import type { BuildRequest } from '../core/types.ts';
import { readDevices } from '../core/qemu-devices.ts';
import { Makefile } from './makefile.ts';
import { withoutMarks } from './shell-function.ts';
import { resolveTargets, type Target } from './targets.ts';
import { Scope } from './variables.ts';
import { fileOf, words } from './patterns.ts';
import { type Sources, treePath } from '../core/sources.ts';

export const TOOL_PREFIX = 'riscv64-unknown-elf-';
export const DEFAULT_KERNEL = 'kernel/kernel';
export const DEFAULT_DISK = 'fs.img';

/** xv6 cannot start without these. */
const ESSENTIAL_PROGRAMS = ['init', 'sh'];

/** What mkfs calls a file: `user/_cat` becomes `cat`. */
export function nameOnDisk(file: string): string {
  return fileOf(file).replace(/^_/, '');
}

export function isProgram(file: string): boolean {
  return /^_[^.]+$/.test(fileOf(file));
}

export class Project {
  readonly makefile: Makefile;
  /** The words of the command that `make qemu` would run. */
  readonly qemuArguments: readonly string[];
  readonly kernel: string;
  readonly disk: string;
  readonly withoutPrograms: readonly string[];

  /** Throws `BuildError`. */
  constructor(
    sources: Sources,
    { withoutPrograms = [], make = [] }: Pick<BuildRequest, 'withoutPrograms' | 'make'> = {},
  ) {
    this.withoutPrograms = withoutPrograms;
    const given = Object.fromEntries(make.map((each) => each.split(/=(.*)/s) as [string, string]));
    // Overriding the prefix skips the search for a compiler, and any folder on the author's laptop.
    const variables = { ...given, TOOLPREFIX: TOOL_PREFIX };
    this.makefile = new Makefile(sources.files, sources.makefile, variables);
    this.qemuArguments = this.qemuCommand();
    const drive =
      readDevices(this.qemuArguments).drives.find(({ slot }) => slot === 0)?.file ??
      /(?:^|,)file=([^,]+)/.exec(this.qemuOption('-drive') ?? '')?.[1];
    this.kernel = this.findKernel();
    this.disk = this.targetNamed(drive) ?? DEFAULT_DISK;
  }

  get warnings(): readonly Diagnostic[] {
    return this.makefile.warnings;
  }

  qemuOption(option: string): string | undefined {
    const at = this.qemuArguments.indexOf(option);
    return at < 0 ? undefined : this.qemuArguments[at + 1];
  }

  isExcluded(file: string): boolean {
    return isProgram(file) && this.withoutPrograms.includes(nameOnDisk(file));
  }

  /** All that the kernel and the disk need, in make's order. */
  targets(leaveOut: (name: string) => boolean): ReadonlyMap<string, Target> {
    const goals = [this.kernel, this.disk];
    return resolveTargets(this.makefile, goals, (name) => this.isExcluded(name) || leaveOut(name));
  }

  /** The programs that depend on `failed` targets, provided that the tree boots without them. */
  brokenPrograms(
    order: Iterable<Pick<Target, 'name' | 'needs'>>,
    failed: ReadonlySet<string>,
  ): string[] {
    const broken = new Set(failed);
    let causes: readonly string[] = [];
    for (const { name, needs } of order) {
      const bad = needs.filter((need) => broken.has(need));
      if (bad.length > 0) broken.add(name);
      if (name === this.disk) causes = bad;
    }
    const names = causes.map(nameOnDisk);
    const bootable =
      !broken.has(this.kernel) &&
      causes.every(isProgram) &&
      !ESSENTIAL_PROGRAMS.some((name) => names.includes(name));
    return bootable ? names.sort() : [];
  }

  /** The words of each command of some targets, of `qemu`, and of what that needs. */
  commandsFor(targets: readonly string[]): string[][] {
    const needs = this.makefile.rules.explicit.get('qemu')?.flatMap((rule) => rule.prerequisites);
    return [...targets, 'qemu', ...(needs ?? [])]
      .flatMap((target) => unlessBuildError(() => this.linesOf(target)) ?? [])
      .flatMap((line) => line.split(/&&|\|\||;/))
      .map((command) => words(command.replace(/^[\s@+-]*((then|else)\s)?/, '')));
  }

  /** The words of a target's recipe, if it has a rule of its own. */
  private recipeOf(target: string): string[] {
    return words(this.linesOf(target).join(' '));
  }

  private linesOf(target: string): string[] {
    const rules = this.makefile.rules.explicit.get(target) ?? [];
    const needs = rules.flatMap((rule) => rule.prerequisites);
    const automatic = { '@': target, '<': needs[0] ?? '', '^': needs.join(' ') };
    const scope = Scope.binding(this.makefile.globals, automatic);
    const lines = rules.flatMap((rule) => rule.recipe);
    return lines.map(({ text }) => withoutMarks(this.makefile.expand(text, scope)));
  }

  /** The rule that starts QEMU is nearly always called `qemu`. */
  private qemuCommand(): string[] {
    const options = words(withoutMarks(this.makefile.expand('$(QEMUOPTS)')));
    const usual = [...this.recipeOf('qemu'), ...options];
    if (usual.includes('-kernel')) return usual;
    for (const [name, rules] of this.makefile.rules.explicit) {
      if (!rules.some(({ recipe }) => recipe.some(({ text }) => /qemu/i.test(text)))) continue;
      const command = unlessBuildError(() => this.recipeOf(name));
      if (command?.includes('-kernel')) return command;
    }
    return usual;
  }

  /** What QEMU is given, unless that is a raw image. Failing that, what `swtch.o` is linked into. */
  private findKernel(): string {
    const given = this.targetNamed(this.qemuOption('-kernel'));
    const isRaw = (name: string): boolean =>
      unlessBuildError(() => this.recipeOf(name))?.includes('binary') ?? false;
    if (given !== undefined && !isRaw(given)) return given;
    const linked = [...this.makefile.rules.explicit].find(
      ([, rules]) =>
        rules.some((rule) => rule.prerequisites.some((need) => fileOf(need) === 'swtch.o')) &&
        rules.some((rule) => rule.recipe.some((line) => /\s-o\s/.test(line.text))),
    );
    return this.targetNamed(given ? undefined : DEFAULT_KERNEL) ?? linked?.[0] ?? DEFAULT_KERNEL;
  }

  private targetNamed(name: string | undefined): string | undefined {
    const inside = name && treePath(name.replace(/^(["'])(.*)\1$/, '$2'));
    return inside && this.makefile.rules.explicit.has(inside) ? inside : undefined;
  }
}
