/** What the rules that read scans have in common. */

import type { Blame } from '../kernel/blame.ts';
import { type HelperRole, roleOf } from '../kernel/counter-helpers.ts';
import type { Mismatch } from '../kernel/frame-log.ts';
import type { FrameMapping } from '../kernel/frame-owners.ts';
import { mayBeSpecial } from '../kernel/inherited-state.ts';
import type { KernelModel } from '../kernel/model.ts';
import type { StoreRecord } from '../kernel/store-record.ts';
import { sharedDepth } from './parties.ts';
import type { Evidence } from './rule.ts';

/** How many frames of one scan a rule looks into. */
export const MAX_FRAMES = 4;

/** Makes a filter, to call at each scan, that passes a frame once until it has been free again. */
export function newFramesFilter({ scanner }: KernelModel): (frames: readonly number[]) => number[] {
  const seen = new Set<number>();
  return (frames) => {
    const { free, spaces } = scanner.owners;
    for (const frame of seen)
      if (free?.listOf[frame] && spaces.sharers[frame] === 0) seen.delete(frame);
    const fresh = frames.filter((frame) => !seen.has(frame));
    for (const frame of fresh) seen.add(frame);
    return fresh.slice(0, MAX_FRAMES);
  };
}

export function aboutFrame(
  { stores }: KernelModel,
  frame: number,
  users: readonly FrameMapping[] = [],
): Evidence {
  const virtualAddress = users.at(0)?.virtualAddress ?? stores.log.of(frame).virtualAddress;
  return { frame, virtualAddress, processes: users.map(({ process }) => process) };
}

/** Blames a mismatch if one was seen. A counting helper is seldom wrong itself, unless it loses a race. */
export function causeOf(
  { blame }: KernelModel,
  mismatch: Mismatch | undefined,
  otherwise?: StoreRecord,
): Evidence {
  if (!mismatch) {
    const isSetter =
      otherwise && roleOf(blame.framesAt(otherwise.stack[0], false)[0].function) === 'sets';
    if (!isSetter) return { store: otherwise };
    const last = blame.store(otherwise);
    return { store: otherwise, blame: { ...last, source: last.backtrace.at(1) ?? last.source } };
  }
  const { store, error, earlier, isExact } = mismatch;
  const isInAllocator = isExact ?? (error === 'overwritten' || error === 'wrong-start');
  const usual = blame.store(store, isInAllocator ? 'helpers' : 'allocator');
  const { backtrace } = usual;
  const roleAt = (index: number): HelperRole | undefined => roleOf(backtrace[index]?.function);
  const callee = backtrace.findIndex((frame) => frame === usual.source) - 1;
  let index = -1;
  // Two decrements by the same calls come from a loop, which may be in any of them.
  if (earlier && earlier.stack.join() !== store.stack.join())
    index = backtrace.length - sharedDepth(backtrace, blame.store(earlier).backtrace);
  else if ((isExact ?? error === 'overwritten') && roleAt(0) === 'sets') index = 1;
  else if (error.startsWith('spare') && roleAt(callee) === 'reads') index = callee;
  return { store, blame: { ...usual, source: backtrace[index] ?? usual.source } };
}

/** Why a frame's counter is too `low` or too `high`, if the lab saw that. */
export function miscountOf(
  { stores, counters }: KernelModel,
  frame: number,
  direction: 'low' | 'high',
): Mismatch | undefined {
  const { mismatch, loweredTwice, raisedWhenNew, allocated: store } = stores.log.of(frame);
  if (direction === 'low' && loweredTwice && mismatch?.error !== 'missing-increment')
    return loweredTwice;
  const bias = counters.layout?.bias ?? 0;
  const startsWrong = direction === 'low' ? bias < 0 : bias > 0;
  if (mismatch) return mismatch;
  if (startsWrong && store) return { error: 'wrong-start', store };
  return direction === 'high' ? raisedWhenNew : undefined;
}

/** Moves the blame up to a caller, if the backtrace has it. */
export function blameCaller(blame: Blame, name: RegExp): Blame {
  const caller = blame.backtrace.find((frame) => name.test(frame.function ?? ''));
  return caller ? { ...blame, source: caller } : blame;
}

/** The latest store that made one of the mappings. */
export function lastMapper(
  { stores }: KernelModel,
  users: readonly FrameMapping[],
): StoreRecord | undefined {
  return users
    .flatMap(({ process, virtualAddress }) => stores.lastTo(process.root, virtualAddress) ?? [])
    .sort((a, b) => b.at - a.at)
    .at(0);
}

/** Whether an added system call, such as `mmap` or `clone`, may have made one of the mappings. */
export function mayShareOnPurpose(
  { activity, stores }: KernelModel,
  users: readonly FrameMapping[],
): boolean {
  return users.some(
    ({ process, virtualAddress }) =>
      mayBeSpecial(activity.inheritedBy(process), virtualAddress) ||
      stores.lastTo(process.root, virtualAddress)?.entry?.operation === 'added',
  );
}
