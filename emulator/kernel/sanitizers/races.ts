/**
 * Finds data races by lock sets: two threads use a word with no lock in common, and one writes it.
 * The two need not run at the same time, so no unlucky interleaving is needed.
 *
 * Lock sets alone would flag half of xv6, which hands its objects from thread to thread. A thread
 * claims a process, file or buffer under a lock, uses it without, and gives it up under that lock.
 * So two accesses are ordered if the first thread has since *written to the same object under a
 * lock*, and a second that writes has since *touched it under one*. No other edge counts, since
 * every two threads of a kernel are ordered by way of the scheduler.
 */

import { addressOf, pageOf } from '../../inspect/guest-memory.ts';
import { RAM_BASE } from '../../view.ts';
import type { KernelState } from '../kernel-state.ts';
import type { Moment } from '../past.ts';
import { isLockType, type Part, type Variables, withoutIndices } from '../variables.ts';
import type { Lock, LockSet } from './held-locks.ts';

export interface RacingAccess extends Moment {
  readonly pc: number;
  readonly writes: boolean;
  readonly isLocked: boolean;
}

/** A variable, an element of a table of structures, or an allocated page with a lock in it. */
interface Guarded extends LockSet {
  readonly id: number;
  readonly address: number;
  readonly isElement: boolean;
  readonly isProcess: boolean;
  /** The hart whose element it is, in an array that has one for each; or -1. */
  readonly hart: number;
}

/** The last write to a word, or the last read of it that held none of its object's locks. */
interface Access extends LockSet {
  thread: number;
  /** A bit for each byte of the word. */
  bytes: number;
  at: number;
  hart: number;
  code: number;
}

interface Word {
  readonly object: Guarded;
  /** It is meant to be read without a lock, or is even meant to be written so. */
  exempt: 'reads' | 'all' | undefined;
  /** In an array of numbers or a table of frames, whose elements are set up by whoever owns what they stand for. */
  readonly isCell: boolean;
  loadedAt: number;
  wasLocked: boolean;
  readonly write: Access;
  readonly read: Access;
}

/** A load this recent and the store that follows are one update, such as `count++`. */
const UPDATE_INSTRUCTIONS = 40;
/** A table this long has an element for each frame. */
const MIN_FRAME_TABLE = 2048;
/** Collisions in the tables of hand-overs only make more accesses seem ordered. */
const TABLE_BITS = 18;

/** What xv6 reads without a lock, knowing that the value may be out of date. */
const UNLOCKED_READS = /^proc\[\]\.(state|pid)$|inode.*\.ref$|file.*\.ref$/;

export class Races {
  private readonly words: (Word[] | undefined)[];
  private readonly objects = new Map<number, Guarded>();
  private readonly lastWrite = new Float64Array(1 << TABLE_BITS);
  private readonly lastTouch = new Float64Array(1 << TABLE_BITS);
  private objectCount = 0;

  constructor(
    private readonly kernel: KernelState & { variables: Variables },
    private readonly onRace: (address: number, earlier: RacingAccess, later: RacingAccess) => void,
  ) {
    this.words = new Array<undefined>(kernel.memory.frameCount).fill(undefined);
  }

  forget(frame: number): void {
    this.words[frame] = undefined;
    this.objects.delete(addressOf(frame));
  }

  /** Taking or releasing a lock touches the object that it is in. */
  noteLock(lock: Lock, thread: number, at: number): void {
    const { object } = this.wordAt(lock.address - RAM_BASE);
    object.single |= lock.single;
    object.indexed |= lock.indexed;
    this.lastTouch[slotOf(object, thread)] = at;
  }

  exempt(offset: number): void {
    this.wordAt(offset).exempt ??= 'reads';
  }

  check(
    offset: number,
    size: number,
    writes: boolean,
    current: Readonly<Omit<Access, 'bytes'>>,
  ): void {
    const word = this.wordAt(offset);
    const { object, write, read } = word;
    if (word.exempt === 'all') return;
    const { at, single, indexed } = current;
    const thread = object.hart === current.hart ? ~current.hart : current.thread;
    const bytes = size >= 4 ? 15 : (((1 << size) - 1) << (offset & 3)) & 15;
    const guards = object.isElement || (object.single | object.indexed) === 0 ? -1 : object.single;
    const isLocked = ((single & guards) | (indexed & object.indexed)) !== 0;
    const slot = slotOf(object, thread);
    // A process changes hands only under its own lock, whatever other locks guard parts of it.
    const isClaimed = object.isProcess ? (indexed & object.indexed) !== 0 : isLocked;
    if (isLocked) this.lastTouch[slot] = at;
    const isUpdate = writes && at - word.loadedAt < UPDATE_INSTRUCTIONS;
    // An update that has lost its lock is one race, and not one for each field that it hands over.
    word.wasLocked ||= isLocked && writes;
    if (
      writes &&
      (isClaimed || (isUpdate && word.wasLocked && object.isElement && !object.isProcess))
    )
      this.lastWrite[slot] = at;

    if (!writes) word.loadedAt = at;
    if (!writes && word.exempt) return;
    if (writes && word.isCell && !isUpdate && !isLocked) {
      write.bytes = read.bytes = 0;
      return;
    }
    if (write.bytes & bytes && write.thread !== thread && !sharesLock(write, current)) {
      // Nobody owns a counter, so an update needs the lock whatever came before.
      const isStranger =
        object.isProcess && !isClaimed && this.kernel.processes.pidAt(object.address) !== thread;
      const isCounter = isUpdate && (object.isElement ? isStranger : word.isCell || guards === -1);
      const isOrdered = writes
        ? !isCounter && this.isHandedOver(object, write, slot)
        : this.lastWrite[slotOf(object, write.thread)] >= write.at;
      if (!isOrdered) return this.report(word, offset, write, current, writes);
    }
    if (writes && read.bytes & bytes && read.thread !== thread && !sharesLock(read, current))
      if (!this.isHandedOver(object, read, slot))
        return this.report(word, offset, read, current, true);
    if (!writes && isLocked) return;

    const last = writes ? write : read;
    if (writes) read.bytes &= ~bytes;
    last.thread = thread;
    last.bytes = bytes;
    last.single = single;
    last.indexed = indexed;
    last.at = at;
    last.hart = current.hart;
    last.code = current.code;
  }

