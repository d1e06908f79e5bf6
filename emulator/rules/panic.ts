import type { Rule } from './rule.ts';

/** The kernel must not crash. */
export const panic: Rule = ({ kernel, on, use, report }) => {
  on(kernel.crashes.crashed, ({ facts, hart, backtrace }) => {
    const process = kernel.activity.processOn(hart);
    const fault = process?.entry?.fault ?? null;
    const outOfMemory = kernel.activity.hasBooted && kernel.isOutOfMemory;
    report(
      { kind: 'panic', facts, fault, outOfMemory },
      { processes: process ? [process] : [], blame: kernel.blame.trace(backtrace, hart) },
    );
  });
  use(kernel.pages);
};
