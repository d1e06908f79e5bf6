/** The integer arithmetic of `expr` and of `$((…))`. Undefined stands for what is not emulated. */
import type { Budget } from '../core/errors.ts';

type Operator = (a: bigint, b: bigint) => bigint | boolean | undefined;
/** From the operators that bind least to those that bind most. */
type Grammar = readonly ReadonlyMap<string, Operator>[];

const level = (operators: Record<string, Operator>): Grammar[number] =>
  new Map(Object.entries(operators));

const EQUALITY: Record<string, Operator> = { '==': (a, b) => a === b, '!=': (a, b) => a !== b };
const ORDER: Record<string, Operator> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
const SUMS_AND_PRODUCTS = [
  level({ '+': (a, b) => a + b, '-': (a, b) => a - b }),
  level({
    '*': (a, b) => a * b,
    '/': (a, b) => (b ? a / b : undefined),
    '%': (a, b) => (b ? a % b : undefined),
  }),
];

const EXPR: Grammar = [
  level({ '|': (a, b) => a || b }),
  level({ '&': (a, b) => (b ? a : 0n) }),
  level({ ...EQUALITY, ...ORDER, '=': (a, b) => a === b }),
  ...SUMS_AND_PRODUCTS,
];

const SHELL: Grammar = [
  level({ '||': (a, b) => Boolean(a || b) }),
  level({ '&&': (a, b) => Boolean(a && b) }),
  level({ '|': (a, b) => a | b }),
  level({ '^': (a, b) => a ^ b }),
  level({ '&': (a, b) => a & b }),
  level(EQUALITY),
  level(ORDER),
  level({ '<<': (a, b) => a << (b & 63n), '>>': (a, b) => a >> (b & 63n) }),
  ...SUMS_AND_PRODUCTS,
];

function evaluate(tokens: readonly string[], grammar: Grammar, budget: Budget): string | undefined {
  let at = 0;
  const operand = (): bigint | undefined => {
    const token = tokens[at++] ?? '';
    if (/^(-?\d{1,19}|0x[\da-f]{1,16}|0o[0-7]{1,21})$/i.test(token)) return BigInt(token);
    if (token === '-' && grammar === SHELL) {
      const value = budget.nested(operand);
      return value && -value;
    }
    const value = token === '(' ? budget.nested(() => expression(0)) : undefined;
    return tokens[at++] === ')' ? value : undefined;
  };
  const expression = (depth: number): bigint | undefined => {
    if (depth === grammar.length) return operand();
    let left = expression(depth + 1);
    for (let operator; left !== undefined && (operator = grammar[depth].get(tokens[at]));) {
      at++;
      const right = expression(depth + 1);
      const result = right === undefined ? undefined : operator(left, right);
      left = result === undefined ? undefined : BigInt.asIntN(64, BigInt(result));
    }
    return left;
  };
  const value = expression(0);
  return at === tokens.length ? value?.toString() : undefined;
}

export function expr(args: readonly string[], budget: Budget): string | undefined {
  return evaluate(args, EXPR, budget);
}

export function arithmetic(text: string, budget: Budget): string | undefined {
  const tokens = text.match(/\w+|<<|>>|&&|\|\||[<>=!]=|\S/g) ?? [];
  const withOctal = tokens.map((token) => token.replace(/^0(?=\d)/, '0o'));
  return evaluate(withOctal, SHELL, budget);
}
