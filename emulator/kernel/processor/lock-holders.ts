import { addressesOfType } from '../layout.ts';
import type { KernelState } from '../kernel-state.ts';
import type { Locks } from '../locks.ts';
import type { ProcessRef } from '../process-table.ts';
import type { Threads } from '../threads.ts';
import type { Variables } from '../variables.ts';
import { type LockKind, lockName } from './lock-use.ts';

/** A spin lock belongs to a hart, which may run no process. A sleep lock belongs to a process. */
interface LockParty {
  readonly hart: number | null;
  readonly process: ProcessRef | null;
}

export interface BusyLock {
  readonly kind: LockKind;
  readonly address: number;
  readonly name: string;
  holder: LockParty | null;
  readonly waiters: LockParty[];
}

type Kernel = KernelState & { locks: Locks; threads: Threads; variables: Variables };

/** The locks that are held or waited for. It reads only memory, so it is right in the past too. */
export function busyLocks(kernel: Kernel): BusyLock[] {
  const release = kernel.locks.hold();
  try {
    return [...busySpinLocks(kernel), ...busySleepLocks(kernel)];
  } finally {
    release();
  }
}

function busySpinLocks(kernel: Kernel): BusyLock[] {
  const { machine, locks, threads, processes, memory, variables } = kernel;
  const party = (hart: number): LockParty | null => {
    if (!machine.harts[hart]) return null;
    const address = threads.processOn(machine.harts[hart]);
    return { hart, process: address ? processes.refAt(address) : null };
  };
  const awaited = machine.harts.map((hart) => locks.awaitedBy(hart));
  // A hart that has not turned interrupts off holds none, which saves a search of all memory.
  const held = machine.harts.flatMap(({ id }) =>
    memory.unsigned(locks.depthAddress(id) ?? 0, 4) > 0 ? locks.heldBy(id) : [],
  );
  return [...new Set([...held, ...awaited])]
    .filter((address) => address !== undefined)
    .map((address) => ({
      kind: 'spin',
      address,
      name: lockName(variables, 'spin', address),
      holder: party(locks.holderOf(address)),
      waiters: awaited.flatMap((lock, hart) => (lock === address && party(hart)) || []),
    }));
}

function busySleepLocks({ debug, threads, processes, variables }: Kernel): BusyLock[] {
  const all = processes.read();
  const party = ({ pid, name }: ProcessRef): LockParty => ({ hart: null, process: { pid, name } });
  const sleepers = all.filter(({ state }) => state === 'SLEEPING');
  return addressesOfType(debug, 'struct sleeplock').flatMap((address) => {
    const isHeld = threads.read('sleeplock', address, 'locked', 4) !== 0;
    const waiters = sleepers.filter((each) => processes.channelAt(each.address) === address);
    if (!isHeld && waiters.length === 0) return [];
    const pid = isHeld ? threads.read('sleeplock', address, 'pid', 4) : 0;
    return {
      kind: 'sleep',
      address,
      name: lockName(variables, 'sleep', address),
      holder: pid ? party(all.find((each) => each.pid === pid) ?? { pid, name: '' }) : null,
      waiters: waiters.map(party),
    };
  });
}
