import type { EventFacts } from '../../../emulator/debug/timeline/event-facts.ts';
import type * as story from '../../../emulator/debug/timeline/frame-story.ts';
import type * as timeline from '../../../emulator/debug/timeline/timeline.ts';
import type { FrameStory, TimelineEvent } from '../../protocol/debug.ts';
import { explain } from './emulator.ts';

export function explainEvent({ text, ...event }: timeline.TimelineEvent): TimelineEvent {
  return { ...event, text: explain(JSON.parse(text) as EventFacts) };
}

export function explainStory({ frame, entries, limits }: story.FrameStory): FrameStory {
  return {
    frame,
    entries: entries.map(({ what, ...entry }) => ({ ...entry, text: explain(what) })),
    limits: limits.map(explain),
  };
}
