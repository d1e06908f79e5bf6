/** Explains the panics of the page-table functions and of `kfree`. */

import { Pte } from '../../cpu/architecture.ts';
import { addressOf, entrySpan, type GuestMemory, pageOf } from '../../inspect/guest-memory.ts';
import type { KernelModel } from '../../kernel/model.ts';
import type { Coroutine, PastStep } from '../../kernel/past.ts';
import { FRAME_BYTES, RAM_BASE, unhookAll } from '../../view.ts';
import type { Party } from '../bug-facts.ts';
import { AS_CALLER, isService, partiesAt } from '../parties.ts';
import { junkFrom, originsOf } from './origin.ts';
import { damageIn, type Explanation, explainDamage, lookingPast, type Scene } from './scene.ts';

/** From a call of `walk` or `kfree` to the panic that follows from it. */
const MAX_CALL_INSTRUCTIONS = 1_000_000;

/** The branch that led to the call of `panic`. */
export function* failedTest({ past, crash }: Scene): Coroutine<PastStep | undefined> {
  return yield* past.lastStep(crash, ({ instruction }) => instruction.meaning.kind === 'branch');
}

/** The PTE that was tested is the last doubleword read from an allocated page that is no stack. */
function* testedEntry({ kernel, past, crash }: Scene): Coroutine<number | undefined> {
  const load = yield* past.lastStep(
    crash,
    ({ instruction: { meaning }, operands, address }) =>
      meaning.kind === 'load' &&
      kernel.memory.frameOf(address ?? 0) >= kernel.imageFrames &&
      kernel.memory.contains(Number(operands[0])),
  );
  return load?.address ? load.address - (load.address % 8) : undefined;
}

/** The virtual address that a last-level PTE maps, found from the entries that lead to its table. */
function addressMappedBy(memory: GuestMemory, entry: number): number | null {
  let [address, at] = [0, entry];
  for (let level = 0; ; level++) {
    address += ((at % FRAME_BYTES) / 8) * entrySpan(level);
    if (level === 2) return address;
    const pointer = pageOf(at) / 4 + Pte.V;
    const isInTable = (word: number): boolean =>
      memory
        .wordsOf(word >> 10)
        ?.every((each, index) => each === 0 || (index % 2 === 0 && each & Pte.V)) ?? false;
    let word = memory.words.indexOf(pointer);
    while (word >= 0 && !isInTable(word)) word = memory.words.indexOf(pointer, word + 1);
    if (word < 0) return null;
    at = RAM_BASE + 4 * word;
  }
}

/** For `remap` and `freewalk: leaf`, which both find an entry valid that should not be. */
export function* explainMapped(
  scene: Scene,
  cause: 'remap' | 'leaf-left',
): Coroutine<Explanation | undefined> {
  const { kernel, past, crash } = scene;
  const { memory } = kernel;
  const caller = lookingPast(scene.stopped, isService);
  const entry = yield* testedEntry(scene);
  if (entry === undefined) return undefined;
  // A change of the flags alone does not make the mapping.
  const mapped = yield* past.lastStore(
    entry,
    8,
    crash.at,
    ({ size, value }) =>
      size < 8 || Number(value >> 10n) !== Math.floor(memory.unsigned(entry) / 1024),
  );
  const junk = yield* junkFrom(kernel, past, mapped);
  if (junk) return explainDamage(junk, caller);
  const mapper = yield* partiesAt(kernel, past, mapped, 'mapped', AS_CALLER);
  const address = addressMappedBy(memory, entry);
  const freer = lookingPast(scene.stopped, (name) => name === 'freewalk' || name === 'uvmfree');
  return {
    diagnosis: { cause, address },
    parties: cause === 'remap' ? [caller, ...mapper] : [...mapper, freer],
  };
}

