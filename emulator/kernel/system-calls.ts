import { A0 } from '../inspect/code-scan.ts';
import type { HartView } from '../view.ts';

/** By number. These are the same in every era of xv6. */
// prettier-ignore
const NAMES = [
  'invalid', 'fork', 'exit', 'wait', 'pipe', 'read', 'kill', 'exec', 'fstat', 'chdir', 'dup',
  'getpid', 'sbrk', 'sleep', 'uptime', 'open', 'write', 'mknod', 'unlink', 'link', 'mkdir', 'close',
] as const;

/** `added` is a system call that xv6 itself does not have. */
export type SystemCall = (typeof NAMES)[number] | 'added';

/** More than any structure that a system call fills in. */
const STRUCT_BYTES = 64;
/** An argument below this is surely no pointer. */
const MIN_POINTER = 4096;

export function systemCallNamed(number: number): SystemCall {
  return NAMES[number] ?? 'added';
}

export function isStockCall(name: string): boolean {
  return NAMES.some((each, number) => number > 0 && each === name);
}

export function argument(hart: HartView, index: number): bigint {
  return hart.register(A0 + index);
}

/** An argument of type `int`. As a call returns, argument 0 is its result. */
export function intArgument(hart: HartView, index: number): number {
  return Number(BigInt.asIntN(32, argument(hart, index)));
}

/** The user memory that a system call may write to. */
export function outputBuffers(hart: HartView, call: string): [start: number, length: number][] {
  const pointer = (index: number): number => Number(argument(hart, index));
  switch (call) {
    case 'read':
      return [[pointer(1), intArgument(hart, 2)]];
    case 'fstat':
      return [[pointer(1), STRUCT_BYTES]];
    case 'wait':
    case 'pipe':
      return pointer(0) === 0 ? [] : [[pointer(0), 8]];
    case 'added':
      // Which of its arguments are pointers is not known.
      return [0, 1, 2]
        .map(pointer)
        .filter((start) => start >= MIN_POINTER)
        .map((start) => [start, STRUCT_BYTES]);
    default:
      return [];
  }
}
