/** Runs a workload under a policy. In a tree with an interface of its own, finds how to choose one. */
import type { Harness } from '../../harness/harness.ts';
import type { Controls, Script } from '../../harness/run.ts';
import type { ProgramRun, TestKernel } from '../../test-kernel.ts';
import { type AddedCall, namedCall, unnamedCalls } from '../calls/added-calls.ts';
import { observe } from '../calls/own-program.ts';
import { ScheduleWatch } from './schedule-watch.ts';

export type Policy = 'rr' | 'fcfs';

/** The calls that choose a policy. With none, it is the one that the kernel boots with. */
export type Setting = readonly (AddedCall & { readonly argument: number | string })[];

export interface Workload {
  readonly run: ProgramRun;
  readonly watch: ScheduleWatch;
}

export const SWITCH = 'schedpolicy';
const NUMBERS = { rr: 0, fcfs: 1 };
/** With the clock brought forward, a workload takes a tenth of this. */
export const WORKLOAD_INSTRUCTIONS = 300_000_000;

const SWITCH_NAME = /sched|polic|algo|fcfs|fifo|rr|robin|switch|toggle|mode/i;
const GUESSES = [0, 1, 2, 'FCFS', 'RR', 'fcfs', 'rr'];
const MAX_TRIES = 24;
/** A larger argument is an address in the student's program. */
const MAX_POLICY = 255;
const FORK = 1;
/** As in the manifest, so that the student's test is run only once. */
const CHILDREN = 32;

export const wordsOf = (setting: Setting): string =>
  setting.map(({ number, argument }) => `${number} ${argument}`).join(' ');

export const textOf = (setting: Setting): string =>
  setting.map(({ name, argument }) => `${name}(${JSON.stringify(argument)})`).join(', ');

export function runWorkload(
  kernel: TestKernel,
  program: string,
  setting: Setting,
  harness: Harness,
): Workload {
  const argument = wordsOf(setting);
  return kernel.once(`workload ${program} ${argument} ${harness === kernel.harness}`, () => {
    const watches: ScheduleWatch[] = [];
    const script = (controls: Controls): Script =>
      watches[watches.push(new ScheduleWatch(controls)) - 1];
    const task = {
      argument,
      harness,
      script,
      thorough: false,
      instructions: WORKLOAD_INSTRUCTIONS,
    };
    return { run: kernel.run(program, task), watch: watches[watches.length - 1] };
  });
}

/** With the handout's interface. It goes by way of the other policy, so that the switch must work both ways. */
export function fixedSetting(kernel: TestKernel, policy: Policy): Setting | undefined {
  const { number, name, isUnlisted } = namedCall(kernel, SWITCH);
  if (number === undefined || isUnlisted) return undefined;
  return [1 - NUMBERS[policy], NUMBERS[policy]].map((argument) => ({ number, name, argument }));
}

/** What the student's own test passes to the likely calls comes first, and then what others pass. */
function candidates(kernel: TestKernel): Setting[] {
  const added = unnamedCalls(kernel);
  const likely = added.filter(({ name }) => SWITCH_NAME.test(name));
  const calls = likely.length > 0 ? likely : added;
  const test = kernel.tree.callers.find(
    (caller) =>
      caller.calls.includes(FORK) && calls.some(({ number }) => caller.calls.includes(number)),
  );
  const used = test ? observe(kernel, test.name, CHILDREN)[1].calls : [];
  const seen = used.flatMap(({ number, argument }) =>
    calls
      .filter((call) => call.number === number && argument >= 0 && argument <= MAX_POLICY)
      .map((call) => [{ ...call, argument }]),
  );
  const guessed = GUESSES.flatMap((argument) => calls.map((call) => [{ ...call, argument }]));
  const distinct = new Map([...seen, ...guessed].map((setting) => [wordsOf(setting), setting]));
  return [[], ...distinct.values()].slice(0, MAX_TRIES);
}

/**
 * Tells each policy by its effect on `program`, whose children are made in another order than their
 * slots. Round robin lets them take turns. Of the rest, one that keeps their order is the likeliest FCFS.
 */
export function discoverSettings(
  kernel: TestKernel,
  program: string,
): Partial<Record<Policy, Setting>> {
  return kernel.once('settings', () => {
    const found: Partial<Record<Policy | 'unordered', Setting>> = {};
    for (const setting of candidates(kernel)) {
      const { run, watch } = runWorkload(kernel, program, setting, kernel.harnessWith(1));
      if (run.ending.kind !== 'done') continue;
      const { order, arrival, starves, preempted } = watch.violations;
      const isOrdered = !order || !arrival;
      found[preempted && !starves ? 'rr' : isOrdered ? 'fcfs' : 'unordered'] ??= setting;
      if (found.rr && found.fcfs) break;
    }
    return { rr: found.rr, fcfs: found.fcfs ?? found.unordered };
  });
}
