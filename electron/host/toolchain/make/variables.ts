import { BuildError } from '../core/errors.ts';
import { LIMITS } from '../core/limits.ts';
import { messages } from '../core/messages.ts';

export interface Variable {
  readonly value: string;
  /** Set with `=`, so expanded at each use. */
  readonly recursive: boolean;
  readonly origin: 'default' | 'file' | 'command line' | 'override' | 'automatic';
  /** A target's `+=`, which adds to whatever the outer scope holds when it is used. */
  readonly appends?: boolean;
}

/** The variables of the Makefile, of one target, or of one `call` or `foreach`. */
export class Scope {
  private readonly depth: number;

  constructor(
    readonly parent?: Scope,
    readonly own = new Map<string, Variable>(),
  ) {
    this.depth = (parent?.depth ?? 0) + 1;
    if (this.depth > LIMITS.nesting) {
      throw new BuildError(() => messages.nestsTooDeep(LIMITS.nesting));
    }
  }

  static binding(parent: Scope, values: Record<string, string>): Scope {
    const scope = new Scope(parent);
    for (const [name, value] of Object.entries(values)) {
      scope.own.set(name, { value, recursive: false, origin: 'automatic' });
    }
    return scope;
  }

  /** The nearest scope that defines `name`. */
  holder(name: string): Scope | undefined {
    return this.own.has(name) ? this : this.parent?.holder(name);
  }

  find(name: string): Variable | undefined {
    return this.holder(name)?.own.get(name);
  }
}

/** The index of the bracket that closes the one at `open`. Like make, counts only its own kind. */
export function closingBracket(text: string, open: number): number {
  const close = text[open] === '(' ? ')' : '}';
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === text[open]) depth++;
    else if (text[at] === close && --depth === 0) return at;
  }
  throw new BuildError(() => messages.unclosedReference(close));
}

/** The index of the first of `characters` that is outside any `$(…)` and not escaped, or -1. */
export function findOutsideReferences(text: string, characters: string): number {
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '$') {
      at++;
      if (text[at] === '(' || text[at] === '{') at = closingBracket(text, at);
    } else if (text[at] === '\\' && '\\#'.includes(text[at + 1])) at++;
    else if (characters.includes(text[at])) return at;
  }
  return -1;
}

/** Splits at commas outside brackets, into at most `max` parts. */
export function splitArguments(text: string, max: number): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = 0, depth = 0; at < text.length && parts.length < max - 1; at++) {
    if ('({'.includes(text[at])) depth++;
    else if (')}'.includes(text[at])) depth--;
    else if (text[at] === ',' && depth <= 0) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)];
}
