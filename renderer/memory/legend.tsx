import { type ReactNode, useEffect, useReducer } from 'react';
import { useTheme } from '../core/theme.ts';
import { formatCount } from '../core/ui/format.ts';
import { census, COLOURINGS } from './colourings.ts';
import { Swatch } from './frame-labels.tsx';
import { messages } from './messages.ts';
import { PALETTES } from './palette.ts';
import { field, useCounters, useMemory, useSelection } from './store.ts';

/** Writes age without any word from the machine, so their counts are taken again this often. */
const RECOUNT_MS = 250;

export function Legend(): ReactNode {
  const { frameCount } = useMemory();
  useCounters();
  const { theme } = useTheme();
  const mode = useSelection((state) => state.mode);
  const spotlight = useSelection((state) => state.spotlight);
  const [, recount] = useReducer((ticks: number) => ticks + 1, 0);
  useEffect(() => {
    const timer = mode === 'writes' ? setInterval(recount, RECOUNT_MS) : undefined;
    return () => clearInterval(timer);
  }, [mode]);

  const counts = census(field, mode);
  const colours = COLOURINGS[mode].colours(PALETTES[theme]);
  return (
    <div className="legend" role="group" aria-label={messages.legend}>
      {COLOURINGS[mode].legend.map(({ label, hint, first, last, fault }, index) => (
        <button
          key={index}
          className={fault ? 'fault' : undefined}
          hidden={fault && !counts[index] && spotlight !== index}
          disabled={frameCount === 0}
          title={`${hint ?? ''} ${messages.legendHint}`.trim()}
          aria-pressed={spotlight === index}
          onClick={() => useSelection.setState({ spotlight: spotlight === index ? null : index })}
        >
          <Swatch colour={colours[(first + last) >> 1]} />
          <span className="clip">{label}</span>{' '}
          {frameCount > 0 && <span className="soft">{formatCount(counts[index] ?? 0)}</span>}
        </button>
      ))}
    </div>
  );
}
