import { Pte } from '../cpu/architecture.ts';
import { recordStore } from '../kernel/store-record.ts';
import { causeOf, miscountOf } from './evidence.ts';
import type { Rule } from './rule.ts';

/** The kernel must leave a frame's bytes alone for as long as another process reads them. */
export const sharedFrameChanged: Rule = ({ kernel, on, use, report }) => {
  const { activity, counters, memory } = kernel;

  use(counters);
  on(kernel.sharedFrames.written, (hart, frame, page) => {
    const entry = activity.entryOn(hart.id);
    // A system call's result is the business of the rule `kernel-write`.
    if (!entry || entry.protectedPages.includes(page)) return;
    // These two free another process's memory, so the caller is a sharer like any other.
    const freesOther = entry.operation === 'wait' || entry.operation === 'fork';
    const processes = activity
      .sharersOf(frame, page, freesOther ? undefined : entry.process)
      .filter((each) => !(memory.mapping(activity.rootOf(each), page) & Pte.W));
    if (processes.length === 0) return;

    const store = recordStore(kernel, hart, entry);
    const about = { frame, virtualAddress: page, processes };
    const { layout } = counters;
    const mismatch = miscountOf(kernel, frame, 'low') ?? kernel.stores.log.uncounted(frame, entry);
    const looksUnused = layout ? counters.read(layout, frame) <= Math.max(0, layout.bias) : true;
    // Then this is kfree's junk, and the mistake is that kfree was led to free the frame.
    if (looksUnused && mismatch)
      report(
        { kind: 'mapped-and-free', error: mismatch.error },
        { ...about, ...causeOf(kernel, mismatch) },
      );
    else report({ kind: 'shared-frame-changed' }, { ...about, store });
  });
};
