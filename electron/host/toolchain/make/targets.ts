/** Decides, as make would on a clean tree, which rule makes each file. */
import { withOrigin, BuildError, type Origin } from '../core/errors.ts';
import { LIMITS } from '../core/limits.ts';
import { messages } from '../core/messages.ts';
import { treePath } from '../core/sources.ts';
import type { Line } from './lines.ts';
import type { Makefile } from './makefile.ts';
import { instantiate, type PatternRule, type Rule } from './rules.ts';
import { Scope } from './variables.ts';
import { fileOf, folderOf, stemOf, words } from './patterns.ts';

export interface Target {
  readonly name: string;
  /** Order-only prerequisites come last. */
  readonly needs: readonly string[];
  readonly recipe: readonly Line[];
  /** What the recipe's variables mean, including automatic ones such as `$@`. */
  readonly scope: Scope;
  /** Its rule, or else the rule that asks for it. */
  readonly origin: Origin;
  /** The file does not exist, and no rule makes it. */
  readonly missing: boolean;
}

const COMPILE_CXX = '$(CXX) $(CXXFLAGS) $(CPPFLAGS) $(TARGET_ARCH) -c -o $@ $<';
const BUILT_IN_RULES = {
  '%.c': '$(CC) $(CFLAGS) $(CPPFLAGS) $(TARGET_ARCH) -c -o $@ $<',
  ...Object.fromEntries(['%.cc', '%.C', '%.cpp'].map((source) => [source, COMPILE_CXX])),
  '%.s': '$(AS) $(ASFLAGS) $(TARGET_MACH) -o $@ $<',
  '%.S': '$(CC) $(ASFLAGS) $(CPPFLAGS) $(TARGET_MACH) -c -o $@ $<',
};

/** A later rule replaces one of the same shape, and one with no recipe cancels it. */
function patternRules(makefile: Makefile): PatternRule[] {
  const origin = { file: makefile.name, line: null };
  const shape = (rule: PatternRule): string => [rule.pattern, ...rule.prerequisites].join(' ');
  const rules = new Map<string, PatternRule>();
  for (const rule of makefile.rules.patterns) {
    rules.delete(shape(rule));
    rules.set(shape(rule), rule);
  }
  for (const [source, text] of Object.entries(BUILT_IN_RULES)) {
    const recipe = [{ text, origin }];
    const rule = { pattern: '%.o', prerequisites: [source], orderOnly: [], recipe, origin };
    if (!rules.has(shape(rule))) rules.set(shape(rule), rule);
  }
  return [...rules.values()].filter((rule) => rule.recipe.length > 0);
}

function automaticVariables(name: string, rule: Omit<Rule, 'recipe'>): Record<string, string> {
  const all = [...new Set(rule.prerequisites)];
  const lists = {
    '@': [name],
    '<': all.slice(0, 1),
    '^': all,
    '?': all,
    '+': rule.prerequisites,
    '|': rule.orderOnly,
    '*': [rule.stem ?? /^(.*)\.[cosSh]$/.exec(name)?.[1] ?? ''],
  };
  return Object.fromEntries(
    Object.entries(lists).flatMap(([key, list]) => [
      [key, list.join(' ')],
      [`${key}D`, list.map((word) => folderOf(word).slice(0, -1) || '.').join(' ')],
      [`${key}F`, list.map(fileOf).join(' ')],
    ]),
  );
}

class Resolver {
  /** Each after all that it needs: the order in which make would work. */
  readonly targets = new Map<string, Target>();
  private readonly seen = new Set<string>();
  private readonly patterns: PatternRule[];
  private readonly phony: Set<string>;
  private readonly searchPaths: Makefile['rules']['searchPaths'];

  constructor(
    private readonly makefile: Makefile,
    private readonly leaveOut: (name: string) => boolean,
  ) {
    this.patterns = patternRules(makefile);
    this.phony = new Set(makefile.rules.explicit.get('.PHONY')?.flatMap((r) => r.prerequisites));
    const folders = words(makefile.expand('$(VPATH)').replaceAll(':', ' '));
    this.searchPaths = [...makefile.rules.searchPaths, { pattern: '%', folders }];
  }