  private isHandedOver(object: Guarded, earlier: Access, slot: number): boolean {
    return (
      this.lastWrite[slotOf(object, earlier.thread)] >= earlier.at &&
      this.lastTouch[slot] >= earlier.at
    );
  }

  private report(
    word: Word,
    offset: number,
    earlier: Access,
    later: Omit<Access, 'bytes'>,
    writes: boolean,
  ): void {
    const describe = (
      { at, hart, code, single, indexed }: typeof later,
      isWrite: boolean,
    ): RacingAccess => ({
      ...{ at, hart, pc: RAM_BASE + code, writes: isWrite },
      isLocked: ((word.object.isProcess ? 0 : single) | (indexed & word.object.indexed)) !== 0,
    });
    word.exempt = 'all';
    this.onRace(
      RAM_BASE + offset,
      describe(earlier, earlier === word.write),
      describe(later, writes),
    );
  }

  private wordAt(offset: number): Word {
    const page = (this.words[offset >> 12] ??= new Array<Word>(1024));
    return (page[(offset >> 2) & 1023] ??= this.newWord(RAM_BASE + offset));
  }

  private newWord(address: number): Word {
    const { variables, elf } = this.kernel;
    const parts = variables.partsAt(address);
    const last = parts.at(-1);
    const path = withoutIndices(last?.path ?? '');
    let exempt: Word['exempt'];
    if (UNLOCKED_READS.test(path) || parts.some(({ type }) => /\bvolatile\b/.test(type.name)))
      exempt = 'reads';
    // Before there was a `wait_lock`, `wait` read every `parent` with no lock.
    if (path === 'proc[].parent' && !elf.symbol('wait_lock')) exempt = 'reads';
    if (
      /^cpus\[|^proc\[\]\.killed$|^stack0/.test(path) ||
      parts.some(({ type }) => isLockType(type))
    )
      exempt = 'all';
    const none = (): Access => ({
      thread: 0,
      bytes: 0,
      single: 0,
      indexed: 0,
      at: 0.5,
      hart: 0,
      code: 0,
    });
    const isCell =
      last?.index !== undefined ||
      parts.some(({ type }) => type.kind === 'array' && type.length >= MIN_FRAME_TABLE);
    return {
      object: this.objectOf(address, parts),
      exempt,
      isCell,
      loadedAt: -Infinity,
      wasLocked: false,
      write: none(),
      read: none(),
    };
  }

  private objectOf(address: number, parts: readonly Part[]): Guarded {
    const { variables, elf, layout } = this.kernel;
    const isGlobal = variables.isGlobal(address);
    const harts = layout.processes?.current.length;
    const isPerHart = (index: number): boolean => {
      const { type } = parts[index - 1];
      return type.kind === 'array' && type.length === harts;
    };
    const index = parts.findIndex(
      (part, at) =>
        part.index !== undefined && (part.type.kind === 'struct' || (at === 1 && isPerHart(at))),
    );
    const element = isGlobal ? parts[index] : undefined;
    const start =
      element?.address ??
      (isGlobal ? (parts.at(0) ?? elf.symbolAt(address))?.address : undefined) ??
      pageOf(address);
    // A table's first element starts where the table does, and has its own key.
    const key = element ? start + 0.5 : start;
    let object = this.objects.get(key);
    if (!object) {
      const hart = element && isPerHart(index) ? (element.index ?? -1) : -1;
      const isElement = element !== undefined || !isGlobal;
      const isProcess = element?.type.name === 'struct proc';
      this.objects.set(
        key,
        (object = {
          id: this.objectCount++,
          address: start,
          isElement,
          isProcess,
          hart,
          single: 0,
          indexed: 0,
        }),
      );
    }
    return object;
  }
}

function slotOf({ id }: Guarded, thread: number): number {
  return (Math.imul(id, 257) + thread) & ((1 << TABLE_BITS) - 1);
}

function sharesLock(one: LockSet, other: LockSet): boolean {
  return ((one.single & other.single) | (one.indexed & other.indexed)) !== 0;
}
