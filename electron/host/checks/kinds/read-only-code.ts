/** Like `program`, but does not apply if the address that the program first notes is writable. */
import { Pte } from '../../../../emulator/cpu/architecture.ts';
import { matching } from '../causes.ts';
import { findingIn } from '../failures.ts';
import type { Controls, Script } from '../harness/run.ts';
import type { CheckKind } from '../test-kernel.ts';
import { PASSED } from '../verdict.ts';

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
  return verdict ?? PASSED;
};
