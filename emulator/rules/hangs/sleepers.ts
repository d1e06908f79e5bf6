/** Explains a sleep that will not end: by the wakeup that was lost, if there was one. */

import { Interrupt, USER } from '../../cpu/architecture.ts';
import { A0 } from '../../inspect/code-scan.ts';
import { CSR } from '../../inspect/csr-numbers.ts';
import type { KernelModel } from '../../kernel/model.ts';
import type { Coroutine, Moment, Past, PastStore } from '../../kernel/past.ts';
import { type HartView, unhookAll } from '../../view.ts';
import type { Party } from '../bug-facts.ts';
import { AS_CALLER, partiesAt, partyOn, programParties, sleepingParty } from '../parties.ts';
import type { Conclusion, RuleContext } from '../rule.ts';
import { forecastWaking } from './forecast.ts';
import type { Wait } from './waits.ts';

/** The most telling first. A parent that waits for a stuck child is only a bystander. */
const ORDER: readonly Wait['what'][] = [
  'other',
  'log',
  'lock',
  'disk',
  'time',
  'input',
  'pipe',
  'child',
];
/** Each takes a search of the past. */
const MAX_CANDIDATES = 4;
/** A `wakeup` that belongs to a change follows it within a few lines. */
const WAKEUP_WITHIN = 200;

export interface Sleeper extends Wait {
  /** The words that decide what it would do if woken; empty if it would sleep again. */
  readonly condition: readonly number[];
}

export function sleeperOf(kernel: KernelModel, wait: Wait): Sleeper {
  const { outcome, condition } = forecastWaking(kernel, wait.process);
  return { ...wait, condition: outcome === 'goes-on' ? condition : [] };
}

/** `dead`: no process at all can go on. While the kernel is `alive`, only a lost wakeup is worth reporting. */
export function checkSleepers(
  context: RuleContext,
  all: readonly Sleeper[],
  outlook: 'alive' | 'doubtful' | 'dead',
): void {
  const [isAlive, stops] = [outlook === 'alive', outlook === 'dead'];
  const { kernel, options, suspect, inquire } = context;
  const sleepers = all.toReversed().sort((a, b) => ORDER.indexOf(a.what) - ORDER.indexOf(b.what));
  const ready = sleepers.filter(({ condition }) => condition.length > 0);
  const main = ready.at(0) ?? sleepers.at(0);
  if (!main || (isAlive && ready.length === 0)) return;
  const now = { at: kernel.machine.instructions, hart: 0 };
  const evidence = { processes: [main.process] };
  const findLost = (past: Past): Coroutine<Conclusion | undefined> =>
    findLostWakeup(kernel, past, main, now, stops);
  if (isAlive) return inquire(evidence, findLost);

  const { what, name: channel } = main;
  const { harts } = kernel.machine;
  const isPending = (hart: HartView): boolean => (Number(hart.csr(CSR.sip)) & Interrupt.SEI) !== 0;
  if (what === 'disk' && harts.some(isPending)) {
    const facts = { kind: 'endless-sleep', channel, waitsFor: 'interrupts', stops } as const;
    const idle = partyOn(kernel, harts[0], 'idles');
    const source = idle.backtrace.find((frame) => frame.function === 'scheduler') ?? idle.source;
    const parties = [{ ...idle, source }, sleepingParty(kernel, main.process, 'sleeps')];
    return context.report(facts, { ...evidence, parties });
  }
  const waitsFor = what === 'child' || what === 'pipe' || what === 'disk' ? what : 'other';
  const facts = { kind: 'endless-sleep', channel, waitsFor, stops } as const;
  const inKernel = sleepingParty(kernel, main.process, 'sleeps');
  const inProgram = programParties(kernel, main.process, options);
  const parties =
    what === 'pipe' || what === 'child' ? [...inProgram, inKernel] : [inKernel, ...inProgram];
  suspect(facts, { ...evidence, parties }, function* (past) {
    const lost = yield* findLost(past);
    if (lost) return lost;
    const opener =
      what === 'log' ? (yield* findOpenTransaction(kernel, past, now)).at(0) : undefined;
    if (opener) {
      const open = {
        kind: 'open-transaction',
        opener: opener.source?.function ?? null,
        stops,
      } as const;
      return { facts: open, parties: [opener, inKernel] };
    }
    const { at, hart } = (yield* fallingAsleep(kernel, past, main, now)) ?? now;
    return { facts, parties: parties.map((party) => ({ ...party, at, hart })) };
  });
}

