import { Budget, BuildError, quoted } from '../core/errors.ts';
import { messages } from '../core/messages.ts';
import type { Files } from '../core/sources.ts';
import type { MakeContext } from './context.ts';
import { FUNCTIONS, patsubst } from './functions.ts';
import { closingBracket, type Scope, splitArguments, type Variable } from './variables.ts';

/** Replaces references to variables and functions by their values. */
export class Expander implements MakeContext {
  readonly budget = new Budget(() => messages.theMakefile);
  readonly unknownCommands: string[] = [];
  private readonly active = new Set<Variable>();

  constructor(
    readonly files: Files,
    readonly hooks: MakeContext['hooks'],
  ) {}

  expand(text: string, scope: Scope): string {
    this.budget.spend(text.length + 4);
    let result = '';
    let at = 0;
    for (let dollar; (dollar = text.indexOf('$', at)) >= 0;) {
      result += text.slice(at, dollar);
      const next = text.charAt(dollar + 1);
      const bracketed = next === '(' || next === '{';
      const end = bracketed ? closingBracket(text, dollar + 1) : dollar + 1;
      let value = '$';
      if (bracketed) {
        value = this.budget.nested(() => this.reference(text.slice(dollar + 2, end), scope));
      } else if (next !== '$' && next !== '') {
        value = this.budget.nested(() => this.value(next, scope));
      }
      this.budget.spend(value.length);
      result += value;
      at = end + 1;
    }
    return result + text.slice(at);
  }

  /** The value of `name` as seen from `from`, with any references in it resolved in `scope`. */
  value(name: string, scope: Scope, from: Scope | undefined = scope): string {
    const holder = from.holder(name);
    const variable = holder?.own.get(name);
    if (!holder || !variable) return '';
    const outer = variable.appends && holder.parent ? this.value(name, scope, holder.parent) : '';
    const before = outer && `${outer} `;
    if (!variable.recursive) return before + variable.value;
    if (this.active.has(variable)) {
      throw new BuildError(() => messages.selfReference(quoted(name)));
    }
    this.active.add(variable);
    try {
      return before + this.expand(variable.value, scope);
    } finally {
      this.active.delete(variable);
    }
  }

  private reference(body: string, scope: Scope): string {
    const [head, name] = /^([a-z-]+)[ \t\n]+/.exec(body) ?? ['', ''];
    const builtin = FUNCTIONS.get(name);
    if (builtin) {
      const args = splitArguments(body.slice(head.length), builtin.max);
      if (args.length < builtin.min) {
        throw new BuildError(() => messages.fewArguments(name, builtin.min));
      }
      const values = builtin.lazy ? args : args.map((text) => this.expand(text, scope));
      return builtin.apply(values, this, scope);
    }

    const text = this.expand(body, scope);
    const colon = text.indexOf(':');
    const equals = text.indexOf('=', colon);
    if (colon < 0 || equals < 0) return this.value(text, scope);
    const [from, to] = [text.slice(colon + 1, equals), text.slice(equals + 1)];
    const stem = from.includes('%') ? '' : '%';
    return patsubst([stem + from, stem + to, this.value(text.slice(0, colon), scope)], this);
  }
}
