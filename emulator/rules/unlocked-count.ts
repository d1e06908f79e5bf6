import type { Rule } from './rule.ts';

/** A shared frame's counter must be changed under a lock, or by an atomic instruction. */
export const unlockedCount: Rule = ({ kernel, on, report }) => {
  const checked = new Set<string>();

  on(kernel.counters.changing, ({ layout, frame, before, after, atomic, store }) => {
    const process = store.entry?.process;
    // A frame's only owner needs no lock: nobody else can reach its counter.
    const isShared = Math.abs(after - before) === 1 && Math.max(after, before) - layout.bias >= 2;
    if (!process || !isShared || atomic) return;
    // The same chain of calls takes the same locks, so each is checked once.
    const calls = store.stack.slice(0, 3).join();
    if (checked.has(calls)) return;
    checked.add(calls);
    if (!kernel.locks.mayGuard(store, process.pid))
      report({ kind: 'unlocked-count' }, { frame, processes: [process], store });
  });
};
