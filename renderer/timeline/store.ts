import { create } from 'zustand';
import {
  type Timeline,
  TIMELINE_KINDS,
  type TimelineEvent,
  type TimelineKind,
} from '../../electron/protocol/debug.ts';
import { goTo } from '../debug/moves.ts';
import { useDebug } from '../debug/store.ts';
import { request } from '../lab/connection.ts';
import { oneAtATime } from '../lab/one-at-a-time.ts';
import { onBootChange, useMachine } from '../machine/store.ts';
import { heatmap } from '../memory/heatmap.ts';
import { selectFrame } from '../memory/store.ts';
import { showPanel, useLayout } from '../shell/layout-store.ts';
import { fitSpan, type Span } from './span.ts';

export const COLUMNS = 260;

interface TimelineState {
  /** Null is the whole run, however it grows. */
  zoomed: Span | null;
  timeline: Timeline | null;
  /** The kinds that the list shows and the keys step through. */
  kinds: TimelineKind[];
  chosen: TimelineEvent | null;
}

export const useTimeline = create<TimelineState>(() => ({
  zoomed: null,
  timeline: null,
  kinds: [...TIMELINE_KINDS],
  chosen: null,
}));

const refresh = oneAtATime(async () => {
  const { boot } = useMachine.getState();
  if (!useLayout.getState().debugging || !useDebug.getState().status) return;
  const { from = 0, to = null } = useTimeline.getState().zoomed ?? {};
  const timeline = await request('debug.timeline', { from, to, columns: COLUMNS }).catch(
    (error: unknown) => {
      // A machine that is replaced leaves its questions unanswered.
      if (useMachine.getState().boot?.id === boot?.id) throw error;
      return null;
    },
  );
  if (useMachine.getState().boot?.id === boot?.id) useTimeline.setState({ timeline });
});

export async function showEvent(event: TimelineEvent): Promise<void> {
  useTimeline.setState({ chosen: event });
  await goTo(event.at, event.hart);
  showPanel('events');
  if (!event.page) return;
  const frame = event.kind === 'copy' ? event.page.to : event.page.from;
  selectFrame(frame);
  heatmap.reveal(frame);
}

/** The first or last event of these kinds in a span. */
export async function findEvent(
  span: Span,
  kinds: TimelineKind[],
  which: 'first' | 'last',
): Promise<TimelineEvent | undefined> {
  if (span.to < span.from) return undefined;
  const query = { ...span, kinds, start: 0, limit: 1 };
  const { events, total } = await request('debug.events', query);
  if (which === 'first' || total <= 1) return events[0];
  return (await request('debug.events', { ...query, start: total - 1 })).events[0];
}

export async function goToNeighbour(step: 1 | -1): Promise<void> {
  const { now = 0, present = 0 } = useDebug.getState().status ?? {};
  const span = step > 0 ? { from: now + 1, to: present } : { from: 0, to: now - 1 };
  const event = await findEvent(span, useTimeline.getState().kinds, step > 0 ? 'first' : 'last');
  if (event) await showEvent(event);
}

export function startTimeline(): void {
  onBootChange(() => useTimeline.setState({ zoomed: null, timeline: null, chosen: null }));
  useLayout.subscribe(({ debugging }, before) => debugging !== before.debugging && refresh());
  useTimeline.subscribe(({ zoomed }, before) => zoomed !== before.zoomed && refresh());
  useDebug.subscribe(({ status }, before) => {
    if (!status || status === before.status) return;
    const { zoomed } = useTimeline.getState();
    const { now, present, moving } = status;
    // The moment shown stays in sight.
    if (zoomed && moving !== 'searching' && (now < zoomed.from || now > zoomed.to)) {
      const length = zoomed.to - zoomed.from;
      useTimeline.setState({ zoomed: fitSpan(now - length / 2, length, present) });
    }
    if (present !== before.status?.present) refresh();
  });
}
