/** Compares what `getProcTick` returns with the ticks since each process was made. */
import type { ScheduledProcess } from '../../../../../emulator/kernel/processor/scheduled-process.ts';
import { withCredit } from '../../failures.ts';
import type { Controls, Run, Script } from '../../harness/run.ts';
import type { TestKernel } from '../../test-kernel.ts';
import { inconclusive, PASSED, type Verdict } from '../../verdict.ts';
import { namedCall } from './added-calls.ts';
import { type Answer, onAnswer, type Range, TracedCall, within } from './answers.ts';
import { diagnoseTime } from './process-fields.ts';

interface Asked extends Answer {
  readonly pid: number;
  readonly process: ScheduledProcess | undefined;
  readonly forkedAt: number;
  /** The ticks at which it may count as made: from the start of its `fork` until it was ready. */
  readonly created: Range;
  readonly age: Range;
}

function watch(controls: Controls, number: number | undefined, asked: Asked[]): Script {
  const { model, untilEnd } = controls;
  const { scheduling, calls, time } = model;
  const start = time.now;
  const forks = new Map<ScheduledProcess, typeof start | undefined>();
  untilEnd(
    scheduling.changed.listen((process, before, hart) => {
      if (!before) forks.set(process, calls.callOn(hart.id)?.start);
    }),
  );
  onAnswer(controls, number, (answer) => {
    const pid = Number(BigInt.asIntN(32, answer.call.args[0]));
    const process = scheduling.processes.find((each) => each.pid === pid);
    const fork = process && forks.get(process);
    const created: Range = [fork?.ticks ?? 0, (process?.first.ready ?? start).ticks ?? 0];
    const [from, to] = [answer.call.start.ticks ?? 0, answer.end.ticks ?? 0];
    const age: Range = [from - created[1], to - created[0]];
    asked.push({ ...answer, pid, process, forkedAt: fork?.moment ?? 0, created, age });
  });
  return {};
}

/** A kernel that counts each age up may be one tick behind on another hart, but not every time. */
function firstWrongAge(asked: readonly Asked[]): Asked | undefined {
  const wrong = asked.filter(({ result, age }) => !within(result, age));
  const far = wrong.find(({ result, age: [low, high] }) => !within(result, [low - 1, high + 1]));
  return far ?? (2 * wrong.length > asked.length ? wrong[0] : undefined);
}

/** Forgetting only that unused slots have the pid 0 is half of the mistake. */
function judgeUnknown(kernel: TestKernel, run: Run, asked: readonly Asked[]): Verdict {
  const wrong = asked.filter(({ process, result }) => !process && result >= 0);
  const first = wrong.at(0);
  if (!first) return PASSED;
  const traced = new TracedCall(kernel, run, first);
  const why = { key: 'age-of-nobody', pid: first.pid, result: first.result } as const;
  const failure = traced.failure(traced.lineOf(traced.result), why);
  return wrong.every(({ pid }) => pid === 0) ? withCredit(failure, 1, 2) : failure;
}

export function judgeAges(
  kernel: TestKernel,
  program: string,
  aspect: 'age' | 'unknown-pid',
): Verdict {
  const number = namedCall(kernel, 'getProcTick').number;
  let asked: Asked[] = [];
  let isKnown = false as boolean;
  const script = (controls: Controls): Script => {
    isKnown = controls.model.scheduling.isKnown && controls.model.time.now.ticks !== null;
    return watch(controls, number, (asked = []));
  };
  const run = kernel.run(program, { script, thorough: false });
  const aborted = kernel.endOf(run);
  if (aborted) return aborted;
  if (!isKnown) return inconclusive({ key: 'needs-schedule' });

  if (aspect === 'unknown-pid') return judgeUnknown(kernel, run, asked);
  const wrong = firstWrongAge(asked.filter(({ process }) => process));
  if (!wrong?.process) return PASSED;
  const traced = new TracedCall(kernel, run, wrong);
  const { process, forkedAt, created, age, pid, result } = wrong;
  // A kernel keeps either the moment, which it subtracts from the clock, or the age itself.
  const right = traced.result?.cells.length === 1 ? [created, age] : [created];
  const kept = { process, forkedAt, kind: 'created', right } as const;
  const { location, why } = diagnoseTime(traced, traced.result, kept);
  return traced.failure(location, { key: 'wrong-age', pid, result, age: age[0] }, ...why);
}
