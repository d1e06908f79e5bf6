import type { CounterMap } from '../../electron/protocol/checks.ts';
import {
  applyFrameChanges,
  emptyFrameMap,
  type FrameMap,
} from '../../electron/protocol/frame-changes.ts';
import {
  FRAME_BYTES,
  FRAME_ROLES,
  type FrameRole,
  type MemoryUpdate,
  RAM_BASE,
} from '../../electron/protocol/memory.ts';

export function addressOf(frame: number): number {
  return RAM_BASE + frame * FRAME_BYTES;
}

export function hasBit(bitmap: Uint8Array, frame: number): boolean {
  return (((bitmap[frame >> 3] ?? 0) >> (frame & 7)) & 1) === 1;
}

/** What is known of every frame. It is far too large, and changes too often, for React. */
export class FrameTable {
  map: FrameMap = emptyFrameMap(0);
  /** The kernel's own counters, while something shows them. */
  counters: CounterMap | null = null;
  /** When each frame was last stored to, by `now`. */
  writtenAt = new Float64Array(0);
  lastWriteAt = -Infinity;
  private pausedMs = 0;
  private stoppedAt: number | null = null;

  constructor(private readonly wallClock: () => number) {}

  get frameCount(): number {
    return this.map.roles.length;
  }

  get running(): boolean {
    return this.stoppedAt === null;
  }

  /** Milliseconds on a clock that stops with the machine, so that nothing fades during a pause. */
  get now(): number {
    return (this.stoppedAt ?? this.wallClock()) - this.pausedMs;
  }

  setRunning(running: boolean): void {
    if (running === this.running) return;
    if (this.stoppedAt !== null) this.pausedMs += this.wallClock() - this.stoppedAt;
    this.stoppedAt = running ? null : this.wallClock();
  }

  roleOf(frame: number): FrameRole {
    return FRAME_ROLES[this.map.roles[frame] ?? 0] ?? 'free';
  }

  clear(frameCount: number): void {
    this.map = emptyFrameMap(frameCount);
    this.writtenAt = new Float64Array(frameCount).fill(-Infinity);
    this.lastWriteAt = -Infinity;
  }

  apply(
    update: Pick<MemoryUpdate, 'reset' | 'frameCount' | 'changes' | 'written' | 'rewound'>,
  ): void {
    if (update.reset || update.frameCount !== this.frameCount) this.clear(update.frameCount);
    // Those writes have yet to happen.
    if (update.rewound) this.writtenAt.fill(-Infinity);
    applyFrameChanges(this.map, update.changes);
    const { now } = this;
    update.written.forEach((bits, index) => {
      if (bits === 0) return;
      this.lastWriteAt = now;
      for (let bit = 0; bit < 8; bit++) {
        if ((bits >> bit) & 1) this.writtenAt[index * 8 + bit] = now;
      }
    });
  }
}
