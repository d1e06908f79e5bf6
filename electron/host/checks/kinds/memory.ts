/** Kinds that run out of memory, and that look for leaked frames. */
import type { Finding } from '../../../../emulator/rules/findings.ts';
import { isLoss, matching, ofKind } from '../causes.ts';
import { findingIn } from '../failures.ts';
import type { Controls, Run, Script } from '../harness/run.ts';
import type { CheckKind } from '../test-kernel.ts';
import { PASSED, type Reason, type Verdict } from '../verdict.ts';
import { failureUnderStress } from './stress.ts';

/** The program notes "full" once memory is full. Writes by the kernel before that do not count. */
export const fullMemory: CheckKind<'full-memory'> = (kernel, { program, rules }, isElsewhere) => {
  let fullAt = Infinity;
  let advice: Reason[] = [];
  const script = ({ machine }: Controls): Script => {
    fullAt = Infinity;
    return {
      onNote: ({ text }) => {
        if (text === 'no-copyout') advice = [{ key: 'copyout-not-tried' }];
        else fullAt = Math.min(fullAt, machine.instructions);
      },
    };
  };
  const failure = kernel.attempt(program, { instructions: kernel.longRun, script }, (run) => {
    const isEarly = ({ kind, at }: Finding): boolean => kind === 'kernel-write' && at < fullAt;
    const findings = run.findings.filter((finding) => !isEarly(finding));
    // The same line of copyout is blamed whether or not memory is short.
    const isKnown = (each: Finding): boolean => each.kind !== 'kernel-write' && isElsewhere(each);
    return failureUnderStress(kernel, { ...run, findings }, matching(rules), isKnown);
  });
  return failure ?? { ...PASSED, advice };
};

/**
 * The program is asked to `count` free frames itself where the lab cannot see them, and where
 * counters outside an array may keep a pointer to a lost frame. Its first stage must finish. A later
 * one may be cut short by a mistake that is another check's.
 */
export const leaks: CheckKind<'leaks'> = (kernel, { program, fullMemoryProgram }) => {
  const { boot, longRun: instructions } = kernel;
  const { limits, counters } = boot.discovery;
  const isBlind =
    limits.some((limit) => limit !== 'no-locks') || (kernel.shares && counters.state !== 'found');
  const task = isBlind ? { argument: 'count', instructions } : {};
  const judge = (run: Run): Verdict | undefined =>
    findingIn([run, boot], ofKind('leak')) ?? kernel.failureIn(run, isLoss);
  const withFullMemory = (): Verdict | undefined => {
    if (fullMemoryProgram === undefined) return undefined;
    const full = kernel.run(fullMemoryProgram, { instructions });
    return findingIn([full], isLoss) ?? kernel.endOf(full);
  };
  const failure = kernel.attempt(program, task, judge);
  if (!failure?.isIndirect) return failure ?? withFullMemory() ?? PASSED;
  const first = kernel.runStage(program, task, 1);
  if (!first.notes.has('stage') || judge(first) || withFullMemory()) return failure;
  return { ...failure, ifChargedElsewhere: { status: 'pass', reason: [{ key: 'no-leak-seen' }] } };
};
