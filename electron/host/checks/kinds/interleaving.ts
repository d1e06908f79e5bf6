/** Runs a program on two harts, and switches between them at seeded points to provoke races. */
import type { Discovery } from '../../../../emulator/kernel/design.ts';
import type { StoreRecord } from '../../../../emulator/kernel/store-record.ts';
import { withoutIndices } from '../../../../emulator/kernel/variables.ts';
import type { Finding, FindingKind } from '../../../../emulator/rules/findings.ts';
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

const SANITIZER_KINDS: readonly FindingKind[] = [
  'lock-order',
  'data-race',
  'use-after-free',
  'out-of-bounds',
];
const isSanitizers = ofKind(...SANITIZER_KINDS);
const MEMORY_FILES = /(^|\/)(kalloc|vm)\.c$/;

/**
 * Whether a sanitizer's finding is this check's business. An earlier phase's locks are not, and
 * nor is a race that can only spoil a statistic or a read that may be meant to go without a lock.
 */
function concernsFrames(finding: Finding, { discovery }: Run): boolean {
  const calls = finding.parties.flatMap(({ backtrace }) => backtrace);
  if (finding.kind !== 'data-race') return calls.some(({ file }) => MEMORY_FILES.test(file ?? ''));
  const isWritten = finding.parties.every(({ role }) => role === 'wrote');
  return (
    isWritten && (isCounter(finding.variable, discovery) || /free_?list/i.test(finding.variable))
  );
}

function isCounter(variable: string, { counters }: Discovery): boolean {
  return (
    counters.state === 'found' && withoutIndices(variable).startsWith(`${counters.layout.name}[`)
  );
}

/** Not every allocator shows when a frame is freed, and then its two lives look like a race. */
function mayBeReuse(finding: Finding, { elf }: TestKernel): boolean {
  return finding.kind === 'data-race' && !elf.symbol(finding.variable.split(/[.[]/)[0]);
}

/** The access without a lock behind a race: to a counter, in the function that went wrong, or else to any variable. */
function unlockedAccess({ findings, discovery }: Run, { location }: Verdict): Finding | undefined {
  for (const finding of findings) {
    if (finding.kind !== 'data-race') continue;
    if (!location && MEMORY_FILES.test(finding.source?.file ?? '')) return finding;
    if (!isCounter(finding.variable, discovery)) continue;
    const reader = finding.parties.find(
      ({ role, backtrace }) =>
        role !== 'wrote' && backtrace.some((frame) => frame.function === location?.function),
    );
    if (reader) return { ...finding, source: reader.source };
  }
  return undefined;
}

interface Race {
  readonly harness: Harness;
  readonly program: string;
  /** The stores that change counters, where the lab cannot tell them by their address. */
  readonly stores: readonly StoreRecord[];
  readonly stopsAt: FindingFilter;
  readonly sanitize?: boolean;
}

/** With no seed, the harts take turns as usual. */
function race(
  kernel: TestKernel,
  { harness, program, stores, stopsAt, sanitize }: Race,
  seed?: number,
): { run: Run; switches: number } {
  let interleaver: Interleaver | undefined;
  const run = kernel.run(program, {
    harness,
    sanitize,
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

  const isNamed = matching(rules);
  const filter: FindingFilter = (finding) => isNamed(finding) && !isSanitizers(finding);
  const judge = (run: Run): Verdict | undefined =>
    failureUnderStress(kernel, run, filter, isElsewhere);
  const hasArray = harness.boot.discovery.counters.state === 'found';
  const stores = hasArray ? [] : findCountingCode(kernel, program).stores;
  const setUp = { harness, program, stores, stopsAt: (): boolean => false };
  const sanitize = rules.some(({ kind }) => SANITIZER_KINDS.includes(kind));
  const unforced = race(kernel, { ...setUp, sanitize }).run;
  const hazards = unforced.findings.filter((each) => isNamed(each) && isSanitizers(each));
  const inOwnCode: FindingFilter = (each) =>
    hazards.includes(each) && concernsFrames(each, unforced);
  const plain = judge(unforced);
  const inversion = findingIn([unforced], (each) => each.kind === 'lock-order' && inOwnCode(each));
  if (inversion && (!plain || unforced.findings.some(ofKind('deadlock')))) return inversion;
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
      const stale = unlocked ? undefined : unlockedAccess(unforced, failure);
      if (stale) {
        const causes = [causeOf(stale)];
        const reason = [...causes[0].reason, { key: 'later' } as const, ...failure.reason, seeded];
        return { ...failure, reason, location: stale.source, causes, seed };
      }
      const causes = unlocked
        ? [causeOf(unlocked)]
        : failure.causes?.map((each) => ({ ...each, reason: [...each.reason, seeded] }));
      return { ...failure, reason: [...failure.reason, seeded], causes, seed };
    }
    runs.push(raced.run);
    switches += raced.switches;
  }
  const advice = hazards
    .filter((finding) => !mayBeReuse(finding, kernel))
    .map((finding) => ({ key: 'finding', finding }) as const);
  return (
    findingIn(runs, ofKind('unlocked-count')) ??
    findingIn([unforced], inOwnCode) ??
    (switches === 0
      ? never
      : {
          status: 'pass',
          reason: [{ key: 'races-passed', seeds: seeds.length, switches }],
          advice,
        })
  );
};
