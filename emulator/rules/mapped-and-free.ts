import type { StoreRecord } from '../kernel/store-record.ts';
import { aboutFrame, causeOf, miscountOf, newFramesFilter } from './evidence.ts';
import type { Evidence, Rule } from './rule.ts';

/** A frame must not be freed while a process maps it. */
export const mappedAndFree: Rule = ({ kernel, on, use, report }) => {
  const { scanner, stores } = kernel;
  const reportFrame = (frame: number, about: Evidence, freed?: StoreRecord): void => {
    const mismatch =
      miscountOf(kernel, frame, 'low') ?? stores.log.uncounted(frame, freed?.entry ?? null);
    const error = mismatch?.error ?? null;
    report({ kind: 'mapped-and-free', error }, { ...about, ...causeOf(kernel, mismatch, freed) });
  };

  use(kernel.counters);
  // The kernel may crash before the next scan, so each free is checked at once too.
  on(stores.freeing, (frame, store, wasFree) => {
    const { forked, virtualAddress } = stores.log.of(frame);
    if (wasFree || !forked || virtualAddress === undefined) return;
    const processes = kernel.activity.sharersOf(frame, virtualAddress, store.entry?.process);
    if (processes.length > 0) reportFrame(frame, { frame, virtualAddress, processes }, store);
  });

  const onlyNew = newFramesFilter(kernel);
  on(scanner.scanned, (scan) => {
    for (const frame of onlyNew(scan.mappedAndFree)) {
      const about = aboutFrame(kernel, frame, scanner.usersOf(frame));
      reportFrame(frame, about, stores.log.of(frame).freed);
    }
  });
};
