import { unlessDamaged } from '../inspect/byte-reader.ts';
import type { SourcePosition } from '../inspect/dwarf/debug-info.ts';
import type { HartView } from '../view.ts';
import { DebugError } from './debug-error.ts';
import type { HaltDetail } from './halt.ts';
import { innermostCall } from './stack.ts';
import type { Target } from './target.ts';
import { requireNumber } from './values/arithmetic.ts';
import { evaluate } from './values/expression.ts';
import { Names } from './values/names.ts';

/** Whether a breakpoint's condition holds. One that cannot be computed stops too, and says why. */
export function testCondition(
  target: Target,
  hart: HartView,
  line: SourcePosition,
  condition: string,
): boolean | HaltDetail {
  const holds = (): boolean => {
    const names = new Names(target, hart, innermostCall(target, hart, line));
    return requireNumber(evaluate(condition, names)) !== 0n;
  };
  try {
    return unlessDamaged(holds) ?? true;
  } catch (error) {
    if (!(error instanceof DebugError)) throw error;
    return { code: 'badCondition', condition, problem: error.facts };
  }
}
