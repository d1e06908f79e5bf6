/** The reasons for verdicts on a scheduler, in English. */
import { counted, list } from '../explain/findings.en.ts';

type Choice = { pid: number; passed: number };
type Policy = { policy: keyof typeof POLICIES };

const POLICIES = { rr: 'round robin', fcfs: 'first come, first served' };
const TRUTHS = {
  created: (ticks: number) => `it was created at tick ${ticks}`,
  exited: (ticks: number) => `it exited at tick ${ticks}`,
  running: (ticks: number) => `it ran for ${counted(ticks, 'tick')}`,
  ready: (ticks: number) => `it was ready for ${counted(ticks, 'tick')}`,
  sleeping: (ticks: number) => `it slept for ${counted(ticks, 'tick')}`,
};

export const scheduleReasons = {
  'needs-harts': () => 'The Makefile asks for one hart, so there is no work to share.',
  'needs-one-hart': () =>
    'It judges a scheduler on one hart, and this kernel does not boot on one.',
  'switch-idle': ({ call }: { call: string }) =>
    `${call} changed none of the kernel’s variables, so the scheduler cannot know of the new policy.`,
  'younger-chosen': ({ pid, passed }: Choice) =>
    `Under FCFS the scheduler chose pid ${pid}, although pid ${passed} was ready and had come first.`,
  'tie-chosen': ({ pid, passed }: Choice) =>
    `The scheduler chose pid ${pid} before pid ${passed}, which was created earlier in the same tick. Ticks alone cannot order them.`,
  'shell-chosen': ({ pid, passed }: Choice) =>
    `Under FCFS the scheduler chose ${pid === 1 ? 'init' : 'sh'} (pid ${pid}), although pid ${passed} was ready.`,
  preempted: ({ pid, next }: { pid: number; next: number }) =>
    `Under FCFS a tick took the hart from pid ${pid}, which still had work, and pid ${next} got it.`,
  hogs: ({ pid, passed, ticks }: Choice & { ticks: number }) =>
    `Under round robin pid ${pid} kept its hart through ${ticks} ticks, while pid ${passed} was ready.`,
  starves: ({ pid, passed, turns }: Choice & { turns: number }) =>
    `Under round robin pid ${pid} had ${turns} turns, while pid ${passed} was ready and had none.`,
  'hart-idle': ({ hart, passed, ticks }: { hart: number; passed: number; ticks: number }) =>
    `Hart ${hart} ran nothing for ${ticks} ticks, while pid ${passed} was ready.`,
  'ran-unready': ({ pid, isRunning }: { pid: number; isRunning: boolean }) =>
    `The scheduler switched to pid ${pid}, which ${isRunning ? 'another hart was running' : 'was not RUNNABLE'}. A state that was read before the lock was taken may have changed.`,
  'asked-by': ({
    location,
  }: {
    location: { function: string | null; file: string | null; line: number | null };
  }) =>
    `${location.function} (${location.file}:${location.line}) asked another function what to do.`,
  'wrong-time': (facts: {
    pid: number;
    field: keyof typeof TRUTHS;
    value: bigint;
    expected: number;
  }) =>
    `For pid ${facts.pid}, waittimes set ${facts.field} to ${facts.value}, but ${TRUTHS[facts.field](facts.expected)}.`,
  'no-times-reported': () =>
    'waittimes never returned the pid of a child, so its times belong to no process.',
  'own-setting': ({ policy, calls }: Policy & { calls: string }) =>
    `The lab took ${calls ? `the policy after ${calls}` : 'the policy at boot'} to be ${POLICIES[policy]}.`,
  'no-setting': ({ policy, names }: Policy & { names: string[] }) =>
    `The kernel has no schedpolicy. The lab tried its other calls (${list(names)}), and never saw ${POLICIES[policy]}.`,
  'own-times-right': ({ names }: { names: string[] }) =>
    `The true burst, waiting and turnaround times are among the results of ${list(names)}.`,
  'own-times-unknown': ({ missing }: { missing: ('burst' | 'waiting' | 'turnaround')[] }) =>
    `The kernel does not have the handout’s waittimes and struct proctimes. The lab tried its other calls, and did not find the true ${list(missing)} time, in ticks, among their results.`,
};
