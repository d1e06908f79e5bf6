import { type ReactNode, useState } from 'react';
import { formatCompact, formatCount, Prose } from '../core/ui/index.ts';
import { axisTicks, fractionOf, type Span } from './span.ts';

/** The least room for a label, and about what each of its letters takes, in pixels. */
const LABEL_PITCH = 76;
const LETTER_WIDTH = 7;

/** Whether "12.5M" says exactly this count. */
function isRound(count: number): boolean {
  const unit = 1000 ** Math.floor((String(count).length - 1) / 3);
  return (count * 10) % unit === 0;
}

/** Counts of instructions, under the plot. */
export function Axis({ span }: { span: Span }): ReactNode {
  const [width, setWidth] = useState(0);
  const [measure] = useState(() => (element: HTMLDivElement) => {
    const observer = new ResizeObserver(() => setWidth(element.clientWidth));
    observer.observe(element);
    return () => observer.disconnect();
  });
  const ticks = axisTicks(span, Math.max(2, Math.floor(width / LABEL_PITCH)));
  const format = ticks.every(isRound) ? formatCompact : formatCount;
  return (
    <div className="timeline-axis" ref={measure} aria-hidden>
      {ticks.map((at) => {
        const percent = fractionOf(span, at) * 100;
        const fits = (1 - percent / 100) * width > format(at).length * LETTER_WIDTH;
        return (
          <span key={at} style={{ left: `${percent}%` }}>
            {fits && <Prose>{format(at)}</Prose>}
          </span>
        );
      })}
    </div>
  );
}
