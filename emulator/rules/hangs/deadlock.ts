import { takerOf } from '../lock-takers.ts';
import { isService, partyOn, sharedDepth } from '../parties.ts';
import type { Party } from '../bug-facts.ts';
import type { Rule } from '../rule.ts';

/** Harts must not wait for each other's spin locks. */
export const deadlock: Rule = ({ kernel, findings, on, suspect }) => {
  on(kernel.locks.deadlocked, (harts, addresses) => {
    if (findings.some(({ kind }) => kind === 'deadlock')) return;
    const locks = addresses.map((lock) => kernel.variables.lockName(lock));
    const facts = { kind: 'deadlock', locks } as const;
    const waiters = harts.map((hart, index) => ({
      ...partyOn(kernel, hart, 'waits', { subject: locks[index], holding: locks.at(index - 1) }),
      operation: kernel.activity.entryOn(hart.id)?.operation ?? null,
    }));
    // A hart that is only scheduling or serving an interrupt is seldom the one with the mistake.
    const isStock = ({ operation, source }: Party): number =>
      Number(!operation || operation === 'interrupt') + Number(isService(source?.function ?? ''));
    const ranked = (parties: readonly Party[]): Party[] =>
      parties.toSorted((a, b) => isStock(a) - isStock(b));
    const processes = waiters.flatMap(({ process }) => process ?? []);

    suspect(facts, { processes, parties: ranked(waiters) }, function* (past) {
      const takers: Party[] = [];
      const located: Party[] = [];
      for (const [index, waiter] of waiters.entries()) {
        const taker = yield* takerOf(kernel, past, addresses.at(index - 1) ?? 0, waiter.at);
        if (taker) takers.push(taker);
        // The function that holds the first lock is the one that chose the order.
        const depth = sharedDepth(taker?.backtrace ?? [], waiter.backtrace);
        located.push({
          ...waiter,
          source: (depth > 0 && waiter.backtrace.at(-depth)) || waiter.source,
        });
      }
      return { facts, parties: [...ranked(located), ...takers] };
    });
  });
};
