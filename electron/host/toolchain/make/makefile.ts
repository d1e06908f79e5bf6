/** Reads the part of GNU make's language that xv6 trees use, into variables and rules. */
import type { LazyText } from '../../platform/language.ts';
import type { Diagnostic } from '../../../protocol/build.ts';
import {
  withOrigin,
  BuildError,
  diagnostic,
  type Origin,
  quoted,
  Unsupported,
} from '../core/errors.ts';
import { LIMITS } from '../core/limits.ts';
import { messages } from '../core/messages.ts';
import { type Files, treePath } from '../core/sources.ts';
import { Conditionals } from './conditionals.ts';
import { Expander } from './expander.ts';
import { type Line, logicalLines, withoutComment } from './lines.ts';
import { Rules } from './rules.ts';
import { requireKnown, shellOutput, unknownCommandIn, withoutMarks } from './shell-function.ts';
import { findOutsideReferences, Scope, type Variable } from './variables.ts';
import { globOrSelf, words } from './patterns.ts';

const DEFAULTS = {
  CC: 'cc',
  CXX: 'g++',
  AS: 'as',
  LD: 'ld',
  AR: 'ar',
  RM: 'rm -f',
  MAKE: 'make',
  SHELL: '/bin/sh',
  CURDIR: '.',
  PWD: '.',
};

interface Assignment {
  readonly name: string;
  readonly operator: string;
  readonly value: string;
  readonly override: boolean;
}

const MODIFIERS = /^(?:(?:override|export|private)[ \t]+(?![ \t]|[:+?!]*=))*/;

function parseAssignment(line: string): Assignment | undefined {
  const modifiers = MODIFIERS.exec(line)?.[0] ?? '';
  const text = line.slice(modifiers.length);
  let at = findOutsideReferences(text, ':=');
  if (at < 0) return undefined;
  if (text[at] === '=' && /[+?!]/.test(text.charAt(at - 1))) at--;
  const operator = /^(::?|[+?!])?=/.exec(text.slice(at))?.[0];
  const name = text.slice(0, at).trim();
  if (!operator || findOutsideReferences(name, ' \t') >= 0) return undefined;
  const value = text.slice(at + operator.length).trimStart();
  return { name, operator, value, override: modifiers.includes('override') };
}

export class Makefile {
  readonly globals = new Scope();
  readonly rules = new Rules();
  readonly warnings: Diagnostic[] = [];
  readonly expander: Expander;
  private origin: Origin;
  /** Set once a conditional has been decided by a guess. */
  private guessError: Unsupported | undefined;

  /** `overrides` act as assignments on make's command line. Throws `BuildError`. */
  constructor(
    readonly files: Files,
    readonly name: string,
    overrides: Readonly<Record<string, string>> = {},
  ) {
    this.origin = { file: name, line: null };
    this.expander = new Expander(files, {
      warn: (message) => this.warn(() => message.slice(0, 1000)),
      evaluate: (text, scope) => {
        const { origin } = this;
        this.read(
          logicalLines(text, origin.file).map((line) => ({ ...line, origin })),
          scope,
        );
      },
    });
    for (const [name, value] of Object.entries(DEFAULTS)) {
      this.globals.own.set(name, { value, recursive: false, origin: 'default' });
    }
    for (const [name, value] of Object.entries(overrides)) {
      this.globals.own.set(name, { value, recursive: true, origin: 'command line' });
    }
    try {
      withOrigin(this.origin, () => this.include(name, false));
      if (this.rules.explicit.has('.SECONDEXPANSION')) {
        throw new Unsupported(() => messages.expandTwice, { file: name, line: null });
      }
    } catch (error) {
      // After a guess, the error may be in a branch that make would not have taken.
      throw error instanceof BuildError ? (this.guessError ?? error) : error;
    }
  }

  expand(text: string, scope = this.globals): string {
    return withOrigin({ file: this.name, line: null }, () => this.expander.expand(text, scope));
  }

  private warn(message: LazyText): void {
    if (this.warnings.length >= LIMITS.diagnostics) return;
    this.warnings.push(diagnostic('warning', message, this.origin));
  }

  private include(name: string, optional: boolean): void {
    const { budget } = this.expander;
    const file = treePath(name);
    const bytes = file === undefined ? undefined : this.files.get(file);
    if (file === undefined || !bytes) {
      // Lists of headers are not needed: the lab keeps its own.
      if (optional || name.endsWith('.d')) return;
      throw new BuildError(() => messages.noInclude(quoted(name)));
    }
    budget.spend(bytes.length);
    const list = { name: 'MAKEFILE_LIST', operator: '+=', value: file, override: false };
    this.assign(list, this.globals, this.globals);
    budget.nested(() => this.read(logicalLines(bytes.toString(), file), this.globals));
  }

  private read(lines: Line[], scope: Scope): void {
    const conditionals = new Conditionals(
      (text) => this.guess(this.expander.expand(text, scope)),
      (name) => Boolean(scope.find(name)?.value),
    );
    const rest = lines.values();
    let recipe: Line[] | undefined;
    for (const { text: raw, origin } of rest) {
      this.origin = origin;
      withOrigin(origin, () => {
        this.expander.budget.spend(16);
        if (recipe && raw.startsWith('\t')) {
          const text = raw.slice(1).replaceAll('\n\t', '\n');
          if (conditionals.active) recipe.push({ text, origin });
          return;
        }
        const text = withoutComment(raw, conditionals.active).trimStart();
        if (text === '' || conditionals.handle(text, origin)) return;
        const define = /^(override\s+|export\s+)?define\s+(?![\s=:+?])/.exec(text);
        const body = define && definitionBody(rest);
        if (!conditionals.active) return;
        recipe = undefined;
        if (define && body !== null) {
          const head = (define[1] ?? '') + text.slice(define[0].length).trim();
          const assignment = parseAssignment(head) ?? parseAssignment(`${head} =`);
          if (!assignment) throw new BuildError(() => messages.defineNeedsName);
          this.assign({ ...assignment, value: body }, this.globals, scope);
        } else {
          recipe = this.statement(text, raw, scope);
        }
      });
    }
    conditionals.finish();
  }

