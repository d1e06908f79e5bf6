/** The plain kinds: the kernel boots; a program succeeds, and none of the check's rules is broken. */
import { abnormalEnd, findingIn, matching } from '../failures.ts';
import type { CheckKind } from '../test-kernel.ts';
import { PASSED } from '../verdict.ts';

export const boot: CheckKind<'boot'> = (kernel) => abnormalEnd(kernel.boot) ?? PASSED;

export const program: CheckKind<'program'> = (kernel, check) => {
  const harness = check.failsOnDeadlock ? kernel.harness : undefined;
  const filter = matching(check.rules);
  return (
    findingIn([kernel.boot], filter) ??
    kernel.failureIn(kernel.run(check.program, { harness }), filter) ??
    PASSED
  );
};
