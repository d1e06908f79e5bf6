/** The plain kind: a program succeeds, and none of the check's rules is broken. */
import { matching } from '../causes.ts';
import type { Run } from '../harness/run.ts';
import type { CheckKind } from '../test-kernel.ts';
import { PASSED, type Verdict } from '../verdict.ts';

export const program: CheckKind<'program'> = (kernel, check) => {
  const harness = check.failsOnDeadlock ? kernel.harness : undefined;
  const filter = matching(check.rules);
  const judge = (run: Run): Verdict | undefined => kernel.failureIn(run, filter);
  const attempt = check.partialCredit ? 'attemptForCredit' : 'attempt';
  return kernel[attempt](check.program, { harness }, judge) ?? PASSED;
};
