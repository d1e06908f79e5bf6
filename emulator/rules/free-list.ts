import { aboutFrame, causeOf, miscountOf } from './evidence.ts';
import type { Rule } from './rule.ts';

/** A frame must not be freed twice, nor written while it is free. Either breaks the free list. */
export const freeList: Rule = ({ kernel, on, report }) => {
  const { scanner, stores } = kernel;

  on(stores.freeing, (frame, store, wasFree) => {
    if (!wasFree) return;
    const both = [stores.log.of(frame).freed, store].flatMap((each) => each?.entry?.process ?? []);
    const processes = [...new Set(both)];
    report({ kind: 'double-free' }, { ...aboutFrame(kernel, frame), processes, store });
  });

  // A kernel that checks its counters panics before the frame is on the list again.
  on(kernel.counters.changing, ({ layout, frame, before, after }) => {
    if (layout.bias !== 0 || before !== 0 || after >= 0 || !stores.log.of(frame).freed) return;
    const mismatch = miscountOf(kernel, frame, 'low');
    if (mismatch)
      report(
        { kind: 'double-free', error: mismatch.error },
        { ...aboutFrame(kernel, frame), ...causeOf(kernel, mismatch) },
      );
  });

  on(scanner.scanned, () => {
    const broken = scanner.owners.free?.broken;
    if (!broken) return;
    const { frame, twice } = broken;
    report(
      { kind: twice ? 'double-free' : 'broken-free-list' },
      { ...aboutFrame(kernel, frame), store: stores.log.of(frame).freed },
    );
  });
};
