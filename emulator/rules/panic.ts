import type { Rule } from './rule.ts';

/** The kernel must not crash. */
export const panic: Rule = ({ kernel, on, use, report }) => {
  on(kernel.crashes.crashed, ({ facts, hart, backtrace }) => {
    const process = kernel.activity.processOn(hart);
    const fault = process?.entry?.fault ?? null;
    const outOfMemory = kernel.activity.hasBooted && kernel.isOutOfMemory;
    const blame = kernel.blame.trace(backtrace, hart);
    const parties = [{ ...blame, role: 'stopped' as const, process: null }];
    report(
      { kind: 'panic', facts, fault, outOfMemory, diagnosis: { cause: 'unknown' } },
      { processes: process ? [process] : [], blame, parties },
    );
  });
  use(kernel.pages);
};
