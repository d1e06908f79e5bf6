import { Status } from '../cpu/architecture.ts';
import { CSR } from '../inspect/csr-numbers.ts';
import { recordStore } from '../kernel/store-record.ts';
import type { Rule } from './rule.ts';

/** A handler that makes this mistake makes it every time. */
const MAX_FAULTS = 4;

/** The next trap overwrites `stval`, so a handler must read it before it turns interrupts on. */
export const lateStval: Rule = ({ kernel, on, report }) => {
  let faults = 0;
  on(kernel.pages.faulted, ({ entry, access, before }) => {
    if (access !== 'store' || before.kind !== 'cow' || faults++ >= MAX_FAULTS) return;
    const unhook = kernel.traps.onStvalRead((hart) => {
      if (kernel.activity.entryOn(hart.id) !== entry) return;
      // A later read may only be for a message.
      unhook();
      if (!(Number(hart.csr(CSR.sstatus) & 0xffn) & Status.SIE)) return;
      const store = recordStore(kernel, hart, entry);
      report(
        { kind: 'late-stval' },
        { virtualAddress: before.page, processes: [entry.process], store },
      );
    });
    entry.onEnd(unhook);
  });
};
