import { Pte } from '../cpu/architecture.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import type { Process } from '../kernel/kernel-entry.ts';
import type { PageState } from '../kernel/pages.ts';
import type { Rule } from './rule.ts';

type Version = Pick<PageState, 'mapping' | 'store'>;

/** Neither a fork nor a copy may give a page a permission that it never had. */
export const gainedPermission: Rule = ({ kernel, on, use, report }) => {
  const check = (process: Process, page: number, before: Version, after: Version): void => {
    const forbidden = Pte.X | Pte.U | (process.inherited.readOnly.has(page) ? Pte.W : 0);
    const gained = after.mapping & ~before.mapping & forbidden;
    if (before.mapping === 0 || gained === 0) return;
    const permission = gained & Pte.W ? 'W' : gained & Pte.X ? 'X' : 'U';
    const marked = permission === 'W' && kernel.design.isFlagged(before.mapping);
    const store = marked ? (before.store ?? after.store) : after.store;
    report(
      { kind: 'gained-permission', permission, marked },
      { frame: mappedFrame(after.mapping), virtualAddress: page, processes: [process], store },
    );
  };

  use(kernel.design);
  on(kernel.pages.returned, ({ process, before, after }) =>
    check(process, before.page, before, after),
  );
  on(kernel.forks.pageForked, (fork, { page, before, parent, child }) => {
    if (!((parent | child) & ~before & (Pte.W | Pte.X | Pte.U))) return;
    const { process } = fork.entry;
    const store = kernel.stores.lastTo(fork.child.root, page);
    check(process, page, { mapping: before }, { mapping: child, store });
    check(process, page, { mapping: before }, kernel.pages.stateOf(process, page));
  });
};
