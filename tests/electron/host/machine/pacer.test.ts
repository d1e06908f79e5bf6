import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Pacer } from '../../../../electron/host/machine/pacer.ts';

const TICKS_PER_MS = 10_000;
/** xv6's timer: ten ticks a second. */
const INTERVAL = 100 * TICKS_PER_MS;
const INSTRUCTIONS_PER_TICK = 100;

let wall = 0;

beforeEach(() => {
  wall = 0;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setImmediate', 'clearImmediate'] });
  vi.spyOn(performance, 'now').mockImplementation(() => wall);
});
afterEach(() => void vi.useRealTimers().restoreAllMocks());

/** Paces a stand-in guest for ten seconds of a simulated wall clock. A speed of 0 is an idle guest. */
function pace(instructionsPerMs: number) {
  const guest = {
    time: 0,
    instructions: 0,
    runs: 0,
    input: () => undefined,
    nextEventTime: () => (Math.floor(guest.time / INTERVAL) + 1) * INTERVAL,
    skipTo(time: number) {
      guest.time = Math.max(guest.time, Math.min(time, guest.nextEventTime()));
    },
    run(budget: number) {
      guest.runs++;
      if (instructionsPerMs === 0) return 'idle' as const;
      guest.instructions += budget;
      guest.time += budget / INSTRUCTIONS_PER_TICK;
      wall += budget / instructionsPerMs;
      return 'budget' as const;
    },
  };
  new Pacer(guest, { onTurn: () => undefined }).setRunning(true);
  while (wall < 10_000) {
    const runs = guest.runs;
    vi.advanceTimersByTime(0);
    if (guest.runs > runs) continue;
    wall += 1;
    vi.advanceTimersByTime(1);
  }
  return { ...guest, leadMs: guest.time / TICKS_PER_MS - wall, ticks: guest.time / INTERVAL };
}

test('an idle guest is woken for its ticks and little else', () => {
  const { runs, leadMs } = pace(0);
  expect(runs).toBeLessThan(250);
  expect(Math.abs(leadMs)).toBeLessThan(101);
});

test('a guest slower than its nominal rate still keeps time', () => {
  expect(Math.abs(pace(100_000).leadMs)).toBeLessThan(101);
});

test('a guest faster than its nominal rate gets no more than a second ahead', () => {
  const { leadMs } = pace(3_000_000);
  expect(leadMs).toBeGreaterThan(900);
  expect(leadMs).toBeLessThan(1010);
});

test('on a very slow host, a guest has time to work between its ticks', () => {
  const { instructions, ticks } = pace(1000);
  expect(instructions / ticks).toBeGreaterThan(800_000);
});
