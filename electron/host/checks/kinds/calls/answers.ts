/** What a system call gave its caller, and the line of the kernel that it came from. */
import { Pte } from '../../../../../emulator/cpu/architecture.ts';
import { A0 } from '../../../../../emulator/inspect/code-scan.ts';
import type { KernelModel } from '../../../../../emulator/kernel/model.ts';
import type { Call } from '../../../../../emulator/kernel/processor/calls.ts';
import type { Instant } from '../../../../../emulator/kernel/processor/guest-time.ts';
import { causeAt } from '../../causes.ts';
import { definitionOf } from '../../definition.ts';
import { failureOf } from '../../failures.ts';
import type { Controls, Run } from '../../harness/run.ts';
import { type Origin, ValueTrace } from '../../harness/value-trace.ts';
import type { TestKernel } from '../../test-kernel.ts';
import type { Reason, SourceLine, Verdict } from '../../verdict.ts';

/** The values that are right, with both ends. */
export type Range = readonly [low: number, high: number];

export const within = (value: number, [low, high]: Range): boolean => low <= value && value <= high;

/** The checks' programs fill their buffers with this before a call. */
export const UNWRITTEN = 0xa5;

/** A program's memory, as a call left it. */
export interface Written {
  /** The physical address of each byte, up to the first that is not the program's. */
  readonly addresses: readonly number[];
  readonly bytes: Buffer;
}

export interface Answer {
  readonly call: Call;
  readonly end: Instant;
  readonly hart: number;
  /** As an `int`. */
  readonly result: number;
}

/** Calls `listener` as each call with that number returns, while the program's memory can be read. */
export function onAnswer(
  { model, untilEnd }: Controls,
  number: number | undefined,
  listener: (answer: Answer) => void,
): void {
  untilEnd(
    model.calls.ended.listen((call, hart) => {
      const { end, result } = call;
      if (call.number !== number || !hart || !end || result === null) return;
      listener({ call, end, hart: hart.id, result: Number(BigInt.asIntN(32, result)) });
    }),
  );
}

/** What the caller has where one of its arguments points. */
export function writtenAt(
  { memory, processes }: KernelModel,
  { processAddress, args }: Call,
  argument: number,
  length: number,
): Written {
  const [root, start] = [processes.rootAt(processAddress), args[argument]];
  const addresses: number[] = [];
  for (let at = Number(start); start < 1n << 38n && addresses.length < length; at++) {
    const address = memory.translate(root, at);
    if (address === null || !(memory.mapping(root, at) & Pte.U)) break;
    addresses.push(address);
  }
  return { addresses, bytes: Buffer.from(addresses.map((each) => memory.unsigned(each, 1))) };
}

export function traceOf(kernel: TestKernel, run: Run, from: number, to: number): ValueTrace {
  return new ValueTrace(kernel.locator.newMachine(run), kernel.elf, run.recipe, from, to);
}

/** One call, replayed. */
export class TracedCall {
  readonly trace: ValueTrace;

  constructor(
    readonly kernel: TestKernel,
    readonly run: Run,
    readonly answer: Answer,
  ) {
    this.trace = traceOf(kernel, run, answer.call.start.moment, answer.end.moment);
  }

  get result(): Origin | undefined {
    return this.trace.inRegister(this.answer.hart, A0);
  }

  get handler(): SourceLine | undefined {
    const { name } = this.answer.call;
    return definitionOf(this.kernel.elf, `sys_${name}`, name ?? '');
  }

  /** The line that made a value. If only xv6's own code has touched it, the line that handed it over. */
  lineOf(origin: Origin | undefined): SourceLine | undefined {
    const { trace } = this;
    const [made, stored] = [trace.authorOf(origin?.computed), trace.authorOf(origin?.stored)];
    // A compiler makes a constant early, under the number of some other line.
    const isConstant = origin?.cells.length === 0 && made?.function === stored?.function;
    return (isConstant ? stored : made) ?? stored ?? trace.copier ?? this.handler;
  }

  failure(location: SourceLine | null | undefined, ...why: Reason[]): Verdict {
    const { run, answer } = this;
    return failureWith(run, answer.call.start.moment, answer.hart, location, ...why);
  }
}

/** A failure whose replay stops at a given moment, and whose message ends with its line. */
export function failureWith(
  run: Run,
  at: number,
  hart: number,
  location: SourceLine | null | undefined,
  ...why: Reason[]
): Verdict {
  const reason: Reason[] = location ? [...why, { key: 'look-at', location }] : why;
  const cause = causeAt(location, ...reason);
  const causes = [{ ...cause, key: `${why[0].key} ${cause.key}` }];
  return { ...failureOf(run, location, ...reason), causes, moment: { run, at, hart } };
}
