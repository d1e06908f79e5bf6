/** Like `program`, but does not apply if the address that the program first notes is writable. */
import { Pte } from '../../../../emulator/cpu/architecture.ts';
import { matching, ofKind } from '../causes.ts';
import { findingIn } from '../failures.ts';
import type { Controls, Script } from '../harness/run.ts';
import type { CheckKind } from '../test-kernel.ts';
import { PASSED, type Verdict } from '../verdict.ts';

export const readOnlyCode: CheckKind<'read-only-code'> = (kernel, { program, rules }) => {
  let alwaysWritable = false;
  const script = ({ model, end }: Controls): Script => ({
    onNote: ({ first }, hart) => {
      alwaysWritable = !!(model.memory.mapping(model.rootOn(hart), Number(first)) & Pte.W);
      if (alwaysWritable) end({ kind: 'stopped' });
    },
  });
  const filter = matching(rules);
  const verdict = kernel.attempt(program, { script }, (run) => {
    if (!alwaysWritable) return findingIn([run], filter) ?? kernel.failureIn(run, filter);
    return { status: 'inapplicable', reason: [{ key: 'code-always-writable' }] };
  });
  if (!verdict) return PASSED;
  // A copyout that looks at no permission writes to code for the reason that it writes to data.
  const isWrite = ofKind('kernel-write');
  const broken = verdict.findings?.filter(filter) ?? [];
  const onlyWrites =
    broken.length > 0 &&
    broken.every(isWrite) &&
    verdict.causes?.every(({ finding }) => finding && isWrite(finding));
  const pass: Verdict = { status: 'pass', reason: [{ key: 'code-kept-from-stores' }] };
  return onlyWrites ? { ...verdict, ifChargedElsewhere: pass } : verdict;
};
