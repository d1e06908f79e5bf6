import { RAM_BASE } from '../../view.ts';
import type { Moment } from '../past.ts';
import { isLockType, type Variables, withoutIndices } from '../variables.ts';

export interface Lock {
  readonly id: number;
  /** The address of its `locked`. */
  readonly address: number;
  readonly name: string;
  /** The locks in all elements of one table share this number. */
  readonly group: number;
  readonly sleeps: boolean;
  /** Its bit in a `LockSet`: one of the two is 0. */
  readonly single: number;
  readonly indexed: number;
  /** When and where it was last taken. */
  takenAt: number;
  takenOn: number;
}

/**
 * Locks as two bit masks: one for those that exist once, and one for those in a table or in an
 * allocated page. Two locks may share a bit, which can hide a race but never invent one.
 */
export interface LockSet {
  single: number;
  indexed: number;
}

/** What one hart holds now: its spin locks, and the sleep locks of its process. */
export interface Holder extends LockSet {
  readonly spin: Lock[];
  sleep: Lock[];
  /** Set while it serves an interrupt, which keeps out all other interrupts of the same hart. */
  inInterrupt: boolean;
}

const SINGLE_BITS = 32;
/** The other eight stand for the harts' interrupts. */
const INDEXED_BITS = 24;

/** Follows which locks each hart holds. */
export class HeldLocks {
  readonly holders: Holder[];
  private readonly locks = new Map<number, Lock>();
  private readonly groups = new Map<string, number>();
  private readonly sleepLocks = new Map<number, Lock[]>();
  private counts = { all: 0, single: 0, indexed: 0 };

  constructor(
    private readonly variables: Variables,
    harts: number,
  ) {
    const none = { single: 0, indexed: 0, inInterrupt: false };
    this.holders = Array.from({ length: harts }, () => ({ ...none, spin: [], sleep: [] }));
  }

  /** The lock whose `locked` is at an offset in RAM. */
  lockAt(offset: number, sleeps: boolean): Lock {
    return this.locks.get(offset) ?? this.add(offset, sleeps);
  }

  /** For a page that is freed. */
  forget(frame: number): void {
    for (const offset of this.locks.keys()) if (offset >> 12 === frame) this.locks.delete(offset);
  }

  take(lock: Lock, { at, hart }: Moment): void {
    const holder = this.holders[hart];
    (lock.sleeps ? holder.sleep : holder.spin).push(lock);
    lock.takenAt = at;
    lock.takenOn = hart;
    holder.single |= lock.single;
    holder.indexed |= lock.indexed;
  }

  /** Releases the lock at an offset in RAM, if the hart holds one there. */
  release(hart: number, offset: number, sleeps: boolean): Lock | undefined {
    const holder = this.holders[hart];
    const held = sleeps ? holder.sleep : holder.spin;
    for (let index = held.length - 1; index >= 0; index--) {
      const lock = held[index];
      if (lock.address !== RAM_BASE + offset) continue;
      if (index === held.length - 1) held.pop();
      else held.splice(index, 1);
      this.update(hart);
      return lock;
    }
    return undefined;
  }

  /** Sleep locks go with their process. */
  switchTo(hart: number, from: number, to: number): void {
    const holder = this.holders[hart];
    if (holder.sleep.length > 0) this.sleepLocks.set(from, holder.sleep);
    holder.sleep = this.sleepLocks.get(to) ?? [];
    this.sleepLocks.delete(to);
    this.setInterrupt(hart, false);
  }

  setInterrupt(hart: number, inInterrupt: boolean): void {
    this.holders[hart].inInterrupt = inInterrupt;
    this.update(hart);
  }

  /** A hart in user mode holds no spin lock, so any that seems held was only a flag. */
  leaveKernel(hart: number): void {
    const holder = this.holders[hart];
    if (holder.spin.length === 0 && !holder.inInterrupt) return;
    holder.spin.length = 0;
    this.setInterrupt(hart, false);
  }

  private update(hart: number): void {
    const holder = this.holders[hart];
    let single = 0;
    let indexed = holder.inInterrupt ? 1 << (INDEXED_BITS + hart) : 0;
    for (const lock of holder.spin) {
      single |= lock.single;
      indexed |= lock.indexed;
    }
    for (const lock of holder.sleep) {
      single |= lock.single;
      indexed |= lock.indexed;
    }
    holder.single = single;
    holder.indexed = indexed;
  }

  private add(offset: number, sleeps: boolean): Lock {
    const { variables, groups, counts } = this;
    const address = RAM_BASE + offset;
    const parts = variables.partsAt(address);
    const name =
      parts.findLast(({ type }) => isLockType(type))?.path ?? variables.lockName(address);
    const isSingle = variables.isGlobal(address) && !name.includes('[');
    const group = withoutIndices(name);
    if (!groups.has(group)) groups.set(group, groups.size);
    const lock = {
      id: counts.all++,
      address,
      name,
      group: groups.get(group) ?? 0,
      sleeps,
      single: isSingle ? 1 << (counts.single++ % SINGLE_BITS) : 0,
      indexed: isSingle ? 0 : 1 << (counts.indexed++ % INDEXED_BITS),
      takenAt: 0,
      takenOn: 0,
    };
    this.locks.set(offset, lock);
    return lock;
  }
}
