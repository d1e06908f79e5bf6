/** Explains a boot that ends because `kalloc` has nothing to give. */

import { A0, codeOf } from '../../inspect/code-scan.ts';
import type { Coroutine, PastStep } from '../../kernel/past.ts';
import { unhookAll } from '../../view.ts';
import type { Party } from '../bug-facts.ts';
import { partiesAt } from '../parties.ts';
import type { Explanation, Scene } from './scene.ts';

/** From the return of `kalloc` to the crash that follows from it. */
const MAX_INSTRUCTIONS = 100_000;

/** The list is also empty before `kinit`, and in a kernel that keeps free frames in another way. */
function* hasKallocFailed({ kernel: { elf }, past, crash }: Scene): Coroutine<boolean> {
  const kalloc = elf.symbol('kalloc');
  const returns = (kalloc ? codeOf(elf, kalloc) : []).filter(
    ([, { name, rd }]) => name === 'jalr' && rd === 0,
  );
  const last = yield* past.last<{ result: bigint }>(
    crash.at,
    (machine, hit) =>
      unhookAll(
        returns.map(([at]) =>
          machine.onExecute(at, (hart) => hit(hart, { result: hart.register(A0) })),
        ),
      ),
    { within: MAX_INSTRUCTIONS },
  );
  return last?.result === 0n;
}

/** The last test of the function nearest to the free list that ran, or the last line of `kinit`. */
function* lastDecision({ kernel, past, crash }: Scene): Coroutine<Party[]> {
  for (const name of ['kfree', 'freerange', 'kinit']) {
    const decides = ({ pc, instruction }: PastStep): boolean =>
      (name === 'kinit' || instruction.meaning.kind === 'branch') &&
      kernel.blame.framesAt(pc, false).at(0)?.function === name;
    const step = yield* past.lastStep(crash, decides);
    const role = name === 'kfree' ? 'kept-frame' : 'filled-list';
    for (const party of yield* partiesAt(kernel, past, step, role))
      return [{ ...party, source: party.backtrace.at(0) ?? party.source }];
  }
  return [];
}

export function* explainEmptyFreeList(scene: Scene): Coroutine<Explanation | undefined> {
  const { kernel, past, crash, stopped } = scene;
  if (kernel.activity.hasBooted) return undefined;
  yield* past.visit(crash);
  if (!kernel.isOutOfMemory || !(yield* hasKallocFailed(scene))) return undefined;
  for (const { head } of kernel.layout.freeLists)
    if (yield* past.lastStore(head, 8, crash.at, ({ value }) => value !== 0n))
      return { diagnosis: { cause: 'no-free-frames', wasFilled: true }, parties: [stopped] };
  return {
    diagnosis: { cause: 'no-free-frames', wasFilled: false },
    parties: [...(yield* lastDecision(scene)), stopped],
  };
}
