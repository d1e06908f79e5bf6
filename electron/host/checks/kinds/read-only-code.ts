/** Like `program`, but does not apply if the address that the program first notes is writable. */
import { Pte } from '../../../../emulator/cpu/architecture.ts';
import { findingIn, matching } from '../failures.ts';
import type { CheckKind } from '../test-kernel.ts';
import { PASSED } from '../verdict.ts';

export const readOnlyCode: CheckKind<'read-only-code'> = (kernel, { program, rules }) => {
  let alwaysWritable = false;
  const run = kernel.run(program, {
    script: ({ model, end }) => ({
      onNote: ({ first }, hart) => {
        alwaysWritable = !!(model.memory.mapping(model.rootOn(hart), Number(first)) & Pte.W);
        if (alwaysWritable) end({ kind: 'stopped' });
      },
    }),
  });
  if (alwaysWritable) return { status: 'inapplicable', reason: [{ key: 'code-always-writable' }] };
  const filter = matching(rules);
  return findingIn([run], filter) ?? kernel.failureIn(run, filter) ?? PASSED;
};
