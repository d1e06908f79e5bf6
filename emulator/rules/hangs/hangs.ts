import { USER } from '../../cpu/architecture.ts';
import { threadOf } from '../../inspect/backtrace.ts';
import { LOOK_SECONDS } from '../../kernel/stalls.ts';
import type { HartView } from '../../view.ts';
import { isFatal } from '../findings.ts';
import type { Rule, RuleContext } from '../rule.ts';
import { forecastLoop, forecastSwitch, forecastTick, type Tick } from './forecast.ts';
import { Loops } from './loops.ts';
import { checkSleepLocks } from './sleep-locks.ts';
import { checkSleepers, sleeperOf } from './sleepers.ts';
import { checkStarvation, UNPROVED_SECONDS } from './starvation.ts';
import { type Wait, waitsOf } from './waits.ts';

/** A few ticks: whatever an interrupt that is on its way can change has changed by then. */
const SETTLED_SECONDS = 3 * LOOK_SECONDS;
/** A sleep that has lasted this long is taken to have no deadline, though that is no proof. */
const MAX_DEADLINE_SECONDS = 25;
const NO_TICK: Tick = { changes: () => false, mayChange: () => false, dependsOnTime: false };
const AT_REST = new Set(['SLEEPING', 'ZOMBIE', 'UNUSED']);

/** The kernel must go on. Waiting for the keyboard or the clock is no hang. */
export const hangs: Rule = (context) => {
  const { kernel, findings, on, use } = context;
  const { machine, processes, threads } = kernel;
  const loops = new Loops(context);
  let rest = { states: '', since: 0, nextTry: 0 };

  use(kernel.locks);
  on(kernel.stalls.stalled, (stall) => {
    const { quiet, busy, now, isFinal } = stall;
    if (findings.some(isFatal)) return;
    if (quiet < 2 * LOOK_SECONDS) return loops.look(stall, [...busy.keys()]);
    const working = machine.harts.filter((hart) => busy.has(hart) || !isScheduling(hart));
    if (working.length > 0) return loops.look(stall, working);
    if (!threads.areKnown) return;

    const all = processes.read();
    if (rest.nextTry === Infinity && rest.since >= now - quiet && !isFinal) return;
    // A process that only ever yields is runnable whenever the harts look idle.
    if (all.some(({ state }) => state === 'RUNNABLE')) {
      const harts = machine.harts.filter((hart) => forecastSwitch(kernel, hart));
      if (harts.length > 0) return loops.look(stall, harts);
    }
    const states = all
      .map(({ address, pid, state }) => [pid, state, threads.read('proc', address, 'chan')])
      .join();
    if (states !== rest.states || rest.since < now - quiet)
      rest = { states, since: now, nextTry: 0 };
    const seconds = isFinal ? Infinity : Math.max(now - rest.since, 0) + LOOK_SECONDS;
    if (seconds < Math.max(SETTLED_SECONDS, rest.nextTry) || rest.nextTry === Infinity) return;
    rest.nextTry = checkIdleKernel(context, seconds) ? Infinity : 2 * seconds;
  });

  /** Whether a hart is only looking for a process to run, or is in a tick's short interrupt. */
  function isScheduling(hart: HartView): boolean {
    if (hart.privilege === USER || kernel.locks.awaitedBy(hart) !== undefined) return false;
    const calls = kernel.blame
      .stackOf(threadOf(hart, kernel.memory))
      .map((frame) => frame.function);
    return calls.includes('scheduler') && !calls.includes('kerneltrap');
  }
};

/** Every hart is in its scheduler, and no process has changed for `seconds`. False: look again later. */
function checkIdleKernel(context: RuleContext, seconds: number): boolean {
  const { kernel } = context;
  const all = kernel.processes.read();
  const waits = waitsOf(kernel, all);
  const tick = seconds === Infinity ? NO_TICK : forecastTick(kernel);
  const isWoken = ({ address }: { address: number }): boolean =>
    tick?.changes(kernel.threads.stateAddress(address)) ?? false;
  // Those that the next tick wakes may yet do anything.
  const hasTimers = all.some(isWoken);
  const ready = all.findLast(({ state }) => !AT_REST.has(state));
  if (ready) return !hasTimers && checkStarvation(context, ready, tick, seconds);
  if (hasTimers) {
    checkSleepLocks(context, waits, all, false);
    return true;
  }

  const sleepers = waits.map((wait) => sleeperOf(kernel, wait));
  // A kernel may keep deadlines, and wake a sleeper only when its own has come.
  const mayKeepDeadlines = tick?.dependsOnTime !== false || schedulerReadsTime(context, tick);
  const awaitsInput = sleepers.some(
    ({ what, condition }) => what === 'input' && condition.length === 0,
  );
  const isTimed = ({ what }: Wait): boolean => mayKeepDeadlines && what === 'time';
  const mayBeTimed = mayKeepDeadlines && sleepers.some(({ what }) => what === 'other');
  if (!tick && seconds < UNPROVED_SECONDS) return false;
  const isAlive =
    awaitsInput || sleepers.some(isTimed) || (mayBeTimed && seconds < MAX_DEADLINE_SECONDS);
  const outlook = isAlive ? 'alive' : mayBeTimed ? 'doubtful' : 'dead';
  if (checkSleepLocks(context, waits, all, outlook === 'dead')) return true;
  checkSleepers(
    context,
    sleepers.filter((each) => !isTimed(each)),
    outlook,
  );
  return !mayBeTimed || awaitsInput || seconds >= MAX_DEADLINE_SECONDS;
}

function schedulerReadsTime({ kernel }: RuleContext, tick: Tick): boolean {
  const { ahead } = forecastLoop(kernel, kernel.machine.harts[0]);
  return ahead.readsClock || ahead.decidingBytes.some((byte) => tick.changes(byte));
}
