import type { Rule } from './rule.ts';

/** Harts must not wait for each other's spin locks. */
export const deadlock: Rule = ({ kernel, on, report }) => {
  on(kernel.locks.deadlocked, (harts, locks) => {
    const processes = harts.flatMap(({ id }) => kernel.activity.processOn(id) ?? []);
    const blames = harts.map((hart) => kernel.blame.hart(hart));
    // A hart that is only serving an interrupt is seldom the one with the mistake.
    const blame = blames.find(({ operation }) => operation && operation !== 'interrupt');
    const parties = blames.map((each, index) => ({
      ...each,
      role: 'waits' as const,
      process: null,
      subject: locks[index],
    }));
    report({ kind: 'deadlock', locks }, { processes, blame: blame ?? blames[0], parties });
  });
};
