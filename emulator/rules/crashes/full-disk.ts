import { AS_CALLER, partyOn } from '../parties.ts';
import type { Rule } from '../rule.ts';

/** A newer kernel does not panic when its disk is full: the write just fails. */
export const fullDisk: Rule = ({ kernel, findings, on, report }) => {
  on(kernel.disk.full, (hart) => {
    if (findings.some(({ kind }) => kind === 'full-disk')) return;
    const party = partyOn(kernel, hart, 'wrote-file', AS_CALLER);
    const { processes } = kernel;
    const parent = processes.refAt(processes.parentAt(processes.current(hart.id)));
    const expected = parent.name === party.process?.name;
    report(
      { kind: 'full-disk', expected },
      { processes: party.process ? [party.process] : [], parties: [party] },
    );
  });
};
