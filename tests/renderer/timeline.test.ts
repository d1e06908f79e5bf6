import { expect, it } from 'vitest';
import { axisTicks } from '../../renderer/timeline/span.ts';

it.each([
  [0, 45_000_000, 5, [0, 1e7, 2e7, 3e7, 4e7]],
  [99_300_000, 110_000_000, 3, [1e8, 1.05e8, 1.1e8]],
  [500_000_017, 500_000_217, 3, [500_000_100, 500_000_200]],
  [0, 0, 4, [0]],
])('the axis from %i to %i has at most %i round ticks', (from, to, most, ticks) => {
  expect(axisTicks({ from, to }, most)).toEqual(ticks);
});
