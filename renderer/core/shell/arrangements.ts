/** How the workbench divides its space. Each activity has its own sizes, which the user can change. */

export interface Arrangement {
  /** Saved layouts store the user's sizes under it, so it must never change. */
  key: string;
  /** The percentage that each panel takes, until the user drags a divider. */
  sizes: Record<string, number>;
  /** The user's sizes are raised to these percentages, at the cost of the centre. */
  least?: Record<string, number>;
}

export interface Activity {
  debugging: boolean;
  /** Whether the panel in front of the group's dock asks for more room. */
  large: boolean;
}

/** In pixels. */
export const MIN_WIDTHS = { side: 176, centre: 280, end: 380 };
const LARGE_SIDE = { min: 276, max: 560 };
/** The margins and dividers, which the percentages leave out. */
const GAPS = 24;

function keyOf(group: string, { debugging, large }: Activity): string {
  return [group, large && 'large', debugging && 'debugging'].filter(Boolean).join('-');
}

/** At 1366 pixels, the editor has at least 80 columns in each of these. */
export function columnsFor(activity: Activity, width: number): Arrangement {
  const { debugging, large } = activity;
  const percent = (pixels: number): number => (100 * pixels) / (width - GAPS);
  const side = large
    ? Math.min(percent(LARGE_SIDE.max), Math.max(percent(LARGE_SIDE.min), 25))
    : Math.max(percent(MIN_WIDTHS.side), 11);
  const end = Math.max(percent(MIN_WIDTHS.end), large ? 28 : debugging ? 37.5 : 40);
  return {
    key: keyOf('columns', activity),
    sizes: { side, centre: 100 - side - end, end },
    least: {
      side: percent(large ? LARGE_SIDE.min : MIN_WIDTHS.side),
      end: percent(MIN_WIDTHS.end),
    },
  };
}

/** The sizes that the user has `saved`, perhaps in a wider window, in the order of the panels. */
export function sizesOf(
  { sizes, least = {} }: Arrangement,
  saved: Arrangement['sizes'] = {},
): Arrangement['sizes'] {
  if (Object.keys(saved).sort().join() !== Object.keys(sizes).sort().join()) return sizes;
  const fitted = { ...sizes, ...saved };
  for (const [id, min] of Object.entries(least)) {
    const size = fitted[id] ?? min;
    fitted.centre = (fitted.centre ?? 0) - Math.max(0, min - size);
    fitted[id] = Math.max(min, size);
  }
  return fitted;
}

export const REPLAY_COLUMNS: Arrangement = {
  key: 'replay-columns',
  sizes: { centre: 57, end: 43 },
};

/** The debugger's bar takes its height from the console, and not from the code. */
export function centreRowsFor(activity: Activity): Arrangement {
  const { debugging, large } = activity;
  const [normal, grown] = debugging ? [20, 38] : [32, 50];
  const bottom = large ? grown : normal;
  return { key: keyOf('centre-rows', activity), sizes: { editor: 100 - bottom, bottom } };
}

export function memoryRowsFor(activity: Activity): Arrangement {
  const [normal, shrunk] = activity.debugging ? [50, 30] : [36, 22];
  const inspector = activity.large ? shrunk : normal;
  return { key: keyOf('memory-rows', activity), sizes: { memory: 100 - inspector, inspector } };
}

export const MEMORY_COLUMNS: Arrangement = {
  key: 'memory-columns',
  sizes: { memory: 62, inspector: 38 },
};
