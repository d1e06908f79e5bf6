import type { CType } from '../../inspect/dwarf/types.ts';
import { elementOf, isScalar, membersOf, type Value, valueAt } from '../../inspect/values.ts';
import { DebugError } from '../debug-error.ts';
import {
  applyOperator,
  constant,
  decayed,
  INT,
  integerType,
  LONG,
  OPERATOR_LEVELS,
  pointerTo,
  promoted,
  requireNumber,
  UNSIGNED_LONG,
} from './arithmetic.ts';
import type { Names } from './names.ts';

const NUMBER = /^(0x[\da-f]+|0b[01]+|\d+)(u?l{0,2}|l{1,2}u)$/i;
const TYPE_WORDS = new Set(['void', 'char', 'short', 'int', 'long', 'signed', 'unsigned']);
const TYPE_SIZES = Object.entries({ char: 1, short: 2, long: 8 });
const ESCAPES: Readonly<Record<string, number | undefined>> = { n: 10, r: 13, t: 9, b: 8 };
const TAG_WORDS = new Set(['struct', 'union', 'enum']);

/** The members of a structure or union, with those of its anonymous members in their place. */
export function namedMembersOf(whole: Value): { name: string; value: Value }[] {
  return membersOf(whole).flatMap((each) => (each.name ? [each] : namedMembersOf(each.value)));
}

/** Reads and computes a C expression that has no side effect. Throws a `DebugError`. */
export function evaluate(text: string, names: Names): Value {
  return new Evaluation(names.expand(text), names).whole();
}

