import { Scan, ZoomIn, ZoomOut } from 'lucide-react';
import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef, useState } from 'react';
import { type Timeline, TIMELINE_KINDS } from '../../electron/protocol/debug-data.ts';
import { restoreLayout, setDebugging, showErrors } from '../core/index.ts';
import { actionForKey, formatList, IconButton, onWheelZoom, Prose } from '../core/ui/index.ts';
import { goTo } from '../debug/actions.ts';
import { useDebug } from '../debug/store.ts';
import { Axis } from './axis.tsx';
import { messages } from './messages.ts';
import { LANE_HEIGHT, LANES, Plot, PLOT_HEIGHT } from './plot.tsx';
import { fractionOf, instructionAt, type Span, zoomSpan } from './span.ts';
import { COLUMNS, findEvent, goToNeighbour, showEvent, useTimeline } from './store.ts';

const WHEEL_PIXELS_TO_DOUBLE = 160;
/** A click this many columns from a tick means that tick. */
const SNAP_COLUMNS = 2;

/** A placeholder until the host replies, so that the track can take the focus at once. */
const EMPTY_TIMELINE: Timeline = {
  from: 0,
  to: 0,
  density: { fork: [], exec: [], exit: [], cowFault: [], copy: [], free: [] },
  samples: [],
};

function shownSpan(): Span {
  const { view, timeline } = useTimeline.getState();
  if (typeof view === 'object') return view;
  const from = view === 'whole' ? 0 : (timeline?.from ?? 0);
  return { from, to: useDebug.getState().status?.present ?? 0 };
}

function fit(): void {
  useTimeline.setState({ view: 'sinceBoot' });
}

function zoom(factor: number, anchor?: number): void {
  const { now = 0, present = 0 } = useDebug.getState().status ?? {};
  useTimeline.setState({ view: zoomSpan(shownSpan(), factor, anchor ?? now, present) ?? 'whole' });
}

function fractionUnder(event: { clientX: number }, element: Element): number {
  const { left, width } = element.getBoundingClientRect();
  return Math.max(0, Math.min(1, (event.clientX - left) / width));
}

function onKeyDown(event: KeyboardEvent): void {
  const { now = 0, present = 0 } = useDebug.getState().status ?? {};
  const { from, to } = shownSpan();
  const slide = (fraction: number) => (): void => {
    const distance = Math.sign(fraction) * Math.max(1, Math.abs(fraction) * (to - from));
    showErrors(goTo(Math.min(present, now + distance)));
  };
  const actions: Record<string, () => void> = {
    ArrowLeft: slide(-0.01),
    ArrowRight: slide(0.01),
    PageUp: slide(-0.1),
    PageDown: slide(0.1),
    Home: () => showErrors(goTo(0)),
    End: () => showErrors(goTo(present)),
    '[': () => showErrors(goToNeighbour(-1)),
    ']': () => showErrors(goToNeighbour(1)),
    '+': () => zoom(2),
    '=': () => zoom(2),
    '-': () => zoom(0.5),
    '0': fit,
  };
  const action = actionForKey(actions, event);
  if (!action || event.metaKey || (event.ctrlKey && !event.altKey)) return;
  event.preventDefault();
  action();
}

/** A click in a lane goes to the event under it; anywhere else, to that instruction. */
async function press(timeline: Timeline, fraction: number, y: number): Promise<void> {
  const kinds = Object.values(LANES)[Math.floor((y - PLOT_HEIGHT) / LANE_HEIGHT)];
  const slack = SNAP_COLUMNS / COLUMNS;
  const near = {
    from: instructionAt(timeline, fraction - slack),
    to: instructionAt(timeline, fraction + slack),
  };
  const event = kinds && (await findEvent(near, kinds, 'first'));
  if (event) await showEvent(event);
  else await goTo(fraction === 1 ? shownSpan().to : instructionAt(timeline, fraction));
}

