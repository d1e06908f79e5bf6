/**
 * Judges a scheduler by what the harts do. With the handout's two calls a broken promise fails a
 * check. With other calls the lab has only guessed the policy, so it says what it saw and no more.
 */
import { KernelModel } from '../../../../../emulator/kernel/model.ts';
import type { Check } from '../../../course/assignment.ts';
import { pointedAt } from '../../failures.ts';
import type { Controls, Script } from '../../harness/run.ts';
import type { CheckKind, ProgramRun, TestKernel } from '../../test-kernel.ts';
import { inconclusive, PASSED, type Reason, type Verdict } from '../../verdict.ts';
import { namedCall, unlessRenamed, unnamedCalls } from '../calls/added-calls.ts';
import { type Answer, onAnswer, TracedCall } from '../calls/answers.ts';
import { failureFor } from './decisions.ts';
import {
  discoverSettings,
  fixedSetting,
  type Policy,
  runWorkload,
  type Setting,
  SWITCH,
  textOf,
  wordsOf,
} from './policies.ts';
import type { Breach } from './schedule-watch.ts';
import { discoverTimes, findTimesStructure, judgeTimes, type TimedRun } from './times.ts';

type ScheduleCheck = Check & { kind: 'schedule' };
type Promised = Exclude<ScheduleCheck['judges'], 'switch' | 'times' | 'wait'>;

const WAIT = 'waittimes';

/** Each promise, with the policy that makes it and the ways to break it. */
const PROMISES: Record<Promised, { policy: Policy; breaches: Breach[] }> = {
  order: { policy: 'fcfs', breaches: ['order'] },
  preemption: { policy: 'fcfs', breaches: ['preempted'] },
  shell: { policy: 'fcfs', breaches: ['shell'] },
  turns: { policy: 'rr', breaches: ['hogs', 'starves'] },
  harts: { policy: 'fcfs', breaches: ['not-ready', 'idle'] },
};

/** Runs a program, and keeps the last answer of one call. */
function runKeeping(
  kernel: TestKernel,
  program: string,
  name: string,
  argument?: string,
): [ProgramRun, Answer | undefined] {
  let last: Answer | undefined;
  const script = (controls: Controls): Script => {
    onAnswer(controls, namedCall(kernel, name).number, (answer) => {
      last = answer;
      // Only the switch is wanted of a workload.
      if (argument?.endsWith(` ${answer.call.args[0]}`)) controls.end({ kind: 'stopped' });
    });
    return {};
  };
  return [kernel.run(program, { script, argument, thorough: false }), last];
}

/** For a program that tests one call by itself. A complaint is about the last result that it got. */
function judgeCall(kernel: TestKernel, program: string, name: string): Verdict {
  const [run, last] = runKeeping(kernel, program, name);
  const failure = kernel.endOf(run);
  if (!failure) return PASSED;
  if (!last || failure.reason[0].key !== 'guest-failed') return unlessRenamed(kernel, failure);
  const traced = new TracedCall(kernel, run, last);
  const isAboutMemory = /status|written/.test(failure.reason[0].problem);
  return traced.failure(
    traced.lineOf(isAboutMemory ? undefined : traced.result),
    failure.reason[0],
  );
}

/** The failure for a switch that stores nothing, which no scheduler can obey. */
function idleSwitch(kernel: TestKernel, program: string, setting: Setting): Verdict | undefined {
  return kernel.once(`idle switch ${wordsOf(setting)}`, () => {
    const [run, last] = runKeeping(kernel, program, SWITCH, wordsOf(setting));
    const traced = last && new TracedCall(kernel, run, last);
    if (!traced || traced.trace.changesVariable) return undefined;
    return traced.failure(traced.lineOf(traced.result), {
      key: 'switch-idle',
      call: textOf(setting.slice(-1)),
    });
  });
}

function judgePromise(
  kernel: TestKernel,
  { program }: ScheduleCheck,
  promise: Promised,
  setting: Setting,
): Verdict {
  // On several harts, a process that seems passed over may be another hart's choice already.
  const harness = promise === 'harts' ? kernel.harness : kernel.harnessWith(1);
  const { run, watch } = runWorkload(kernel, program, setting, harness);
  const { violations, stopper } = watch;
  // A queue in which a process that wakes up goes to the back is first come, first served too.
  const isQueue = !violations.arrival && !violations.preempted;
  const broken = PROMISES[promise].breaches.filter((each) => each !== 'order' || !isQueue);
  const violation = broken.map((breach) => violations[breach]).find(Boolean);
  if (violation) return failureFor(kernel, run, violation);
  if (stopper) return { ...failureFor(kernel, run, stopper), isIndirect: true };
  const aborted = kernel.endOf(run);
  if (aborted) return pointedAt(aborted, kernel.lookIn(['scheduler']));
  const { tie, order } = violations;
  return promise === 'order' && tie && !order ? { ...PASSED, advice: [tie.reason] } : PASSED;
}

