/** What a tree's Makefile describes: the kernel, the disk, and the machine to run them on. */
import type { Diagnostic } from '../../../protocol/build.ts';
import { Makefile } from './makefile.ts';
import { withoutMarks } from './shell-function.ts';
import { resolveTargets, type Target } from './targets.ts';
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

  /** Throws `BuildError`. */
  constructor(
    sources: Sources,
    readonly withoutPrograms: readonly string[] = [],
  ) {
    // Overriding the prefix skips the search for a compiler, and any folder on the author's laptop.
    this.makefile = new Makefile(sources.files, sources.makefile, { TOOLPREFIX: TOOL_PREFIX });
    const recipe = this.makefile.rules.explicit.get('qemu')?.flatMap((rule) => rule.recipe) ?? [];
    const command = [...recipe.map((line) => line.text), '$(QEMUOPTS)'].join(' ');
    this.qemuArguments = words(withoutMarks(this.makefile.expand(command)));
    const drive = /(?:^|,)file=([^,]+)/.exec(this.qemuOption('-drive') ?? '')?.[1];
    this.kernel = this.targetNamed(this.qemuOption('-kernel')) ?? DEFAULT_KERNEL;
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

  private targetNamed(name: string | undefined): string | undefined {
    const inside = name && treePath(name);
    return inside && this.makefile.rules.explicit.has(inside) ? inside : undefined;
  }
}
