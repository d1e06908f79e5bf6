import { A0 } from '../inspect/code-scan.ts';
import type { KernelEntry } from '../kernel/kernel-entry.ts';
import { recordStore, type StoreRecord } from '../kernel/store-record.ts';
import type { HartView } from '../view.ts';
import { blameCaller } from './evidence.ts';
import type { Rule } from './rule.ts';

/** A handler that makes this mistake makes it every time, and reading registers is slow. */
const MAX_FAULTS = 200;
const MAX_FORKS = 20;
/** A trapframe has `epc` at this offset, and register `n` at 32 + 8n. */
const EPC_OFFSET = 24;
const TRAPFRAME_BYTES = 288;
const ECALL_BYTES = 4n;

/** The pc takes the place of register 0. */
function registersOf(hart: HartView): bigint[] {
  return Array.from({ length: 32 }, (_, index) => (index === 0 ? hart.pc : hart.register(index)));
}

/**
 * After a page fault, a program must go on at the same instruction with the same registers. A
 * child starts with its parent's, after the call and with 0 in `a0`.
 */
export const wrongRegisters: Rule = ({ kernel, on, report }) => {
  const { activity, machine, processes, stores } = kernel;
  let [faults, forks] = [0, 0];

  on(kernel.pages.faulted, ({ entry, before: { page, kind } }) => {
    const { process } = entry;
    const hart = machine.harts.find(({ id }) => activity.entryOn(id) === entry);
    if (!hart || faults++ >= MAX_FAULTS) return;
    const expected = registersOf(hart);
    const trapframe = processes.withPid(process.pid)?.trapframe ?? 0;
    const changes = new Map<number, StoreRecord>();
    const unhook = kernel.memory.contains(trapframe, TRAPFRAME_BYTES)
      ? machine.onStore(trapframe, TRAPFRAME_BYTES, (writer, { address, value }) => {
          const offset = address - trapframe;
          const register = offset === EPC_OFFSET ? 0 : offset > 32 ? (offset >> 3) - 4 : -1;
          if (register >= 0 && value !== expected[register])
            changes.set(register, recordStore(kernel, writer, entry));
        })
      : undefined;
    entry.onEnd((returned) => {
      unhook?.();
      if (!returned) return;
      const now = registersOf(returned);
      const register = now.findIndex((value, index) => value !== expected[index]);
      const skipped = now[0] - expected[0];
      const isSkip = skipped === 2n || skipped === 4n;
      // A jump elsewhere may be to a signal handler that an added call has installed.
      if (register < 0 || (register === 0 && !isSkip && process.inherited.usedAddedCall)) return;
      report(
        {
          kind: 'wrong-registers',
          register,
          isSkip,
          inChild: false,
          isValidAddress: kind === 'cow',
        },
        { virtualAddress: page, processes: [process], store: changes.get(register) },
      );
    });
  });

  const parents = new WeakMap<KernelEntry, bigint[]>();
  const children = new Map<number, { expected: bigint[]; mapper: StoreRecord | undefined }>();
  on(activity.entered, (entry, hart) => {
    if (entry.operation !== 'fork' || entry.process.inherited.usedAddedCall) return;
    if (forks++ < MAX_FORKS) parents.set(entry, registersOf(hart));
  });
  on(kernel.forks.finished, ({ entry, child }) => {
    const parent = parents.get(entry);
    const expected = parent?.with(0, parent[0] + ECALL_BYTES).with(A0, 0n);
    if (expected) children.set(child.pid, { expected, mapper: stores.lastTo(child.root, 0) });
  });
  on(kernel.traps.toUser, (hart) => {
    const process = children.size > 0 ? activity.processOn(hart.id) : undefined;
    const child = process && children.get(process.pid);
    if (!child) return;
    children.delete(process.pid);
    const register = registersOf(hart).findIndex((value, at) => value !== child.expected[at]);
    if (register < 0) return;
    const blame = blameCaller(kernel.blame.store(child.mapper), /^k?fork$/);
    report(
      { kind: 'wrong-registers', register, isSkip: false, inChild: true, isValidAddress: true },
      { processes: [process], blame },
    );
  });
};
