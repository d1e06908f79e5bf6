/** The ways to colour the map. Each gives every frame a shade: an index into a list of colours. */
import { COUNTER_VERDICTS } from '../../electron/protocol/checks.ts';
import { FRAME_ROLES } from '../../electron/protocol/memory.ts';
import type { FrameField } from './frame-field.ts';
import { messages } from './messages.ts';
import { mix, type Palette } from './palette.ts';

interface LegendEntry {
  label: string;
  hint?: string;
  /** The shades that it stands for, both included. */
  first: number;
  last: number;
  /** A state that a correct kernel never shows, and so is listed only when it occurs. */
  fault?: boolean;
}

interface Colouring {
  colours(palette: Palette): string[];
  shade(field: FrameField, shades: Uint8Array): void;
  legend: LegendEntry[];
  /** The shades from this one on are mistakes, which must be seen however few they are. */
  alarmingFrom?: number;
}

const FREE = 0;
const QUIET = 1;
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

const role: Colouring = {
  colours: (palette) => FRAME_ROLES.map((name) => palette.roles[name]),
  shade: (field, shades) => shades.set(field.map.roles),
  legend: FRAME_ROLES.map((name, shade) => ({
    ...entry(messages.roles[name], shade),
    hint: messages.roleHints[name],
    fault: name === 'sharedWritable',
  })),
};

const sharers: Colouring = {
  colours: (palette) => [palette.roles.free, palette.quiet, ...palette.sharers],
  shade({ map }, shades) {
    for (let frame = 0; frame < shades.length; frame++) {
      const count = map.sharers[frame] ?? 0;
      if (count === 0) shades[frame] = map.roles[frame] === FREE ? FREE : QUIET;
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

const writes: Colouring = {
  colours({ roles, quiet, heat }) {
    const stops = [...heat, quiet];
    const ramp = Array.from({ length: HEAT_SHADES }, (_, step) => {
      const along = (step / HEAT_SHADES) ** 0.75 * heat.length;
      const stop = Math.floor(along);
      return mix(stops[stop] ?? quiet, stops[stop + 1] ?? quiet, along - stop);
    });
    return [roles.free, quiet, ...ramp];
  },
  shade({ map, writtenAt, now }, shades) {
    for (let frame = 0; frame < shades.length; frame++) {
      const age = now - (writtenAt[frame] ?? -Infinity);
      if (age < HEAT_MS) shades[frame] = FIRST_COLOUR + Math.floor(age / HEAT_STEP_MS);
      else shades[frame] = map.roles[frame] === FREE ? FREE : QUIET;
    }
  },
  legend: [
    heatEntry(0, 1),
    heatEntry(1, 3),
    heatEntry(3, HEAT_MS / 1000),
    entry(messages.notWritten, QUIET),
    entry(messages.roles.free, FREE),
  ],
};

/** After the shade of free frames comes one for each of `COUNTER_VERDICTS`. */
const counters: Colouring = {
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
      shades[frame] = verdict === 0 && map.roles[frame] === FREE ? FREE : QUIET + verdict;
    }
  },
  legend: [
    entry(messages.roles.free, FREE),
    ...COUNTER_VERDICTS.map((verdict, index) => ({
      ...entry(messages.verdicts[verdict], QUIET + index),
      hint: messages.verdictHints[verdict],
    })),
  ],
  alarmingFrom: QUIET + COUNTER_VERDICTS.indexOf('tooHigh'),
};

export const COLOURINGS = { role, sharers, writes, counters };
export type ColourMode = keyof typeof COLOURINGS;

export function shadesOf(field: FrameField, mode: ColourMode): Uint8Array {
  const shades = new Uint8Array(field.frameCount);
  COLOURINGS[mode].shade(field, shades);
  return shades;
}

/** How many frames each entry of the legend stands for. */
export function census(field: FrameField, mode: ColourMode): number[] {
  const tally = new Uint32Array(256);
  const shades = shadesOf(field, mode);
  for (const shade of shades) tally[shade] = (tally[shade] ?? 0) + 1;
  return COLOURINGS[mode].legend.map(({ first, last }) =>
    tally.subarray(first, last + 1).reduce((sum, count) => sum + count, 0),
  );
}
