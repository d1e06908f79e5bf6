import type { ReactNode } from 'react';
import type { TimeSpan } from '../../electron/protocol/processor.ts';
import { Prose } from '../core/ui/index.ts';
import { axisTicks, fractionOf } from '../timeline/span.ts';
import { formatClock, formatDuration } from './describe.ts';
import { messages } from './messages.ts';

/** The least room for a label, in pixels. */
const LABEL_PITCH = messages.units.ms.length > 2 ? 86 : 66;

/** The guest's clock at the first mark, and how much later each of the others is. */
export function ChartAxis({ span, width }: { span: TimeSpan; width: number }): ReactNode {
  const ticks = axisTicks(span, Math.max(2, Math.floor(width / LABEL_PITCH)));
  const [first = 0, second = span.to] = ticks;
  return (
    <div className="chart-axis" aria-hidden>
      <Prose className="clip">{messages.clock}</Prose>
      <div style={{ width }}>
        {ticks.map((time) => {
          const left = fractionOf(span, time) * width;
          const label =
            time === first ? formatClock(time, second - first) : `+${formatDuration(time - first)}`;
          return (
            <span key={time} style={{ left }}>
              {width - left > 0.8 * LABEL_PITCH && <Prose>{label}</Prose>}
            </span>
          );
        })}
      </div>
    </div>
  );
}