function Readout({ timeline, fraction }: { timeline: Timeline; fraction: number }): ReactNode {
  const at = instructionAt(timeline, fraction);
  const sample = timeline.samples.findLast((each) => each.at <= at);
  const column = Math.floor(fraction * COLUMNS);
  const counts = TIMELINE_KINDS.flatMap((kind) => {
    const near = timeline.density[kind].slice(Math.max(0, column - 1), column + 2);
    const count = near.reduce((sum, each) => sum + each, 0);
    return count ? [messages.counts[kind](count)] : [];
  });
  const parts = [sample && messages.sample(sample.free, sample.shared), formatList(counts)];
  const text = parts.filter(Boolean).join(' · ');
  const side =
    fraction < 0.5 ? { left: `${fraction * 100}%` } : { right: `${100 - fraction * 100}%` };
  return (
    <>
      <div className="timeline-pointer" style={{ left: `${fraction * 100}%` }} />
      {text && (
        <div className="timeline-readout clip" style={side}>
          <Prose>{text}</Prose>
        </div>
      )}
    </>
  );
}

function attachZoom(track: HTMLDivElement): () => void {
  return onWheelZoom(track, WHEEL_PIXELS_TO_DOUBLE, (factor, event) =>
    zoom(factor, instructionAt(shownSpan(), fractionUnder(event, track))),
  );
}

function Track({ timeline }: { timeline: Timeline }): ReactNode {
  const { now = 0, present = 0 } = useDebug((state) => state.status) ?? {};
  const [pointer, setPointer] = useState<number | null>(null);
  const [dragging, setDragging] = useState(false);
  const pressedAt = useRef<number | null>(null);

  const onPointerMove = (event: PointerEvent): void => {
    const fraction = fractionUnder(event, event.currentTarget);
    setPointer(fraction);
    if (pressedAt.current === null) return;
    if (!dragging && Math.abs(event.clientX - pressedAt.current) < 3) return;
    setDragging(true);
    showErrors(press(timeline, fraction, 0));
  };
  // The head follows the pointer at once, though the machine may take a moment to get there.
  const head = dragging && pointer !== null ? pointer : Math.min(1, fractionOf(timeline, now));
  return (
    <div
      ref={attachZoom}
      className="timeline-track"
      role="slider"
      tabIndex={0}
      aria-label={messages.timeline}
      aria-description={messages.help}
      aria-valuemin={0}
      aria-valuemax={present}
      aria-valuenow={now}
      aria-valuetext={messages.position(now, present)}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        const track = event.currentTarget;
        track.setPointerCapture(event.pointerId);
        pressedAt.current = event.clientX;
        const y = event.clientY - track.getBoundingClientRect().top;
        showErrors(press(timeline, fractionUnder(event, track), y));
      }}
      onPointerMove={onPointerMove}
      onPointerLeave={() => setPointer(null)}
      onLostPointerCapture={() => {
        pressedAt.current = null;
        setDragging(false);
      }}
    >
      <Plot timeline={timeline} />
      <Axis span={timeline} />
      <div className="timeline-future" style={{ left: `${Math.max(0, head) * 100}%` }} />
      {head >= 0 && <div className="timeline-head" style={{ left: `${head * 100}%` }} />}
      {pointer !== null && <Readout timeline={timeline} fraction={pointer} />}
    </div>
  );
}

export function focusTimeline(): void {
  restoreLayout();
  setDebugging(true);
  document.querySelector<HTMLElement>('.timeline-track')?.focus();
}

export function TimelineView(): ReactNode {
  const booted = useDebug((state) => state.status !== null);
  const timeline = useTimeline((state) => state.timeline) ?? EMPTY_TIMELINE;
  if (!booted) return <p className="timeline timeline-empty soft">{messages.empty}</p>;
  return (
    <div className="timeline" dir="ltr">
      <div className="timeline-labels" title={messages.help} aria-hidden>
        <span className="series free">{messages.free}</span>
        <span className="series shared">{messages.shared}</span>
        {Object.values(messages.lanes).map((lane) => (
          <span key={lane}>{lane}</span>
        ))}
        <span>{messages.instructions}</span>
      </div>
      <Track timeline={timeline} />
      <div className="timeline-zoom">
        <IconButton icon={ZoomIn} label={messages.zoomIn} keys="+" onClick={() => zoom(2)} />
        <IconButton icon={ZoomOut} label={messages.zoomOut} keys="-" onClick={() => zoom(0.5)} />
        <IconButton icon={Scan} label={messages.fit} keys="0" onClick={fit} />
      </div>
    </div>
  );
}
