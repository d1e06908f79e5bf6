/** Explains an exception that the kernel itself took. */

import { Cause } from '../../cpu/architecture.ts';
import { backtrace, threadOf } from '../../inspect/backtrace.ts';
import { SP } from '../../inspect/code-scan.ts';
import { pageOf } from '../../inspect/guest-memory.ts';
import type { Coroutine } from '../../kernel/past.ts';
import { type PageAccess, pageAccessOf } from '../../kernel/traps.ts';
import { FRAME_BYTES, type HartView, RAM_BASE, type Trap } from '../../view.ts';
import type { Party } from '../bug-facts.ts';
import { isService, partiesAt } from '../parties.ts';
import { type Origin, originsOf } from './origin.ts';
import { isFloatingPoint } from './program-fault.ts';
import { damageIn, type Explanation, explainDamage, lookingPast, type Scene } from './scene.ts';

const BUS_ERRORS: Partial<Record<number, PageAccess>> = {
  [Cause.fetchAccess]: 'fetch',
  [Cause.loadAccess]: 'load',
  [Cause.storeAccess]: 'store',
  [Cause.loadMisaligned]: 'load',
  [Cause.storeMisaligned]: 'store',
};
/** QEMU's board has its first device here. */
const FIRST_DEVICE = 0x10_0000n;
/** A function that is on the stack this often calls itself. */
const MIN_RECURSION = 4;

export function* explainFault(
  scene: Scene,
  trap: Omit<Trap, 'to'>,
): Coroutine<Explanation | undefined> {
  const { kernel, past, crash, stopped } = scene;
  const hart = yield* past.visit(crash);
  if (crash.facts.stackOverflowed) return explainOverflow(scene, hart);
  if (trap.interrupt) return undefined;
  if (trap.cause === Cause.illegalInstruction && isFloatingPoint(Number(trap.tval)))
    return { diagnosis: { cause: 'floating-point' }, parties: [stopped] };
  const paged = pageAccessOf({ ...trap, to: 1 });
  const access = paged ?? BUS_ERRORS[trap.cause];
  if (!access) return undefined;

  const address = trap.tval;
  const stackTop = pageOf(Number(hart.register(SP))) + FRAME_BYTES;
  if (paged === 'store' && address >= stackTop && address < stackTop + 8) {
    const writer = lookingPast({ ...stopped, role: 'overwrote' }, isService);
    return { diagnosis: { cause: 'smashed-stack' }, parties: [writer] };
  }
  const isMapped = kernel.memory.translate(kernel.rootOn(hart), Number(address)) !== null;
  const step = access === 'fetch' ? yield* past.lastStep(crash, () => true) : past.stepOf(hart);
  const origins = step ? yield* originsOf(kernel, past, step, [0]) : [];
  // After a jump to nowhere, the hart has no line of its own.
  const [jumper] = yield* partiesAt(
    kernel,
    past,
    access === 'fetch' ? step : undefined,
    'accessed',
  );
  const accessor = (origin: Origin | undefined): Party =>
    lookingPast(
      { ...((jumper as Party | undefined) ?? stopped), role: 'accessed' },
      (name) => isService(name) && name !== origin?.receiver,
    );
  function* withSetter(origin: Origin | undefined): Coroutine<Party[]> {
    return [accessor(origin), ...(yield* partiesAt(kernel, past, origin?.store, 'set-value'))];
  }

  const damage = damageIn(origins);
  if (damage) return explainDamage(damage, accessor(damage));
  const fromUser = origins.filter(({ kind, value }) => kind === 'user' && value !== 0n);
  const pointer = fromUser.find(
    ({ value, isScaled }) => !isScaled && address >= value && address - value < FRAME_BYTES,
  );
  if (pointer) {
    const diagnosis = { cause: 'user-address', access, address } as const;
    return { diagnosis, parties: [accessor(undefined)] };
  }
  if (address < FRAME_BYTES) {
    const zeros = origins.filter(({ value }) => value === 0n);
    const zero = zeros.find(({ receiver }) => receiver) ?? zeros.at(0);
    const { returnedBy = null, variable = null } = zero ?? {};
    const diagnosis = { cause: 'null-pointer', access, address, returnedBy, variable } as const;
    return { diagnosis, parties: yield* withSetter(zero) };
  }
  const base = origins.at(0);
  if (
    address >= FIRST_DEVICE &&
    address < RAM_BASE &&
    base?.kind === 'constant' &&
    !base.isScaled
  ) {
    const diagnosis = { cause: 'unmapped-device', access, address, isMapped: !paged } as const;
    return { diagnosis, parties: [accessor(undefined)] };
  }
  const isReadOnly = isMapped && paged === 'store';
  const why = isReadOnly ? 'read-only' : fromUser.length > 0 ? 'user-value' : null;
  return {
    diagnosis: { cause: 'bad-address', access, address, why },
    parties: yield* withSetter(base),
  };
}

/** Blames the function that calls itself, or else the one with the largest frame. */
function explainOverflow({ kernel, stopped }: Scene, hart: HartView): Explanation {
  const sizes = new Map<string | null, { calls: number; frameBytes: number }>();
  let below = hart.register(SP);
  const frames = backtrace(kernel.debug, kernel.memory, threadOf(hart, kernel.memory));
  // Inlined calls share a frame, which is the last one's.
  for (const [index, { function: name, context }] of frames.entries()) {
    if (context.cfa === null || frames[index + 1]?.context === context) continue;
    const calls = (sizes.get(name)?.calls ?? 0) + 1;
    sizes.set(name, {
      calls,
      frameBytes: Math.max(Number(context.cfa - below), sizes.get(name)?.frameBytes ?? 0),
    });
    below = context.cfa;
  }
  const [name, { calls, frameBytes }] = [...sizes]
    .sort(([, a], [, b]) => b.calls * b.frameBytes - a.calls * a.frameBytes)
    .at(0) ?? [null, { calls: 1, frameBytes: 0 }];
  const own = stopped.backtrace.filter((frame) => frame.function === name);
  const source = own.at(1) ?? own.at(0) ?? stopped.source;
  return {
    diagnosis: { cause: 'stack-full', frameBytes, depth: calls >= MIN_RECURSION ? calls : 1 },
    parties: [{ ...stopped, role: 'grew-stack', source }],
  };
}