class Evaluation {
  private next = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly names: Names,
  ) {}

  whole(): Value {
    const value = this.conditional();
    if (this.peek() === '=') throw new DebugError({ code: 'noAssignment' });
    if (this.peek() !== '') throw new DebugError({ code: 'unexpected', token: this.peek() });
    return value;
  }

  private peek(): string {
    return this.tokens.at(this.next) ?? '';
  }

  private take(): string {
    if (this.peek() === '') throw new DebugError({ code: 'endsTooSoon' });
    return this.tokens[this.next++];
  }

  private accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.next++;
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw new DebugError({ code: 'missing', token });
  }

  private conditional(): Value {
    const test = this.binary(0);
    if (!this.accept('?')) return test;
    const holds = requireNumber(test) !== 0n;
    const first = holds ? this.conditional() : this.skipOperand();
    this.expect(':');
    if (!first) return this.conditional();
    this.skipOperand();
    return first;
  }

  /** Passes over an operand that C would not compute, such as `p->pid` in `p && p->pid`. */
  private skipOperand(...ends: string[]): undefined {
    for (let depth = 0, taken = 0; ; taken++) {
      const token = this.peek();
      const closes = [')', ']', ':'].includes(token);
      if (depth === 0 && taken > 0 && (closes || token === '' || ends.includes(token))) return;
      if (depth === 0 && closes) throw new DebugError({ code: 'unexpected', token });
      depth += ['(', '[', '?'].includes(this.take()) ? 1 : closes ? -1 : 0;
    }
  }

  private binary(level: number): Value {
    if (level === OPERATOR_LEVELS.length) return this.unary();
    let value = this.binary(level + 1);
    while (Object.hasOwn(OPERATOR_LEVELS[level], this.peek())) {
      const operator = this.take();
      const isLogical = operator === '&&' || operator === '||';
      if (isLogical && (requireNumber(value) !== 0n) === (operator === '||')) {
        this.skipOperand('?', '||', operator);
        value = constant(INT, operator === '||' ? 1n : 0n);
      } else value = applyOperator(operator, value, this.binary(level + 1));
    }
    return value;
  }

  private unary(): Value {
    if (this.accept('*')) return this.pointee(this.unary());
    if (this.accept('&')) {
      const { type, address } = this.unary();
      if (address === null) throw new DebugError({ code: 'noAddress' });
      return constant(pointerTo(type), BigInt(address));
    }
    if (this.accept('!')) return constant(INT, requireNumber(this.unary()) === 0n ? 1n : 0n);
    if (this.peek() === '-' || this.peek() === '~') {
      const [operator, value] = [this.take(), this.unary()];
      const number = requireNumber(value);
      return constant(promoted(value.type), operator === '-' ? -number : ~number);
    }
    if (this.accept('sizeof')) {
      const { size } = this.typeInBrackets() ?? this.unary().type;
      return constant(UNSIGNED_LONG, BigInt(size));
    }
    const cast = this.typeInBrackets();
    if (!cast) return this.postfix(this.primary());
    if (!isScalar(cast)) throw new DebugError({ code: 'noCast', type: cast.name });
    return constant(cast, requireNumber(this.unary()));
  }

  private typeInBrackets(): CType | undefined {
    const start = this.next;
    let type = this.accept('(') ? this.baseType() : undefined;
    if (!type) {
      this.next = start;
      return undefined;
    }
    while (this.accept('*')) type = pointerTo(type);
    this.expect(')');
    return type;
  }

  private baseType(): CType | undefined {
    while (this.accept('const') || this.accept('volatile'));
    if (TAG_WORDS.has(this.peek())) {
      const name = `${this.take()} ${this.take()}`;
      const type = this.names.type(name);
      if (!type) throw new DebugError({ code: 'noType', type: name });
      return type;
    }
    const keywords: string[] = [];
    while (TYPE_WORDS.has(this.peek())) keywords.push(this.take());
    if (keywords.length === 0)
      return this.names.value(this.peek()) ? undefined : this.names.type(this.take());
    if (keywords.includes('void')) return { kind: 'void', name: 'void', size: 0 };
    const size = TYPE_SIZES.find(([keyword]) => keywords.includes(keyword))?.[1] ?? 4;
    // A plain `char` has no sign on RISC-V.
    const signed = size === 1 ? keywords.includes('signed') : !keywords.includes('unsigned');
    return integerType(keywords.join(' '), size, signed);
  }

  private primary(): Value {
    const token = this.take();
    if (token === '(') {
      const value = this.conditional();
      this.expect(')');
      return value;
    }
    if (/^\d/.test(token)) return literal(token);
    if (/^'.+'$/.test(token)) return character(token.slice(1, -1));
    if (!/^[$\w]/.test(token)) throw new DebugError({ code: 'unexpected', token });
    const result = this.peek() === '(' && this.names.resultOf(token);
    if (result) {
      this.expect('(');
      this.expect(')');
      return result;
    }
    const isRegister = token.startsWith('$');
    const value = isRegister ? this.names.register(token.slice(1)) : this.names.value(token);
    if (value) return value;
    throw new DebugError({ code: isRegister ? 'noRegister' : 'noVariable', name: token });
  }

  private postfix(first: Value): Value {
    for (let value = first; ;) {
      if (this.accept('.') || this.accept('->')) value = this.member(value, this.take());
      else if (this.accept('[')) {
        value = this.element(value, this.conditional());
        this.expect(']');
      } else if (this.peek() === '(') throw new DebugError({ code: 'noCalls' });
      else return value;
    }
  }

  private member(holder: Value, name: string): Value {
    const whole = decayed(holder).type.kind === 'pointer' ? this.pointee(holder) : holder;
    const member = namedMembersOf(whole).find((each) => each.name === name);
    if (!member) throw new DebugError({ code: 'noMember', type: whole.type.name, name });
    return member.value;
  }

  private element(array: Value, index: Value): Value {
    const inRegisters = array.address === null && array.type.kind === 'array';
    if (!inRegisters) return this.pointee(applyOperator('+', array, index));
    const position = Number(requireNumber(index));
    const isInside = array.type.kind === 'array' && position >= 0 && position < array.type.length;
    const element = isInside ? elementOf(array, position) : undefined;
    if (!element)
      throw new DebugError({ code: 'noElement', type: array.type.name, index: position });
    return element;
  }

  private pointee(value: Value): Value {
    const pointer = decayed(value);
    if (pointer.type.kind !== 'pointer')
      throw new DebugError({ code: 'notPointer', type: value.type.name });
    return valueAt(pointer.type.target(), Number(requireNumber(pointer)), this.names.memory);
  }
}

function character(text: string): Value {
  const [, octal, hexadecimal] = /^\\(?:([0-7]+)|x([\da-f]+))$/i.exec(text) ?? [];
  if (octal || hexadecimal) return constant(INT, BigInt(octal ? `0o${octal}` : `0x${hexadecimal}`));
  const code = text.length > 1 ? (ESCAPES[text[1]] ?? text.charCodeAt(1)) : text.charCodeAt(0);
  return constant(INT, BigInt(code));
}

function literal(token: string): Value {
  const [, digits, suffix] = NUMBER.exec(token) ?? [];
  if (!digits || /^0\d*[89]/.test(digits)) throw new DebugError({ code: 'notNumber', token });
  const number = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  if (number >= 2n ** 64n) throw new DebugError({ code: 'tooWide', token });
  if (/u/i.test(suffix) || number >= 2n ** 63n) return constant(UNSIGNED_LONG, number);
  return constant(suffix || number >= 2n ** 31n ? LONG : INT, number);
}
