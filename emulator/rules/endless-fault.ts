import { Pte } from '../cpu/architecture.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import type { Process } from '../kernel/kernel-entry.ts';
import { recordStore, type StoreRecord } from '../kernel/store-record.ts';
import type { Rule } from './rule.ts';

/** The same fault, several times in a row. */
interface Streak {
  readonly pc: bigint;
  readonly address: bigint;
  /** The instruction count at the first of them. */
  readonly began: number;
  count: number;
  handler?: StoreRecord;
}

const NEEDED = { fetch: Pte.U | Pte.X, load: Pte.U | Pte.R, store: Pte.U | Pte.W };
/** A kernel may retry a few times while it waits for memory. */
const MAX_REPEATS = 100;

/** A page fault must end with the access allowed, or with the process killed. */
export const endlessFault: Rule = ({ kernel, on, report }) => {
  const streaks = new WeakMap<Process, Streak>();

  on(kernel.pages.faulted, ({ entry, access, address, page, pc, before }) => {
    const { process } = entry;
    const last = streaks.get(process);
    const began = kernel.machine.instructions;
    // No store is to blame for a fault that is ignored, so the line that reads `stval` is blamed.
    if (last?.count === 2) {
      const unhook = kernel.traps.onStvalRead((hart) => {
        if (kernel.activity.processOn(hart.id) === process)
          last.handler ??= recordStore(kernel, hart, entry);
      });
      entry.onEnd(unhook);
    }

    entry.onEnd((hart) => {
      const mapping = kernel.memory.mapping(kernel.activity.rootOf(process), before.page);
      const isHandled = (mapping & NEEDED[access]) === NEEDED[access];
      if (isHandled || hart?.pc !== pc) return void streaks.delete(process);
      const streak =
        last?.pc === pc && last.address === address ? last : { pc, address, began, count: 0 };
      streaks.set(process, streak);
      if (++streak.count !== MAX_REPEATS) return;
      // A handler that wrote the entry has made its mistake there.
      const { store } = kernel.pages.stateOf(process, before.page);
      report(
        { kind: 'endless-fault', access, address, page },
        {
          frame: mapping === 0 ? null : mappedFrame(mapping),
          virtualAddress: page === 'above-maxva' ? null : before.page,
          processes: [process],
          store:
            store?.entry?.operation === 'fault' && store.at > streak.began ? store : last?.handler,
        },
      );
    });
  });
};
