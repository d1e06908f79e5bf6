import type * as history from '../../../emulator/debug/timeline/frame-history.ts';
import type * as timeline from '../../../emulator/debug/timeline/timeline.ts';
import type { FrameHistory, TimelineEvent } from '../../protocol/debug.ts';
import { explain } from './emulator.ts';

export function explainEvent({ what, ...event }: timeline.TimelineEvent): TimelineEvent {
  return { ...event, text: explain(what) };
}

export function explainFrameHistory({
  frame,
  entries,
  limits,
}: history.FrameHistory): FrameHistory {
  return {
    frame,
    entries: entries.map(({ what, ...entry }) => ({ ...entry, text: explain(what) })),
    limits: limits.map(explain),
  };
}
