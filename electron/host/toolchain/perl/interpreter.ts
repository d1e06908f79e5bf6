/**
 * Runs the little Perl that `usys.pl` is written in: variables, lists, strings, `sub`, `if`,
 * `foreach` and `print`. The parser turns each construct straight into a function that performs it.
 */
import { withOrigin, Budget, BuildError, quoted, Unsupported } from '../core/errors.ts';
import { messages } from '../core/messages.ts';
import { type Token, tokenize } from './tokens.ts';
import {
  asList,
  asNumber,
  asText,
  PerlScope,
  FUNCTIONS,
  interpolate,
  isTrue,
  OPERATORS,
  type Value,
} from './values.ts';

type Code = (frame: PerlScope) => Value;

/** Thrown by `return`, and caught by the call. */
class Return extends Error {
  constructor(readonly value: Value) {
    super();
  }
}

const ENDS_LIST = new Set([';', ')', '}', ':', '', 'if', 'unless', 'for', 'foreach', 'or', 'and']);

class Script {
  output = '';
  private readonly budget: Budget;
  private readonly tokens: Token[];
  private readonly subs = new Map<string, Code>();
  private readonly globals = new PerlScope();
  private at = 0;

  constructor(
    source: string,
    private readonly file: string,
  ) {
    this.budget = new Budget(() => file);
    this.tokens = tokenize(source, file, this.budget);
  }

  run(): void {
    const statements = this.statements();
    if (this.token.kind !== 'end') throw this.unsupported();
    this.invoke(statements, this.globals);
  }

  private get token(): Token {
    return this.tokens[Math.min(this.at, this.tokens.length - 1)];
  }

  /** The next token if it is a keyword or a sign: a string that spells one does not count. */
  private get syntax(): string {
    return ['name', 'sign', 'end'].includes(this.token.kind) ? this.token.text : 'a value';
  }

  private accept(...options: string[]): string | undefined {
    return options.includes(this.syntax) ? this.tokens[this.at++].text : undefined;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.unsupported();
  }

  private take(kind: Token['kind']): string {
    if (this.token.kind !== kind) throw this.unsupported();
    return this.tokens[this.at++].text;
  }

  private unsupported(): BuildError {
    const origin = { file: this.file, line: this.token.line };
    const { text } = this.token;
    return new Unsupported(
      () => (text ? messages.followPerl(quoted(text)) : messages.followPerlEnd),
      origin,
    );
  }

  private statements(): Code {
    const list: Code[] = [];
    while (this.syntax !== '}' && this.syntax !== '') {
      const origin = { file: this.file, line: this.token.line };
      const code = withOrigin(origin, () => this.budget.nested(() => this.statement()));
      list.push((frame) => withOrigin(origin, () => this.budget.nested(() => code(frame))));
    }
    return (frame) => list.reduce<Value>((_, code) => code(frame), '');
  }

  private block(): Code {
    this.expect('{');
    const body = this.statements();
    this.expect('}');
    return (frame) => body(new PerlScope(frame));
  }

  private statement(): Code {
    if (this.accept(';')) return () => '';
    if (this.accept('use')) {
      if (!this.accept('strict', 'warnings')) throw this.unsupported();
      return () => '';
    }
    if (this.accept('sub')) {
      this.subs.set(this.take('name'), this.block());
      return () => '';
    }
    if (this.syntax === 'if' || this.syntax === 'unless') return this.conditional();
    if (this.accept('for', 'foreach')) {
      this.accept('my');
      const name = this.token.kind === 'variable' ? this.take('variable') : '$_';
      return this.loop(name, this.parenthesized(), this.block());
    }
    const code = this.modified(this.expression());
    if (this.syntax !== '}' && this.syntax !== '') this.expect(';');
    return code;
  }

  /** A statement may be followed by `if`, `unless` or `for`. */
  private modified(code: Code): Code {
    if (this.accept('for', 'foreach')) return this.loop('$_', this.list(), code);
    const keyword = this.accept('if', 'unless');
    if (!keyword) return code;
    const test = this.expression();
    return (frame) => (isTrue(test(frame)) === (keyword === 'if') ? code(frame) : '');
  }

  private conditional(): Code {
    const wanted = this.accept('if', 'elsif', 'unless') !== 'unless';
    const test = this.parenthesized();
    const yes = this.block();
    let no: Code = () => '';
    if (this.syntax === 'elsif') no = this.budget.nested(() => this.conditional());
    else if (this.accept('else')) no = this.block();
    return (frame) => (isTrue(test(frame)) === wanted ? yes(frame) : no(frame));
  }

  private loop(name: string, items: Code, body: Code): Code {
    return (frame) => {
      for (const item of asList(items(frame))) {
        const inner = new PerlScope(frame);
        inner.own.set(name, item);
        this.budget.nested(() => body(inner));
      }
      return '';
    };
  }

  private parenthesized(): Code {
    this.expect('(');
    const inside = this.list();
    this.expect(')');
    return inside;
  }

  /** One item stays what it is; several are flattened into a list. */
  private list(): Code {
    const items: Code[] = [];
    while (!ENDS_LIST.has(this.syntax)) {
      items.push(this.expression());
      if (!this.accept(',')) break;
    }
    if (items.length === 1) return items[0];
    return (frame) => items.flatMap((item) => item(frame));
  }

