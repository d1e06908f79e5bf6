/** Runs a program on two harts, and switches between them at seeded points to provoke races. */
import { abnormalEnd, type FindingFilter, findingIn, matching, ofKind } from '../failures.ts';
import type { Harness } from '../harness/harness.ts';
import type { Run } from '../harness/run.ts';
import { Interleaver } from '../harness/interleaver.ts';
import type { CheckKind, TestKernel } from '../test-kernel.ts';
import { NEEDS_DEBUG_INFO, type Verdict } from '../verdict.ts';

const DEFAULT_SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];

/** With no seed, the harts take turns as usual. */
function race(
  kernel: TestKernel,
  harness: Harness,
  program: string,
  filter: FindingFilter,
  seed?: number,
): { run: Run; switches: number } {
  let interleaver: Interleaver | undefined;
  const run = kernel.run(program, {
    harness,
    script: (controls) => {
      if (seed !== undefined) interleaver = new Interleaver(controls, seed);
      return {
        onNote: (note, hart) => interleaver?.onNote(note, hart),
        onFinding: (finding) => filter(finding) && controls.end({ kind: 'stopped' }),
      };
    },
  });
  return { run, switches: interleaver?.switches ?? 0 };
}

export const interleaving: CheckKind<'interleaving'> = (kernel, { program, rules }) => {
  const { tree } = kernel;
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  if (!kernel.shares) return { status: 'skip', reason: [{ key: 'needs-sharing' }] };
  const never: Verdict = { status: 'inapplicable', reason: [{ key: 'never-parallel' }] };
  const harness = tree.board.harts > 1 ? kernel.harness : kernel.harnessWith(2);
  if (harness.boot.ending.kind !== 'done') return never;
  const { counters } = harness.boot.discovery;
  if (counters.state !== 'found')
    return { status: 'skip', reason: [{ key: 'counters', counters }] };

  const filter = matching(rules);
  const judge = (run: Run): Verdict | undefined =>
    findingIn([run], filter) ?? abnormalEnd(run, [harness.boot]);
  const seeds = tree.seed === undefined ? DEFAULT_SEEDS : [tree.seed];
  const runs: Run[] = [];
  let switches = 0;
  for (const seed of seeds) {
    const raced = race(kernel, harness, program, filter, seed);
    const failure = judge(raced.run);
    if (failure) {
      const unforced = judge(race(kernel, harness, program, filter).run);
      if (unforced)
        return { ...unforced, reason: [{ key: 'even-without-races' }, ...unforced.reason] };
      return { ...failure, reason: [...failure.reason, { key: 'race-seed', seed }], seed };
    }
    runs.push(raced.run);
    switches += raced.switches;
  }
  return (
    findingIn(runs, ofKind('unlocked-count')) ??
    (switches === 0
      ? never
      : { status: 'pass', reason: [{ key: 'races-passed', seeds: seeds.length, switches }] })
  );
};
