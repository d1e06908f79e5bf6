import type { CType } from '../../inspect/dwarf/types.ts';
import { elementOf, membersOf, type Value, valueAt } from '../../inspect/values.ts';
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

const TOKEN = /[$\w]+|->|<<|>>|[<>=!]=|&&|\|\||\S/g;
const NUMBER = /^(0x[\da-f]+|0b[01]+|\d+)(u?l{0,2}|l{1,2}u)$/i;
const TYPE_WORDS = new Set(['void', 'char', 'short', 'int', 'long', 'signed', 'unsigned']);
const TAG_WORDS = new Set(['struct', 'union', 'enum']);

/** The members of a structure or union, with those of its anonymous members in their place. */
export function namedMembersOf(whole: Value): { name: string; value: Value }[] {
  return membersOf(whole).flatMap((each) => (each.name ? [each] : namedMembersOf(each.value)));
}

/** Reads and computes a C expression that has no side effect. Throws a `DebugError`. */
export function evaluate(text: string, names: Names): Value {
  return new Evaluation(text.match(TOKEN) ?? [], names).whole();
}

class Evaluation {
  private next = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly names: Names,
  ) {}

  whole(): Value {
    const value = this.binary(0);
    if (this.peek() === '=') throw new DebugError('The debugger never changes the run.');
    if (this.peek() !== '') throw new DebugError(`"${this.peek()}" was not expected there.`);
    return value;
  }

  private peek(): string {
    return this.tokens.at(this.next) ?? '';
  }

  private take(): string {
    if (this.peek() === '') throw new DebugError('The expression ends too soon.');
    return this.tokens[this.next++];
  }

  private accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.next++;
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw new DebugError(`A "${token}" is missing.`);
  }

  private binary(level: number): Value {
    if (level === OPERATOR_LEVELS.length) return this.unary();
    let value = this.binary(level + 1);
    while (Object.hasOwn(OPERATOR_LEVELS[level], this.peek()))
      value = applyOperator(this.take(), value, this.binary(level + 1));
    return value;
  }

  private unary(): Value {
    if (this.accept('*')) return this.pointee(this.unary());
    if (this.accept('&')) {
      const { type, address } = this.unary();
      if (address === null) throw new DebugError('It has no address: it is not in memory.');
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
    if (!['integer', 'enum', 'pointer'].includes(cast.kind))
      throw new DebugError(`Nothing can be cast to ${cast.name}; try a pointer to it.`);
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
      if (!type) throw new DebugError(`This program has no ${name}.`);
      return type;
    }
    const words: string[] = [];
    while (TYPE_WORDS.has(this.peek())) words.push(this.take());
    if (words.length === 0)
      return this.names.value(this.peek()) ? undefined : this.names.type(this.take());
    if (words.includes('void')) return { kind: 'void', name: 'void', size: 0 };
    const size = words.includes('char')
      ? 1
      : words.includes('short')
        ? 2
        : words.includes('long')
          ? 8
          : 4;
    // A plain `char` has no sign on RISC-V.
    const signed = size === 1 ? words.includes('signed') : !words.includes('unsigned');
    return integerType(words.join(' '), size, signed);
  }

  private primary(): Value {
    const token = this.take();
    if (token === '(') {
      const value = this.binary(0);
      this.expect(')');
      return value;
    }
    if (/^\d/.test(token)) return literal(token);
    if (!/^[$\w]/.test(token)) throw new DebugError(`"${token}" was not expected there.`);
    const isRegister = token.startsWith('$');
    const value = isRegister ? this.names.register(token.slice(1)) : this.names.value(token);
    if (value) return value;
    throw new DebugError(
      isRegister ? `There is no register ${token}.` : `There is no variable ${token} here.`,
    );
  }

  private postfix(first: Value): Value {
    for (let value = first; ;) {
      if (this.accept('.') || this.accept('->')) value = this.member(value, this.take());
      else if (this.accept('[')) {
        value = this.element(value, this.binary(0));
        this.expect(']');
      } else if (this.peek() === '(') throw new DebugError('The debugger cannot call functions.');
      else return value;
    }
  }

  private member(holder: Value, name: string): Value {
    const whole = decayed(holder).type.kind === 'pointer' ? this.pointee(holder) : holder;
    const member = namedMembersOf(whole).find((each) => each.name === name);
    if (!member) throw new DebugError(`${whole.type.name} has no member ${name}.`);
    return member.value;
  }

  private element(array: Value, index: Value): Value {
    const inRegisters = array.address === null && array.type.kind === 'array';
    if (!inRegisters) return this.pointee(applyOperator('+', array, index));
    const place = Number(requireNumber(index));
    const isInside = array.type.kind === 'array' && place >= 0 && place < array.type.length;
    const element = isInside ? elementOf(array, place) : undefined;
    if (!element) throw new DebugError(`${array.type.name} has no element ${place}.`);
    return element;
  }

  private pointee(value: Value): Value {
    const pointer = decayed(value);
    if (pointer.type.kind !== 'pointer')
      throw new DebugError(`A value of type ${value.type.name} is not a pointer.`);
    return valueAt(pointer.type.target(), Number(requireNumber(pointer)), this.names.memory);
  }
}

function literal(token: string): Value {
  const [, digits, suffix] = NUMBER.exec(token) ?? [];
  if (!digits || /^0\d*[89]/.test(digits)) throw new DebugError(`${token} is not a number.`);
  const number = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  if (number >= 2n ** 64n) throw new DebugError(`${token} does not fit in 64 bits.`);
  if (/u/i.test(suffix) || number >= 2n ** 63n) return constant(UNSIGNED_LONG, number);
  return constant(suffix || number >= 2n ** 31n ? LONG : INT, number);
}