  private expression(): Code {
    const test = this.binary(0);
    if (!this.accept('?')) return test;
    const yes = this.budget.nested(() => this.expression());
    this.expect(':');
    const no = this.budget.nested(() => this.expression());
    return (frame) => (isTrue(test(frame)) ? yes(frame) : no(frame));
  }

  private binary(above: number): Code {
    const first = this.metered(this.budget.nested(() => this.term()));
    const rest: ((left: Value, frame: PerlScope) => Value)[] = [];
    for (let found; (found = OPERATORS.get(this.syntax)) && found[0] > above;) {
      const [precedence, apply] = found;
      this.at++;
      const right = this.binary(precedence);
      rest.push((left, frame) => apply(left, () => right(frame)));
    }
    return (frame) => rest.reduce((left, apply) => apply(left, frame), first(frame));
  }

  /** Every value is paid for, so that doubling a string or a list soon ends. */
  private metered(code: Code): Code {
    return (frame) => {
      const value = this.budget.nested(() => code(frame));
      this.budget.spend(asList(value).reduce((sum, text) => sum + text.length + 1, 0));
      return value;
    };
  }

  private term(): Code {
    const { kind, text } = this.token;
    if (this.syntax === '(') return this.parenthesized();
    if (this.accept('my', 'our')) return this.declaration();
    if (this.accept('!', 'not')) {
      const operand = this.binary(Infinity);
      return (frame) => (isTrue(operand(frame)) ? '' : '1');
    }
    if (kind === 'name' || this.accept('&')) return this.call();
    if (kind === 'sign' || kind === 'end') throw this.unsupported();
    this.at++;
    if (kind === 'variable') return this.variable(text);
    if (kind === 'number') return () => String(Number(text));
    if (kind === 'words') return () => text.match(/\S+/g) ?? [];
    if (kind === 'text') return () => text;
    return (frame) => {
      this.budget.spend(text.length);
      return interpolate(text, frame, this.budget);
    };
  }

  private declaration(): Code {
    const names: string[] = [];
    const several = this.accept('(');
    do names.push(this.take('variable'));
    while (several && this.accept(','));
    if (several) this.expect(')');
    const initial = this.accept('=') ? this.expression() : undefined;
    return (frame) => {
      const value = initial?.(frame);
      const list = asList(value ?? []);
      names.forEach((name, at) => {
        const scalar = several ? (list[at] ?? '') : asText(value ?? '');
        frame.own.set(name, name.startsWith('@') ? list.slice(at) : scalar);
      });
      return value ?? '';
    };
  }

  private variable(name: string): Code {
    if (this.accept('[')) {
      const index = this.expression();
      this.expect(']');
      return (frame) => asList(frame.get(`@${name.slice(1)}`)).at(asNumber(index(frame))) ?? '';
    }
    const sign = this.accept('=', '.=', '+=', '++');
    if (!sign) return (frame) => frame.get(name);
    const right: Code = sign === '++' ? () => '1' : this.expression();
    const combine = OPERATORS.get(sign[0])?.[1];
    return (frame) => {
      const old = frame.get(name);
      const value = combine ? combine(old, () => right(frame)) : right(frame);
      frame.set(name, name.startsWith('@') ? asList(value) : asText(value));
      return sign === '++' ? old : value;
    };
  }

  private call(): Code {
    const name = this.take('name');
    if (name === 'shift') {
      const open = this.accept('(');
      const array = this.token.kind === 'variable' ? this.take('variable') : '@_';
      if (open) this.expect(')');
      return (frame) => {
        const [first = '', ...rest] = asList(frame.get(array));
        this.budget.spend(rest.length);
        frame.set(array, rest);
        return first;
      };
    }
    const unary = ['uc', 'lc', 'defined'].includes(name);
    const bare = (): Code => (unary ? this.binary(5) : this.list());
    const args = this.syntax === '(' ? this.parenthesized() : bare();
    return (frame) => this.apply(name, args(frame));
  }

  private apply(name: string, value: Value): Value {
    const args = asList(value);
    if (name === 'return') {
      // Making an error is slow, and the budget measures time.
      this.budget.spend(500);
      throw new Return(value);
    }
    if (name === 'print' || name === 'printf') {
      this.output += name === 'print' ? args.join('') : asText(this.apply('sprintf', args));
      return '1';
    }
    const sub = this.subs.get(name);
    if (sub) {
      const frame = new PerlScope(this.globals);
      frame.own.set('@_', args);
      return this.invoke(sub, frame);
    }
    const builtin = FUNCTIONS.get(name);
    if (!builtin) throw new Unsupported(() => messages.callPerl(quoted(name)));
    return builtin(args);
  }

  private invoke(body: Code, frame: PerlScope): Value {
    try {
      return body(frame);
    } catch (error) {
      if (error instanceof Return) return error.value;
      throw error;
    }
  }
}

/** What the script prints. Throws `BuildError`. */
export function runPerl(source: string, file: string): string {
  return withOrigin({ file, line: null }, () => {
    const script = new Script(source, file);
    script.run();
    return script.output;
  });
}
