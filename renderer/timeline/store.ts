import { create } from 'zustand';
import {
  type Timeline,
  TIMELINE_KINDS,
  type TimelineEvent,
  type TimelineKind,
} from '../../electron/protocol/debug-data.ts';
import { request, showPanel, throttle, useLayout } from '../core/index.ts';
import { goTo } from '../debug/actions.ts';
import { useDebug } from '../debug/store.ts';
import { latestBoot, onBootChange } from '../machine/store.ts';
import { revealFrame } from '../memory/navigation.ts';
import { fitSpan, type Span } from './span.ts';

export const COLUMNS = 260;
/** The space shown before the first program starts, as a fraction of the run after it. */
const MARGIN = 0.02;

interface TimelineState {
  /** The named views grow with the run. Most of a short run is `kinit`, so that is left out at first. */
  view: Span | 'whole' | 'sinceBoot';
  timeline: Timeline | null;
  /** The kinds that the list shows and the keys step through. */
  kinds: TimelineKind[];
  selected: TimelineEvent | null;
}

export const useTimeline = create<TimelineState>(() => ({
  view: 'sinceBoot',
  timeline: null,
  kinds: [...TIMELINE_KINDS],
  selected: null,
}));

async function fetchTimeline(now: number, present: number): Promise<Timeline> {
  const { view } = useTimeline.getState();
  if (typeof view === 'object') return request('debug.timeline', { ...view, columns: COLUMNS });
  const first =
    view === 'sinceBoot' && (await findEvent({ from: 0, to: present }, ['exec'], 'first'));
  const start = first ? Math.floor(first.at - (present - first.at) * MARGIN) : 0;
  const from = start > 0 && now >= start ? start : 0;
  return request('debug.timeline', { from, to: null, columns: COLUMNS });
}

const refresh = throttle(async () => {
  const { status } = useDebug.getState();
  if (!useLayout.getState().debugging || !status) return;
  const isSameBoot = latestBoot.watch();
  try {
    const timeline = await fetchTimeline(status.now, status.present);
    if (isSameBoot()) useTimeline.setState({ timeline });
  } catch (error) {
    // Requests to a machine that has been replaced fail, which is expected.
    if (isSameBoot()) throw error;
  }
});

export async function showEvent(event: TimelineEvent): Promise<void> {
  useTimeline.setState({ selected: event });
  await goTo(event.at, event.hart);
  showPanel('events');
  if (event.page) revealFrame(event.kind === 'copy' ? event.page.to : event.page.from);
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
  onBootChange(() => useTimeline.setState({ view: 'sinceBoot', timeline: null, selected: null }));
  useLayout.subscribe(({ debugging }, before) => debugging !== before.debugging && refresh());
  useTimeline.subscribe(({ view }, before) => view !== before.view && refresh());
  useDebug.subscribe(({ status }, before) => {
    if (!status || status === before.status) return;
    const { view, timeline } = useTimeline.getState();
    const { now, present, moving } = status;
    // Keep the current position visible.
    if (moving !== 'searching' && typeof view === 'object' && (now < view.from || now > view.to)) {
      const length = view.to - view.from;
      useTimeline.setState({ view: fitSpan(now - length / 2, length, present) ?? 'whole' });
    } else if (view === 'sinceBoot' && !moving && timeline && now < timeline.from) {
      useTimeline.setState({ view: 'whole' });
    }
    // A recording has its whole length from the start, and its events only once it has been played.
    if (present !== before.status?.present || status.stop) refresh();
  });
}
