import {
  type PointerEvent,
  type ReactNode,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import type { Params } from '../../electron/protocol/api.ts';
import {
  type Chart,
  MAX_CHART_COLUMNS,
  MAX_CHART_LANES,
  type Slice,
  type TimeSpan,
} from '../../electron/protocol/processor.ts';
import { request, showErrors, useRequest, useTheme } from '../core/index.ts';
import { Prose } from '../core/ui/index.ts';
import { goTo } from '../debug/actions.ts';
import { useDebug } from '../debug/store.ts';
import { fractionOf } from '../timeline/span.ts';
import { ChartAxis } from './chart-axis.tsx';
import { attachWheel, onChartKey, timeUnder } from './chart-input.ts';
import { describeSlice, nameOf } from './describe.ts';
import { messages } from './messages.ts';
import { colourOf, LANE_HEIGHT, paintChart } from './paint.ts';
import { isSpan, pan, timeOf, useProcessor } from './store.ts';
import { CoverageNotes, useFollowed } from './use-followed.tsx';

/** In pixels. The labels' width is in the style sheet too. */
const LABEL_WIDTH = 104;
const DRAG_THRESHOLD = 4;
const POINTER_SLACK = 3;
/** So many lanes above and below the screen are drawn too, and are there at once on a scroll. */
const SPARE_LANES = 4;

type Spot = Params<'debug.slice'>;

/** The size of a scrolling element, and how far it is scrolled. */
function useViewport(): [
  { width: number; height: number; top: number },
  (element: HTMLDivElement) => () => void,
] {
  const [viewport, setViewport] = useState({ width: 0, height: 0, top: 0 });
  const [attach] = useState(() => (element: HTMLDivElement) => {
    const measure = (): void =>
      setViewport({
        width: element.clientWidth,
        height: element.clientHeight,
        top: element.scrollTop,
      });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure);
    return () => {
      observer.disconnect();
      element.removeEventListener('scroll', measure);
    };
  });
  return [viewport, attach];
}

function Outline(props: {
  chart: Chart;
  span: TimeSpan;
  slice: Slice | null;
  kind: string;
}): ReactNode {
  const { chart, span, slice, kind } = props;
  const row = chart.lanes.findIndex(({ id }) => id === slice?.lane);
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (kind === 'selected') element.current?.scrollIntoView({ block: 'nearest' });
  }, [kind, slice]);
  if (!slice || row < 0 || slice.to < span.from || slice.from > span.to) return null;
  const [left = 0, right = 0] = [slice.from, slice.to].map(
    (time) => 100 * Math.max(0, Math.min(1, fractionOf(span, time))),
  );
  const style = { top: row * LANE_HEIGHT, left: `${left}%`, width: `${right - left}%` };
  return <div ref={element} className={`slice-outline ${kind}`} style={style} />;
}

/** The debugger's position. What comes after it is dimmed. */
function Head({ span }: { span: TimeSpan }): ReactNode {
  const status = useDebug((state) => state.status);
  const fraction = status && status.moving !== 'running' ? fractionOf(span, timeOf(status)) : 2;
  if (fraction > 1) return null;
  const left = `${100 * Math.max(0, fraction)}%`;
  return (
    <div className={fraction < 0 ? 'chart-future' : 'chart-future from-head'} style={{ left }} />
  );
}

function Details({ slice, switches }: { slice: Slice | null; switches: number }): ReactNode {
  if (slice) {
    const [what, why] = describeSlice(slice);
    return (
      <>
        <Prose className="clip" title={what}>
          {what}
        </Prose>
        <Prose className="clip soft" title={why}>
          {why}
        </Prose>
      </>
    );
  }
  return (
    <>
      <div className="chart-legend">
        {(['running', 'ready', 'asleep'] as const).map((state) => (
          <span key={state}>
            <i style={{ background: `var(--${state})` }} /> {messages.states[state]}
          </span>
        ))}
        <span className="soft clip push">{messages.switches(switches)}</span>
      </div>
      <span className="soft clip" title={messages.help}>
        {messages.hint}
      </span>
    </>
  );
}

interface PlotProps {
  chart: Chart;
  span: TimeSpan;
  width: number;
  onPoint: (spot: Spot | null) => void;
  onClick: (spot: Spot) => void;
  children: ReactNode;
}

