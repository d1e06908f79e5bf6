import { corrupts, type FindingFilter, isLoss } from '../causes.ts';
import { failureAt, findingIn } from '../failures.ts';
import type { Run } from '../harness/run.ts';
import type { TestKernel } from '../test-kernel.ts';
import type { Verdict } from '../verdict.ts';

/** Judges a run that exhausts memory or forces races by what goes wrong only then. */
export function failureUnderStress(
  kernel: TestKernel,
  run: Run,
  filter: FindingFilter,
  isReportedElsewhere: FindingFilter,
): Verdict | undefined {
  const damage = run.findings.find((each) => corrupts(each) && isReportedElsewhere(each));
  const isOwn: FindingFilter = (each) =>
    filter(each) && !(damage && damage.id < each.id) && !isReportedElsewhere(each);
  const own = findingIn([run], isOwn);
  const end = own ?? kernel.endOf(run);
  // After such damage, a run that seems to go well has shown nothing. And a leak starves a program.
  const isStarved = !own && run.ending.kind === 'failed';
  const leak = isStarved
    ? run.findings.find((each) => isLoss(each) && isReportedElsewhere(each))
    : undefined;
  const blocker = own ? undefined : (damage ?? leak);
  return blocker ? { ...failureAt(run, blocker), isIndirect: true } : end;
}
