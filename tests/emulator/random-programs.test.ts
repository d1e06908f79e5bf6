import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Machine } from '../../emulator/machine.ts';
import { RAM_BASE, type HartView } from '../../emulator/view.ts';
import { DATA, LEAF } from './support/memory-map.ts';
import { Random, randomMachine, runTo } from './support/random-program.ts';

const STEPS = 16_000;

function forSeeds(runs: number, check: (seed: number, random: Random) => void) {
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => check(seed, new Random(~seed))),
    { numRuns: runs },
  );
}

function hashAfter(machine: Machine, slice?: () => number): string {
  runTo(machine, STEPS, slice);
  return machine.stateHash();
}

/** Hooks of every kind, which log what they see and sometimes stop the machine. */
function observe(machine: Machine, random: Random, stops: boolean): string[] {
  const log: string[] = [];
  const note = (what: string) => (hart: HartView, detail?: object) => {
    log.push(
      [
        what,
        machine.instructions,
        hart.id,
        hart.pc,
        hart.register(27),
        ...Object.values(detail ?? {}),
      ].join(),
    );
    if (stops && log.length % 3 === 0) machine.requestStop();
  };
  machine.onTrap(note('trap'));
  machine.onTrapReturn(note('return'));
  machine.onStore(LEAF, 64, note('pte'));
  for (let count = 0; count < 6; count++)
    machine.onStore(DATA + random.below(0x8000), 1 + random.below(300), note('store'));
  for (let count = 0; count < 30; count++)
    machine.onExecute(RAM_BASE + 0xe00 + 2 * random.below(800), note('execute'));
  return log;
}

describe('a random program', () => {
  it('passes through the same states, and writes the same frames, on both engines', () => {
    let [interpreted, total] = [0, 0];
    forSeeds(60, (seed, random) => {
      const oracle = randomMachine(seed, { engine: 'interpreter' });
      const machine = randomMachine(seed, {
        compileThreshold: random.pick([1, 1, 3]),
        maxRegions: random.pick([2048, 2048, 30]),
      });
      const [written, expected] = [machine.trackWrittenFrames(), oracle.trackWrittenFrames()];
      for (let count = 2000; count <= STEPS; count += 2000) {
        runTo(oracle, count);
        runTo(machine, count);
        expect(machine.saveState().harts).toEqual(oracle.saveState().harts);
        expect(written()).toEqual(expected());
        expect(machine.stateHash()).toBe(oracle.stateHash());
      }
      interpreted += machine.statistics!.interpreted;
      total += machine.instructions;
    });
    expect(interpreted / total).toBeLessThan(0.5);
  });

  it('shows the same accesses, at the same exact states, on both engines', () => {
    let seen = 0;
    forSeeds(25, (seed) => {
      const [expected, actual] = [{ engine: 'interpreter' as const }, { compileThreshold: 1 }].map(
        (options) => {
          const machine = randomMachine(seed, options);
          const [singles, bytes] = [new Map<number, string>(), [0, 0, 0]];
          machine.watchAccesses({
            ignores: (code) => code % 6 === 0,
            onAccess(hart, code, offset, size, kind) {
              bytes[kind] += size;
              const registers = [1, 2, 8, 27].map((index) => hart.register(index));
              if (size <= 8)
                singles.set(
                  machine.instructions,
                  [hart.pc, code, offset, size, kind, registers].join(),
                );
            },
          });
          return { singles, bytes, hash: hashAfter(machine) };
        },
      );
      // Compiled code reports a fill or a copy as one access.
      for (const [at, access] of actual.singles) expect(access).toBe(expected.singles.get(at));
      expect([actual.bytes, actual.hash]).toEqual([
        expected.bytes,
        hashAfter(randomMachine(seed, {})),
      ]);
      seen += actual.singles.size;
    });
    expect(seen).toBeGreaterThan(1000);
  });

  it('runs the same however it is sliced', () => {
    forSeeds(10, (seed, random) => {
      const sliced = hashAfter(randomMachine(seed, { compileThreshold: 1 }), () =>
        random.pick([0, 1, 7, 33, 100, 999]),
      );
      expect(sliced).toBe(hashAfter(randomMachine(seed, { compileThreshold: 2 })));
    });
  });

  it('is not changed by hooks and stops, which see the same on both engines', () => {
    forSeeds(15, (seed) => {
      const [oracle, machine] = [
        randomMachine(seed, { engine: 'interpreter' }),
        randomMachine(seed, { compileThreshold: 1 }),
      ];
      const plain = hashAfter(randomMachine(seed, { engine: 'interpreter' }));
      // Hooks must also reach into code that was compiled before they came.
      runTo(oracle, STEPS / 2);
      runTo(machine, STEPS / 2);
      const [expected, seen] = [
        observe(oracle, new Random(seed), false),
        observe(machine, new Random(seed), true),
      ];
      expect([hashAfter(oracle), hashAfter(machine)]).toEqual([plain, plain]);
      expect(seen).toEqual(expected);
      expect(seen.length).toBeGreaterThan(0);
    });
  });

  it('replays from a saved state, on the same machine or a new one', () => {
    forSeeds(10, (seed, random) => {
      const machine = randomMachine(seed, { compileThreshold: 2 });
      runTo(machine, random.below(STEPS));
      const [state, ram, then] = [
        structuredClone(machine.saveState()),
        machine.ram.slice(),
        machine.stateHash(),
      ];
      const end = hashAfter(machine);
      for (const target of [machine, randomMachine(seed, { engine: 'interpreter' })]) {
        target.load(RAM_BASE, ram);
        target.restoreState(state);
        expect(target.stateHash()).toBe(then);
        expect(hashAfter(target)).toBe(end);
      }
    });
  });
});
