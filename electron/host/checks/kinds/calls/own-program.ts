/** Runs the student's own test of a system call, and judges only what the machine shows of it. */
import { intArgument, systemCallNamed } from '../../../../../emulator/kernel/system-calls.ts';
import { isFatal } from '../../../../../emulator/rules/findings.ts';
import type { Caller } from '../../callers.ts';
import { causeAt } from '../../causes.ts';
import { FastClock } from '../../harness/fast-clock.ts';
import type { Controls, Run, Script } from '../../harness/run.ts';
import type { CheckKind, TestKernel } from '../../test-kernel.ts';
import { inconclusive, NEEDS_DEBUG_INFO, type Reason, type Verdict } from '../../verdict.ts';
import { namedCall, unlessRenamed, unnamedCalls } from './added-calls.ts';

const FORK = 1;
/** About three seconds of the machine's time. Tests that burn time take hours of it. */
const INSTRUCTIONS = 300_000_000;
/** A test may want a pid, or a policy. */
const ARGUMENTS = ['', ' 1'];

/** What a program and its children were seen to do. */
export class Observed implements Script {
  /** The added calls that they made, with each one's first argument. */
  readonly calls: { number: number; argument: number }[] = [];
  children = 0;
  prints = false;
  /** What the program passed to `exit`. */
  status: number | undefined;
  private pid = Infinity;
  private readonly clock: FastClock;

  constructor(
    private readonly controls: Controls,
    private readonly wantedChildren: number,
  ) {
    const { model, untilEnd } = controls;
    this.clock = new FastClock(controls);
    untilEnd(
      model.calls.began.listen(({ number, process: { pid } }, hart) => {
        const [call, argument] = [systemCallNamed(number), intArgument(hart, 0)];
        if (call === 'exec') this.pid = Math.min(this.pid, pid);
        if (pid < this.pid) return;
        if (call === 'added') this.calls.push({ number, argument });
        if (call === 'exit' && pid === this.pid) this.status = argument;
        this.prints ||= call === 'write' && [1, 2].includes(argument);
      }),
    );
    untilEnd(
      model.calls.ended.listen(({ number, process, result }) => {
        if (number === FORK && process.pid >= this.pid && Number(result) > 0) this.children++;
      }),
    );
  }

  onSlice(reading: boolean): void {
    if (reading) this.controls.end({ kind: 'done' });
    else if (this.wantedChildren > 0 && this.children >= this.wantedChildren) this.clock.advance();
  }
}

export function observe(kernel: TestKernel, command: string, children: number): [Run, Observed] {
  return kernel.once(`observe ${command} ${children}`, () => {
    const seen: Observed[] = [];
    const script = (controls: Controls): Script =>
      seen[seen.push(new Observed(controls, children)) - 1];
    const run = kernel.type({ command, instructions: INSTRUCTIONS, thorough: false, script });
    return [run, seen[seen.length - 1]];
  });
}

function tryProgram(
  kernel: TestKernel,
  caller: Caller,
  argument: string,
  numbers: number[],
  children: number,
): Verdict {
  const command = caller.name + argument;
  const location = { function: 'main', file: caller.file, line: null };
  const [run, seen] = observe(kernel, command, children);
  const fail = (reason: Reason): Verdict => {
    const moment = { run, at: run.at, hart: run.hart };
    return {
      status: 'fail',
      reason: [reason],
      location,
      moment,
      causes: [causeAt(location, reason)],
    };
  };
  const crash = run.findings.some(isFatal) && kernel.endOf(run);
  if (crash)
    return { ...crash, reason: [{ key: 'own-test-broke', program: command }, ...crash.reason] };
  const hasCalled = seen.calls.some(({ number }) => numbers.includes(number));
  const isOver = run.ending.kind === 'done';
  const hasForked = seen.children >= children;
  const reason = [{ key: 'own-program-ran', command, children: seen.children }] as const;
  if (!isOver && (children > 0 ? hasForked : hasCalled))
    return { status: 'pass', reason, location, advice: [{ key: 'own-program-long', command }] };
  if (!isOver) return inconclusive({ key: 'own-program-long', command });
  if (hasCalled && hasForked && (seen.prints || children === 0))
    return { status: 'pass', reason, location };
  // It may want other arguments than the lab has guessed.
  if (argument || (!hasCalled && seen.children === 0) || seen.status !== 0)
    return inconclusive({ key: 'own-program-idle', command });
  if (!hasForked) return fail({ key: 'own-program-few', command, forked: seen.children, children });
  return fail({ key: 'own-program-silent', command });
}

export const ownProgram: CheckKind<'own-program'> = (kernel, { call: name, children = 0 }) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  const call = namedCall(kernel, name);
  const missing = kernel.missingCall(kernel.boot, call);
  // A test that forks can be told by that, whatever the student's calls are named.
  const others = call.number === undefined && children > 0 ? unnamedCalls(kernel) : [];
  if (missing && others.length === 0) return unlessRenamed(kernel, missing);
  const numbers = call.number === undefined ? others.map(({ number }) => number) : [call.number];
  const callers = kernel.tree.callers.filter(
    ({ calls }) =>
      calls.some((each) => numbers.includes(each)) && (children === 0 || calls.includes(FORK)),
  );
  const verdicts: Verdict[] = [];
  for (const caller of callers)
    for (const argument of ARGUMENTS) {
      const verdict = tryProgram(kernel, caller, argument, numbers, children);
      if (verdict.status === 'pass') return verdict;
      verdicts.push(verdict);
      if (!verdict.reason.some(({ key }) => key === 'own-program-idle')) break;
    }
  const unsure = verdicts.find(({ status }) => status === 'inconclusive');
  const nearest = verdicts.find(({ isIndirect }) => isIndirect) ?? unsure ?? verdicts.at(0);
  if (nearest) return nearest;
  const reason: Reason = { key: 'no-own-program', name, forks: children > 0 };
  if (missing) return inconclusive(reason);
  const location = { file: 'Makefile', line: null };
  return {
    status: 'fail',
    reason: [reason],
    location,
    causes: [{ key: `no program ${name}`, reason: [reason], location }],
  };
};
