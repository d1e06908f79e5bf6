import { Pte } from '../cpu/architecture.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import { Role } from '../kernel/address-spaces.ts';
import type { Fork } from '../kernel/forks.ts';
import { mayBeSpecial } from '../kernel/inherited-state.ts';
import {
  aboutFrame,
  causeOf,
  lastMapper,
  mayShareOnPurpose,
  miscountOf,
  newFramesFilter,
} from './evidence.ts';
import type { Rule } from './rule.ts';

const FACTS = { kind: 'writable-shared', error: null } as const;

const TOO_LOW: unknown[] = ['missing-increment', 'spare-decrement', 'overwritten', 'wrong-start'];

/** No process may be able to write to a frame that another maps. */
export const writableShared: Rule = ({ kernel, on, report }) => {
  const { forks, pages, scanner, stores } = kernel;

  let reported: Fork | undefined;
  on(forks.pageForked, (fork, { page, parent, child }) => {
    const frame = mappedFrame(child);
    if (frame !== mappedFrame(parent) || !(parent & Pte.U && (parent | child) & Pte.W)) return;
    if (fork === reported || mayBeSpecial(fork.entry.process.inherited, page)) return;
    reported = fork;
    const both = [fork.entry.process, fork.child];
    const processes = parent & Pte.W ? both : both.reverse();
    const store = stores.lastTo(fork.child.root, page);
    report(FACTS, { frame, virtualAddress: page, processes, store });
  });

  on(pages.returned, ({ before: { page, mapping }, sharers }) => {
    if (sharers.length < 2) return;
    const writer = sharers.find((each) => pages.stateOf(each, page).kind === 'writable');
    if (!writer) return;
    const processes = [...new Set([writer, ...sharers])];
    const { store } = pages.stateOf(writer, page);
    const frame = mappedFrame(mapping);
    // A handler that trusts a counter which is too low is not the one with the mistake.
    const miscount = miscountOf(kernel, frame, 'low');
    const cause = TOO_LOW.includes(miscount?.error) ? miscount : undefined;
    report(
      { ...FACTS, error: cause?.error ?? null },
      { frame, virtualAddress: page, processes, ...causeOf(kernel, cause, store) },
    );
  });

  const onlyNew = newFramesFilter(kernel);
  on(scanner.scanned, ({ mapped }) => {
    const { spaces } = scanner.owners;
    for (const frame of onlyNew(mapped.filter((f) => spaces.roleOf(f) === Role.sharedWritable))) {
      const users = scanner.usersOf(frame);
      users.sort((a, b) => (b.mapping & Pte.W) - (a.mapping & Pte.W));
      if (!mayShareOnPurpose(kernel, users))
        report(FACTS, { ...aboutFrame(kernel, frame, users), store: lastMapper(kernel, users) });
    }
  });
};
