import type { BusyLock } from '../../../../emulator/kernel/processor/lock-holders.ts';
import type { LockCounts } from '../../../../emulator/kernel/processor/lock-use.ts';
import { withoutIndices } from '../../../../emulator/kernel/variables.ts';
import type { LockGroup, LockRow } from '../../../protocol/processor.ts';

const MAX_GROUPS = 200;
const MAX_IN_GROUP = 128;
const NEVER_TAKEN = { acquired: 0, contended: 0, lastContention: null };

const keyOf = ({ kind, address }: BusyLock | LockCounts): string => `${kind} ${address}`;

function busiestFirst(a: LockRow, b: LockRow): number {
  return (
    b.waiters.length - a.waiters.length ||
    b.contended - a.contended ||
    b.acquired - a.acquired ||
    a.address - b.address
  );
}

/** Joins how the locks were used with how they are now, and puts those of one array together. */
export function groupLocks(counts: readonly LockCounts[], busy: readonly BusyLock[]): LockGroup[] {
  const rows = new Map<string, LockRow>();
  for (const lock of counts) rows.set(keyOf(lock), { ...lock, holder: null, waiters: [] });
  for (const lock of busy)
    rows.set(keyOf(lock), { ...NEVER_TAKEN, ...rows.get(keyOf(lock)), ...lock });
  const groups = new Map<string, LockRow[]>();
  for (const row of rows.values()) {
    const key = `${row.kind} ${withoutIndices(row.name)}`;
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  const isBusy = ({ holder }: LockRow): number => Number(holder !== null);
  const heldFirst = (a: LockRow, b: LockRow): number => isBusy(b) - isBusy(a) || busiestFirst(a, b);
  return [...groups.values()]
    .map((locks) => locks.sort(heldFirst))
    .map((locks) => ({
      total: totalOf(locks),
      count: locks.length,
      locks: locks.slice(0, MAX_IN_GROUP),
    }))
    .sort((a, b) => busiestFirst(a.total, b.total))
    .slice(0, MAX_GROUPS);
}

function totalOf(locks: readonly LockRow[]): LockRow {
  if (locks.length === 1) return locks[0];
  return locks.reduce((sum, lock) => ({
    ...sum,
    name: withoutIndices(lock.name),
    acquired: sum.acquired + lock.acquired,
    contended: sum.contended + lock.contended,
    lastContention:
      (lock.lastContention?.at ?? 0) > (sum.lastContention?.at ?? 0)
        ? lock.lastContention
        : sum.lastContention,
    waiters: lock.waiters.length > 0 ? [...sum.waiters, ...lock.waiters] : sum.waiters,
  }));
}
