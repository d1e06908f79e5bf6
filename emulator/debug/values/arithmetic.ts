/** C's operators on integers and pointers. */
import type { CType } from '../../inspect/dwarf/types.ts';
import { extractBits, isScalar, numberOf, type Value } from '../../inspect/values.ts';
import { DebugError } from '../debug-error.ts';

export function integerType(name: string, size: number, signed: boolean): CType {
  return { kind: 'integer', name, size, signed, character: size === 1 };
}

export const INT = integerType('int', 4, true);
export const LONG = integerType('long', 8, true);
export const UNSIGNED_LONG = integerType('unsigned long', 8, false);
const UNSIGNED = integerType('unsigned int', 4, false);

export function pointerTo(type: CType): CType {
  const name = type.name.endsWith('*') ? `${type.name}*` : `${type.name} *`;
  return { kind: 'pointer', name, size: 8, target: () => type };
}

/** A value that is nowhere in the program. `number` is null if it is unknown. */
export function constant(type: CType, number: bigint | null): Value {
  return { type, address: null, bits: (offset, length) => extractBits(number, offset, length) };
}

/** An array or a function stands for its address. */
export function decayed(value: Value): Value {
  const { type, address } = value;
  if (address === null || (type.kind !== 'array' && type.kind !== 'function')) return value;
  return constant(pointerTo(type.kind === 'array' ? type.element : type), BigInt(address));
}

export function requireNumber(value: Value): bigint {
  const number = numberOf(decayed(value));
  if (number !== null) return number;
  if (!isScalar(value.type))
    throw new DebugError({ code: 'valueNotNumber', type: value.type.name });
  if (value.isUnassigned) throw new DebugError({ code: 'needsUnassigned' });
  throw new DebugError({ code: value.address === null ? 'needsOptimisedOut' : 'needsUnreadable' });
}

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

/** From the loosest binding to the tightest. */
export const OPERATOR_LEVELS: readonly Readonly<
  Record<string, ((left: bigint, right: bigint) => bigint) | undefined>
>[] = [
  { '||': (a, b) => truth(a !== 0n || b !== 0n) },
  { '&&': (a, b) => truth(a !== 0n && b !== 0n) },
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '==': (a, b) => truth(a === b), '!=': (a, b) => truth(a !== b) },
  {
    '<': (a, b) => truth(a < b),
    '>': (a, b) => truth(a > b),
    '<=': (a, b) => truth(a <= b),
    '>=': (a, b) => truth(a >= b),
  },
  { '<<': (a, b) => a << (b & 63n), '>>': (a, b) => a >> (b & 63n) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / nonzero(b), '%': (a, b) => a % nonzero(b) },
];
const GIVES_TRUTH = new Set(['||', '&&', '==', '!=', '<', '>', '<=', '>=']);

function nonzero(divisor: bigint): bigint {
  if (divisor === 0n) throw new DebugError({ code: 'dividesByZero' });
  return divisor;
}

/** The type in which C computes with a value of `type`. */
export function promoted(type: CType): CType {
  const signed = 'signed' in type && type.signed;
  if (type.size === 8) return signed ? LONG : UNSIGNED_LONG;
  return signed || type.size < 4 ? INT : UNSIGNED;
}

export function applyOperator(operator: string, first: Value, second: Value): Value {
  const compute = OPERATOR_LEVELS.find((level) => level[operator])?.[operator];
  if (!compute) throw new DebugError({ code: 'noOperator', operator });
  const [left, right] = [decayed(first), decayed(second)];
  const [a, b] = [requireNumber(left), requireNumber(right)];
  if (operator === '+' && right.type.kind === 'pointer' && left.type.kind !== 'pointer')
    return applyOperator('+', right, left);
  if ((operator === '+' || operator === '-') && left.type.kind === 'pointer') {
    const size = BigInt(Math.max(1, left.type.target().size));
    if (right.type.kind === 'pointer') return constant(LONG, compute(a, b) / size);
    return constant(left.type, compute(a, b * size));
  }
  const types = [promoted(left.type), promoted(right.type)];
  if (operator === '<<' || operator === '>>') return constant(types[0], compute(a, b));
  const type = [UNSIGNED_LONG, LONG, UNSIGNED].find((each) => types.includes(each)) ?? INT;
  const [x, y] = [a, b].map((each) => requireNumber(constant(type, each)));
  return constant(GIVES_TRUTH.has(operator) ? INT : type, compute(x, y));
}
