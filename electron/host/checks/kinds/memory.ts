/** Kinds that run out of memory, and that look for leaked frames. */
import type { Finding } from '../../../../emulator/rules/findings.ts';
import { abnormalEnd, type FindingFilter, findingIn, matching, ofKind } from '../failures.ts';
import type { Run } from '../harness/run.ts';
import type { CheckKind, TestKernel } from '../test-kernel.ts';
import { PASSED } from '../verdict.ts';

const LOSS: FindingFilter = (finding) =>
  finding.kind === 'leak' || (finding.kind === 'wrong-count' && finding.counter > finding.expected);

/** The program calls `note` once memory is full. Writes by the kernel before that do not count. */
function fillMemory(kernel: TestKernel, program: string): Run {
  return kernel.once(`full memory ${program}`, () => {
    let fullAt = Infinity;
    const run = kernel.run(program, {
      instructions: kernel.longRun,
      script: ({ machine }) => ({ onNote: () => (fullAt = machine.instructions) }),
    });
    const isEarly = ({ kind, at }: Finding): boolean => kind === 'kernel-write' && at < fullAt;
    return { ...run, findings: run.findings.filter((finding) => !isEarly(finding)) };
  });
}

export const fullMemory: CheckKind<'full-memory'> = (kernel, { program, rules }) => {
  const run = fillMemory(kernel, program);
  return findingIn([run], matching(rules)) ?? abnormalEnd(run, [kernel.boot]) ?? PASSED;
};

/** Where the lab cannot see free frames, the program is asked to `count` them itself. */
export const leaks: CheckKind<'leaks'> = (kernel, { program, fullMemoryProgram }) => {
  const { boot, longRun: instructions } = kernel;
  const blind = boot.discovery.limits.some((limit) => limit !== 'no-locks');
  const run = kernel.run(program, blind ? { argument: 'count', instructions } : {});
  return (
    findingIn([run, boot], ofKind('leak')) ??
    kernel.failureIn(run, LOSS) ??
    findingIn([fillMemory(kernel, fullMemoryProgram)], LOSS) ??
    PASSED
  );
};