export function* explainNotMapped(scene: Scene): Coroutine<Explanation | undefined> {
  const { kernel, past, crash } = scene;
  const { memory, processes, threads } = kernel;
  const caller = lookingPast(scene.stopped, isService);
  const call = yield* past.lastCall('walk', crash, 2000);
  const tested = call ? undefined : yield* testedEntry(scene);
  yield* past.visit(crash);
  const address = call ? Number(call[1]) : addressMappedBy(memory, tested ?? 0);
  const entry = call
    ? memory.walk(memory.frameOf(Number(call[0])), address ?? 0).at(2)?.address
    : tested;
  const diagnosis = { cause: 'not-mapped', address } as const;
  const owner = processes
    .addresses()
    .find((each) => call && processes.rootAt(each) === memory.frameOf(Number(call[0])));
  const sizes = (owner ? [owner] : processes.addresses()).map(
    (each) => each + (threads.offset('proc', 'sz') ?? 0),
  );

  const last = entry === undefined ? undefined : yield* past.lastStore(entry, 8, crash.at);
  if (last?.size === 8 && last.old & Pte.V) {
    const [unmapper] = yield* partiesAt(kernel, past, last, 'unmapped', AS_CALLER);
    return { diagnosis, parties: [unmapper, caller] };
  }
  // It was never mapped, which is no mistake of the caller's if the size claims that it is.
  const grown = yield* past.last(crash.at, (machine, hit) => {
    const unhooks = sizes.map((size) =>
      machine.onStore(size, 8, (hart, { value }) => {
        const old = memory.unsigned(size);
        if (address !== null && old > 0 && old <= address && address < value) hit(hart, {});
      }),
    );
    return unhookAll(unhooks);
  });
  return {
    diagnosis,
    parties: [
      ...(yield* partiesAt(kernel, past, grown, 'grew-process')),
      grown ? scene.stopped : caller,
    ],
  };
}

/** A function of the allocator's file that is given no frame's address fails for its caller's sake. */
export function* misuserOfAllocator(scene: Scene): Coroutine<Party | undefined> {
  const { kernel, past, crash, stopped } = scene;
  const file = kernel.blame.allocatorFile();
  const called = stopped.backtrace.findLast((frame) => frame.file === file);
  const name = called?.function;
  if (!name || /^(kalloc|kinit|freerange)/.test(name)) return undefined;
  const start = kernel.elf.symbol(name)?.address ?? 0;
  const parameter = kernel.debug.framesAt(start).at(-1)?.variables().at(0);
  // It may take the number of a frame.
  if (parameter?.type.size !== 8 || /^(i|idx|index|n|p[fp]n)$/.test(parameter.name))
    return undefined;
  const address = (yield* past.lastCall(name, crash, MAX_CALL_INSTRUCTIONS))?.[0];
  if (address === undefined || isInHeap(kernel, address)) return undefined;
  const inside = stopped.backtrace.filter((frame) => frame.file === file);
  return lookingPast(
    stopped,
    (each) => isService(each) || inside.some((frame) => frame.function === each),
  );
}

function isInHeap({ imageFrames, memory }: KernelModel, address: bigint): boolean {
  return address >= addressOf(imageFrames) && memory.contains(Number(address));
}

export function* explainKfree(scene: Scene): Coroutine<Explanation | undefined> {
  const { kernel, past, crash } = scene;
  const address = (yield* past.lastCall('kfree', crash, MAX_CALL_INSTRUCTIONS))?.[0];
  if (address === undefined) return undefined;
  const isInside = isInHeap(kernel, address);
  const isAligned = address % BigInt(FRAME_BYTES) === 0n;
  // The student's own `kfree` may panic for other reasons.
  if (isInside && isAligned) return undefined;
  const problem = address === 0n ? 'null' : isInside ? 'unaligned' : 'outside';
  const caller = lookingPast(scene.stopped, isService);
  const test = yield* failedTest(scene);
  const origins = test ? yield* originsOf(kernel, past, test, [0, 1]) : [];
  const damage = damageIn(origins);
  if (damage) return explainDamage(damage, caller);
  const { store } = origins.find((origin) => origin.store) ?? {};
  const isEntry = scene.stopped.backtrace.some((frame) => frame.function === 'uvmunmap');
  const setter = yield* partiesAt(kernel, past, store, isEntry ? 'mapped' : 'set-value', AS_CALLER);
  return { diagnosis: { cause: 'bad-free', address, problem }, parties: [caller, ...setter] };
}
