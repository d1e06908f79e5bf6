import type { Origin } from '../core/errors.ts';
import type { Line } from './lines.ts';
import { Scope } from './variables.ts';
import { stemOf, withStem } from './patterns.ts';

export interface Rule {
  readonly prerequisites: readonly string[];
  readonly orderOnly: readonly string[];
  readonly recipe: readonly Line[];
  readonly origin: Origin;
  readonly doubleColon?: boolean;
  /** What `%` matched. */
  readonly stem?: string;
}

export interface PatternRule extends Rule {
  readonly pattern: string;
}

/** Puts `folder` before each name that has a `%`, as make does for a pattern with no slash. */
export function instantiate(rule: Rule, stem: string, folder = ''): Rule {
  const fill = (name: string): string =>
    name.includes('%') ? folder + withStem(name, stem) : name;
  return {
    ...rule,
    prerequisites: rule.prerequisites.map(fill),
    orderOnly: rule.orderOnly.map(fill),
    stem: folder + stem,
  };
}

/** The rules of a Makefile, as written. */
export class Rules {
  readonly explicit = new Map<string, Rule[]>();
  readonly patterns: PatternRule[] = [];
  /** By target, or by pattern. */
  readonly variables = new Map<string, Scope>();
  readonly searchPaths: { pattern: string | undefined; folders: string[] }[] = [];

  add(targets: string[], staticPattern: string | undefined, rule: Rule): void {
    for (const target of targets) {
      const oldStyle = /^\.([cCSs]|cc|cpp)\.o$/.exec(target);
      if (oldStyle) {
        this.patterns.push({ ...rule, pattern: '%.o', prerequisites: [`%.${oldStyle[1]}`] });
      } else if (target.includes('%')) {
        this.patterns.push({ ...rule, pattern: target });
      } else {
        const stem = staticPattern === undefined ? undefined : stemOf(staticPattern, target);
        const rules = this.explicit.get(target) ?? [];
        rules.push(stem === undefined ? rule : instantiate(rule, stem));
        this.explicit.set(target, rules);
      }
    }
  }

  variablesOf(target: string, globals: Scope): Scope {
    const scope = this.variables.get(target) ?? new Scope(globals);
    this.variables.set(target, scope);
    return scope;
  }
}
