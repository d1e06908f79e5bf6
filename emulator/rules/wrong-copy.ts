import { mappedFrame } from '../inspect/page-tables.ts';
import type { Rule } from './rule.ts';

/** After a copy-on-write fault, the page must hold the bytes that it held before. */
export const wrongCopy: Rule = ({ kernel, findings, on, report }) => {
  on(kernel.pages.faulted, ({ entry, before: { page }, contents }) => {
    if (!contents) return;
    const { process } = entry;
    entry.onEnd((hart) => {
      // Another thread of the process, or a sharer that the kernel let write, may have changed it.
      if (!hart || process.inherited.usedAddedCall || findings.length > 0) return;
      const { mapping, store } = kernel.pages.stateOf(process, page);
      const frame = mappedFrame(mapping);
      if (kernel.memory.wordsOf(frame)?.some((word, index) => word !== contents[index]))
        report(
          { kind: 'wrong-copy' },
          { frame, virtualAddress: page, processes: [process], store },
        );
    });
  });
};
