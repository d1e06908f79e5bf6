import type { MemoryScan } from '../../../emulator/kernel/heatmap/types.ts';
import { emptyFrameMap, encodeFrameChanges, type FrameMap } from '../../protocol/frame-changes.ts';
import type { MemoryUpdate } from '../../protocol/memory.ts';
import { explain } from '../explain/emulator.ts';
import type { RecordedMachine } from './recorded-machine.ts';

const MAX_COPIES = 256;
/** Regular samples may take this share of the guest's work; those at milestones, of real time. */
const SAMPLING_SHARE = 0.02;
/** What milestones may spend at once, so that a short program is plotted in full. */
const MAX_CREDIT_MS = 40;
/** The part of it that is reserved for the peaks of sharing, which matter most. */
const PEAK_CREDIT_MS = 15;
/** A sample's cost is clamped to this range, since the first ones run before they are compiled. */
const [MIN_COST_MS, MAX_COST_MS] = [0.1, 2];

/** Scans memory: for the timeline's plot while the run is new, and for the heatmap at any moment. */
export class MemoryFeed {
  private sent: { frames: FrameMap; at: number } | undefined;
  /** Frames written since the last update, which samples have already taken from the machine. */
  private written: Uint8Array | undefined;
  private workMs = 0;
  private costMs = MIN_COST_MS;
  private credit = { ms: MAX_CREDIT_MS, asOf: performance.now() };

  constructor(private readonly run: RecordedMachine) {
    run.tracer.onMilestone = (peak) => this.considerMilestone(peak);
  }

  /** Call after each piece of new history, with the time that it took. */
  considerSample(workMs: number): void {
    this.workMs += workMs;
    if (this.workMs * SAMPLING_SHARE >= this.costMs) this.scan();
  }

  /** The next update starts from an empty map. */
  restart(): void {
    this.sent = undefined;
  }

  /** `jumped` is for a moment that was not reached by running, whose writes would mean nothing. */
  update(jumped: boolean): MemoryUpdate {
    const { timeline, history } = this.run;
    const { now } = history;
    const { roles, sharers, written, counters, processes, limits } = this.scan();
    const { sent } = this;
    const rewound = sent !== undefined && now < sent.at;
    const frames = { roles, sharers };
    this.sent = { frames, at: now };
    this.written = undefined;
    return {
      reset: sent === undefined,
      rewound: rewound || sent === undefined,
      frameCount: roles.length,
      changes: encodeFrameChanges(sent?.frames ?? emptyFrameMap(roles.length), frames),
      written: jumped || rewound ? written.fill(0) : written,
      copies: timeline.copies(rewound ? 0 : (sent?.at ?? 0), now, MAX_COPIES),
      counters: { ...counters, ...timeline.countsAt(now) },
      processes,
      instructions: now,
      limits: limits.map(explain),
    };
  }

  scan(): MemoryScan {
    const { inspector, history, timeline } = this.run;
    const started = performance.now();
    const scan = inspector.scan();
    const { written, counters } = scan;
    const earlier = this.written;
    if (earlier)
      for (let index = 0; index < written.length; index++) written[index] |= earlier[index];
    this.written = written;
    if (history.now >= history.frontier) {
      timeline.addSample({ at: history.now, free: counters.free, shared: counters.shared });
      this.workMs = 0;
    }
    this.costMs = Math.min(MAX_COST_MS, Math.max(MIN_COST_MS, performance.now() - started));
    return scan;
  }

  private considerMilestone(peak: boolean): void {
    const now = performance.now();
    const earned = (now - this.credit.asOf) * SAMPLING_SHARE;
    const credit = Math.min(MAX_CREDIT_MS, this.credit.ms + earned);
    if (credit <= (peak ? 0 : PEAK_CREDIT_MS)) return;
    this.scan();
    this.credit = { ms: credit - this.costMs, asOf: now };
  }
}
