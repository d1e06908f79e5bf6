import path from 'node:path';
import { type Declaration, isKeyword } from './c-parser.ts';
import type { Outline } from './outline.ts';
import { isBefore, type Token } from './tokens.ts';

export interface Found {
  readonly path: string;
  readonly declaration: Declaration;
}

/** How many typedefs, or links of `a.b->c`, are followed. */
const MAX_LINKS = 16;

/** Decides which declaration a name refers to, by C's scopes and by what is linked together. */
export class Resolver {
  private readonly byName = new Map<string, Found[]>();
  private readonly closures = new Map<string, Set<string>>();

  constructor(private readonly outlines: ReadonlyMap<string, Outline>) {
    for (const [file, { declarations }] of outlines) {
      for (const declaration of declarations) {
        const named = this.byName.get(declaration.name.text) ?? [];
        this.byName.set(declaration.name.text, named);
        named.push({ path: file, declaration });
      }
    }
  }

  /** The file that an `#include` in `file` names. */
  included(file: string, name: string): string | undefined {
    const nearby = [path.posix.join(path.posix.dirname(file), name), path.posix.normalize(name)];
    return (
      nearby.find((each) => this.outlines.has(each)) ??
      [...this.outlines.keys()].find((each) => each.endsWith(`/${name}`))
    );
  }

  named(name: string): readonly Found[] {
    return this.byName.get(name) ?? [];
  }

  /** What a name would mean if it were typed where `token` says. */
  visible(file: string, token: Token): Found[] {
    const inSpace = (space: string): Found[] =>
      this.choose(
        file,
        token,
        this.named(token.text).filter((each) => each.declaration.space === space),
      );
    const ordinary = inSpace('ordinary');
    return ordinary.length > 0 ? ordinary : inSpace('tag');
  }

  /** The definitions of the name at an index of a file's tokens; failing those, its declarations. */
  resolve(file: string, index: number, links = 0): Found[] {
    const { tokens } = this.outlines.get(file) as Outline;
    const token = tokens[index];
    const named = this.byName.get(token.text) ?? [];
    if (token.kind !== 'name' || isKeyword(token.text)) return [];
    const own = named.find((each) => each.path === file && each.declaration.name === token);
    if (own?.declaration.defines) return [own];

    const before = index > 0 ? tokens[index - 1].text : '';
    const isMember = (before === '.' || before === '->') && /\.[ch]$/i.test(file);
    const isTag = ['struct', 'union', 'enum'].includes(before);
    const space = isMember ? 'member' : isTag ? 'tag' : before === 'goto' ? 'label' : 'ordinary';
    const candidates = named.filter(({ declaration }) => declaration.space === space);
    if (!isMember) return this.choose(file, token, candidates);
    const owner = links < MAX_LINKS ? this.typeBefore(file, index - 1, links + 1) : undefined;
    const owned = candidates.filter(({ declaration }) => declaration.owner === owner);
    return this.nearest(file, owned.length > 0 ? owned : candidates);
  }

  /** The members that could stand at an index of a file's tokens, after a `.` or `->`. */
  membersAt(file: string, index: number): string[] {
    const owner = this.typeBefore(file, index - 1, 0);
    return [...this.byName].flatMap(([name, found]) =>
      found.some(
        ({ declaration }) => owner && declaration.space === 'member' && declaration.owner === owner,
      )
        ? name
        : [],
    );
  }

  private choose(file: string, token: Token, candidates: readonly Found[]): Found[] {
    const local = candidates.findLast(
      ({ path: declaredIn, declaration: { name, block, space } }) => {
        if (declaredIn !== file || !block) return false;
        const hasBegun = isBefore(space === 'label' ? block.start : name, token);
        return hasBegun && !(block.end && isBefore(block.end, token));
      },
    );
    if (local) return [local];

    const visible = this.closureOf(file);
    const outer = candidates.filter(({ path: declaredIn, declaration: { reach } }) => {
      // A header relies on what its includers have included before it.
      const mayBeVisible =
        visible.has(declaredIn) || (file.endsWith('.h') && declaredIn.endsWith('.h'));
      return reach === 'program' || (reach === 'file' && mayBeVisible);
    });
    const pool = outer.length > 0 ? outer : candidates.filter((each) => !each.declaration.block);
    // Another program's function of that name ranks below this program's own prototype.
    const sameSide = pool.filter(
      (each) => visible.has(each.path) || sideOf(each.path) === sideOf(file),
    );
    const near =
      sameSide.length > 0 ? sameSide : pool.filter((each) => each.declaration.reach !== 'program');
    const definitions = near.filter(({ declaration }) => declaration.defines);
    return this.nearest(file, definitions.length > 0 ? definitions : near);
  }

  /** Those of the file itself, or else of what it includes, of a library, or of any other file. */
  private nearest(file: string, candidates: readonly Found[]): Found[] {
    const visible = this.closureOf(file);
    const distance = ({ path: declaredIn }: Found): number => {
      if (declaredIn === file) return 0;
      if (visible.has(declaredIn)) return 1;
      const isProgram = this.byName.get('main')?.some((each) => each.path === declaredIn);
      return (sideOf(declaredIn) === sideOf(file) ? 2 : 4) + (isProgram ? 1 : 0);
    };
    const minDistance = candidates.reduce((min, each) => Math.min(min, distance(each)), Infinity);
    return candidates.filter((each) => distance(each) === minDistance);
  }

  /** The structure named by the expression that ends before the `.` or `->` at `index`. */
  private typeBefore(file: string, index: number, links: number): string | undefined {
    const { tokens } = this.outlines.get(file) as Outline;
    let at = index - 1;
    while (at >= 0 && (tokens[at].text === ']' || tokens[at].text === ')')) {
      const opener = openerOf(tokens, at);
      const callee = tokens.at(opener - 1);
      if (tokens[at].text === ']' || (callee?.kind === 'name' && !isKeyword(callee.text)))
        at = opener - 1;
      else {
        const tag = tokens.slice(opener, opener + 4).findIndex(({ text }) => text === 'struct');
        if (tag > 0) return `struct ${tokens.at(opener + tag + 1)?.text}`;
        at--;
      }
    }
    if (at < 0) return undefined;
    let type = this.resolve(file, at, links).at(0)?.declaration.type;
    for (let left = MAX_LINKS; type !== undefined && !type.includes(' ') && left > 0; left--) {
      const typedefs = this.byName
        .get(type)
        ?.filter(({ declaration }) => declaration.space === 'ordinary');
      type = this.nearest(file, typedefs ?? []).at(0)?.declaration.type;
    }
    return type;
  }

  /** A file and all that it includes. */
  closureOf(file: string): Set<string> {
    let closure = this.closures.get(file);
    if (closure) return closure;
    this.closures.set(file, (closure = new Set([file])));
    for (const each of closure) {
      for (const { name } of this.outlines.get(each)?.includes ?? []) {
        const included = this.included(each, name);
        if (included) closure.add(included);
      }
    }
    return closure;
  }
}

/** The kernel, the user programs and `mkfs` are linked separately. All else is the kernel's. */
export function sideOf(file: string): 'kernel' | 'user' | 'mkfs' {
  const [folder] = file.split('/');
  return folder === 'user' || folder === 'mkfs' ? folder : 'kernel';
}

function openerOf(tokens: readonly Token[], closer: number): number {
  let open = 0;
  for (let at = closer; at >= 0; at--) {
    if (tokens[at].text === ']' || tokens[at].text === ')') open++;
    if ((tokens[at].text === '[' || tokens[at].text === '(') && --open === 0) return at;
  }
  return 0;
}
