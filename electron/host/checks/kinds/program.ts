/** The plain kind: a program succeeds, and none of the check's rules or assertions is broken. */
import { Assertions } from '../assertions.ts';
import { matching } from '../causes.ts';
import type { Controls, Script } from '../harness/run.ts';
import type { CheckKind, ProgramRun } from '../test-kernel.ts';
import { PASSED, type Verdict } from '../verdict.ts';

export const program: CheckKind<'program'> = (kernel, check) => {
  const harness = check.failsOnDeadlock ? kernel.harness : undefined;
  const filter = matching(check.rules);
  const assertions = new Assertions(kernel, check);
  const script = (controls: Controls): Script => {
    assertions.watch(controls);
    return {};
  };
  const judge = (run: ProgramRun): Verdict | undefined =>
    kernel.failureIn(run, filter) ?? assertions.judge(run, run.stage === undefined);
  const task = {
    harness,
    script,
    sanitize: kernel.sanitizes(check.rules),
    argument: check.argument,
  };
  const attempt = check.partialCredit ? 'attemptForCredit' : 'attempt';
  return kernel[attempt](check.program, task, judge) ?? PASSED;
};
