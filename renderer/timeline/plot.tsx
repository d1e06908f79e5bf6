import { memo, type ReactNode } from 'react';
import type { Timeline, TimelineKind } from '../../electron/protocol/debug-data.ts';
import { fractionOf } from './span.ts';
import { COLUMNS } from './store.ts';

export const PLOT_HEIGHT = 26;
export const LANE_HEIGHT = 11;
/** Kinds that share a lane are stacked in it, so that they differ by more than colour. */
export const LANES = {
  processes: ['fork', 'exec', 'exit'],
  cow: ['cowFault', 'copy'],
  frees: ['free'],
} satisfies Record<string, TimelineKind[]>;
const HEIGHT = PLOT_HEIGHT + Object.keys(LANES).length * LANE_HEIGHT;

/** The frames that the plot's height stands for: enough for the largest change in view. */
function scaleOf({ samples }: Timeline): number {
  const free = samples.map((sample) => sample.free);
  const shared = samples.map((sample) => sample.shared);
  return Math.max(1, Math.max(...free) - Math.min(...free), ...shared);
}

/** `top` is the value at the top of the plot. */
function curve(timeline: Timeline, series: 'free' | 'shared', top: number): string {
  const scale = scaleOf(timeline);
  const points = timeline.samples.map((sample) => ({
    // A sample from outside the span may be millions of columns away.
    x: Math.max(-COLUMNS, Math.min(2 * COLUMNS, fractionOf(timeline, sample.at) * COLUMNS)),
    y: (PLOT_HEIGHT - 3) * ((top - sample[series]) / scale) + 1,
  }));
  const [first] = points;
  if (!first) return '';
  const line = points.map(({ x, y }) => `L${x.toFixed(2)} ${y.toFixed(2)}`).join('');
  const floor = PLOT_HEIGHT - 2;
  return `M${first.x} ${floor}${line}H${2 * COLUMNS + 1}V${floor}`;
}

function ticks(counts: number[], top: number, height: number): string {
  const scale = COLUMNS / counts.length;
  return counts
    .map((count, column) => (count ? `M${(column + 0.5) * scale} ${top}v${height}` : ''))
    .join('');
}

/** Free and shared frames on one scale, above a tick for each column that holds events. */
export const Plot = memo(function Plot({ timeline }: { timeline: Timeline }): ReactNode {
  const mostFree = Math.max(...timeline.samples.map(({ free }) => free));
  return (
    <svg viewBox={`0 0 ${COLUMNS} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden>
      <path className="curve free" d={curve(timeline, 'free', mostFree)} />
      <path className="curve shared" d={curve(timeline, 'shared', scaleOf(timeline))} />
      {Object.values(LANES).map((kinds, lane) => {
        const laneTop = PLOT_HEIGHT + lane * LANE_HEIGHT + 0.5;
        const room = LANE_HEIGHT - 1;
        const height = kinds.length > 1 ? room / 2 + 0.5 : room - 3;
        const offset = (index: number): number =>
          kinds.length > 1 ? (index * (room - height)) / (kinds.length - 1) : 1.5;
        return (
          <g key={lane}>
            <rect className="lane" x={0} y={laneTop} width={COLUMNS} height={room} />
            {kinds.map((kind, index) => (
              <path
                key={kind}
                className={`ticks event-${kind}`}
                d={ticks(timeline.density[kind], laneTop + offset(index), height)}
              />
            ))}
          </g>
        );
      })}
    </svg>
  );
});
