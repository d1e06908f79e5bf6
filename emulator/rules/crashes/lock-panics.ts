/** Explains the panics of `acquire`, `release`, `pop_off` and `sched`. */

import { Status } from '../../cpu/architecture.ts';
import { CSR } from '../../inspect/csr-numbers.ts';
import type { Coroutine } from '../../kernel/past.ts';
import type { Party } from '../bug-facts.ts';
import { takerOf } from '../lock-takers.ts';
import { AS_CALLER, isService, partiesAt, sharedDepth } from '../parties.ts';
import { junkFrom } from './origin.ts';
import { type Explanation, explainDamage, lookingPast, type Scene } from './scene.ts';

/** A kernel may print the lock's name before it panics. */
const MAX_CALL_INSTRUCTIONS = 2_000_000;

const isSwitching = (name: string): boolean => /^(sleep|sched|yield|kernel(trap|vec))$/.test(name);

function* lockGivenTo({ past, crash }: Scene, name: string): Coroutine<number | undefined> {
  const values = yield* past.lastCall(name, crash, MAX_CALL_INSTRUCTIONS);
  return values && Number(values[0]);
}

function* nameOf({ kernel, past, crash }: Scene, lock: number): Coroutine<string> {
  yield* past.visit(crash);
  return kernel.variables.lockName(lock);
}

/** Who took a lock that the crashed hart holds, and whether that function has returned since. */
function* holding(
  { kernel, past, crash, stopped }: Scene,
  lock: number,
): Coroutine<{ returned: string | null; parties: Party[] }> {
  const taker = yield* takerOf(kernel, past, lock, crash.at);
  const caller = lookingPast(stopped, isService);
  if (!taker?.source) return { returned: null, parties: [caller] };
  if (taker.role === 'kept-lock') return { returned: null, parties: [taker, stopped] };
  const { function: name } = taker.source;
  const depth = taker.backtrace.length - taker.backtrace.indexOf(taker.source);
  const isOnStack = sharedDepth(taker.backtrace, stopped.backtrace) >= depth;
  const wasCalledAgain =
    isOnStack && (yield* past.lastCall(name ?? '', crash, crash.at - taker.at));
  if (isOnStack && !wasCalledAgain)
    return { returned: null, parties: [lookingPast(stopped, (each) => each !== name), taker] };
  // The scheduler takes a process's lock on that process's behalf.
  if (!taker.process) return { returned: null, parties: [caller, taker] };
  return { returned: name, parties: [taker, stopped] };
}

export function* explainAcquire(scene: Scene): Coroutine<Explanation | undefined> {
  const address = yield* lockGivenTo(scene, 'acquire');
  if (address === undefined) return undefined;
  const lock = yield* nameOf(scene, address);
  const { returned, parties } = yield* holding(scene, address);
  return { diagnosis: { cause: 'lock-retaken', lock, returned }, parties };
}

function* notHeld(scene: Scene, address: number, user: Party): Coroutine<Explanation> {
  const { kernel, past, crash } = scene;
  const lock = yield* nameOf(scene, address);
  const last = yield* past.lastStore(address, 4, crash.at);
  const junk = yield* junkFrom(kernel, past, last);
  if (junk) return explainDamage(junk, user);
  const role = last?.value ? 'took-lock' : 'released-lock';
  const others = yield* partiesAt(kernel, past, last, role, { ...AS_CALLER, subject: lock });
  // Another process's ordinary use of the lock has nothing to do with the mistake.
  const related = others.filter(({ process }) => last?.value || process?.pid === user.process?.pid);
  return { diagnosis: { cause: 'lock-not-held', lock }, parties: [user, ...related] };
}

export function* explainRelease(scene: Scene): Coroutine<Explanation | undefined> {
  const address = yield* lockGivenTo(scene, 'release');
  if (address === undefined) return undefined;
  return yield* notHeld(scene, address, lookingPast(scene.stopped, isSwitching));
}

/** For the functions of the file system that test `holdingsleep`. */
export function* explainUnlocked(scene: Scene): Coroutine<Explanation | undefined> {
  const { kernel, past, crash, stopped } = scene;
  const values = yield* past.lastCall('holdingsleep', crash, 1000);
  if (!values) return undefined;
  yield* past.visit(crash);
  const lock = Number(values[0]);
  if (kernel.threads.read('sleeplock', lock, 'pid', 4) === stopped.process?.pid) return undefined;
  const locked = lock + (kernel.threads.offset('sleeplock', 'locked') ?? 0);
  return yield* notHeld(scene, locked, lookingPast(stopped, isService));
}

export function* explainSched(scene: Scene): Coroutine<Explanation | undefined> {
  const { kernel, past, crash, stopped } = scene;
  const { locks, threads, processes, memory } = kernel;
  const hart = yield* past.visit(crash);
  const [process, depthAt] = [threads.processOn(hart), locks.depthAddress(hart.id)];
  if (!process || depthAt === undefined) return undefined;
  const own = process + (threads.offset('proc', 'lock') ?? 0);
  const held = locks.heldBy(hart.id);
  const caller = lookingPast(stopped, (name) => name === 'sched');
  if (!held.includes(own)) return yield* notHeld(scene, own, caller);
  const other = held.find((lock) => lock !== own);
  if (other !== undefined) {
    const lock = kernel.variables.lockName(other);
    const { returned, parties } = yield* holding(scene, other);
    return { diagnosis: { cause: 'lock-held-in-switch', lock, returned }, parties };
  }
  if (memory.unsigned(depthAt, 4) > 1) {
    const raised = yield* past.lastStore(
      depthAt,
      4,
      crash.at,
      ({ value }) => value === 1n && memory.unsigned(depthAt, 4) === 0,
    );
    const parties = [...(yield* partiesAt(kernel, past, raised, 'disabled-interrupts')), stopped];
    return { diagnosis: { cause: 'lock-held-in-switch', lock: null, returned: null }, parties };
  }
  if (processes.stateAt(process) !== 'RUNNING') return yield* explainInterrupts(scene);
  return { diagnosis: { cause: 'still-running' }, parties: [caller] };
}

export function* explainInterrupts(scene: Scene): Coroutine<Explanation> {
  const { kernel, past, crash, stopped } = scene;
  const hart = yield* past.visit(crash);
  const depth = kernel.memory.unsigned(kernel.locks.depthAddress(hart.id) ?? 0, 4);
  const isOn = depth > 0 && Number(hart.csr(CSR.sstatus)) & Status.SIE;
  const enabled = isOn
    ? yield* past.lastStep(
        crash,
        ({ instruction: { meaning, imm, rs1 } }) =>
          meaning.kind === 'csr' && imm === CSR.sstatus && rs1 !== 0,
      )
    : undefined;
  const parties = [...(yield* partiesAt(kernel, past, enabled, 'enabled-interrupts')), stopped];
  return { diagnosis: { cause: 'interrupt-state' }, parties };
}
