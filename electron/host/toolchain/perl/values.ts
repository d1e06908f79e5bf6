/** Perl's values, as far as a generator script needs them. Every scalar is kept as text. */
import { type Budget, BuildError, Unsupported } from '../core/errors.ts';
import { messages } from '../core/messages.ts';

export type Value = string | string[];

export const asList = (value: Value): string[] => (typeof value === 'string' ? [value] : value);
export const asText = (value: Value): string =>
  typeof value === 'string' ? value : String(value.length);
export const asNumber = (value: Value): number => parseFloat(asText(value)) || 0;
export const isTrue = (value: Value): boolean => !['', '0'].includes(asText(value));

const truth = (holds: boolean): string => (holds ? '1' : '');

/** The variables of one block. Names keep their `$` or `@`. */
export class PerlScope {
  readonly own = new Map<string, Value>();

  constructor(readonly parent?: PerlScope) {}

  get(name: string): Value {
    return this.own.get(name) ?? this.parent?.get(name) ?? (name.startsWith('@') ? [] : '');
  }

  set(name: string, value: Value): void {
    if (this.own.has(name) || !this.parent) this.own.set(name, value);
    else this.parent.set(name, value);
  }
}

/** `right` is lazy, for the operators that may not need it. */
type Operator = [precedence: number, apply: (left: Value, right: () => Value) => Value];

const or: Operator[1] = (a, b) => (isTrue(a) ? a : b());
const and: Operator[1] = (a, b) => (isTrue(a) ? b() : a);

export const OPERATORS = new Map(
  Object.entries<Operator>({
    or: [1, or],
    and: [1, and],
    '||': [2, or],
    '&&': [3, and],
    eq: [4, (a, b) => truth(asText(a) === asText(b()))],
    ne: [4, (a, b) => truth(asText(a) !== asText(b()))],
    '==': [4, (a, b) => truth(asNumber(a) === asNumber(b()))],
    '!=': [4, (a, b) => truth(asNumber(a) !== asNumber(b()))],
    '<': [5, (a, b) => truth(asNumber(a) < asNumber(b()))],
    '>': [5, (a, b) => truth(asNumber(a) > asNumber(b()))],
    '<=': [5, (a, b) => truth(asNumber(a) <= asNumber(b()))],
    '>=': [5, (a, b) => truth(asNumber(a) >= asNumber(b()))],
    '.': [6, (a, b) => asText(a) + asText(b())],
    '+': [6, (a, b) => String(asNumber(a) + asNumber(b()))],
    '-': [6, (a, b) => String(asNumber(a) - asNumber(b()))],
    '*': [7, (a, b) => String(asNumber(a) * asNumber(b()))],
  }),
);

function sprintf([format = '', ...args]: string[]): string {
  let next = 0;
  return format.replace(/%(.?)/g, (whole, letter: string) => {
    if (letter === '%') return '%';
    if (letter === 's') return args[next++] ?? '';
    if (letter === 'd') return String(Math.trunc(asNumber(args[next++] ?? '')));
    throw new Unsupported(() => messages.followFormat(whole));
  });
}

/** Functions of their arguments alone. None can reach a file or a program. */
export const FUNCTIONS = new Map(
  Object.entries<(args: string[]) => Value>({
    sprintf,
    uc: ([text = '']) => text.toUpperCase(),
    lc: ([text = '']) => text.toLowerCase(),
    defined: ([text = '']) => truth(text !== ''),
    die: (args) => {
      throw new BuildError(() => args.join('').trim().slice(0, 1000) || messages.scriptDied);
    },
  }),
);

const ESCAPES: Partial<Record<string, string>> = { n: '\n', t: '\t', r: '\r' };
const IN_TEMPLATE = /\\([^])|\$\{(\w+)\}|\$(\w+)(?:\[(\d+)\])?|(@[A-Za-z_]\w*)/g;

export function interpolate(template: string, frame: PerlScope, budget: Budget): string {
  return template.replace(IN_TEMPLATE, (...match: (string | undefined)[]) => {
    const [, escaped, braced, name, index, array] = match;
    if (escaped !== undefined) {
      if (/\w/.test(escaped) && !ESCAPES[escaped]) {
        throw new Unsupported(() => messages.followEscape(escaped));
      }
      return ESCAPES[escaped] ?? escaped;
    }
    const value = asList(frame.get(array ?? `${index ? '@' : '$'}${braced ?? name}`));
    const text = index ? (value[Number(index)] ?? '') : value.join(' ');
    budget.spend(text.length + value.length);
    return text;
  });
}