  /** A conditional cannot wait for an unknown output, so it is taken to be empty. */
  private guess(text: string): string {
    const command = unknownCommandIn(text, this.expander);
    if (command !== undefined) {
      this.guessError ??= new Unsupported(() => messages.run(quoted(command)), this.origin);
      this.warn(() => messages.notRun(quoted(command)));
    }
    return withoutMarks(text);
  }

  /** For a rule, returns the list that the lines of its recipe go into. */
  private statement(text: string, raw: string, scope: Scope): Line[] | undefined {
    const assignment = parseAssignment(text);
    const [keyword] = words(text);
    const operand = (): string => this.expander.expand(text.slice(keyword.length), scope);
    if (assignment) {
      this.assign(assignment, this.globals, scope);
    } else if (['include', '-include', 'sinclude'].includes(keyword)) {
      for (const name of this.names(operand())) this.include(name, keyword !== 'include');
    } else if (keyword === 'undefine') {
      this.globals.own.delete(operand().trim());
    } else if (keyword === 'vpath') {
      const [pattern, ...folders] = words(operand().replaceAll(':', ' '));
      this.rules.searchPaths.push({ pattern, folders });
    } else if (keyword === 'load') {
      throw new Unsupported(() => messages.loadExtension);
    } else if (keyword !== 'export' && keyword !== 'unexport') {
      return this.rule(text, raw, scope);
    }
    return undefined;
  }

  private names(text: string): string[] {
    return words(text)
      .flatMap((word) => globOrSelf(word, this.files, this.expander.budget))
      .map((word) => treePath(word) ?? word);
  }

  private rule(text: string, raw: string, scope: Scope): Line[] | undefined {
    const { expander, origin } = this;
    const colon = findOutsideReferences(text, ':');
    if (colon < 0) {
      const expanded = withoutMarks(expander.expand(text, scope)).trim();
      if (expanded === '') return undefined;
      if (expanded.includes(':') && !expanded.includes('$')) return this.rule(expanded, raw, scope);
      throw new BuildError(() =>
        raw.startsWith('\t') ? messages.strayTab : messages.missingSeparator,
      );
    }

    const targets = this.names(expander.expand(text.slice(0, colon), scope));
    const doubleColon = text[colon + 1] === ':';
    const rest = text.slice(colon + (doubleColon ? 2 : 1)).trimStart();
    const assignment = parseAssignment(rest);
    if (assignment && !assignment.name.includes(';')) {
      for (const target of targets) {
        this.assign(assignment, this.rules.variablesOf(target, this.globals), scope);
      }
      return undefined;
    }

    const semicolon = findOutsideReferences(rest, ';');
    const recipe = semicolon < 0 ? [] : [{ text: rest.slice(semicolon + 1), origin }];
    const list = expander.expand(semicolon < 0 ? rest : rest.slice(0, semicolon), scope);
    const second = list.indexOf(':');
    const [normal, orderOnly = ''] = list.slice(second + 1).split('|');
    expander.budget.spend(targets.length * (list.length + 16));
    this.rules.add(targets, second < 0 ? undefined : this.names(list.slice(0, second))[0], {
      prerequisites: this.names(normal),
      orderOnly: this.names(orderOnly),
      recipe,
      doubleColon,
      origin,
    });
    return recipe;
  }

  private assign(assignment: Assignment, into: Scope, from: Scope): void {
    const { expander } = this;
    const { operator, override } = assignment;
    const name = requireKnown(expander.expand(assignment.name, from), expander).trim();
    if (name === '') throw new BuildError(() => messages.noVariable);
    if (name === '.RECIPEPREFIX') throw new Unsupported(() => messages.readOtherRecipes);
    const visible = into.find(name);
    const fixed = visible?.origin === 'command line' || visible?.origin === 'override';
    if ((fixed && !override) || (operator === '?=' && visible)) return;

    const now = (): string => expander.expand(assignment.value, into.parent ? into : from);
    const old = into.own.get(name);
    let variable: Omit<Variable, 'origin'> = { value: assignment.value, recursive: true };
    if (operator.startsWith(':')) {
      variable = { value: now(), recursive: false };
    } else if (operator === '!=') {
      variable = { value: shellOutput(now(), expander), recursive: true };
    } else if (operator === '+=' && old) {
      const more = old.recursive ? assignment.value : now();
      variable = { ...old, value: old.value && more ? `${old.value} ${more}` : old.value + more };
    } else if (operator === '+=') {
      variable = { ...variable, appends: into.parent !== undefined };
    }
    expander.budget.spend(assignment.value.length + 16);
    into.own.set(name, { ...variable, origin: override ? 'override' : 'file' });
  }
}

function definitionBody(lines: Iterator<Line>): string {
  const body: string[] = [];
  for (let depth = 1, line = lines.next(); !line.done; line = lines.next()) {
    const { text } = line.value;
    if (/^ *define\s/.test(text)) depth++;
    if (/^ *endef(\s|#|$)/.test(text) && --depth === 0) return body.join('\n');
    body.push(text);
  }
  throw new BuildError(() => messages.noEndef);
}
