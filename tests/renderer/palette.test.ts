import {
  type Color,
  differenceCiede2000,
  filterDeficiencyDeuter,
  filterDeficiencyProt,
  filterDeficiencyTrit,
  parse,
} from 'culori';
import { describe, expect, it } from 'vitest';
import { PALETTES } from '../../renderer/memory/palette.ts';

/** In CIEDE2000 units, where about 2 is the least that can be seen side by side. */
const CLEARLY_APART = 12;

const EYES: Record<string, (colour: Color) => Color> = {
  'full colour vision': (colour) => colour,
  protanopia: filterDeficiencyProt(1),
  deuteranopia: filterDeficiencyDeuter(1),
  tritanopia: filterDeficiencyTrit(1),
};

describe.each(Object.entries(PALETTES))(
  'the %s palette',
  (_, { roles, neutral, sharers, heat }) => {
    const together = [
      Object.values(roles),
      [roles.free, neutral, ...sharers],
      [roles.free, neutral, ...heat],
    ];

    it.each(Object.entries(EYES))('keeps the colours of each map apart with %s', (_, see) => {
      const distance = (a: string, b: string) =>
        differenceCiede2000()(see(parse(a)!), see(parse(b)!));
      const pairs = together.flatMap((set) =>
        set.flatMap((a, at) => set.slice(at + 1).map((b) => [a, b])),
      );
      expect(pairs.filter(([a, b]) => distance(a, b) < CLEARLY_APART)).toEqual([]);
    });
  },
);
