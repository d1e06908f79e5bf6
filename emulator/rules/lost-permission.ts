import { Pte } from '../cpu/architecture.ts';
import { mappedFrame } from '../inspect/page-tables.ts';
import type { Fork } from '../kernel/forks.ts';
import { mayBeSpecial } from '../kernel/inherited-state.ts';
import type { StoreRecord } from '../kernel/store-record.ts';
import { FRAME_BYTES } from '../view.ts';
import type { Evidence, Rule } from './rule.ts';

const PERMISSIONS = ['V', 'U', 'R', 'X'] as const;
const MISSING = { kind: 'lost-permission', permission: 'V' } as const;

/** Neither a fork nor a copy may take away a page, or any permission but `PTE_W`. */
export const lostPermission: Rule = ({ kernel, on, report }) => {
  const { forks, pages, stores, activity } = kernel;
  const check = (before: number, after: number, about: () => Evidence): void => {
    const lost = before & Pte.U ? before & ~after : 0;
    const permission = PERMISSIONS.find((each) => lost & Pte[each]);
    if (permission)
      report({ kind: 'lost-permission', permission }, { frame: mappedFrame(before), ...about() });
  };

  on(pages.returned, ({ process, before, after }) => {
    if (before.kind !== 'cow' || mayBeSpecial(process.inherited, before.page)) return;
    const about = { virtualAddress: before.page, processes: [process], store: after.store };
    // A page that is gone may only have been swapped out. A store shows that it was not.
    if (after.mapping !== 0 || after.store?.entry?.process === process)
      check(before.mapping, after.mapping, () => about);
  });

  on(forks.pageForked, ({ entry: { process }, child: made }, { page, before, parent, child }) => {
    if (mayBeSpecial(process.inherited, page)) return;
    check(before, child, () => ({
      virtualAddress: page,
      processes: [made],
      store: stores.lastTo(made.root, page),
    }));
    check(before, parent, () => ({
      virtualAddress: page,
      processes: [process],
      store: pages.stateOf(process, page).store,
    }));
  });

  // A kernel may map a child's page when it is first used, so a missing page is only suspected
  // until the child dies of it, or the kernel does.
  let suspect: { fork?: Fork; pages: Map<number, Evidence> } | undefined;
  const nearestMapper = ({ child, entry }: Fork, page: number): StoreRecord | undefined => {
    const copier = kernel.elf.symbol('uvmcopy')?.address;
    const near = [0, -1, 1, -2, 2].map((step) => page + step * FRAME_BYTES);
    return (
      [...near, 0].map((each) => stores.lastTo(child.root, each)).find(Boolean) ??
      (copier ? { stack: [copier], at: entry.startedAt, hart: 0, entry } : undefined)
    );
  };
  on(forks.pageMissing, (fork, { page, before, parent }) => {
    const { process } = fork.entry;
    if (mayBeSpecial(process.inherited, page)) return;
    if (suspect?.fork !== fork) suspect = { fork, pages: new Map() };
    const about = { frame: mappedFrame(before), virtualAddress: page };
    const side =
      parent === 0
        ? { processes: [process], store: pages.stateOf(process, page).store }
        : { processes: [fork.child], store: nearestMapper(fork, page) };
    suspect.pages.set(page, { ...about, ...side });
  });
  on(pages.faulted, ({ entry, before }) => {
    const about = suspect?.pages.get(before.page);
    if (!about || about.processes?.[0].pid !== entry.process.pid) return;
    const unhook = activity.onExit((hart) => {
      if (activity.entryOn(hart.id) === entry) report(MISSING, about);
    });
    entry.onEnd((hart) => {
      unhook();
      if (hart && pages.stateOf(entry.process, before.page).mapping === 0) report(MISSING, about);
    });
  });
  // A handler that finds no memory may have unmapped the page already.
  on(pages.faulted, ({ entry, before: { page, kind, mapping } }) => {
    if (kind !== 'cow' || !kernel.isOutOfMemory) return;
    const unhook = activity.onExit((hart) => {
      if (activity.entryOn(hart.id) !== entry) return;
      const { mapping: now, store } = pages.stateOf(entry.process, page);
      const processes = [kernel.processes.refAt(entry.process.address)];
      const about = { frame: mappedFrame(mapping), virtualAddress: page, processes, store };
      if (now === 0) suspect = { pages: new Map([[page, about]]) };
    });
    entry.onEnd(unhook);
  });
  on(kernel.crashes.crashed, ({ backtrace }) => {
    const about = suspect?.pages.values().next().value;
    const missesPage = backtrace.some(({ function: name }) => /^uvm(unmap|copy)$/.test(name ?? ''));
    if (about && missesPage) report(MISSING, about);
  });
};
