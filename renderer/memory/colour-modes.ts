/** The ways to colour the map. Each gives every frame a shade: an index into a list of colours. */
import { COUNTER_VERDICTS } from '../../electron/protocol/checks.ts';
import { FRAME_ROLES } from '../../electron/protocol/memory.ts';
import type { FrameTable } from './frame-table.ts';
import { messages } from './messages.ts';
import { mix, type Palette } from './palette.ts';

interface LegendEntry {
  label: string;
  hint?: string;
  /** The range of shades that it covers, inclusive. */
  first: number;
  last: number;
  /** A state that a correct kernel never shows, and so is listed only when it occurs. */
  isError?: boolean;
}

interface ColourScheme {
  colours(palette: Palette): string[];
  shade(frameTable: FrameTable, shades: Uint8Array): void;
  legend: LegendEntry[];
  /** The shades from this one on are mistakes, which must be seen however few they are. */
  errorsFrom?: number;
}

const FREE = 0;
const NEUTRAL = 1;
const FIRST_COLOUR = 2;

/** A write fades over this long, a shade every `HEAT_STEP_MS`. */
export const HEAT_MS = 6000;
const HEAT_STEP_MS = 100;
const HEAT_SHADES = HEAT_MS / HEAT_STEP_MS;

function entry(label: string, first: number, last = first): LegendEntry {
  return { label, first, last };
}

function heatEntry(fromSeconds: number, toSeconds: number): LegendEntry {
  const shadeAt = (seconds: number): number => FIRST_COLOUR + (seconds * 1000) / HEAT_STEP_MS;
  return entry(messages.writtenWithin(toSeconds), shadeAt(fromSeconds), shadeAt(toSeconds) - 1);
}

const role: ColourScheme = {
  colours: (palette) => FRAME_ROLES.map((name) => palette.roles[name]),
  shade: (frameTable, shades) => shades.set(frameTable.map.roles),
  legend: FRAME_ROLES.map((name, shade) => ({
    ...entry(messages.roles[name], shade),
    hint: messages.roleHints[name],
    isError: name === 'sharedWritable',
  })),
};

const sharers: ColourScheme = {
  colours: (palette) => [palette.roles.free, palette.neutral, ...palette.sharers],
  shade({ map }, shades) {
    for (let frame = 0; frame < shades.length; frame++) {
      const count = map.sharers[frame] ?? 0;
      if (count === 0) shades[frame] = map.roles[frame] === FREE ? FREE : NEUTRAL;
      else shades[frame] = FIRST_COLOUR + (count <= 2 ? count - 1 : count <= 4 ? 2 : 3);
    }
  },
  legend: [
    messages.roles.free,
    messages.unmapped,
    messages.processCount(1),
    messages.processCount(2),
    messages.processRange(3, 4),
    messages.processesOrMore(5),
  ].map((label, shade) => entry(label, shade)),
};

const writes: ColourScheme = {
  colours({ roles, neutral, heat }) {
    const stops = [...heat, neutral];
    const ramp = Array.from({ length: HEAT_SHADES }, (_, step) => {
      const along = (step / HEAT_SHADES) ** 0.75 * heat.length;
      const stop = Math.floor(along);
      return mix(stops[stop] ?? neutral, stops[stop + 1] ?? neutral, along - stop);
    });
    return [roles.free, neutral, ...ramp];
  },
  shade({ map, writtenAt, now }, shades) {
    for (let frame = 0; frame < shades.length; frame++) {
      const age = now - (writtenAt[frame] ?? -Infinity);
      if (age < HEAT_MS) shades[frame] = FIRST_COLOUR + Math.floor(age / HEAT_STEP_MS);
      else shades[frame] = map.roles[frame] === FREE ? FREE : NEUTRAL;
    }
  },
  legend: [
    heatEntry(0, 1),
    heatEntry(1, 3),
    heatEntry(3, HEAT_MS / 1000),
    entry(messages.notWritten, NEUTRAL),
    entry(messages.roles.free, FREE),
  ],
};

/** After the shade of free frames comes one for each of `COUNTER_VERDICTS`. */
const counters: ColourScheme = {
  colours: ({ roles }) => [
    roles.free,
    roles.kernel,
    roles.private,
    roles.sharedCow,
    roles.sharedWritable,
  ],
  shade({ map, counters: judged }, shades) {
    for (let frame = 0; frame < shades.length; frame++) {
      const verdict = judged?.verdicts[frame] ?? 0;
      shades[frame] = verdict === 0 && map.roles[frame] === FREE ? FREE : NEUTRAL + verdict;
    }
  },
  legend: [
    entry(messages.roles.free, FREE),
    ...COUNTER_VERDICTS.map((verdict, index) => ({
      ...entry(messages.verdicts[verdict], NEUTRAL + index),
      hint: messages.verdictHints[verdict],
    })),
  ],
  errorsFrom: NEUTRAL + COUNTER_VERDICTS.indexOf('tooHigh'),
};

export const COLOUR_MODES = { role, sharers, writes, counters };
export type ColourMode = keyof typeof COLOUR_MODES;

export function shadesOf(frameTable: FrameTable, mode: ColourMode): Uint8Array {
  const shades = new Uint8Array(frameTable.frameCount);
  COLOUR_MODES[mode].shade(frameTable, shades);
  return shades;
}

/** How many frames each entry of the legend covers. */
export function legendCounts(frameTable: FrameTable, mode: ColourMode): number[] {
  const tally = new Uint32Array(256);
  const shades = shadesOf(frameTable, mode);
  for (const shade of shades) tally[shade] = (tally[shade] ?? 0) + 1;
  return COLOUR_MODES[mode].legend.map(({ first, last }) =>
    tally.subarray(first, last + 1).reduce((sum, count) => sum + count, 0),
  );
}
