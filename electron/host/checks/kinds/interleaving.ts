/** Runs a program on two harts, and switches between them at seeded points to provoke races. */
import type { StoreRecord } from '../../../../emulator/kernel/store-record.ts';
import { causeOf, type FindingFilter, matching, ofKind } from '../causes.ts';
import { findingIn } from '../failures.ts';
import type { Harness } from '../harness/harness.ts';
import type { Run } from '../harness/run.ts';
import { Interleaver } from '../harness/interleaver.ts';
import type { CheckKind, TestKernel } from '../test-kernel.ts';
import { inconclusive, NEEDS_DEBUG_INFO, type Verdict } from '../verdict.ts';
import { findCountingCode } from './counter-probes.ts';
import { failureUnderStress } from './stress.ts';

const DEFAULT_SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];

interface Race {
  readonly harness: Harness;
  readonly program: string;
  /** The stores that change counters, where the lab cannot tell them by their address. */
  readonly stores: readonly StoreRecord[];
  readonly stopsAt: FindingFilter;
}

/** With no seed, the harts take turns as usual. */
function race(
  kernel: TestKernel,
  { harness, program, stores, stopsAt }: Race,
  seed?: number,
): { run: Run; switches: number } {
  let interleaver: Interleaver | undefined;
  const run = kernel.run(program, {
    harness,
    script: (controls) => {
      if (seed !== undefined) interleaver = new Interleaver(controls, seed, stores);
      return {
        onNote: (note, hart) => interleaver?.onNote(note, hart),
        onFinding: (finding) => stopsAt(finding) && controls.end({ kind: 'stopped' }),
      };
    },
  });
  return { run, switches: interleaver?.switches ?? 0 };
}

export const interleaving: CheckKind<'interleaving'> = (kernel, check, isElsewhere) => {
  const { tree } = kernel;
  const { program, rules } = check;
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  if (!kernel.shares)
    return { status: 'blocked', reason: [{ key: 'needs-sharing' }], causes: [kernel.noSharing] };
  const never: Verdict = { status: 'inapplicable', reason: [{ key: 'never-parallel' }] };
  const harness = tree.board.harts > 1 ? kernel.harness : kernel.harnessWith(2);
  if (harness.boot.ending.kind !== 'done') return never;

  const filter = matching(rules);
  const judge = (run: Run): Verdict | undefined =>
    failureUnderStress(kernel, run, filter, isElsewhere);
  const hasArray = harness.boot.discovery.counters.state === 'found';
  const stores = hasArray ? [] : findCountingCode(kernel, program).stores;
  const setUp = { harness, program, stores, stopsAt: (): boolean => false };
  const unforced = race(kernel, setUp).run;
  const plain = judge(unforced);
  if (plain) return { ...plain, reason: [...plain.reason, { key: 'even-without-races' }] };
  if (!hasArray && stores.length === 0) return inconclusive({ key: 'counters-unrecognised' });

  // What the kernel gets wrong anyway must not end a run before a race can show.
  const stopsAt: FindingFilter = (finding) => filter(finding) && !unforced.findings.some(filter);
  const seeds = tree.seed === undefined ? DEFAULT_SEEDS : [tree.seed];
  const runs: Run[] = [];
  let switches = 0;
  for (const seed of seeds) {
    const raced = race(kernel, { ...setUp, stopsAt }, seed);
    const failure = judge(raced.run);
    if (failure) {
      const seeded = { key: 'race-seed', seed } as const;
      const unlocked = unforced.findings.find(ofKind('unlocked-count'));
      const causes = unlocked
        ? [causeOf(unlocked)]
        : failure.causes?.map((each) => ({ ...each, reason: [...each.reason, seeded] }));
      return { ...failure, reason: [...failure.reason, seeded], causes, seed };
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
