/** Explains `panic: init exiting` by what happened to the first process before. */

import { MACHINE, USER } from '../../cpu/architecture.ts';
import { A7, SP } from '../../inspect/code-scan.ts';
import type { Coroutine } from '../../kernel/past.ts';
import { intArgument, systemCallNamed } from '../../kernel/system-calls.ts';
import { isEcall } from '../../kernel/traps.ts';
import type { HartView, Trap } from '../../view.ts';
import type { Party } from '../bug-facts.ts';
import { partiesAt, programParties } from '../parties.ts';
import { originsOf } from './origin.ts';
import { classifyFault } from './program-fault.ts';
import { type Explanation, lookingPast, type Scene } from './scene.ts';

/** Enough for init to print why it gives up. */
const MAX_INSTRUCTIONS_TO_EXIT = 100_000_000;

export function* explainInitExit(scene: Scene): Coroutine<Explanation | undefined> {
  const { kernel, options, past, crash } = scene;
  const { processes, threads } = kernel;
  const pid = scene.stopped.process?.pid ?? 0;
  const stopped = lookingPast(scene.stopped, (name) => /^(k|sys_)?exit$/.test(name));
  const isInit = (hart: HartView): boolean =>
    hart.privilege === USER && processes.pidOn(hart.id) === pid;
  const cause = { cause: 'init-exited', fault: null, wasKilled: false, failedCall: null } as const;

  const entry = yield* past.last<{ trap: Trap }>(crash.at, (machine, hit) =>
    machine.onTrap((hart, trap) => isInit(hart) && trap.to !== MACHINE && hit(hart, { trap })),
  );
  const hart = yield* past.visit(entry ?? crash);
  const init = processes.withPid(pid);
  if (!init) return undefined;
  const program = entry ? programParties(kernel, init, options, hart) : [];
  const isExit =
    entry && isEcall(entry.trap) && systemCallNamed(Number(hart.register(A7))) === 'exit';
  if (!isExit) {
    const isFault = entry && !entry.trap.interrupt && !isEcall(entry.trap);
    const stack = { sp: hart.register(SP), stackPages: 1 };
    const fault = isFault ? classifyFault(kernel, init, entry.trap, stack) : null;
    const flag = init.address + (threads.offset('proc', 'killed') ?? -init.address);
    const killed = yield* past.lastStore(flag, 4, crash.at, ({ value }) => value !== 0n);
    const killer = yield* partiesAt(kernel, past, killed, 'killed', {
      skips: (name) => name === 'setkilled',
    });
    const diagnosis = { ...cause, fault, wasKilled: killed !== undefined };
    return { diagnosis, parties: [...killer, stopped, ...program] };
  }

  const failed = yield* past.last<{ call: string }>(
    crash.at,
    (machine, hit) =>
      machine.onTrapReturn((each) => {
        const call = systemCallNamed(Number(each.register(A7)));
        if (isInit(each) && intArgument(each, 0) < 0) hit(each, { call });
      }),
    { within: MAX_INSTRUCTIONS_TO_EXIT },
  );
  const failer = failed ? yield* whoFailed(scene, init.trapframe, failed.at) : [];
  return {
    diagnosis: { ...cause, failedCall: failed?.call ?? null },
    parties: failer.length + program.length > 0 ? [...failer, ...program] : [scene.stopped],
  };
}

/** The code that made the -1 which a system call returned. */
function* whoFailed(
  { kernel, past }: Scene,
  trapframe: number,
  before: number,
): Coroutine<Party[]> {
  const result = trapframe + (kernel.threads.offset('trapframe', 'a0') ?? 0);
  const store = yield* past.lastStore(result, 8, before);
  const step = store && past.stepOf(yield* past.visit(store));
  const origin =
    step && (yield* originsOf(kernel, past, step, [1])).find(({ kind }) => kind === 'constant');
  return yield* partiesAt(
    kernel,
    past,
    origin?.kind === 'constant' ? origin.step : undefined,
    'failed',
  );
}
