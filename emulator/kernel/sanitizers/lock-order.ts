import type { Moment } from '../past.ts';
import type { Holder, Lock } from './held-locks.ts';

/** One lock taken while another was held. */
export interface Nesting {
  readonly outer: string;
  readonly inner: string;
  readonly tookOuter: Moment;
  readonly tookInner: Moment & { readonly pc: number };
}

interface Edge extends Nesting {
  /** The locks that were held every time. Two orders under one such lock cannot meet. */
  gates: number;
  isReported: boolean;
}

const MAX_IDS = 1 << 14;
/** An array with more locks than this has one for each frame. */
const MAX_STRIPES = 256;

const isFrameLock = ({ name }: Lock): boolean => Number(/\[(\d+)\]/.exec(name)?.[1]) > MAX_STRIPES;

/**
 * Finds two locks that are taken in both orders. As in Linux's lockdep, the locks of one table count
 * as one, so the two orders need not be seen on the same element.
 */
export class LockOrder {
  private readonly edges = new Map<number, Edge>();

  constructor(private readonly onInversion: (earlier: Nesting, later: Nesting) => void) {}

  /** Call before `inner` is added to what the holder holds. */
  noteTaking(inner: Lock, holder: Holder, at: number, hart: number, pc: number): void {
    // xv6 takes a sleep lock under a spin lock only where it is sure to be free.
    for (const outer of inner.sleeps ? holder.sleep : holder.spin) {
      const key = keyOf(outer, inner);
      if (key < 0) continue;
      let edge = this.edges.get(key);
      if (edge && (edge.gates & holder.single) === edge.gates) continue;
      const tookOuter = { at: outer.takenAt, hart: outer.takenOn };
      const nesting = {
        outer: outer.name,
        inner: inner.name,
        tookOuter,
        tookInner: { at, hart, pc },
      };
      const gates = (edge?.gates ?? -1) & holder.single;
      this.edges.set(key, (edge = { ...nesting, gates, isReported: edge?.isReported ?? false }));
      const reverse = this.edges.get(keyOf(inner, outer));
      if (!reverse || reverse.gates & gates || reverse.isReported) continue;
      edge.isReported = reverse.isReported = true;
      this.onInversion(reverse, edge);
    }
  }
}

/**
 * Two locks of one table are told apart, unless they are of processes, inodes or buffers. Those are
 * ordered by what they stand for, such as parent before child, which changes as slots are reused.
 */
function keyOf(outer: Lock, inner: Lock): number {
  if (outer.group !== inner.group) return outer.group * MAX_IDS + inner.group;
  const isReused = outer.sleeps || outer.name.startsWith('proc') || !outer.name.includes('[');
  if (isReused || outer === inner || Math.max(outer.id, inner.id) >= MAX_IDS) return -1;
  // Two frames' own locks are safe in both orders, since a new frame is nobody else's.
  if (isFrameLock(outer) || isFrameLock(inner)) return -1;
  return (MAX_IDS + outer.id) * MAX_IDS + inner.id;
}
