import { aboutFrame } from './evidence.ts';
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
