import { mappedFrame } from '../inspect/page-tables.ts';
import { recordStore } from '../kernel/store-record.ts';
import type { Rule } from './rule.ts';

/** The kernel must not write a system call's result into a frame that another process maps. */
export const kernelWrite: Rule = ({ kernel, on, report }) => {
  on(kernel.pages.kernelWrites, (hart, entry, { page, mapping, kind }) => {
    const frame = mappedFrame(mapping);
    // If the page has been made writable without a copy, the mistake is there.
    const now = kernel.pages.stateOf(entry.process, page);
    if (
      now.kind === 'writable' &&
      mappedFrame(now.mapping) === frame &&
      entry.operation !== 'added'
    )
      return;
    const others = kernel.activity.sharersOf(frame, page, entry.process);
    if (others.length === 0) return;
    const store = recordStore(kernel, hart, entry);
    // Junk from kfree is no result of the call, and other rules see why the frame was freed.
    if (store.stack.some((pc) => kernel.elf.symbolAt(pc)?.name === 'kfree')) return;
    report(
      { kind: 'kernel-write', readOnly: kind === 'read-only' },
      { frame, virtualAddress: page, processes: [entry.process, ...others], store },
    );
  });
};