function fallingAsleep(
  kernel: KernelModel,
  past: Past,
  { process }: Wait,
  now: Moment,
): Coroutine<PastStore | undefined> {
  return past.lastStore(kernel.threads.stateAddress(process.address), 4, now.at);
}

/** Finds the word that would keep the sleeper asleep if it had its earlier value, and who changed it. */
function* findLostWakeup(
  kernel: KernelModel,
  past: Past,
  sleeper: Sleeper,
  now: Moment,
  stops: boolean,
): Coroutine<Conclusion | undefined> {
  const { memory, processes } = kernel;
  const { process, condition } = sleeper;
  const asleep =
    condition.length > 0 ? yield* fallingAsleep(kernel, past, sleeper, now) : undefined;
  if (!asleep) return undefined;
  yield* past.visit(asleep);
  const before = new Map(condition.map((word) => [word, memory.unsigned(word, 4)]));
  yield* past.visit(now);
  const changed = condition.filter((word) => before.get(word) !== memory.unsigned(word, 4));

  // The change may also have come between the sleeper's test and its sleep.
  const candidates = new Set([
    ...changed.slice(0, MAX_CANDIDATES),
    ...condition.slice(0, MAX_CANDIDATES),
  ]);
  for (const word of candidates) {
    const change = yield* past.lastStore(
      word,
      4,
      now.at,
      ({ address, size, value }, hart) =>
        BigInt(memory.unsigned(address, size)) !== value &&
        processes.pidOn(hart.id) !== process.pid,
    );
    if (!change) continue;
    yield* past.visit(changed.includes(word) ? asleep : change);
    const assumed = new Map([[word, memory.unsigned(word, 4)]]);
    yield* past.visit(now);
    if (forecastWaking(kernel, process, assumed).outcome !== 'sleeps-again') continue;

    const variable = kernel.variables.partsAt(change.address).at(-1)?.path ?? null;
    const sleeping: Party = {
      ...sleepingParty(kernel, process, 'sleeps'),
      at: asleep.at,
      hart: asleep.hart,
    };
    const woken = yield* channelWokenAfter(kernel, past, change, now);
    const [changer] = yield* partiesAt(kernel, past, change, 'changed-condition');
    return {
      facts: {
        kind: 'lost-wakeup',
        channel: sleeper.name,
        variable,
        woken: woken === sleeper.name ? null : woken,
        stops,
      },
      parties: change.at < asleep.at ? [sleeping, changer] : [changer, sleeping],
    };
  }
  return undefined;
}

function* channelWokenAfter(
  kernel: KernelModel,
  past: Past,
  change: Moment,
  now: Moment,
): Coroutine<string | null> {
  const wakeup = kernel.elf.symbol('wakeup');
  const call =
    wakeup &&
    (yield* past.last<{ channel: string }>(
      Math.min(change.at + WAKEUP_WITHIN, now.at),
      (machine, hit) =>
        machine.onExecute(wakeup.address, (hart) => {
          if (hart.id === change.hart)
            hit(hart, { channel: kernel.variables.targetName(Number(hart.register(A0))) });
        }),
      { within: WAKEUP_WITHIN },
    ));
  return call && call.at > change.at ? call.channel : null;
}

/** The last `begin_op` from which its process went back to its program, or on to another, with no `end_op`. */
function* findOpenTransaction(kernel: KernelModel, past: Past, now: Moment): Coroutine<Party[]> {
  const { elf, processes } = kernel;
  const [begin, end] = [elf.symbol('begin_op'), elf.symbol('end_op')];
  if (!begin || !end) return [];
  const found = yield* past.last<{ opened: Moment }>(now.at, (machine, hit) => {
    const open = new Map<number, Moment>();
    const check = (hart: HartView): void => {
      const opened = open.get(processes.pidOn(hart.id));
      open.delete(processes.pidOn(hart.id));
      // The search replays later stretches first, and what they left here is still to come.
      if (opened && opened.at < machine.instructions) hit(hart, { opened });
    };
    return unhookAll([
      machine.onExecute(begin.address, (hart) => {
        check(hart);
        open.set(processes.pidOn(hart.id), { at: machine.instructions, hart: hart.id });
      }),
      machine.onExecute(end.address, ({ id }) => open.delete(processes.pidOn(id))),
      machine.onTrapReturn((hart) => hart.privilege === USER && check(hart)),
    ]);
  });
  return yield* partiesAt(kernel, past, found?.opened, 'began-transaction', AS_CALLER);
}