function withOwnInterface(
  kernel: TestKernel,
  check: ScheduleCheck,
  promise: Promised | 'switch',
): Verdict {
  const settings = discoverSettings(kernel, check.probe);
  const { rr, fcfs } = settings;
  const policy = promise === 'switch' ? (fcfs ? 'rr' : 'fcfs') : PROMISES[promise].policy;
  const setting = settings[policy];
  const names = unnamedCalls(kernel).map(({ name }) => name);
  // Every xv6 has round robin, so that alone shows no work.
  if (!setting || !fcfs)
    return inconclusive({ key: 'no-setting', policy: fcfs ? policy : 'fcfs', names });
  const chosen = (each: Policy, how: Setting): Reason => ({
    key: 'own-setting',
    policy: each,
    calls: textOf(how),
  });
  if (promise === 'switch')
    return { status: 'pass', reason: [chosen('rr', rr ?? []), chosen('fcfs', fcfs)] };
  const { status, reason, advice, location, moment } = judgePromise(
    kernel,
    check,
    promise,
    setting,
  );
  if (status === 'pass') return { status, reason: [...reason, chosen(policy, setting)], advice };
  const seen = reason.filter(({ key }) => key !== 'cannot-tell');
  return { ...inconclusive(chosen(policy, setting), ...seen), location, moment };
}

function timesOf(kernel: TestKernel, { program }: ScheduleCheck): Verdict {
  const call = namedCall(kernel, WAIT);
  const [rr = [], fcfs] = (['rr', 'fcfs'] as const).map((policy) => fixedSetting(kernel, policy));
  const one = kernel.harnessWith(1);
  const runs: TimedRun[] = [
    { setting: rr, harness: one },
    ...(fcfs ? [{ setting: fcfs, harness: one }] : []),
    ...(kernel.harness === one ? [] : [{ setting: fcfs ?? [], harness: kernel.harness }]),
  ];
  const missing = kernel.missingCall(kernel.boot, call);
  if (missing && (call.isUnlisted || unnamedCalls(kernel).length === 0)) return missing;
  const structure = findTimesStructure(kernel);
  if (call.number === undefined || !structure) return discoverTimes(kernel, program, runs);
  return judgeTimes(kernel, program, runs, call.number, structure) ?? PASSED;
}

function seesSchedule(kernel: TestKernel): boolean {
  return kernel.once('sees schedule', () => {
    const { scheduling, time } = new KernelModel(
      kernel.locator.newMachine(kernel.boot),
      kernel.elf,
    );
    return scheduling.isKnown && time.now.ticks !== null;
  });
}

export const schedule: CheckKind<'schedule'> = (kernel, check) => {
  const { judges, program } = check;
  if (!seesSchedule(kernel)) return inconclusive({ key: 'needs-schedule' });
  if (judges === 'wait') return judgeCall(kernel, program, WAIT);
  const call = namedCall(kernel, SWITCH);
  const missing = judges === 'times' ? undefined : kernel.missingCall(kernel.boot, call);
  if (missing && (call.isUnlisted || unnamedCalls(kernel).length === 0)) return missing;
  if (judges === 'switch' && !missing) return judgeCall(kernel, program, SWITCH);
  if (judges === 'harts' && kernel.tree.board.harts < 2)
    return { status: 'inapplicable', reason: [{ key: 'needs-harts' }] };
  if (kernel.harnessWith(1).boot.ending.kind !== 'done')
    return inconclusive({ key: 'needs-one-hart' });
  if (judges === 'times') return timesOf(kernel, check);

  const setting = judges !== 'switch' && fixedSetting(kernel, PROMISES[judges].policy);
  if (!setting) return withOwnInterface(kernel, check, judges);
  const verdict = judgePromise(kernel, check, judges, setting);
  return (verdict.status === 'fail' ? idleSwitch(kernel, program, setting) : undefined) ?? verdict;
};
