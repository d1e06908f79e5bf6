import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputLog } from '../../../emulator/debug/input-log.ts';
import { Recorder } from '../../../emulator/debug/recorder.ts';
import { RAM_BASE } from '../../../emulator/view.ts';
import { addProgram } from '../../support/edit-tree.ts';
import { buildGuest, Guest } from '../../support/guest.ts';
import { Debugged, SMALL_RAM, smallTree } from './debugged.ts';

const root = smallTree();
addProgram(
  root,
  'noise',
  `unsigned *words = (unsigned *)sbrk(4 << 20), next = 1;
  for (int i = 0; i < 1 << 20; i++) words[i] = next = next * 1664525 + 1013904223;`,
);
const products = await buildGuest(root);
const SCRIPT = ['echo one > f', 'walker', 'cat f | wc > g', 'rm f', 'cat g'];

/** Snapshots fall by instruction count here, so that a failure repeats. */
function start(seed: number, { every = 300_000, budgetBytes = 2 ** 26, script = SCRIPT } = {}) {
  const stopwatch = () => (run.machine.instructions * 60) / every;
  const run: Debugged = new Debugged(root, products, { seed }, { stopwatch, budgetBytes });
  run.script = [...script];
  return run;
}

const fraction = fc.integer({ min: 0, max: 1000 }).map((thousandths) => thousandths / 1000);

/** The hashes of a machine that never went back, at moments in rising order. */
function straightHashes(run: Debugged, moments: readonly number[]) {
  const { options, stimuli } = run.recipe();
  const { machine } = new Guest(products, options);
  const [log, waiting] = [new InputLog(), [...stimuli]];
  return moments.map((moment) => {
    for (;;) {
      while (waiting[0]?.at === machine.instructions) log.record(machine, waiting.shift()!);
      if (machine.instructions === moment) return machine.stateHash();
      machine.run(Math.min(moment, waiting[0]?.at ?? Infinity) - machine.instructions);
    }
  });
}

test('on three harts, with input and disk writes, every moment is the same whichever way it is reached', () => {
  const budgets = fc.constantFrom(2 ** 19, 2 ** 26);
  fc.assert(
    fc.property(
      fc.nat(),
      budgets,
      fc.array(fraction, { minLength: 6, maxLength: 6 }),
      (seed, budgetBytes, fractions) => {
        const run = start(seed, { budgetBytes });
        run.resume();
        expect(run.output).toMatch(/1 1 4 *\n\$ $/);
        const { present } = run.history;
        const [finalHash, output] = [run.machine.stateHash(), run.output];
        // Booting is the dullest part, so most moments lie after it.
        const moments = fractions.map((each) => Math.round(present * (1 - each * each)));
        const sorted = moments.toSorted((a, b) => a - b);
        const hashes = straightHashes(run, sorted);
        for (const moment of moments) {
          run.goTo(moment);
          expect(run.machine.stateHash()).toBe(hashes[sorted.indexOf(moment)]);
          expect(run.history.snapshots.byteLength).toBeLessThanOrEqual(budgetBytes);
        }
        run.goTo(present);
        expect([run.machine.stateHash(), run.output]).toEqual([finalHash, output]);
      },
    ),
    { seed: 6, numRuns: 2 },
  );
});

test('debugging does not change the run, nor what its observers count', () => {
  const outcome = (run: Debugged) => ({
    hash: run.machine.stateHash(),
    output: run.output,
    counts: run.timeline.countsAt(run.history.present),
    events: run.timeline.list(0, Infinity, ['fork', 'exec', 'exit', 'cowFault', 'copy'], 0, 1000),
  });
  const kinds = fc.constantFrom('into' as const, 'over' as const, 'out' as const);
  const by = fc.constantFrom('line' as const, 'instruction' as const);
  const action = fc.oneof(
    fc.record({ kind: kinds, by, backwards: fc.boolean(), hart: fc.nat(2) }),
    fc.constantFrom('resume', 'resume', 'reverse', 'lastWrite'),
    fraction,
  );
  fc.assert(
    fc.property(fc.nat(), fc.array(action, { minLength: 20, maxLength: 20 }), (seed, actions) => {
      const plain = start(seed);
      plain.resume();

      const run = start(seed, { every: 700_000 });
      const { debug, history } = run;
      const ticks = {
        address: run.target.kernel.elf.symbol('ticks')!.address,
        length: 4,
        label: () => 'ticks',
      };
      run.breakAt('kernel/proc.c', 'int fork(');
      debug.triggers.setStopOn({ cowFault: true, panic: true, finding: false });
      debug.triggers.watch(ticks);
      run.resume();
      for (const each of actions) {
        if (typeof each === 'number') debug.goTo(Math.round(history.present * (1 - each / 50)));
        else if (each === 'resume') debug.resume();
        else if (each === 'reverse') debug.continueBackwards();
        else if (each === 'lastWrite') debug.lastWrite(ticks);
        else debug.step(each, each.backwards);
        run.finish();
        if (run.isFinished) break;
      }
      while (!run.isFinished) run.resume();
      expect(outcome(run)).toEqual(outcome(plain));
    }),
    { seed: 6, numRuns: 2 },
  );
});

test('memory too full of data for the budget costs snapshots, not correctness', () => {
  const budgetBytes = 2 ** 21;
  const run = start(1, { budgetBytes, script: ['noise', 'echo done'] });
  run.resume();
  const moments = [0.5, 0.7, 0.9, 1].map((share) => Math.round(run.history.present * share));
  const hashes = straightHashes(run, moments);
  for (const index of [2, 0, 3, 1]) {
    run.goTo(moments[index]);
    expect(run.machine.stateHash()).toBe(hashes[index]);
    expect(run.history.snapshots.byteLength).toBeLessThanOrEqual(budgetBytes);
  }
});

test('a search that is interrupted comes back to where it began', () => {
  const run = start(1, { script: [] });
  run.resume();
  const [now, hash] = [run.history.now, run.machine.stateHash()];
  run.debug.lastWrite({ address: RAM_BASE, length: 8, pid: 99, label: () => 'nothing' });
  for (let piece = 0; piece < 5; piece++) run.debug.run(0);
  expect(run.history.now).toBeLessThan(now);
  run.debug.pause();
  expect([run.finish().at, run.machine.stateHash()]).toEqual([now, hash]);
});

test("a recorder's recipe repeats a run whose harts were switched from hooks", () => {
  const options = { ramBytes: SMALL_RAM, harts: 3, seed: 5 };
  const { machine, kernel } = new Guest(products, options);
  const recorder = new Recorder(machine, options);
  let switches = 0;
  machine.onExecute(kernel.symbol('kalloc')!.address, () => recorder.switchHart(switches++ % 3));
  machine.onTrap(({ id }, { interrupt }) => interrupt || recorder.switchHart((id + 1) % 3));
  recorder.input(Buffer.from('ls\n'));
  while (machine.time < 3e6) if (recorder.run(1e6) === 'idle') recorder.skipTo(Infinity);
  const recipe = structuredClone(recorder.recipe());
  expect(recipe.stimuli.filter(({ kind }) => kind === 'switchHart').length).toBeGreaterThan(100);

  const replay = new Debugged(root, products, recipe.options, { recipe });
  replay.goTo(Infinity);
  expect(replay.machine.stateHash()).toBe(machine.stateHash());
  expect(replay.output).toContain('README');
});
