import type { Coroutine } from '../../kernel/past.ts';
import type { Diagnosis, Party } from '../bug-facts.ts';
import { isService, partiesAt, sourceIn } from '../parties.ts';
import type { Rule } from '../rule.ts';
import { explainEmptyFreeList } from './empty-free-list.ts';
import { explainFault } from './faults.ts';
import { explainInitExit } from './init-exit.ts';
import {
  explainAcquire,
  explainInterrupts,
  explainRelease,
  explainSched,
  explainUnlocked,
} from './lock-panics.ts';
import {
  explainKfree,
  explainMapped,
  explainNotMapped,
  failedTest,
  misuserOfAllocator,
} from './memory-panics.ts';
import { originsOf } from './origin.ts';
import { damageIn, type Explanation, explainDamage, lookingPast, type Scene } from './scene.ts';

type Explainer = (scene: Scene) => Coroutine<Explanation | undefined>;

/** By the message of `panic`, as every era of xv6 words it. */
const STOCK_PANICS: readonly (readonly [RegExp, Explainer])[] = [
  [/^acquire$/, explainAcquire],
  [/^release$/, explainRelease],
  [/^sched\b/, explainSched],
  [/^pop_off\b/, explainInterrupts],
  [/^(bwrite|brelse|iunlock)\b/, explainUnlocked],
  [/\bremap\b/, (scene) => explainMapped(scene, 'remap')],
  [/^freewalk: leaf/, (scene) => explainMapped(scene, 'leaf-left')],
  [/not mapped|not present|should exist|^uvmunmap: walk/, explainNotMapped],
  [/^kfree\b/, explainKfree],
  [/^init exiting/, explainInitExit],
  [/^walk$/, (scene) => explainTest(scene, { cause: 'address-too-high' })],
  [/not aligned|^mappages: size/, (scene) => explainTest(scene, { cause: 'unaligned' })],
  [/out of blocks|^ialloc: no inodes/, (scene) => explainTest(scene, { cause: 'disk-full' })],
  [/outside of trans|no begin_op/, (scene) => explainTest(scene, { cause: 'no-transaction' })],
  [/^(bget: no buffers|iget: no inodes)/, (scene) => explainTest(scene, { cause: 'table-full' })],
];

/** The kernel must not crash. */
export const panic: Rule = ({ kernel, options, on, use, suspect }) => {
  on(kernel.crashes.crashed, (crash) => {
    const { facts, backtrace, at, hart } = crash;
    if ('unsupported' in facts.end) return;
    const process = kernel.activity.processOn(hart);
    const fault = process?.entry?.fault ?? null;
    const outOfMemory = kernel.activity.hasBooted && kernel.isOutOfMemory;
    const known = { kind: 'panic', facts, fault, outOfMemory } as const;
    const stopped: Party = {
      ...{ role: 'stopped', backtrace, source: sourceIn(backtrace, undefined), at, hart },
      process: process ? kernel.processes.refAt(process.address) : null,
      operation: process?.entry?.operation ?? null,
    };
    suspect(
      { ...known, diagnosis: { cause: 'unknown' } },
      { processes: process ? [process] : [], parties: [stopped] },
      function* (past) {
        const found = yield* explain({ kernel, options, past, crash, stopped });
        return found && { facts: { ...known, diagnosis: found.diagnosis }, parties: found.parties };
      },
    );
  });
  use(kernel.pages);
};

function* explain(scene: Scene): Coroutine<Explanation | undefined> {
  const { trap, end } = scene.crash.facts;
  const starved = yield* explainEmptyFreeList(scene);
  if (starved) return starved;
  if (trap) return yield* explainFault(scene, trap);
  const explainer = STOCK_PANICS.find(([message]) => 'panic' in end && message.test(end.panic));
  return (
    (explainer && (yield* explainer[1](scene))) ?? (yield* explainTest(scene, { cause: 'unknown' }))
  );
}

/** For any assertion: what it tested may have been damaged, and otherwise someone set it. */
function* explainTest(scene: Scene, diagnosis: Diagnosis): Coroutine<Explanation> {
  const { kernel, past, stopped } = scene;
  const test = yield* failedTest(scene);
  const origins = test ? yield* originsOf(kernel, past, test, [0, 1]) : [];
  // A service that a student's code called fails for that code's sake. Its own `panic` is its own.
  const caller =
    (yield* misuserOfAllocator(scene)) ??
    lookingPast(stopped, (name) => isService(name) && name !== 'kfree' && name !== 'kalloc');
  const damage = damageIn(origins);
  if (damage) return explainDamage(damage, caller);
  const store =
    diagnosis.cause === 'unknown' ? origins.find((each) => each.store)?.store : undefined;
  const setter = yield* partiesAt(kernel, past, store, 'set-value', { skips: isService });
  // The test may be of what a call returned.
  const result = origins.find(
    ({ kind, returnedBy, value }) =>
      kind === 'constant' && returnedBy && BigInt.asIntN(32, value) < 0n,
  );
  const failer = yield* partiesAt(
    kernel,
    past,
    result?.kind === 'constant' ? result.step : undefined,
    'failed',
  );
  return { diagnosis, parties: [caller, ...failer, ...setter] };
}
