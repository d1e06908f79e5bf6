import { type ReactNode, useEffect, useReducer } from 'react';
import { useTheme } from '../core/index.ts';
import { formatCount } from '../core/ui/index.ts';
import { COLOUR_MODES, legendCounts } from './colour-modes.ts';
import { Swatch } from './frame-labels.tsx';
import { messages } from './messages.ts';
import { PALETTES } from './palette.ts';
import { frameTable, useCounters, useMemory, useSelection } from './store.ts';

/** Writes fade without any update from the machine, so they are recounted this often. */
const RECOUNT_MS = 250;

export function Legend(): ReactNode {
  const { frameCount } = useMemory();
  useCounters();
  const { theme } = useTheme();
  const mode = useSelection((state) => state.mode);
  const highlight = useSelection((state) => state.highlight);
  const [, recount] = useReducer((ticks: number) => ticks + 1, 0);
  useEffect(() => {
    const timer = mode === 'writes' ? setInterval(recount, RECOUNT_MS) : undefined;
    return () => clearInterval(timer);
  }, [mode]);

  const counts = legendCounts(frameTable, mode);
  const colours = COLOUR_MODES[mode].colours(PALETTES[theme]);
  return (
    <div className="legend" role="group" aria-label={messages.legend}>
      {COLOUR_MODES[mode].legend.map(({ label, hint, first, last, isError }, index) => (
        <button
          key={index}
          className={isError ? 'error' : undefined}
          hidden={isError && !counts[index] && highlight !== index}
          disabled={frameCount === 0}
          title={`${hint ?? ''} ${messages.legendHint}`.trim()}
          aria-pressed={highlight === index}
          onClick={() => useSelection.setState({ highlight: highlight === index ? null : index })}
        >
          <Swatch colour={colours[(first + last) >> 1]} />
          <span className="clip">{label}</span>{' '}
          {frameCount > 0 && <span className="soft">{formatCount(counts[index] ?? 0)}</span>}
        </button>
      ))}
    </div>
  );
}
