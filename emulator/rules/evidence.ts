/** What the rules that read scans have in common. */

import type { Mismatch } from '../kernel/frame-log.ts';
import type { FrameMapping } from '../kernel/frame-owners.ts';
import type { KernelModel } from '../kernel/model.ts';
import type { StoreRecord } from '../kernel/store-record.ts';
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

/** Blames a mismatch if one was seen. A counting helper is itself wrong only if it loses a race. */
export function causeOf(mismatch: Mismatch | undefined, otherwise?: StoreRecord): Evidence {
  if (!mismatch) return { store: otherwise };
  const { store, error } = mismatch;
  return { store, skip: error === 'overwritten' ? 'helpers' : 'allocator' };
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

export function mayShareOnPurpose({ activity }: KernelModel, users: FrameMapping[]): boolean {
  return users.some(({ process }) => activity.inheritedBy(process).usedAddedCall);
}