  visit(name: string, inherited: Scope, neededAt: Origin): void {
    // Like make, drop a circular dependency rather than fail.
    if (this.seen.has(name)) return;
    this.seen.add(name);
    if (this.seen.size > LIMITS.targets) {
      throw new BuildError(() => messages.tooManyFiles(LIMITS.targets), neededAt);
    }
    const { rules, files, expander } = this.makefile;
    const explicit = rules.explicit.get(name) ?? [];
    const withRecipe = explicit.filter((rule) => rule.recipe.length > 0);
    let main = withRecipe.at(-1);
    if (!main && !this.phony.has(name)) main = this.implicitRule(name, new Set());
    const all = [...(main ? [main] : []), ...explicit.filter((rule) => rule !== main)];
    const gather = (key: 'prerequisites' | 'orderOnly'): string[] =>
      all
        .flatMap((rule) => rule[key])
        .filter((need) => !this.leaveOut(need))
        .map((need) => this.locate(need));
    const [prerequisites, orderOnly] = [gather('prerequisites'), gather('orderOnly')];
    const needs = [...new Set([...prerequisites, ...orderOnly])];
    const origin = all[0]?.origin.line ? all[0].origin : neededAt;

    const scope = this.scopeOf(name, inherited);
    for (const need of needs) {
      withOrigin(origin, () => expander.budget.nested(() => this.visit(need, scope, origin)));
    }
    const automatic = automaticVariables(name, { ...main, prerequisites, orderOnly, origin });
    this.targets.set(name, {
      name,
      needs: needs.filter((need) => this.targets.has(need)),
      recipe: main?.doubleColon ? withRecipe.flatMap((rule) => rule.recipe) : (main?.recipe ?? []),
      scope: Scope.binding(scope, automatic),
      origin,
      missing: all.length === 0 && !files.has(name) && !this.phony.has(name),
    });
  }

  /** A target's variables also hold for all that it needs. Longer patterns win. */
  private scopeOf(name: string, inherited: Scope): Scope {
    const { rules, expander } = this.makefile;
    expander.budget.spend(rules.variables.size * 4);
    const rank = (pattern: string): number => (pattern === name ? Infinity : pattern.length);
    return [...rules.variables]
      .filter(([pattern]) => stemOf(pattern, name) !== undefined)
      .sort(([a], [b]) => rank(a) - rank(b))
      .reduce((outer, [, { own }]) => new Scope(outer, own), inherited);
  }

  private locate(name: string): string {
    const { files, rules, expander } = this.makefile;
    if (files.has(name) || rules.explicit.has(name)) return name;
    for (const { pattern = '', folders } of this.searchPaths) {
      expander.budget.spend((folders.length + 1) * (name.length + 16));
      if (stemOf(pattern, name) === undefined) continue;
      const candidates = folders.map((folder) => treePath(`${folder}/${name}`) ?? '');
      const found = candidates.find((candidate) => files.has(candidate));
      if (found) return found;
    }
    return name;
  }

  /** Prefers the shortest stem, and a rule whose prerequisites exist to a chain of rules. */
  private implicitRule(name: string, inUse: ReadonlySet<PatternRule>): Rule | undefined {
    const { files, rules, expander } = this.makefile;
    const candidates = this.patterns
      .flatMap((pattern) => {
        expander.budget.spend((pattern.prerequisites.length + 1) * (name.length + inUse.size));
        const folder = pattern.pattern.includes('/') ? '' : folderOf(name);
        const stem = stemOf(pattern.pattern, name.slice(folder.length));
        if (!stem || inUse.has(pattern) || (pattern.pattern === '%' && inUse.size > 0)) return [];
        return [
          { pattern, rule: instantiate(pattern, stem, folder), length: (folder + stem).length },
        ];
      })
      .sort((a, b) => a.length - b.length);
    const isAvailable = (need: string): boolean =>
      rules.explicit.has(need) || files.has(this.locate(need));
    const makeable = (need: string, pattern: PatternRule): boolean =>
      isAvailable(need) ||
      expander.budget.nested(() => !!this.implicitRule(need, new Set([...inUse, pattern])));
    return (
      candidates.find(({ rule }) => rule.prerequisites.every(isAvailable)) ??
      candidates.find(({ rule, pattern }) => rule.prerequisites.every((n) => makeable(n, pattern)))
    )?.rule;
  }
}

/** The goals and all that they need, each after its prerequisites. Throws `BuildError`. */
export function resolveTargets(
  makefile: Makefile,
  goals: readonly string[],
  leaveOut: (name: string) => boolean = () => false,
): ReadonlyMap<string, Target> {
  const origin = { file: makefile.name, line: null };
  return withOrigin(origin, () => {
    const resolver = new Resolver(makefile, leaveOut);
    for (const goal of goals) resolver.visit(goal, makefile.globals, origin);
    return resolver.targets;
  });
}

/** One line of a target's recipe as the shell would get it. With `define` it can be several. */
export function expandRecipeLine(makefile: Makefile, target: Target, line: Line): string[] {
  const text = withOrigin(line.origin, () => makefile.expander.expand(line.text, target.scope));
  return text.split(/(?<!\\)\n/).map((command) => command.replace(/^[\s@+-]+/, ''));
}
