import type { ReactNode } from 'react';
import { useTheme } from '../core/index.ts';
import { PALETTES } from '../memory/palette.ts';
import { messages } from './messages.ts';

const COLUMNS = 20;
const ROWS = 4;
const PITCH = 18;
const FIRST_USED = 34;
const WRITTEN = 51;
const COPY = 25;

function centreOf(frame: number): { x: number; y: number } {
  const middle = (PITCH - 3) / 2;
  return { x: (frame % COLUMNS) * PITCH + middle, y: Math.floor(frame / COLUMNS) * PITCH + middle };
}

/** Copy-on-write in three pictures, which also teach the heatmap's colours. */
export function ForkDiagram(): ReactNode {
  const { roles } = PALETTES[useTheme((state) => state.theme)];
  const colourOf = (frame: number, step: number): string => {
    if (frame < 3) return roles.kernel;
    if (step === 2 && (frame === COPY || frame === WRITTEN)) return roles.private;
    if (frame < FIRST_USED) return roles.free;
    return step === 0 ? roles.private : roles.sharedCow;
  };
  const from = centreOf(WRITTEN);
  const to = centreOf(COPY);
  const arrow = `M${from.x - 9} ${from.y - 9}Q${(from.x + to.x) / 2 + 8} ${to.y - 22} ${to.x + 13} ${to.y - 5}m4 -7l-4 7l8 1`;

  return (
    <ol className="fork-diagram">
      {messages.forkSteps.map(({ title, text }, step) => (
        <li key={title}>
          <svg viewBox={`0 0 ${COLUMNS * PITCH - 3} ${ROWS * PITCH - 3}`} aria-hidden>
            {Array.from({ length: COLUMNS * ROWS }, (_, frame) => (
              <rect
                key={frame}
                x={(frame % COLUMNS) * PITCH}
                y={Math.floor(frame / COLUMNS) * PITCH}
                width={PITCH - 3}
                height={PITCH - 3}
                rx={3}
                fill={colourOf(frame, step)}
              />
            ))}
            {step === 2 && <path d={arrow} />}
          </svg>
          <p>
            <strong>{title}</strong> <span className="soft">{text}</span>
          </p>
        </li>
      ))}
    </ol>
  );
}
