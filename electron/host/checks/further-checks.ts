/** The checks that go beyond the assignment's text. */
import { Pte } from '../../../emulator/cpu/architecture.ts';
import type { Finding } from '../../../emulator/inspect/audit/findings.ts';
import { NEEDS_DEBUG_INFO } from './asked-checks.ts';
import type { Check, Examination } from './examination.ts';
import { Interleaver } from './harness/interleaver.ts';
import { breakdownOf, type Concern, findingIn, ofKind } from './judging.ts';
import type { Verdict } from './reasons.ts';
import type { Harness, Run } from './harness/harness.ts';
import { rootOn } from './harness/signals.ts';

const USUAL_SEEDS = [1, 2, 3, 4, 5, 6, 7, 8];

const LOSS: Concern = (finding) =>
  finding.kind === 'leak' || (finding.kind === 'wrong-count' && finding.counter > finding.expected);
const RACING: Concern = ofKind(
  'double-free',
  'mapped-and-free',
  'wrong-count',
  'leak',
  'writable-shared',
  'wrong-copy',
  'broken-free-list',
);

export const checkCopyout: Check = (examination) => {
  const concern: Concern = (finding) => finding.kind === 'kernel-write' && !finding.readOnly;
  return examination.failureIn(examination.run('copyout'), concern) ?? examination.safe('copyout');
};

export const checkText: Check = (examination) => {
  let alwaysWritable = false;
  const run = examination.run('text', {
    script: ({ auditor: { kernel }, end }) => ({
      onNote: ({ first }, hart) => {
        alwaysWritable = !!(kernel.mappingOf(rootOn(hart, kernel.memory), Number(first)) & Pte.W);
        if (alwaysWritable) end({ kind: 'stopped' });
      },
    }),
  });
  if (alwaysWritable) return { status: 'inapplicable', reason: [{ key: 'code-always-writable' }] };
  const concern: Concern = (finding) =>
    finding.kind === 'gained-permission'
      ? finding.permission !== 'U'
      : finding.kind === 'kernel-write' && finding.readOnly;
  return (
    findingIn([run], concern) ??
    examination.failureIn(run, concern) ??
    examination.safe('read-only-text')
  );
};

export const checkBadAddress: Check = (examination) => {
  const concern: Concern = (finding) =>
    finding.kind === 'gained-permission' && finding.permission === 'U';
  const run = examination.run('wild');
  return examination.failureIn(run, concern) ?? examination.safe('bad-address');
};

/** Leaves out what the trial of `copyout`, made while there is still memory, brings to light. */
function starvation(examination: Examination): Run {
  let fullAt = Infinity;
  const run = examination.run('no-memory', {
    instructions: examination.longRun,
    script: ({ machine }) => ({ onNote: () => (fullAt = machine.instructions) }),
  });
  const isTrial = ({ kind, at }: Finding): boolean => kind === 'kernel-write' && at < fullAt;
  return { ...run, findings: run.findings.filter((finding) => !isTrial(finding)) };
}

export const checkOutOfMemory: Check = (examination) => {
  const run = examination.once(starvation);
  const concern: Concern = (finding) => finding.kind === 'kernel-write' || RACING(finding);
  return (
    findingIn([run], concern) ??
    breakdownOf(run, [examination.boot]) ??
    examination.safe('out-of-memory')
  );
};

export const checkLeaks: Check = (examination) => {
  const { boot, longRun: instructions } = examination;
  const blind = boot.discovery.limits.some((limit) => limit !== 'no-locks');
  const run = examination.run('leak', blind ? { argument: 'count', instructions } : {});
  return (
    findingIn([run, boot], ofKind('leak')) ??
    examination.failureIn(run, LOSS) ??
    findingIn([examination.once(starvation)], LOSS) ??
    examination.safe('no-leak')
  );
};

/** With no seed, the harts are left to take their turns as usual. */
function race(
  examination: Examination,
  harness: Harness,
  seed?: number,
): { run: Run; switches: number } {
  let interleaver: Interleaver | undefined;
  const run = examination.run('races', {
    harness,
    script: (controls) => {
      if (seed !== undefined) interleaver = new Interleaver(controls, seed);
      return {
        onNote: (note, hart) => interleaver?.onNote(note, hart),
        onFinding: (finding) => RACING(finding) && controls.end({ kind: 'stopped' }),
      };
    },
  });
  return { run, switches: interleaver?.switches ?? 0 };
}

export const checkRaces: Check = (examination) => {
  const { tree } = examination;
  if (!examination.seesProcesses) return NEEDS_DEBUG_INFO;
  if (!examination.shares) return { status: 'skip', reason: [{ key: 'needs-sharing' }] };
  const never: Verdict = { status: 'inapplicable', reason: [{ key: 'never-parallel' }] };
  const harness = tree.board.harts > 1 ? examination.harness : examination.harnessWith(2);
  if (harness.boot.ending.kind !== 'done') return never;
  const { counters } = harness.boot.discovery;
  if (counters.state !== 'found')
    return { status: 'skip', reason: [{ key: 'counters', counters }] };

  const judge = (run: Run): Verdict | undefined =>
    findingIn([run], RACING) ?? breakdownOf(run, [harness.boot]);
  const seeds = tree.seed === undefined ? USUAL_SEEDS : [tree.seed];
  const runs: Run[] = [];
  let switches = 0;
  for (const seed of seeds) {
    const raced = race(examination, harness, seed);
    const failure = judge(raced.run);
    if (failure) {
      const calm = judge(race(examination, harness).run);
      if (calm) return { ...calm, reason: [{ key: 'even-without-races' }, ...calm.reason] };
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

export const checkRegression: Check = (examination) => {
  const { harness, boot } = examination;
  return (
    breakdownOf(examination.run('basics', { harness }), [boot]) ?? examination.safe('regression')
  );
};