function Plot({ chart, span, width, onPoint, onClick, children }: PlotProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ x: number; hasMoved: boolean } | null>(null);
  const theme = useTheme((state) => state.theme);
  useLayoutEffect(() => {
    if (canvas.current) paintChart(canvas.current, chart, span, width);
  }, [chart, span, width, theme]);

  const spotOf = (event: PointerEvent): Spot | null => {
    const plot = event.currentTarget;
    const lane =
      chart.lanes[Math.floor((event.clientY - plot.getBoundingClientRect().top) / LANE_HEIGHT)];
    const slack = (POINTER_SLACK * (span.to - span.from)) / width;
    return lane ? { lane: lane.id, where: { time: timeUnder(event, plot), slack } } : null;
  };
  return (
    <div
      ref={attachWheel}
      className="chart-plot"
      style={{ width }}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        drag.current = { x: event.clientX, hasMoved: false };
      }}
      onPointerMove={(event) => {
        const { x = event.clientX, hasMoved = false } = drag.current ?? {};
        if (!hasMoved && Math.abs(x - event.clientX) < DRAG_THRESHOLD)
          return onPoint(spotOf(event));
        drag.current = { x: event.clientX, hasMoved: true };
        pan((x - event.clientX) / width);
      }}
      onPointerUp={(event) => {
        const spot = drag.current?.hasMoved === false && spotOf(event);
        if (spot) onClick(spot);
      }}
      onLostPointerCapture={() => (drag.current = null)}
      onPointerLeave={() => onPoint(null)}
    >
      <canvas ref={canvas} style={{ width, height: chart.lanes.length * LANE_HEIGHT }} />
      {children}
    </div>
  );
}

/** A lane for each hart and each process. The host sums up just the lanes and pixels on the screen. */
export function ChartView(): ReactNode {
  const scope = useProcessor((state) => state.scope);
  const [viewport, attachViewport] = useViewport();
  const width = viewport.width - LABEL_WIDTH;
  const wanted = {
    scope,
    columns: Math.min(MAX_CHART_COLUMNS, width),
    firstLane: Math.max(0, Math.floor(viewport.top / LANE_HEIGHT) - SPARE_LANES),
    lanes: Math.min(MAX_CHART_LANES, Math.ceil(viewport.height / LANE_HEIGHT) + 2 * SPARE_LANES),
  };
  const reply = useFollowed('debug.chart', width > 0 ? wanted : null);
  const chart = reply.value;
  useEffect(() => {
    if (chart) useProcessor.setState({ drawn: { span: chart.span, whole: chart.whole } });
  }, [chart]);

  const [selected, select] = useState<Slice | null>(null);
  const [pointed, setPointed] = useState<Spot | null>(null);
  const underPointer = useRequest('debug.slice', pointed, null).value;
  const hovered = pointed && underPointer;
  const span = isSpan(scope) ? scope : chart?.span;
  const pointer = pointed && 'time' in pointed.where ? pointed.where.time : undefined;
  const open = async (spot: Spot): Promise<void> => {
    const slice = await request('debug.slice', spot);
    select(slice);
    if (slice) await goTo(slice.at, slice.hart);
  };

  return (
    <>
      <CoverageNotes {...reply} />
      <div className="chart" dir="ltr">
        {span && <ChartAxis span={span} width={width} />}
        <div
          ref={attachViewport}
          className="chart-lanes"
          role="application"
          aria-label={messages.chart}
          aria-description={messages.help}
          tabIndex={0}
          data-autofocus
          onKeyDown={(event) => {
            if (event.key === 'Escape') select(null);
            if (event.key.startsWith('Arrow')) setPointed(null);
            if (chart) onChartKey(event, { chart, selected, pointer, select });
          }}
        >
          {chart && span && (
            <div
              style={{
                height: chart.laneCount * LANE_HEIGHT,
                paddingTop: chart.firstLane * LANE_HEIGHT,
              }}
            >
              <div className="chart-labels">
                {chart.lanes.map(({ id, process }) => (
                  <div
                    key={id}
                    className={process ? 'process' : 'hart'}
                    title={process ? nameOf(process) : undefined}
                  >
                    {process && <i style={{ background: `var(--${colourOf(process.pid)})` }} />}
                    <Prose className="clip">{process ? process.name : messages.hart(id)}</Prose>
                    {process && <span className="soft push">{process.pid}</span>}
                  </div>
                ))}
              </div>
              <Plot
                {...{ chart, span, width }}
                onPoint={setPointed}
                onClick={(spot) => showErrors(open(spot))}
              >
                <Head span={span} />
                <Outline {...{ chart, span }} slice={hovered} kind="hovered" />
                <Outline {...{ chart, span }} slice={selected} kind="selected" />
              </Plot>
            </div>
          )}
        </div>
      </div>
      <div className="chart-details">
        <Details slice={hovered ?? selected} switches={chart?.switches ?? 0} />
      </div>
      <div className="screen-reader-only" aria-live="polite">
        {selected && describeSlice(selected).join(' ')}
      </div>
    </>
  );
}
